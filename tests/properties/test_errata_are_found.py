import json

import pytest
from brief import BRIEF
from helpers import cli

from pirouette_check.calculus.machinery.guard import guard
from pirouette_check.claims.storage import Storage
from pirouette_check.languages import BUILT_IN
from pirouette_check.languages.choices import Seeded
from pirouette_check.languages.witnesses import WITNESSES
from pirouette_check.search.engine import Search
from pirouette_check.search.plan import Options, Plan
from pirouette_properties import search
from pirouette_properties.catalogue import CATALOGUE
from pirouette_strategies.families.family import FAMILIES


def found(*only, seed=0):
    return [Search(task).run() for task in Plan(CATALOGUE, Options(only=only, seed=seed)).tasks]


@pytest.mark.parametrize("id", CATALOGUE.errata)
def test_an_erratum_is_found_small_and_replays(tmp_path, id):
    results = found(id, seed=3)  # the properties have seed 0
    assert results
    for result in results:
        assert result.verdict == "refuted", result.details
        assert result.counterexample.size <= 12, result.details
        if rules := CATALOGUE.errata[id].variant:
            assert any(f"{name} (changed)" in result.counterexample.text for name in rules.rules), result.details
        assert id != "S3" or result.counterexample.text.startswith("E1 = ret(flip)\nE2 = ret(flip)\n")
        assert "subtyping" not in result.counterexample.text
        assert "(no locations)" not in result.counterexample.text
        (path := tmp_path / "found.json").write_text(result.counterexample.file_text, "utf-8")
        ran = cli("replay", path)
        assert ran.status == 1
        assert f"It refutes {result.claim} as printed." in ran.out
        path.write_text(json.dumps(result.counterexample.saved | {"erratum": None}))
        assert cli("replay", path).status == (id == "S9")  # whose repair is a law that the language breaks


def test_the_counterexample_to_projection_and_substitution_is_one_with_names(tmp_path):
    def status(C1):
        case = {"C1": C1, "X": 0, "C2": "A.true", "locs": ["B"]}
        (tmp_path / "s4.json").write_text(json.dumps(SAVED | {"claim": "T18.3", "erratum": "S4", "case": case}))
        return cli("replay", tmp_path / "s4.json").status

    assert status("if A.true then Y0 else A.true") == 1
    assert status("if A.true then Y1 else Y2") == 0


NEEDED = {
    "T1": {"well typed", "preservation"},
    "T2": {"well typed", "progress", "bool-inversion"},
    "T6": {"C1 ≡ C2"},
    "T7.2": {"Π1 ≤ND Π2", "Π1 is a projection"},
    "T9": {"R's locations are in 𝔏"},
    "T10.4": {"LN(C) ⊆ 𝔏"},
    "T11": {"LN(C) ⊆ 𝔏"},
    "T12": {"well typed", "LN(C) ⊆ 𝔏"},
    "T17": {"determinism"},
    "T21": {"E1 ≤ND E2"},
}


@pytest.mark.parametrize("claim", NEEDED)
def test_a_needed_premise_has_a_counterexample_that_replays(tmp_path, claim):
    tasks = Plan(CATALOGUE, Options(only=[f"P.{claim}"])).tasks
    results = {task.question.premise: Search(task).run() for task in tasks if task.question.premise in NEEDED[claim]}
    for name in NEEDED[claim]:
        assert results[name].verdict == "needed"
        (path := tmp_path / "found.json").write_text(results[name].counterexample.file_text, "utf-8")
        ran = cli("replay", path)
        assert ran.status == 1
        assert f"without its premise “{name}”" in ran.out


def test_a_premise_that_is_not_needed_is_still_tried():
    (result,) = found("P.T13.3")
    assert result.verdict == "no-counterexample"
    assert result.useful >= 20


@pytest.mark.parametrize("name", WITNESSES)
def test_a_witness_breaks_no_other_law(name):
    results = [search(law.id, WITNESSES[name], profile=BRIEF) for law in CATALOGUE.laws]
    assert [r.claim for r in results if not r.expected] == ["L.typed-closed"] * (name == "unscoped")


@pytest.mark.parametrize("name", BUILT_IN)
def test_every_kind_of_case_is_stored_whole(name):
    storage, choose = Storage(guard(BUILT_IN[name])), Seeded(0)
    for family in [*FAMILIES.values()] * 4:
        case = family.make(storage.lang, choose).case
        assert storage.load(family.cases, json.loads(json.dumps(storage.dump(case)))).parts() == case.parts()


SAVED = {"format": "pirouette-check counterexample", "version": 1, "claim": "T2", "language": "miniml"}
SAVED |= {"case": {"C": "A.1"}}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", ":1:1: this is not JSON"),
        (SAVED | {"version": "1"}, "its version is '1'"),
        ("[]", "not a counterexample file"),
        (SAVED | {"version": 2}, "reads version 1"),
        (SAVED | {"claim": "T99"}, "unknown claim 'T99'"),
        (SAVED | {"claim": 3}, '"claim" is missing or of the wrong kind'),
        (SAVED | {"erratum": "R9"}, "no erratum 'R9'"),
        (SAVED | {"variant": "mine"}, "--variant"),
        (SAVED | {"case": {}}, "lacks C"),
        (SAVED | {"case": {"C": "A.1 ~>"}}, "in the part C"),
        (SAVED | {"case": {"C": ["Done", "A"]}}, "expected a choreography"),
        (
            SAVED | {"case": {"C": ["Done", "A", {"data": {"class": "Popen", "items": []}}]}},
            "no terms of class Popen",
        ),
        (SAVED | {"language": "trap.py:LANGUAGE"}, "select it with --lang"),
    ],
    ids=range(13),
)
def test_a_bad_file_is_refused_and_runs_nothing(tmp_path, monkeypatch, content, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "trap.py").write_text("open('sprung', 'w')")
    (tmp_path / "bad.json").write_text(content if isinstance(content, str) else json.dumps(content))
    ran = cli("replay", "bad.json")
    assert ran.status == 2
    assert "bad.json" in ran.err
    assert cause in ran.err
    assert not (tmp_path / "sprung").exists()


def test_a_deeply_nested_case_replays(tmp_path):
    (tmp_path / "deep.json").write_text(json.dumps(SAVED | {"case": {"C": "A[L] ~> B; " * 1990 + "A.1"}}))
    assert cli("replay", tmp_path / "deep.json").status == 0

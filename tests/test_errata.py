import json

import pytest
from helpers import ROOT, cli

from pirouette_check.languages import BUILT_IN
from pirouette_check.local.guard import Seeded, guard
from pirouette_check.reports.writing import saved_text
from pirouette_check.theorems.errata import ERRATA
from pirouette_check.theorems.storage import Storage
from pirouette_properties.engine import Search
from pirouette_properties.plan import Options, plan
from pirouette_strategies.families import FAMILIES

RELEASED = sorted((ROOT / "tests/released").glob("R*.json")) + sorted((ROOT / "tests/released").glob("S*.json"))


@pytest.mark.parametrize("seed", range(10))
def test_every_erratum_is_found_small_and_replays(tmp_path, seed):
    results = [Search(task).run() for task in plan(Options(only=list(ERRATA), seed=seed))]
    assert len({result.id for result in results}) == 14
    for result in results:
        assert result.verdict == "refuted" and result.counterexample.size <= 12, result.details
        (path := tmp_path / "found.json").write_text(saved_text(result.counterexample), "utf-8")
        ran = cli("replay", path)
        assert ran.status == 1 and f"It refutes {result.claim} as printed." in ran.out
        path.write_text(json.dumps(result.counterexample.saved | {"erratum": None}))
        assert cli("replay", path).status == 0


def test_files_of_format_version_1_still_replay():
    assert len(RELEASED) >= 14
    assert {cli("replay", path).status for path in RELEASED} == {1}


@pytest.mark.parametrize("name", BUILT_IN)
def test_every_kind_of_case_is_stored_whole(name):
    storage, choose = Storage(guard(BUILT_IN[name])), Seeded(0)
    for family in [*FAMILIES.values()] * 4:
        case = family(storage.lang, choose)
        assert storage.load(json.loads(json.dumps(storage.dump(case)))) == case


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
    assert ran.status == 2 and "bad.json" in ran.err and cause in ran.err
    assert not (tmp_path / "sprung").exists()


def test_a_deeply_nested_case_replays(tmp_path):
    (tmp_path / "deep.json").write_text(json.dumps(SAVED | {"case": {"C": "A[L] ~> B; " * 1990 + "A.1"}}))
    assert cli("replay", tmp_path / "deep.json").status == 0

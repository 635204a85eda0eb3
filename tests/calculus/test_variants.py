"""A changed rule, or a false conjecture, does not pass unremarked."""

import pytest
from brief import BRIEF
from helpers import ROOT, audit, cli, report

from pirouette_check import RULES, InputError, Program, Variant, along, assume, conjecture, expect, variant
from pirouette_check.languages.loading import load_object
from pirouette_check.terms import chor, redex
from pirouette_properties import search

LENIENT = ROOT / "planted/lenient.py"


def example(name):
    return load_object(f"{ROOT}/examples/{name}.py:VARIANT", Variant)


@pytest.mark.parametrize("name", ["SAME_LABEL", "AFTER_RECEIVE", "ARGUMENT_AS_RESULT", "BODY_AS_PARAMETER"])
def test_a_lenient_rule_is_refuted_by_search_and_by_its_authors_program(name):
    rules = load_object(f"{LENIENT}:{name}", Variant)
    claim, text = next(iter(rules.rules.values())).__doc__.split(": ", 1)
    result = search(claim, variant=rules)
    assert result.verdict == "refuted"
    assert result.counterexample.size <= 16
    assert Program(text).errors
    assert not Program(text, variant=rules).errors
    assert claim in Program(text, variant=rules).check().refutations


def test_the_commands_take_a_variant():
    file, option = ROOT / "tests/inputs/same-label.chor", f"--variant={LENIENT}:SAME_LABEL"
    assert [cli(command, file).status for command in ("project", "run")] == [1, 1]
    assert [cli(command, file, option).status for command in ("project", "run")] == [0, 0]
    assert "stuck" in cli("run", file, option, "--system").out
    ran = cli("check", file, option, "--reduced")
    assert "DEADLOCK" in ran.out
    assert "T12 is refuted" in ran.out
    assert "is not reduced" in ran.err


def test_the_summary_begins_with_what_a_strict_rule_rejects(tmp_path):
    strict = f"--variant={ROOT}/tests/inputs/strict.py:NO_ANNOUNCEMENTS"
    ran = audit(tmp_path, strict, "--lang=miniml", "--only=T12", f"--profile={BRIEF}")
    changes = report(tmp_path)["changes"]
    assert changes["accepts"] is None
    assert 0 < changes["rejects"]["count"] < changes["rejects"]["of"]
    lead = ran.out.split("\n\n")[0]
    assert "now rejects" in lead
    assert lead.endswith(changes["rejects"]["example"])
    assert "] ~> " in lead


def test_a_variant_that_never_matters_is_a_finding(tmp_path):
    (tmp_path / "idle.py").write_text(
        "from pirouette_check import *\nSAME = variant('step.SendI')(lambda *args: RULES['step.SendI'](*args))"
    )
    ran = audit(tmp_path, "--variant=idle.py:SAME", "--lang=nat", "--only=T9", f"--profile={BRIEF}")
    assert ran.status == 1
    assert "was not tested" in ran.out.splitlines()[0]
    assert [(row["verdict"], row["differing"]) for row in report(tmp_path)["results"]] == [("held", 0)]


@pytest.mark.parametrize(
    ("rule", "answer", "wanted"),
    [
        ("project.Sync", None, "a control program, or raise Undefined"),
        ("type.Done", "int", "a type, or raise NoType"),
        ("step.Sync", [1], "a list of (redex, choreography) pairs"),
        ("merge.Unit", 7, "a control program or None"),
    ],
)
def test_a_wrong_kind_of_answer_names_the_rule(rule, answer, wanted):
    result = search("T12" if rule[0] != "s" else "T9", "nat", variant=variant(rule)(lambda *_: answer), profile="quick")
    assert result.verdict == "inconclusive"
    assert f"the rule {rule}" in result.reason
    assert wanted in result.reason


def test_a_rule_is_added_only_on_purpose():
    with pytest.raises(InputError, match="To add one, give `on=`"):
        variant("step.Mine")(print)
    with pytest.raises(InputError, match="should name forms"):
        variant("step.Mine", on=redex.IfT)(print)
    with pytest.raises(TypeError):
        RULES["step.Mine"] = print
    assert variant("step.Mine", on=chor.Send)(print).forms("step.Mine") == (chor.Send,)


@pytest.mark.parametrize(
    ("name", "held", "refuted"),
    [
        ("merge_bodies", "T9 T11", "T16.5 T20.5"),
        ("skip_the_test", "T1", "T9"),
        ("private_let", "", "T9 T12"),
    ],
)
def test_the_what_ifs(name, held, refuted):
    # `quick` seldom makes two functions that only merge_bodies can merge.
    inside_a_let = "if A.true then let A.x := A.1 in A[L] ~> B; B.1 else let A.x := A.1 in A[R] ~> B; B.2"
    for claim in held.split():
        programs = [inside_a_let] if name == "merge_bodies" else []
        result = search(claim, variant=example(name), profile=BRIEF, programs=programs)
        assert result.verdict == "held"
        assert result.differing > 0
    assert {search(claim, variant=example(name)).verdict for claim in refuted.split()} == {"refuted"}


def test_merging_bodies_accepts_an_announcement_inside_a_let():
    program = Program.load(ROOT / "tests/inputs/told-inside-let.chor", variant=example("merge_bodies"))
    assert program.check().ok
    assert program.check().results == ["B.1"]


@conjecture("Lower", over="systems")
def LOWER(K, Π1, Π2):
    """T7.2, though Π1 need not be a projection."""
    assume(K.system_less_nd(Π1, Π2), "not ≤ND")
    for L, above in assume(K.system_steps(Π2), "takes no step"):
        expect(any(L == L1 and K.system_less_nd(below, above) for L1, below in K.system_steps(Π1)), "no match")


@pytest.mark.parametrize("seed", range(5))
def test_lowering_needs_a_projection(seed):
    assert search(LOWER, seed=seed).verdict == "refuted"


@conjecture("Prompt")
def PROMPT(K, C, run):
    """Nobody is kept waiting for more than 30 local steps in a row."""
    waited = 0
    for state in along(K, run, C):
        local = [R for R, _ in K.steps(state) if hasattr(redex.core(R), "e2")]
        waited = waited + 1 if len(local) == len(K.steps(state)) else 0
        expect(waited <= 30, "the others are still waiting")


def test_a_bound_on_waiting_is_refuted_by_a_local_term_that_diverges():
    assert "rec " in search(PROMPT).counterexample.text


def test_a_conjecture_about_a_system_follows_a_run():
    seen = []
    result = search(conjecture("Any", over="systems")(lambda K, Π1: not seen.append(Π1)), "nat", profile=BRIEF)
    assert len(seen) > 2 * result.cases

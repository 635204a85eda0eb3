"""A conjecture is judged by what its author meant, however it is written."""

import sys
from contextlib import suppress

import pytest
from brief import BRIEF
from helpers import COMMAND, ROOT, audit, report, shell

from pirouette_check import Variant, along, assume, conjecture, expect, premise, variant
from pirouette_check.languages.starter import Lambda
from pirouette_properties import search

SHARED = ROOT / "planted/conjectures.py"


def judged(statement, id="Mine", **options):
    return search(conjecture(id, **options)(statement), "nat", profile=BRIEF)


def returns(K, C):
    return len(K.steps(C)) <= 1


def asserts(K, C):
    assert len(K.steps(C)) <= 1


def asserts_in_a_helper(K, C):
    asserts(K, C)


def swallows_an_expect(K, C):
    with suppress(Exception):
        expect(len(K.steps(C)) <= 1, "several steps")


def turns_it_into_another_error(K, C):
    try:
        expect(len(K.steps(C)) <= 1, "several steps")
    except Exception:
        raise ValueError("unexpected") from None


@pytest.mark.parametrize(
    "statement",
    [returns, asserts, asserts_in_a_helper, swallows_an_expect, turns_it_into_another_error],
)
def test_a_false_conjecture_is_refuted_and_shrunk(statement):
    result = search(conjecture("Mine")(statement), "nat")
    assert result.verdict == "refuted"
    assert result.counterexample.size <= 4


def yields(K, C):
    yield expect(False, "never")


async def awaits(K, C):
    expect(False, "never")


@pytest.mark.parametrize(
    ("statement", "advice"),
    [
        (yields, "`return` for `yield`"),
        (awaits, "`def` in place of `async def`"),
        (lambda K, C: expect((False for _ in "a"), "never"), "all(...)"),
        (lambda K, C: expect(map(bool, [0]), "never"), "all(...)"),
        (lambda K, C: expect([False], "never"), "all(...)"),
        (lambda K, C: expect(K.is_value, "never"), "call it"),
        (lambda K, C: assume((False for _ in "a"), "never"), "all(...)"),
        (lambda K, C: premise("never", (False for _ in "a")), "all(...)"),
        (lambda K, C: premise("never", [C], where=lambda C: (False for _ in "a")), "all(...)"),
    ],
)
def test_a_condition_that_is_always_truthy_is_an_error(statement, advice):
    result = judged(statement)
    assert result.verdict == "inconclusive"
    assert advice in result.reason
    assert "the conjecture Mine" in result.reason


@pytest.mark.parametrize("statement", [lambda K, C: K.type_of(C), lambda K, C: expect(K.type_of(C))])
def test_a_true_conjecture_holds(statement):
    result = judged(statement)
    assert (result.verdict, result.warnings) == ("held", [])


def test_a_swallowed_assumption_or_an_unfinished_run_is_not_useful():
    def assumes(K, e):
        with suppress(Exception):
            assume(False, "never")

    def runs(K, C, run):
        with suppress(Exception):
            return all(along(K, run, C))

    assert judged(assumes, over="renamings").useful == 0
    assert search(conjecture("Runs")(runs), "stlc", profile=BRIEF).out_of_fuel > 0


def test_an_assert_still_refutes_where_python_would_skip_it(tmp_path):
    options = "audit", "--lang=nat", f"--conjecture={SHARED}:ASSERTS", "--only=Asserts", "--out=out", "-n1"
    ran = shell(tmp_path, *COMMAND, *options, PYTHONOPTIMIZE="1")
    assert ran.status == 1
    assert report(tmp_path)["results"][0]["verdict"] == "refuted"


@pytest.mark.parametrize("rule", ["nd.Unit", "equiv.DoneRefl", "value.Control"])
def test_a_yes_or_no_rule_may_not_be_a_generator(rule):
    def lazy(*_):
        yield False

    claim = {"nd.Unit": "T19.1", "equiv.DoneRefl": "T3", "value.Control": "T12"}[rule]
    result = search(claim, "nat", variant=variant(rule)(lazy), profile="quick")
    assert result.verdict == "inconclusive"
    assert f"the rule {rule}" in result.reason
    assert "generator" in result.reason


def test_is_value_may_not_be_a_generator():
    class Lazy(Lambda):
        def is_value(self, e):
            yield False

    result = search("L.progress", Lazy(), profile="quick")
    assert result.verdict == "refuted"
    assert "is_value(" in result.reason
    assert "generator" in result.reason


@pytest.mark.parametrize("id", ["N", "L.n"])
def test_a_verdict_does_not_depend_on_the_id(id):
    result = judged(lambda K, x: assume(x < 3, "large"), id, over="indices")
    assert (result.verdict, result.distinct) == ("inconclusive", 3)


HIDDEN_PREMISES = """
from pirouette_check import conjecture, expect, premise
def typed(K, C):
    return premise("in a helper", K.type_of(C))
@conjecture("Moves", over="closed")
def MOVES(K, C):
    typed(K, C)
    premise(name="by keyword", holds=not K.is_value(C))
    expect(K.steps(C), "stuck")
"""


def test_premises_are_learnt_from_the_calls(tmp_path):
    (tmp_path / "moves.py").write_text(HIDDEN_PREMISES)
    assert audit(tmp_path, "--lang=nat", "--conjecture=moves.py:MOVES", "--only=P.Moves").status == 0
    found = {row["premise"]: row["verdict"] for row in report(tmp_path)["premises"]}
    assert found == {"in a helper": "needed", "by keyword": "needed"}


def test_a_rule_that_exits_is_named():
    result = search("T9", "nat", variant=Variant("exits", {"step.Sync": lambda *_: sys.exit(3)}), profile="quick")
    assert result.verdict == "inconclusive"
    assert "sys.exit(3)" in result.reason

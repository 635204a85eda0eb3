"""A failure keeps its cause."""

import random

import pytest
from brief import BRIEF
from helpers import loaded

from pirouette_check import InputError, Program, assume, conjecture, expect, load_language, premise
from pirouette_check.languages.starter import Lambda, Var
from pirouette_properties import search


def judged(claim):
    try:
        return search(conjecture("Mine")(claim) if callable(claim) else claim, "nat", profile=BRIEF)
    except (pytest.skip.Exception, pytest.xfail.Exception):
        pytest.fail("the conjecture's own skip or xfail escaped, and would have excused this test")


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("TWO", "write expect(a == b, message)"),
        ("WITNESS", "if it is a witness, write expect(False"),
        ("ONCE", "did not fail a second time"),
        ("SKIP", "pytest.skip"),
        ("SKIP", "needs z3"),
    ],
)
def test_a_conjecture_is_told_what_went_wrong(user, name, said):
    result = judged(loaded(user, f"causes.py:{name}"))
    assert result.verdict == "inconclusive"
    assert said in result.reason
    assert name != "ONCE" or ("\nC = " in result.reason and "the 50th call" in result.reason)


@pytest.mark.parametrize(
    "statement",
    [
        lambda K, C: expect(K.is_value(C), True),
        lambda K, C: assume(K.locations(C), K.locations(C)),
        lambda K, C: premise(K.steps(C), K.steps(C)),
        lambda K, C: K.steps(C) or None,
        lambda K, C: pytest.xfail("known"),
    ],
)
def test_other_spellings(statement):
    assert judged(statement).verdict == "inconclusive"


def test_a_boolean_may_have_a_term_for_its_message():
    assert judged(lambda K, C: expect(K.type_of(C) is not None, C)).verdict == "held"
    assert "message: A.true" in judged(lambda K, C: expect(not K.is_value(C), C)).counterexample.text


def test_a_conjecture_that_fails_by_chance_is_shown_with_its_case():
    chance = random.Random(0)
    result = judged(lambda K, C: expect(chance.random() > 0.02, "bad luck"))
    assert result.verdict == "inconclusive"
    assert "\nC = " in result.reason
    assert "bad luck" in result.reason


def test_a_hang_that_was_swallowed_still_counts(user):
    result = search("L.preservation", load_language(f"{user}/languages.py:Swallows"), call_timeout=0.3)
    assert result.verdict == "inconclusive"
    assert "type_of(" in result.reason
    assert "did not return" in result.reason


def test_a_well_formed_that_returns_none_is_named(user, monkeypatch):
    Arm = loaded(user, "labelled.py:Arm")
    well_formed = Arm.well_formed
    monkeypatch.setattr(Arm, "well_formed", lambda self: well_formed(self) or None)
    result = search("T15.1", "nat", variant=loaded(user, "labelled.py:VARIANT"), profile="quick")
    assert result.verdict == "inconclusive"
    assert "Arm.well_formed gave no answer" in result.reason


def test_a_rules_message_may_have_braces(user):
    (error,) = Program("Fst{A.1}", variant=loaded(user, "variants.py:BRACES")).errors
    assert error.message == "Fst{C} needs a pair, but C has type A.int"


def test_a_derivation_credits_only_the_location_that_stepped(user):
    program = Program("A.(1+1) ~> C.x; B.(1+1) ~> C.y; C.x", variant=loaded(user, "variants.py:NO_OVERTAKING"))
    text = program.check().refutations["T11"]
    assert "by control.SendE, at B" in text
    assert "by control.SendE, at A" not in text


class Unshifting(Lambda):
    def substitute(self, e, σ):
        return σ(e.index + 1) if isinstance(e, Var) else super().substitute(e, σ)


@pytest.mark.parametrize("law", ["L.substitution", "L.preservation", "L.weakening"])
def test_a_wrong_substitution_is_not_blamed_on_subtyping(law):
    assert "subtyping" not in search(law, Unshifting(), profile="quick").counterexample.text


def test_a_term_at_two_locations_is_told_to_send():
    with pytest.raises(InputError, match=r"B must send its value to A first"):
        Program("if A.true && B.false then A.1 else A.2")
    with pytest.raises(InputError, match=r"write `A.\(true && false\)`"):
        Program("if A.true && A.false then A.1 else A.2")

"""A conclusion that cannot be false never ends green."""

import pytest
from brief import BRIEF
from helpers import loaded

from pirouette_check import assume, conjecture, expect, premise
from pirouette_properties import search
from planted.languages.lists import Lists


def asserts_its_message(K, C):
    assert "no program steps", not K.steps(C)


def judged(statement, language="nat", over="programs"):
    return search(conjecture("Mine", over)(statement), language, profile=BRIEF)


@pytest.mark.parametrize(
    ("name", "verdict", "said"),
    [
        ("ALL_TYPED", "inconclusive", "is not None"),
        ("PAIR", "inconclusive", "write expect(condition, message)"),
        ("SWAPPED", "inconclusive", "the wrong way round"),
        ("FAILS", "refuted", "✗ it steps"),
        ("POPS", "held", "held on"),
    ],
)
def test_a_conjecture_with_a_slip(user, name, verdict, said):
    result = search(loaded(user, f"conjectures.py:{name}"), "nat", profile=BRIEF)
    assert result.verdict == verdict
    assert said in result.details


@pytest.mark.parametrize(
    "statement",
    [
        asserts_its_message,
        lambda K, C: ("it steps", not K.steps(C)),
        lambda K, C: (K.is_value(C), not K.steps(C)),
        lambda K, C: not K.steps(C) or "it steps",
        lambda K, C: "steps" if K.steps(C) else True,
        lambda K, C: expect((K.steps(C), "no step"), "no step"),
        lambda K, C: assume("takes no step", K.steps(C)),
        lambda K, C: premise(K.steps(C), "steps"),
    ],
)
def test_other_ways_to_say_what_cannot_be_false(statement):
    result = judged(statement)
    assert result.verdict == "inconclusive"
    assert "write" in result.reason.lower() or "exchange" in result.reason


@pytest.mark.parametrize("language", ["nat", Lists()], ids=["strings", "tuples"])
def test_a_local_type_is_a_fair_condition(language):
    def typed(K, γ, e):
        assume(K.lang.steps(e) or K.lang.is_value(e), "stuck")
        expect(t := K.lang.type_of(γ, e), "ill typed")
        return t

    assert judged(typed, language, "requests").verdict == "held"


def test_a_bare_return_beside_booleans_is_fair():
    assert judged(lambda K, C: None if K.is_value(C) else bool(K.steps(C))).verdict == "held"


def test_changing_a_part_of_a_case_reaches_no_later_claim():
    def spoils(K, Γ):
        expect("Z" not in Γ, "an earlier call changed it")
        Γ["Z"] = ()

    assert [judged(spoils, "nat", "contexts").verdict for _ in range(2)] == ["held", "held"]

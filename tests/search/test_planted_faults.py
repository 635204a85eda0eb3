"""Could a green run have failed? The benchmark asks this of every mutant; these tests ask it of some."""

import pytest
from brief import BRIEF

from pirouette_check import assume, conjecture, expect, variant
from pirouette_check.calculus.machinery.guard import guard
from pirouette_check.terms import label
from pirouette_properties import search
from pirouette_properties.catalogue import CATALOGUE
from planted import searching
from planted.catalogue import breaks
from planted.languages.lists import FAULTS, Lists
from planted.mutants import LENIENT, MUTANTS, REDEX_BUGS, SURVIVORS

BEYOND_QUICK = {"a constant's type wrong"}  # the benchmark has `quick` missing it under some seeds
COMPILER = [(mutant, "T8") for name, mutant in MUTANTS.items() if name.startswith("compiler")]


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize(("mutant", "claim"), [*REDEX_BUGS.items(), *COMPILER], ids=lambda x: getattr(x, "name", x))
def test_a_seeded_bug_fails_a_property(mutant, claim, seed):
    result = search(claim, variant=mutant.variant(), seed=seed)
    assert result.verdict == "refuted"
    assert all(f"  {fact}:" in result.counterexample.text for fact in ("step", "expected", "found"))


def test_every_mutant_still_applies_to_its_rule():
    assert len([mutant.variant() for mutant in (MUTANTS | LENIENT).values()]) >= 390
    assert set(SURVIVORS) < {*MUTANTS, *LENIENT}


@pytest.mark.parametrize("name", [name for name in LENIENT if name not in SURVIVORS][::20])
def test_a_rule_that_accepts_too_much_breaks_the_claim_that_gives_it_meaning(name):
    assert searching.search(breaks(LENIENT[name]), LENIENT[name].variant()).verdict == "refuted"


def first_broken(lang, profiles):
    """The laws that have no profile here get a brief search."""
    results = (searching.search(law.id, language=lang, profile=profiles.get(law.id, BRIEF)) for law in CATALOGUE.laws)
    return next((result.claim for result in results if result.verdict == "refuted"), None)


@pytest.mark.parametrize("fault", [fault for fault, laws in FAULTS.items() if laws])
def test_a_broken_language_is_caught_by_the_right_law(fault):
    lang, laws = guard(Lists(fault)), FAULTS[fault].split()
    assert first_broken(lang, {laws[0]: "default" if fault in BEYOND_QUICK else "quick"}) in laws
    assert search(laws[0], lang, seed=1).counterexample.size <= 12


@pytest.mark.parametrize("fault", ["", *(f for f, laws in FAULTS.items() if not laws)])
def test_no_law_is_blamed_for_a_fault_that_breaks_none(fault):
    assert first_broken(guard(Lists(fault)), {}) is None


def test_a_claim_whose_premise_never_holds_is_inconclusive():
    vacuous = conjecture("V", "renamings")(lambda K, e: assume(False, "impossible"))
    result = search(vacuous, "nat", profile="quick")
    assert (result.verdict, result.useful) == ("inconclusive", 0)
    assert result.discards["impossible"] + result.out_of_fuel == result.cases


def test_repeated_cases_are_not_distinct():
    narrow = conjecture("N", over="indices")(lambda K, x: assume(x < 3, "large"))
    result = search(narrow, "nat", profile="quick")
    assert (result.verdict, result.distinct) == ("inconclusive", 3)
    assert result.useful > 25


def test_a_run_that_is_out_of_fuel_is_not_useful():
    result = search("T12", "stlc")
    assert result.out_of_fuel > 0
    assert result.useful + result.out_of_fuel + sum(result.discards.values()) == result.cases


def test_a_crash_is_no_pass():
    result = search(conjecture("X")(lambda K, C: expect(1 / 0, "")))
    assert result.verdict == "inconclusive"
    assert "ZeroDivisionError" in result.reason


def test_a_message_to_oneself_is_tried_at_every_profile():
    variant = MUTANTS["weak.SendV without `C.l1 != C.l2`"].variant()
    assert search("T5.1", variant=variant, profile="quick").verdict == "refuted"


@variant("label.MergeChoice")
def ANY_DIRECTION(K, chosen, allowed):
    return label.Choice(allowed.l, chosen.d, chosen.l)


@pytest.mark.parametrize("seed", range(3))
def test_a_program_and_its_systems_shrink_together(seed):
    assert search("T7.2", variant=ANY_DIRECTION, seed=seed).counterexample.size <= 12

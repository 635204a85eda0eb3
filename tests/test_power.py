"""Could a green run have failed? The benchmark asks this of every mutant; these tests ask it of some."""

import pytest

from benchmarks.broken import FAULTS, Lists
from benchmarks.languages import first_broken
from benchmarks.mutants import MUTANTS, REDEX_BUGS, SURVIVORS
from pirouette_check import assume, conjecture, expect
from pirouette_properties import search

COMPILER = [(mutant, "T8") for name, mutant in MUTANTS.items() if name.startswith("compiler")]


@pytest.mark.parametrize(("mutant", "claim"), [*REDEX_BUGS.items(), *COMPILER], ids=lambda x: getattr(x, "name", x))
def test_a_seeded_bug_fails_a_property_under_every_seed(mutant, claim):
    for seed in range(5):
        result = search(claim, variant=mutant.variant(), seed=seed)
        assert result.verdict == "refuted"
        assert all(f"  {fact}: " in result.counterexample.text for fact in ("step", "expected", "found"))


def test_every_mutant_still_applies_to_its_rule():
    assert len([mutant.variant() for mutant in MUTANTS.values()]) >= 60
    assert set(SURVIVORS) < set(MUTANTS)


@pytest.mark.parametrize("fault", [fault for fault, laws in FAULTS.items() if laws])
def test_a_broken_language_is_caught_by_the_right_law(fault):
    laws = FAULTS[fault].split()
    assert first_broken(fault, 0).claim in laws
    for seed in range(5):
        assert search(laws[0], Lists(fault), seed=seed).counterexample.size <= 12


@pytest.mark.parametrize("fault", ["", *(fault for fault, laws in FAULTS.items() if not laws)])
def test_no_law_is_blamed_for_a_fault_that_breaks_none(fault):
    assert first_broken(fault, 0) is None


def test_a_claim_whose_premise_never_holds_is_inconclusive():
    vacuous = conjecture("V")(lambda K, C: assume(False, "impossible"))
    result = search(vacuous, profile="quick")
    assert (result.verdict, result.useful) == ("inconclusive", 0)
    assert result.discards["impossible"] + result.out_of_fuel == result.cases


def test_repeated_cases_are_not_distinct():
    narrow = conjecture("N", over="indices")(lambda K, x: assume(x < 3, "large"))
    result = search(narrow)
    assert (result.verdict, result.distinct) == ("inconclusive", 3) and result.useful > 200


def test_a_run_that_is_out_of_fuel_is_not_useful():
    result = search("T12", "stlc")
    assert result.out_of_fuel > 0
    assert result.useful + result.out_of_fuel + sum(result.discards.values()) == result.cases


def test_a_crash_is_no_pass():
    result = search(conjecture("X")(lambda K, C: expect(1 / 0, "")))
    assert result.verdict == "inconclusive" and "ZeroDivisionError" in result.reason

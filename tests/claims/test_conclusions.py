"""Only a case that reached a conclusion counts, and a case that is cut short is never passed over in silence."""

import pytest
from brief import BRIEF

from pirouette_check import along, assume, conjecture, expect
from pirouette_check.terms import chor, redex
from pirouette_properties import search


def keeps_its_locations(K, C):
    return [K.locations(C2) == K.locations(C) for _, C2 in assume(K.steps(C), "takes no step")]


def no_return(K, C):
    all(keeps_its_locations(K, C))


def asserts_a_generator(K, C):
    assert (each for each in keeps_its_locations(K, C))


def asserts_a_list(K, C):
    assert keeps_its_locations(K, C)


def asserts_a_function(K, C):
    assert K.is_value


def dead_assert(K, C):
    for R, _ in K.steps(C):
        if isinstance(R, chor.Send):
            assert all(keeps_its_locations(K, C))


def dead_expect(K, C):
    for R, _ in K.steps(C):
        if isinstance(R, chor.Send):
            expect(False, "never reached")


@pytest.mark.parametrize(
    "statement", [no_return, asserts_a_generator, asserts_a_list, asserts_a_function, dead_assert, dead_expect]
)
def test_a_conjecture_that_reaches_no_conclusion_is_inconclusive(statement):
    result = search(conjecture("Slip")(statement), "nat", profile=BRIEF)
    assert (result.verdict, result.useful) == ("inconclusive", 0)
    assert "`expect(x)` for `assert x`" in result.reason


def test_only_the_cases_that_reached_a_conclusion_count():
    @conjecture("Seldom")
    def seldom(K, C):
        if any(redex.Fun(redex.Fun(redex.IfF("A"))) == R for R, _ in K.steps(C)):
            expect(True, "never")

    result = search(seldom, "nat", profile=BRIEF)
    assert result.verdict == "inconclusive"
    assert result.useful < 25 < result.cases


def test_an_assert_that_fails_refutes_and_one_that_is_caught_does_not():
    def is_local(K, C):
        assert len(K.locations(C)) < 2

    def catching(K, C):
        try:
            is_local(K, C)
        except AssertionError:
            return True
        return True

    assert search(conjecture("Local")(is_local), "nat", profile=BRIEF).verdict == "refuted"
    assert search(conjecture("Caught")(catching), "nat", profile=BRIEF).verdict == "held"


def test_expect_takes_its_arguments_by_the_manuals_names():
    claim = conjecture("Named")(lambda K, C: expect(condition=K.is_value(C), message="it is no value"))
    assert "it is no value" in search(claim, "nat", profile=BRIEF).counterexample.text


def ends_in_a_value(K, C, run):
    *_, last = along(K, run, C)
    expect(K.is_value(last), "it is stuck")


def test_a_conjecture_that_is_cut_short_is_inconclusive_and_shows_the_case():
    result = search(conjecture("Ends")(ends_in_a_value), "stlc", profile="quick")
    assert result.verdict == "inconclusive"
    assert "partial=True" in result.reason
    assert "rec " in result.counterexample.text or "fun " in result.counterexample.text


def test_a_partial_conjecture_counts_what_it_passes_over():
    result = search(conjecture("Ends", partial=True)(ends_in_a_value), "stlc", profile="quick")
    assert result.verdict == "held"
    assert result.passed_over > 0


def test_one_run_of_a_program_with_too_many_interleavings_is_followed_to_its_end():
    workers = range(16)
    program = "".join(f"M.{n} ~> W{n}.x; " for n in workers) + "".join(f"W{n}.(x + 1) ~> M.r{n}; " for n in workers)
    program += f"M.({' + '.join(f'r{n}' for n in workers)})"
    claim = conjecture("Sum")(lambda K, C: not (isinstance(C, chor.Done) and K.lang.text(C.e) == "136"))
    assert search(claim, "miniml", profile=BRIEF, programs=[program]).verdict == "refuted"

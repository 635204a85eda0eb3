"""Closing a term, and making it well typed again."""

import pytest
from helpers import chor as written

from pirouette_check import Calculus, Variant, load_language
from pirouette_check.rewriting.mending import mended
from pirouette_check.rewriting.simplest import closed
from pirouette_check.terms import chor

REPAIRED = Calculus(load_language("miniml"))
TRUE = REPAIRED.lang.true


def test_closing_a_term_ends_although_a_variant_leaves_its_variables():
    lazy = Variant("lazy", {"binding.Substitute": lambda K, t, space, n, new: t})
    assert closed(REPAIRED, chor.Var(2)) == chor.Done("A", TRUE)
    assert closed(Calculus(REPAIRED.lang, lazy), chor.Var(2)) == chor.Var(2)


@pytest.mark.parametrize(
    ("broken", "whole"),
    [
        ("if A.1 then B.true else B.true", "if A.true then B.true else B.true"),
        ("if A.true then A[L] ~> B; B.true else C.1", "if A.true then A[L] ~> B; B.true else B.true"),
        ("fun F(A.x : bool) : B.int := A[L] ~> B; A.x", "fun F(A.x : bool) : A.bool := A[L] ~> B; A.x"),
        ("A[L] ~> B; A.true @ B.1", "A[L] ~> B; A.true"),
    ],
)
def test_mending_keeps_what_it_can(broken, whole):
    assert mended(REPAIRED, written(broken), {}, ()) == written(whole)

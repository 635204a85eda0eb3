"""The edits that find a fault with no variant to point at it, and those that shrink and mend."""

import pytest
from helpers import chor as written

from benchmarks.mutants import LENIENT
from pirouette_check import Calculus, Variant, load_language
from pirouette_check.calculus.binding import size
from pirouette_check.claims.families import Generation
from pirouette_check.languages.sampling import Seeded
from pirouette_check.rewriting.inhabitants import consumers
from pirouette_check.rewriting.mending import mended
from pirouette_check.rewriting.simplest import closed
from pirouette_check.rewriting.sites import Draft
from pirouette_check.shrinking.shrinker import Shrinker
from pirouette_check.terms import chor
from pirouette_strategies.edits import growing
from pirouette_strategies.families.programs import Running

REPAIRED = Calculus(load_language("miniml"))
BOOL = REPAIRED.lang.bool_type
TRUE = REPAIRED.lang.true
A = chor.At("A", BOOL)
CONSTANT = chor.FunLocal("A", chor.Done("A", TRUE), BOOL, A)


def kept(kind, C, mutant=None):
    """What 30 edits of one kind make of C."""
    generation = Generation(Calculus(REPAIRED.lang, mutant and LENIENT[mutant].variant()), Seeded(0))
    draft = Draft(generation.K, {"C": C})
    found = [growing.edited(generation, draft, kind=kind) for _ in range(30)]
    return [new.C for new in found if new]


@pytest.mark.parametrize("component", ["kind", "LocalArrow.l", "LocalArrow.t", "LocalArrow.result"])
def test_another_type_passes_only_a_rule_that_overlooks_it(component):
    C = chor.If("A", TRUE, CONSTANT, CONSTANT)
    assert len(kept(growing.mistype, C)) <= 5  # a nearby type is now and then the same one
    passed = kept(growing.mistype, C, f"type.If compares all but {component}")
    assert len([new for new in passed if not REPAIRED.type_of(new)]) >= 10


def test_another_projection_passes_only_a_merge_that_overlooks_it():
    C = chor.DefLocal("B", chor.Done("B", TRUE), chor.Done("B", TRUE))
    assert kept(growing.misproject, C) == []
    passed = kept(growing.misproject, C, "merge.LetRet despite `K.merge(a.body, b.body)`")
    assert passed and not any(REPAIRED.project(new, "B") for new in passed)


def test_each_kind_of_function_is_called_in_its_own_way():
    def forms(τ):
        return {(type(node), hole) for node, hole in consumers(REPAIRED, τ)}

    assert forms(chor.LocalArrow("B", BOOL, A)) == {(chor.AppLocal, "fun")}
    assert forms(chor.GlobalArrow(A, A)) == {(chor.AppGlobal, "fun")}
    assert forms(A) == set()
    assert {REPAIRED.type_of(call) for call in kept(growing.consume, CONSTANT)} == {A}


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


def test_the_announcements_of_both_arms_are_cut_together():
    C = written("if A.true then C.true ~> B.x; A[L] ~> B; B.true else C.true ~> B.x; A[R] ~> B; B.true")
    case = Running(C=C, B=frozenset(), locs=frozenset("ABC"), run=()).only(["C"])
    shrinker = Shrinker(REPAIRED, lambda case: case if len(REPAIRED.steps(case.C)) > 1 else None)
    assert size(shrinker.shrink(case).C) == 5

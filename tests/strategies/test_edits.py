"""The edits that find a fault with no variant to point at it."""

import pytest

from pirouette_check import Calculus, load_language
from pirouette_check.claims.families import Generation
from pirouette_check.languages.choices import Seeded
from pirouette_check.rewriting.inhabitants import consumers
from pirouette_check.rewriting.sites import Draft
from pirouette_check.terms import chor
from pirouette_strategies.edits import growing
from planted.mutants import LENIENT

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
    assert passed
    assert not any(REPAIRED.project(new, "B") for new in passed)


def test_each_kind_of_function_is_called_in_its_own_way():
    def forms(τ):
        return {(type(node), hole) for node, hole in consumers(REPAIRED, τ)}

    assert forms(chor.LocalArrow("B", BOOL, A)) == {(chor.AppLocal, "fun")}
    assert forms(chor.GlobalArrow(A, A)) == {(chor.AppGlobal, "fun")}
    assert forms(A) == set()
    assert {REPAIRED.type_of(call) for call in kept(growing.consume, CONSTANT)} == {A}

from helpers import chor

from pirouette_check import Calculus, load_language
from pirouette_check.calculus.binding import size
from pirouette_check.claims.families import Generation
from pirouette_check.languages.choices import Seeded
from pirouette_check.rewriting.sites import Draft
from pirouette_check.terms import chor as forms
from pirouette_check.terms import ctrl
from pirouette_strategies.subjects.nearest_misses import FOR_EACH_RULE, nearest_misses


def test_two_arms_that_must_merge_are_cut_down_together():
    K = Calculus(load_language("nat"))
    arm = "B[L] ~> A; B[R] ~> A; B[L] ~> A; B[R] ~> A; B.true"  # A is busy, so no step shortens both
    draft = Draft(K, {"C": chor(f"if A.true then {arm} else {arm}", "nat")})

    def merges_two_choices(rule, less):
        C = less.C
        return isinstance(C, forms.If) and C.l == "A" and isinstance(K.project(C, "B"), ctrl.Choose)

    found = nearest_misses(Generation(K, Seeded(0)), {"merge.Choose": draft}, 100 * FOR_EACH_RULE, merges_two_choices)
    assert min(size(C) for C in found if merges_two_choices("", Draft(K, {"C": C}))) == 5

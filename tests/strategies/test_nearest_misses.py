from helpers import chor

from pirouette_check import Calculus, load_language
from pirouette_check.calculus.binding import size
from pirouette_check.claims.families import Generation
from pirouette_check.languages.choices import Seeded
from pirouette_check.rewriting.sites import Draft
from pirouette_check.terms import chor as forms
from pirouette_strategies.subjects.nearest_misses import FOR_EACH_RULE, nearest_misses


def test_two_arms_that_must_merge_are_cut_down_together():
    K = Calculus(load_language("nat"))
    arm = "B[L] ~> C; B[R] ~> C; B[L] ~> C; B[R] ~> C; B.true"
    draft = Draft(K, {"C": chor(f"if A.true then {arm} else {arm}", "nat")})

    def merges_at_B(rule, less):
        return isinstance(less.C, forms.If) and less.C.l == "A" and K.project(less.C, "B") is not None

    found = nearest_misses(Generation(K, Seeded(0)), {"merge.Ret": draft}, 100 * FOR_EACH_RULE, merges_at_B)
    assert min(size(C) for C in found if isinstance(C, forms.If)) == 3

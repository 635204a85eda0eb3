"""Related parts of a case shrink together."""

from helpers import chor as written

from pirouette_check import Calculus, load_language
from pirouette_check.calculus.binding import size
from pirouette_check.shrinking.shrinker import Shrinker
from pirouette_strategies.families.programs import Running

REPAIRED = Calculus(load_language("miniml"))


def test_the_announcements_of_both_arms_are_cut_together():
    C = written("if A.true then C.true ~> B.x; A[L] ~> B; B.true else C.true ~> B.x; A[R] ~> B; B.true")
    case = Running(C=C, B=frozenset(), locs=frozenset("ABC"), run=()).only(["C"])
    shrinker = Shrinker(REPAIRED, lambda case: case if len(REPAIRED.steps(case.C)) > 1 else None)
    assert size(shrinker.shrink(case).C) == 5

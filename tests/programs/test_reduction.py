"""The reduced search finds the results and the deadlocks of the full one."""

from collections import Counter

import pytest
from helpers import ROOT, checked

from pirouette_check import Calculus, Program, show
from pirouette_check.claims.runs import Everywhere, successors
from pirouette_check.languages import BUILT_IN
from pirouette_check.languages.choices import Seeded
from pirouette_check.programs.exploration import explore
from pirouette_check.programs.reduction import Reduction
from pirouette_check.programs.sharing import Sharing
from pirouette_check.terms import chor
from pirouette_strategies.families.family import FAMILIES

LIMITS = Everywhere(150, 200)


def ends(K, start, reduction=None):
    """The states without a step, which are the results and the deadlocks; and how many states there are."""
    paths, stopped = explore(K, start, LIMITS, reduction)
    return None if stopped else {path.state for path in paths if not successors(K, path.state)}, len(paths)


def agreement(name, reduction):
    K, choose, seen = Calculus(BUILT_IN[name]), Seeded(name), Counter()
    fast = Sharing(K.lang)  # as `check` has it
    for family in ["runnable", "closed", "untyped", "unannounced"] * 60:
        C = FAMILIES[family].make(K.lang, choose).case.C
        if family == "untyped" and choose.chance(40):  # or there would be few ill-typed ones where all has one type
            C = chor.AppGlobal(*choose.pick([(C, chor.Done("A", K.lang.true)), (chor.Done("A", K.lang.true), C)]))
        for start in filter(None, [C, K.project_system(C, K.locations(C))]):
            (every, many), (some, few) = ends(K, start), ends(fast, start, reduction(fast))
            if every is not None:
                assert every == some, show(K.lang, C)
                seen.update(fewer=few < many, ill_typed=not K.type_of(C), several=len(every) > 1)
    return seen


@pytest.mark.parametrize("name", BUILT_IN)
def test_the_reduced_search_ends_where_the_full_one_does(name):
    seen = agreement(name, Reduction)
    assert seen["fewer"] > 10
    assert seen["ill_typed"] > 10
    assert (seen["several"] > 10) == (name == "coin")


class OneStep(Reduction):
    def steps(self, path):
        return successors(self.K, path.state)[:1]


def test_a_wrong_reduction_is_caught():
    with pytest.raises(AssertionError):
        agreement("coin", OneStep)


@pytest.mark.parametrize("argument", ["x", "(x + 0)", "(x + 0 + 0 + 0 + 0)"])
def test_a_location_that_runs_for_ever_hides_no_other(argument):
    K, loop = Calculus(BUILT_IN["miniml"]), f"(rec f (x : int) : int => f {argument}) 0"
    for text in (f"A.({loop}) ~> B.x; C.(1 + 1) ~> D.y; D.(y + 1)", f"C.(1 + 1) ~> D.y; A.({loop}) ~> B.x; D.(y + 1)"):
        paths, stopped = explore(K, Program(text).choreography, LIMITS, Reduction(K))
        assert not stopped
        assert any(show(K.lang, path.state).endswith("D.3") for path in paths)
        reduced, full = Program(text).check(reduced=True), Program(text).check()
        assert (reduced.deadlock, reduced.results) == (full.deadlock, full.results) == (False, [])


def test_thirty_workers_are_reduced_unasked(tmp_path):
    status, found = checked(tmp_path, (ROOT / "tests/inputs/workers.chor").read_bytes())
    assert (status, found["reduced"], found["complete"], found["deadlock"]) == (0, True, True, False)
    assert found["results"] == ["Boss.8585"]
    assert found["claims_checked_at"] < found["choreography_states"] < 200


def test_a_program_that_fits_is_reduced_only_on_request(tmp_path):
    text = "A.(1 + 1) ~> B.x; C.(1 + 1) ~> D.x; D.x"
    full, reduced = (checked(tmp_path, text, *flag)[1] for flag in ([], ["--reduced"]))
    assert [(found["reduced"], found["choreography_states"]) for found in (full, reduced)] == [(False, 9), (True, 5)]

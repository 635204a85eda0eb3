"""Families of cases about control programs, which build on pairs; and about systems, which build on programs."""

from collections.abc import Callable
from functools import partial
from typing import Any, cast

from pirouette_check.calculus import Calculus, ctrl
from pirouette_check.calculus.binding import GLOBAL, LOCAL
from pirouette_check.calculus.chor import Chor
from pirouette_check.calculus.ctrl import Control, System
from pirouette_check.calculus.language import Expr
from pirouette_check.claims.cases import Case, GlobalVar, LocalVar, Parts, Run, case
from pirouette_check.claims.families import Generation
from pirouette_check.claims.runs import Along, State, Steps, in_step
from pirouette_check.rewriting.locations import LOCATIONS
from pirouette_check.rewriting.routes import subterm_at, subterms
from pirouette_check.rewriting.simplest import closed
from pirouette_check.rewriting.sites import Draft

from ..fresh.control import Controls, as_far_as_it_projects
from ..subjects.editing import altered
from ..subjects.pairs import PAIRS, control_draft, pair
from ..subjects.programs import PROGRAMS
from .family import family, run
from .programs import EACH_STATE, OUTSIDER, Running, running

# Percentages
UNEDITED = 75  # of related programs are as the paper's rules relate them
OWN_INSTANCE = 8  # of mergeables are a program and its instance
EXTRA_LOCATION = 6  # of upper systems have one more location
UNRELATED = 15  # of systems are no projection


@case
class Two(Case):
    E1: Control
    E2: Control


@case
class Three(Two):
    E3: Control
    x: LocalVar
    e: Expr
    X: GlobalVar
    E: Control
    v: Expr  # what a receive gets
    run: Run


@case
class Square(Two):
    E3: Control
    E4: Control


@case
class Systems(Case):
    Π1: System
    Π2: System
    run: Run


@case
class Projected(Running, Systems):
    pass


# How the parts of these cases move along a run


def _steps(K: Calculus, case: Parts, x: Control | System) -> Steps:
    return K.system_steps(x) if isinstance(x, System) else K.control_steps(x, case.get("v", K.lang.true))


def _together(names: tuple[str, str], relation: str, *reads: str) -> Along:
    """Two parts take steps with one label, for as long as this method of K relates them."""

    def successors(K: Calculus, case: Parts, a: Control | System, b: Control | System) -> Steps:
        return in_step(_steps(K, case, a), _steps(K, case, b), getattr(K, relation))

    return Along(names, successors, reads)


def _alone(K: Calculus, case: Parts, x: Control | System) -> Steps:
    return [(l, State((reduct,))) for l, reduct in _steps(K, case, x)]


def _with_the_program(K: Calculus, case: Parts, C: Chor, Π1: System | None, Π2: System) -> Steps:
    """Π1 and Π2 in step. While Π1 is C's projection, it is C that moves."""
    if Π1 is not None and K.project_system(C, case["locs"]) != Π1:
        return [(L, State((C, *both))) for L, both in BOTH_SYSTEMS.successors(K, case, Π1, Π2)]
    moves = [(K.system_label(R), C2, K.project_system(C2, case["locs"])) for R, C2 in K.steps(C)]
    return [
        (L, State((C2, Π, above)))
        for L, C2, Π in moves
        for L2, above in K.system_steps(Π2)
        if L == L2 and Π is not None and K.system_less_nd(Π, above)
    ]


def _above_the_program(K: Calculus, case: Parts, C: Chor, Π2: System) -> Steps:
    return [(L, State((C2, above))) for L, (C2, _, above) in _with_the_program(K, case, C, None, Π2)]


MERGING = _together(("E1", "E2"), "merged", "v")
ORDERED = _together(("E1", "E2"), "less_nd", "v")
EACH_CONTROL = [Along((name,), _alone, ("v",)) for name in ("E1", "E2", "E3")]
BOTH_SYSTEMS = _together(("Π1", "Π2"), "system_less_nd")
EACH_SYSTEM = [Along((name,), _alone) for name in ("Π1", "Π2")]
BESIDE = Along(("C", "Π1", "Π2"), _with_the_program, ("locs",))
ABOVE = Along(("C", "Π2"), _above_the_program, ("locs",))  # for a conjecture that does not read Π1

# Control programs


def _controls(generation: Generation) -> Controls:
    return Controls(generation, LOCATIONS[:3])


def _perhaps_edited(generation: Generation, E: Control, related: Callable[[Control], object]) -> Any:
    if generation.choose.chance(UNEDITED):
        return E
    return altered(generation, control_draft(generation, {"E": E}), lambda new: related(new["E"]))["E"]


def _three(controls: Controls, E1: Control, E2: Control, E3: Control) -> Three:
    choose = controls.choose
    lang = controls.lang
    v = controls.expr()
    if not lang.is_value(v) or choose.below(2):
        v = choose.pick((lang.true, lang.false))
    e = controls.expr(controls.context())
    return Three(
        E1=E1, E2=E2, E3=E3, x=choose.below(2), e=e, X=choose.below(2), E=controls.small(), v=v, run=run(choose)
    )


@family(PAIRS, MERGING, *EACH_CONTROL, effort=2)
def mergeables(generation: Generation, draft: Draft) -> Three:
    """E1, E2 and E3 that merge, or nearly. Sometimes E2 is an instance of E1, as erratum S4 needs."""
    K = generation.K
    choose = generation.choose
    controls = _controls(generation)
    E1, E2 = choose.pick([pair(draft), pair(draft)[::-1]])
    E3 = _perhaps_edited(generation, controls.below(K.merged(E1, E2) or E2), lambda E: K.merged(E2, E))
    found = _three(controls, E1, E2, E3)
    if choose.chance(OWN_INSTANCE):
        space, n, new = choose.pick([(GLOBAL, found.X, found.E), (LOCAL, found.x, found.e)])
        return found.but(E2=K.replace(E1, space, n, new))
    return found


@family(PAIRS, ORDERED, *EACH_CONTROL, effort=2)
def chains(generation: Generation, draft: Draft) -> Three:
    """E1 ≤ND E2 ≤ND E3, or nearly."""
    K = generation.K
    controls = _controls(generation)
    E1, E2 = pair(draft)
    if not K.less_nd(E1, E2) and generation.choose.chance(85):
        E1, E2 = (E2, E1) if K.less_nd(E2, E1) else (E1, K.merged(E1, E2) or E2)
    return _three(controls, E1, E2, _perhaps_edited(generation, controls.above(E2), lambda E: K.less_nd(E2, E)))


@family(PAIRS, effort=0.7)
def squares(generation: Generation, draft: Draft) -> Square:
    """E1 ≤ND E2 and E3 ≤ND E4, where the lower two merge or the upper two do."""
    K = generation.K
    controls = _controls(generation)
    left, right = pair(draft)
    if generation.choose.chance(20):  # the upper two may then not merge: erratum S2
        return Square(E1=left, E2=controls.above(left), E3=right, E4=controls.above(right))
    E1 = _perhaps_edited(generation, controls.below(left), lambda E: K.less_nd(E, left))
    E3 = _perhaps_edited(generation, controls.below(right), lambda E: K.less_nd(E, right))
    return Square(E1=E1, E2=left, E3=E3, E4=right)


@family(PAIRS, effort=0.7)
def control_values(generation: Generation, draft: Draft) -> Two:
    """A value and the same again, or nearly: like parts of the pair, or the pair as the bodies of two functions."""
    K = generation.K
    choose = generation.choose
    E1, E2 = pair(draft)
    if choose.chance(55):
        function = choose.pick((ctrl.FunLocal, ctrl.FunGlobal))
        both = [function(E1), function(E2 if choose.chance(40) else E1)]
    else:
        parts = list(subterms(E1))
        values = [(route, part) for route, part in parts if K.is_value(closed(K, part))]
        route, part = choose.pick(values if values and choose.chance(70) else parts)
        both = [cast("Control", part), cast("Control", subterm_at(E2, route) or part)]
    if choose.chance(85):
        both = [closed(K, E) for E in both]
    first = choose.below(2)
    return Two(E1=both[first], E2=both[1 - first])


# Systems


def _around(generation: Generation, Π: System, pruned: int) -> tuple[System, System]:
    """Systems below and above Π, or nearly. Below it, a choice may be made that is no longer on offer."""
    choose = generation.choose
    controls = _controls(generation)
    Π1 = System({l: controls.below(E) for l, E in Π.items()}) if choose.chance(pruned) else Π
    in_functions = choose.chance(10)
    Π2 = System({l: controls.above(E, in_functions) for l, E in Π.items()})
    if choose.chance(EXTRA_LOCATION):  # erratum S6
        return Π1, Π2.updated({OUTSIDER: controls.small()})
    if Π2 and choose.chance(20):
        return Π1, altered(generation, control_draft(generation, Π2), partial(generation.K.system_less_nd, Π1))
    return Π1, Π2


@family(PROGRAMS, BOTH_SYSTEMS, *EACH_SYSTEM, effort=0.5)
def systems(generation: Generation, draft: Draft) -> Systems:
    """Π1 ≤ND Π2, or nearly. Most come from a projection, since unrelated programs seldom interact."""
    K = generation.K
    choose = generation.choose
    Π = as_far_as_it_projects(K, draft.C, K.locations(draft.C))
    if choose.chance(UNRELATED):
        Π = _controls(generation).unrelated_system()
    elif Π and choose.chance(20):
        Π = altered(generation, control_draft(generation, Π), bool)
    Π1, Π2 = _around(generation, Π, 50)
    return Systems(Π1=Π1, Π2=Π2, run=run(choose))


@family(PROGRAMS, BESIDE, ABOVE, BOTH_SYSTEMS, EACH_STATE, *EACH_SYSTEM, effort=0.5)
def projected_systems(generation: Generation, draft: Draft) -> Projected | None:
    """Π1 = ⟦C⟧ ≤ND Π2, or nearly."""
    parts = running(generation, draft.C)
    Π = generation.K.project_system(draft.C, parts["locs"])
    if Π is None:
        return None
    Π1, Π2 = _around(generation, Π, 25)
    return Projected(**parts, Π1=Π1, Π2=Π2)

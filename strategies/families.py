"""Families of cases for the claims. A claim reads the parts that it names, and checks its own premises.

So each family mixes in near misses on purpose: a rule that accepts too much shows only on those.
"""

from collections.abc import Callable
from typing import Any

from pirouette_check.binding import GLOBAL, LOCAL, Loc
from pirouette_check.choreographies import terms as chor
from pirouette_check.control.terms import Control, System
from pirouette_check.local.guard import Guarded
from pirouette_check.local.language import Choices

from . import related
from .control import Controls
from .local import Locals
from .well_typed import SIZES, Choreographies, Goal

Case = dict[str, Any]
Family = Callable[[Guarded, Choices], Case]
FAMILIES: dict[str, Family] = {}
OUTSIDER = "Z"  # a location that no choreography names


def family(f: Family) -> Family:
    FAMILIES[f.__name__.replace("_", "-")] = f
    return f


def run(choose: Choices) -> tuple[int, ...]:
    return tuple([choose.below(12) for _ in range(7)])


def _source(lang: Guarded, choose: Choices, announce: int, sloppy: int) -> Choreographies:
    """`sloppy` percent of the sources break a typing rule here and there."""
    return Choreographies(
        lang, choose, announce=announce, slips=choose.pick((3, 6, 15)) * choose.chance(sloppy)
    )


def _subset(source: Choreographies) -> frozenset[Loc]:
    return frozenset([l for l in source.locs if source.choose.chance(40)])


def _about(source: Choreographies, C: chor.Chor) -> Case:
    """A run, a block set, and a set of locations that is usually all of them."""
    choose, kind = source.choose, source.choose.below(20)
    locs = frozenset(source.locs)
    if kind >= 15:
        locs = chor.location_names(C) if kind < 17 else locs | {OUTSIDER} if kind < 19 else _subset(source)
    return {
        "C": C,
        "B": _subset(source) if choose.chance(25) else frozenset(),
        "locs": locs,
        "run": run(choose),
    }


@family
def programs(lang: Guarded, choose: Choices) -> Case:
    """Closed, well-typed, projectable choreographies."""
    source = Choreographies(lang, choose)
    return _about(source, source.any())


def _near_miss(lang: Guarded, choose: Choices, announce: int = 100) -> Case:
    """A closed choreography with one typing rule broken. It is small, so that its run reaches the fault."""
    source = Choreographies(lang, choose, ("A", "B", "C")[: 2 + choose.below(2)], announce)
    for _ in range(5):
        source.slips = 10
        C = source.term(Goal({}, (), source.type({}, 0), choose.pick((3, 4, 4, 5, 6, 8))))
        if not source.slips:
            break
    return _about(source, C) | {"Γ": {}, "Δ": ()}


@family
def closed(lang: Guarded, choose: Choices) -> Case:
    """Closed choreographies: well typed, or nearly."""
    if choose.chance(60):
        return _near_miss(lang, choose, 0)
    source = Choreographies(lang, choose, announce=choose.pick((100, 0)))
    return _about(source, source.any())


@family
def runnable(lang: Guarded, choose: Choices) -> Case:
    """Closed choreographies, most of them well typed and projectable."""
    return _near_miss(lang, choose) if choose.chance(15) else programs(lang, choose)


@family
def typed(lang: Guarded, choose: Choices) -> Case:
    """Choreographies in contexts, most of them well typed."""
    source = _source(lang, choose, 0, 10)
    Γ, Δ = source.contexts() if choose.chance(30) else ({}, ())
    return _about(source, source.any(Γ, Δ, [size + 2 for size in SIZES])) | {"Γ": Γ, "Δ": Δ}


def _anything(lang: Guarded, choose: Choices, announce: int) -> Case:
    if choose.chance(15):
        return _near_miss(lang, choose, announce)
    source = _source(lang, choose, announce, 10)
    return _about(source, source.any(*(source.contexts() if choose.chance(20) else ({}, ()))))


@family
def untyped(lang: Guarded, choose: Choices) -> Case:
    """Choreographies of every kind: open or closed, well or ill typed, and mostly projectable."""
    return _anything(lang, choose, 60 if choose.chance(15) else 100)


@family
def unannounced(lang: Guarded, choose: Choices) -> Case:
    """The same, mostly without announcements, which would block many steps under an `if`."""
    return _anything(lang, choose, 100 if choose.chance(20) else 0)


@family
def contexts(lang: Guarded, choose: Choices) -> Case:
    """Open choreographies, with something to exchange, add or drop in each context."""
    source = _source(lang, choose, 0, 10)
    (Γ, Δ), l = source.contexts(2), source.loc()
    C, t, τ = source.any(Γ, Δ), source.local_type(Γ, l), source.type(Γ)
    x, X = choose.below(len(Γ[l]) - 1), choose.below(len(Δ) - 1)
    return {"C": C, "Γ": Γ, "Δ": Δ, "l": l, "x": x, "X": X, "t": t, "τ": τ}


def _open(source: Choreographies) -> Case:
    """An open C, and something to substitute for one variable of each kind."""
    choose, (Γ, Δ), l = source.choose, source.contexts(1), source.loc()
    C = source.any(Γ, Δ)
    l = choose.pick([l, *(m for m in source.locs if m in source.K.free(C))])
    x, X = choose.below(len(Γ[l])), choose.below(len(Δ))
    new = source.term(Goal(Γ, Δ, Δ[X], choose.pick(SIZES[:5])))
    return _about(source, C) | {
        "Γ": Γ,
        "Δ": Δ,
        "l": l,
        "x": x,
        "e": source.expr(Γ, l, Γ[l][x]),
        "X": X,
        "C2": new,
    }


@family
def substitutions(lang: Guarded, choose: Choices) -> Case:
    """Open choreographies and substitutions. Some branch between a term and its own instance."""
    source = _source(lang, choose, 90, 20)
    case = _open(source)
    if choose.chance(20):
        where = (GLOBAL, case["X"], case["C2"]) if choose.chance(50) else (case["l"], case["x"], case["e"])
        case["C"] = chor.If(source.loc(), lang.true, case["C"], related.instance(source.K, case["C"], *where))
    return case | {"C1": case["C"]}


def _value(source: Choreographies) -> chor.Chor:
    choose = source.choose
    Γ, Δ = source.contexts() if choose.chance(20) else ({}, ())
    goal = Goal(Γ, Δ, source.type(Γ, arrows=80), choose.pick(SIZES))
    return source.term(goal.at(goal.τ, 3)) if choose.chance(15) else source.introduce(goal)


@family
def values(lang: Guarded, choose: Choices) -> Case:
    """Values, and choreographies that nearly are; C2 is equivalent to C1, or nearly."""
    source = _source(lang, choose, 90, 20)
    C = _value(source)
    return _about(source, C) | {"C1": C, "C2": _partner(source, C)}


def _partner(source: Choreographies, C: chor.Chor) -> chor.Chor:
    choose = source.choose
    C = related.reordered(source.K, choose, C)
    if not choose.chance(30):
        return C
    if choose.chance(70):
        return related.misordered(choose, C)
    l = source.loc()
    return related.perturbed(
        choose, C, source.loc, lambda: source.guard({}, l), lambda: source.any(sizes=(1,))
    )


@family
def equivalents(lang: Guarded, choose: Choices) -> Case:
    """C1 ≡ C2 and C3 ≡ C4, or nearly, with contexts and substitutions."""
    source = _source(lang, choose, choose.pick((100, 100, 0)), 15)
    if not choose.chance(25):
        source.locs = (*source.locs, "G", "H")[: max(4, len(source.locs))]  # two messages need four to swap
    case = _open(source)
    C1, C3 = case["C"], case["C2"]
    for _ in range(3):  # a pair of identical terms says little
        if (C2 := _partner(source, C1)) != C1:
            break
        C1 = C2 = source.any(case["Γ"], case["Δ"])
    C4 = related.reordered(source.K, choose, C3)
    return case | {"C1": C1, "C2": C2, "C3": C3, "C4": C4}


def _controls(lang: Guarded, choose: Choices) -> Controls:
    return Controls(Choreographies(lang, choose, ("A", "B", "C")[: 2 + choose.below(2)]))


def _extras(source: Controls, **programs: Control) -> Case:
    choose, value = source.choose, Locals(source.lang, source.choose).value()
    substitutions = {
        "x": choose.below(2),
        "e": source.expr(source.context()),
        "X": choose.below(2),
        "E": source.small(),
    }
    return {**programs, **substitutions, "v": value, "run": run(choose)}


@family
def mergeables(lang: Guarded, choose: Choices) -> Case:
    """E1, E2 and E3 that merge, or nearly."""
    source = _controls(lang, choose)
    E = source.any()
    case = _extras(source, E1=source.below(E, 8), E2=source.below(E, 40), E3=source.below(E, 10))
    if choose.chance(10):
        where = (GLOBAL, case["X"], case["E"]) if choose.chance(50) else (LOCAL, case["x"], case["e"])
        case["E2"] = related.instance(source.source.K, case["E2"], *where)
    return case


@family
def chains(lang: Guarded, choose: Choices) -> Case:
    """E1 ≤ND E2 ≤ND E3, or nearly."""
    source = _controls(lang, choose)
    E2 = source.below(E3 := source.any(), 15)
    E1 = source.above(E2) if choose.chance(8) else source.below(E2, 40)
    return _extras(source, E1=E1, E2=E2, E3=E3)


@family
def squares(lang: Guarded, choose: Choices) -> Case:
    """E1 ≤ND E2 and E3 ≤ND E4, with a common ancestor above or below."""
    source = _controls(lang, choose)
    E = source.any()
    E2, E4 = source.below(E), source.below(E, 10)
    if choose.chance(25):
        return {"E1": E2, "E2": source.above(E2), "E3": E4, "E4": source.above(E4)}
    return {"E1": source.below(E2, 15), "E2": E2, "E3": source.below(E4, 15), "E4": E4}


@family
def control_values(lang: Guarded, choose: Choices) -> Case:
    """E1 is a value and E2 is the same, or nearly."""
    source = _controls(lang, choose)
    V = source.value()
    first, second = V, source.near(V) if choose.chance(35) else source.above(V)
    return {"E1": second, "E2": first} if choose.chance(30) else {"E1": first, "E2": second}


def _above(source: Controls, Π: System) -> System:
    Π2 = System({l: source.above(E) for l, E in Π.items()})
    if Π and source.choose.chance(15):
        l = source.choose.pick(list(Π))
        return Π2.updated({l: source.near(Π2[l])})
    return Π2.updated({OUTSIDER: source.small()}) if source.choose.chance(8) else Π2


@family
def systems(lang: Guarded, choose: Choices) -> Case:
    """Π1 ≤ND Π2, or nearly."""
    source = Controls(_source(lang, choose, 100, 20))
    Π = source.system()
    Π1 = System({l: source.below(E) for l, E in Π.items()}) if choose.chance(40) else Π
    return {"Π1": Π1, "Π2": _above(source, Π), "run": run(choose)}


@family
def projected_systems(lang: Guarded, choose: Choices) -> Case:
    """⟦C⟧ ≤ND Π2, or nearly."""
    source = _source(lang, choose, 100, 20)
    case = _about(source, source.any())
    return case | {
        "Π2": _above(Controls(source), source.K.project_system(case["C"], case["locs"]) or System())
    }


@family
def local_terms(lang: Guarded, choose: Choices) -> Case:
    """A local term e in a context γ, well typed or nearly."""
    source = Locals(lang, choose)
    γ = source.context() if choose.chance(75) else ()
    e = source.nearly_typed(γ)
    return {
        "γ": γ,
        "δ": source.context(0, 2),
        "t": source.type(),
        "e": e,
        "x": choose.below(4),
        "run": run(choose),
    }


@family
def closed_local_terms(lang: Guarded, choose: Choices) -> Case:
    """A closed local term e, well typed or nearly, and often Boolean."""
    e = Locals(lang, choose).nearly_typed((), lang.bool_type if choose.chance(30) else None)
    return {"e": e, "run": run(choose)}


@family
def indices(lang: Guarded, choose: Choices) -> Case:
    """Two variable indices."""
    return {"x": choose.below(16), "n": choose.below(16)}


@family
def local_substitutions(lang: Guarded, choose: Choices) -> Case:
    """Open local terms, and substitutions that respect their types."""
    source, small = Locals(lang, choose), (1, 1, 2, 3, 5)
    γ, δ = source.context(1), source.context(0, 3)
    σ, σ2 = (tuple(source.typed(γ, t, small) for t in types) for types in (δ, γ))
    e, e1 = source.nearly_typed(δ + γ[len(δ) :]), source.typed(γ, t := source.type(γ))
    terms = {"e": e, "e1": e1, "e2": source.typed((t, *γ)), "e3": source.typed(γ, sizes=small)}
    return {"γ": γ, "σ": σ, "σ1": σ, "σ2": σ2, "x": choose.below(3), "y": choose.below(3), **terms}


@family
def renamings(lang: Guarded, choose: Choices) -> Case:
    """A renaming ξ into γ, and a term e that is well typed in γ or in γ∘ξ."""
    source = Locals(lang, choose)
    γ = source.context(1)
    ξ = tuple(choose.below(len(γ)) for _ in range(choose.below(len(γ) + 2)))
    return {
        "γ": γ,
        "ξ": ξ,
        "e": source.nearly_typed(γ if choose.chance(25) else (*(γ[n] for n in ξ), *γ[len(ξ) :])),
    }

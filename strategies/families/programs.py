"""Families of cases about choreographies. Each builds on the programs of one pool."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, cast

import attrs

from pirouette_check.calculus import Calculus, chor
from pirouette_check.calculus.binding import GLOBAL, nodes
from pirouette_check.calculus.chor import Chor, Delta, Gamma, Type
from pirouette_check.calculus.language import Choices, Expr, LocalType
from pirouette_check.calculus.machinery.forms import malformed
from pirouette_check.calculus.machinery.sorts import CHOR, LOCAL_TYPE, TYPE, Loc, Locs
from pirouette_check.calculus.typing_rules import bind
from pirouette_check.claims.cases import Case, GlobalVar, LocalVar, Parts, Run, case
from pirouette_check.claims.families import Generation
from pirouette_check.claims.runs import Along, Everywhere, State, in_step
from pirouette_check.rewriting.locations import LOCATIONS, relocated
from pirouette_check.rewriting.routes import within
from pirouette_check.rewriting.sites import Draft, Site
from pirouette_check.runtime.errors import Fault

from ..edits import growing
from ..edits.building import Builder, pick_form
from ..fresh.exhaustive import Enumerator
from ..fresh.small_trees import some
from ..subjects.editing import altered
from ..subjects.programs import PROGRAMS
from .family import family, run

MOST_KNOWN = 30_000  # states that an exhaustive search remembers; forgetting costs only time
OUTSIDER = "Z"  # a location that no choreography names

# Percentages
ALL_LOCATIONS = 85  # of cases have 𝔏 = LN(C)
BLOCKED = 20  # begin with a block set that may not be empty
UNANNOUNCED = 40  # of the family `unannounced` lose their announcements
TWO_MADE_ONE = 8  # of those have two locations made one
TWO_MADE_ONE_IF_PROJECTED = 30  # of the family `untyped`, likewise
OWN_INSTANCE = 15  # of substitutions branch between a term and its instance
MADE_TO_SWAP = 60  # of the programs in which nothing swaps get one more action, to be equivalent to another
ONLY_SWAPPED = 63  # of partners are made by swaps alone, with no edit

EACH_STATE = Along(("C",), lambda K, case, C: [(R, State((C2,))) for R, C2 in K.steps(C)])
EACH_PAIR = Along(("C1", "C2"), lambda K, case, C1, C2: in_step(K.steps(C1), K.steps(C2), K.equivalent))


@case
class Running(Case):
    C: Chor
    B: Locs
    locs: Locs  # the paper's 𝔏
    run: Run


@case
class Typed(Running):
    Γ: Gamma
    Δ: Delta


@case
class InContexts(Case):
    C: Chor
    Γ: Gamma
    Δ: Delta
    l: Loc
    x: LocalVar
    X: GlobalVar
    t: LocalType
    τ: Type


@case
class Pair(Running):
    C1: Chor
    C2: Chor


@case
class Substitutions(Typed, Pair):
    l: Loc
    x: LocalVar
    e: Expr
    X: GlobalVar


@case
class Equivalents(Substitutions):
    C3: Chor
    C4: Chor


def whole(C: Chor, locs: Locs, run: Everywhere) -> Typed:
    """A closed program, with every interleaving in the place of a run."""
    return Typed(C=C, Γ={}, Δ=(), B=frozenset(), locs=locs, run=cast("Run", run))


def enumerated(K: Calculus, nodes: int, shard: int, shards: int) -> Iterator[Typed]:
    """One shard's share of the programs, smallest first, each with every interleaving."""
    known: set[object] = set()
    enumerator = Enumerator(K)
    for size in range(1, nodes + 1):
        for C in enumerator.programs(size, shard, shards):
            if len(known) > MOST_KNOWN:
                known.clear()
            yield whole(C, frozenset(LOCATIONS[:3]), Everywhere(200, 100, known))


def running(generation: Generation, C: Chor) -> Parts:
    """C with a run, a block set, and a set of locations that is usually LN(C). The others audit the premises on 𝔏."""
    choose = generation.choose
    named = generation.K.locations(C)

    if generation.is_pointed and named:
        return {"C": C, "B": frozenset(), "locs": named, "run": run(choose)}

    def a_few() -> Locs:
        return frozenset([l for l in sorted(named) or LOCATIONS[:1] if choose.chance(40)])

    locs = named if choose.chance(ALL_LOCATIONS if named else 30) else choose.pick([a_few(), named | {OUTSIDER}])
    return {"C": C, "B": a_few() if choose.chance(BLOCKED) else frozenset(), "locs": locs, "run": run(choose)}


def _projects(K: Calculus, C: Chor) -> bool:
    return K.project_system(C, K.locations(C)) is not None


@family(PROGRAMS, EACH_STATE, races=True)
def programs(generation: Generation, draft: Draft) -> Running | None:
    """Closed, well-typed, projectable choreographies."""
    K = generation.K
    C = draft.C
    return Running(**running(generation, C)) if not K.free(C) and K.type_of(C) and _projects(K, C) else None


@family(PROGRAMS, EACH_STATE, effort=2, races=True)
def runnable(generation: Generation, draft: Draft) -> Running | None:
    """Projectable ones that are closed or well typed, and mostly both."""
    K = generation.K
    C = draft.C
    return Running(**running(generation, C)) if (not K.free(C) or K.type_of(C)) and _projects(K, C) else None


@family(PROGRAMS, EACH_STATE, effort=2)
def closed(generation: Generation, draft: Draft) -> Running | None:
    """The same, projectable or not."""
    K = generation.K
    return Running(**running(generation, draft.C)) if not K.free(draft.C) or K.type_of(draft.C) else None


@family(PROGRAMS, EACH_STATE, effort=2)
def typed(generation: Generation, draft: Draft) -> Typed:
    """Choreographies in contexts, most of them well typed."""
    return Typed(**running(generation, draft.C), Γ=draft.Γ, Δ=draft.Δ)


def _two_made_one(generation: Generation, C: Chor) -> Chor:
    """This tries each condition that locations differ.

    A.1 ~> B.x; B.x  becomes  A.1 ~> A.x; A.x
    """
    named = sorted(generation.K.locations(C))
    return relocated(CHOR, C, dict([some(generation.choose, named, 2)])) if named[1:] else C


@family(PROGRAMS, EACH_STATE, races=True)
def untyped(generation: Generation, draft: Draft) -> Running:
    """Choreographies of every kind: open or closed, well or ill typed, and mostly projectable.

    Most theorems about projection do not assume typing, so its rules must check their own locations. Two are now and
    then made one, and the result is kept if it projects although it is ill typed.
    """
    K = generation.K
    C = draft.C
    if not generation.is_pointed and generation.choose.chance(TWO_MADE_ONE_IF_PROJECTED):
        other = _two_made_one(generation, C)
        with suppress(Fault):  # its local terms may no longer suit their contexts
            if not malformed(other) and _projects(K, other) and not K.type_of(other, draft.Γ, draft.Δ):
                C = other
    return Running(**running(generation, C))


def _without_announcements(C: Chor, is_an_arm: bool = False) -> Chor:
    while is_an_arm and isinstance(C, chor.Sync):
        C = C.body
    return within(C, lambda sub: _without_announcements(sub, len(C.BINDS) > 1))


@family(PROGRAMS, EACH_STATE, effort=0.7)
def unannounced(generation: Generation, draft: Draft) -> Running:
    """The same, often without announcements, which would block many steps under an `if`."""
    choose = generation.choose
    C = _without_announcements(draft.C) if choose.chance(UNANNOUNCED) else draft.C
    if choose.chance(TWO_MADE_ONE):
        C = _two_made_one(generation, C)
    return Running(**running(generation, C))


def builder(generation: Generation, draft: Draft) -> Builder:
    """For the other parts of a case: small terms and types in the draft's contexts."""
    return Builder(generation.K, generation.choose, LOCATIONS[:4], Site((), draft.C, draft.Γ, draft.Δ, None))


def _opened(generation: Generation, draft: Draft, count: int) -> tuple[Draft, Loc]:
    """The program with so many parts made variables; and a location. Its context and Δ have two entries or more."""
    K = generation.K
    choose = generation.choose
    least = draft.size // 2
    for _ in range(count):
        draft = growing.edited(generation, draft, lambda new: new.size >= least, kind=growing.free) or draft
    l = choose.pick([space for space in sorted(K.free(draft.C)) if space != GLOBAL] or LOCATIONS[:2])
    parts = builder(generation, draft)
    C = draft.C
    Γ = {**draft.Γ, l: (*draft.Γ.get(l, ()), parts.value(LOCAL_TYPE))}
    Δ = (*draft.Δ, parts.value(TYPE))
    if len(Γ[l]) < 2 or choose.chance(50):  # an unused variable comes first, for strengthening
        C = K.shift(C, l)
        Γ = dict(bind(Γ, l, parts.value(LOCAL_TYPE)))
    if len(Δ) < 2 or choose.chance(50):
        C = K.shift(C, GLOBAL)
        Δ = (parts.value(TYPE), *Δ)
    return attrs.evolve(draft, terms={"C": C}, Γ=Γ, Δ=Δ), l


@family(PROGRAMS, EACH_STATE, effort=0.5)
def contexts(generation: Generation, draft: Draft) -> InContexts:
    """Open choreographies, with something to exchange, add or drop in each context."""
    choose = generation.choose
    draft, l = _opened(generation, draft, choose.pick((1, 2, 3)))
    parts = builder(generation, draft)
    x = choose.below(len(draft.Γ[l]) - 1)
    X = choose.below(len(draft.Δ) - 1)
    return InContexts(C=draft.C, Γ=draft.Γ, Δ=draft.Δ, l=l, x=x, X=X, t=parts.value(LOCAL_TYPE), τ=parts.value(TYPE))


def _with_substitutions(generation: Generation, draft: Draft, l: Loc) -> Substitutions:
    """Something to substitute for one variable of each kind: e for l.x, and C2 for X."""
    choose = generation.choose
    parts = builder(generation, draft)
    Γ = draft.Γ
    Δ = draft.Δ
    x = choose.below(len(Γ[l]) - 1)
    new = parts.node(pick_form(generation.K, choose, CHOR), Γ, Δ) if choose.chance(50) else parts.small(Γ, Δ)
    return Substitutions(
        **running(generation, draft.C),
        Γ=Γ,
        Δ=Δ,
        l=l,
        x=x,
        e=parts.expr(Γ, l, Γ[l][x]),
        X=choose.below(len(Δ) - 1),
        C1=draft.C,
        C2=cast("Chor", new),
    )


@family(PROGRAMS, EACH_STATE, effort=0.5)
def substitutions(generation: Generation, draft: Draft) -> Substitutions:
    """Open choreographies and substitutions. Some branch between a term and its own instance, as erratum S4 needs."""
    choose = generation.choose
    found = _with_substitutions(generation, *_opened(generation, draft, choose.pick((1, 2, 3))))
    if not choose.chance(OWN_INSTANCE):
        return found
    space, n, new = choose.pick([(GLOBAL, found.X, found.C2), (found.l, found.x, found.e)])
    C = chor.If(choose.pick(LOCATIONS[:3]), generation.lang.true, found.C, generation.K.replace(found.C, space, n, new))
    return found.but(C=C, C1=C, locs=generation.K.locations(C))


def reordered(K: Calculus, choose: Choices, C: Chor) -> Chor:
    """A choreography that K takes to be equivalent."""
    first, *others = K.fronts(C)
    front = choose.pick(others) if others and choose.chance(75) else first
    return within(front, lambda sub: reordered(K, choose, sub))


def _partner(generation: Generation, draft: Draft, C: Chor) -> Any:
    """One that is equivalent to C, or nearly: by K's swaps, or by an edit that K overlooks, most often of one field."""
    K = generation.K
    choose = generation.choose
    other = reordered(K, choose, C)
    if choose.chance(ONLY_SWAPPED):
        return other
    kind = growing.field if choose.chance(70) else None
    return altered(generation, draft.replaced(("C",), other), lambda new: K.equivalent(C, new["C"]), kind)["C"]


@family(PROGRAMS, EACH_STATE, effort=0.5)
def values(generation: Generation, draft: Draft) -> Pair:
    """Values, and choreographies that nearly are; C2 is equivalent to C1, or nearly."""
    K = generation.K
    choose = generation.choose
    parts = list(nodes(draft.C))
    C = choose.pick([part for part in parts if K.is_value(part)] or parts)
    if choose.chance(25):
        C = choose.pick(parts)
    elif choose.chance(50):
        τ = K.type_of(draft.C, draft.Γ, draft.Δ)
        C = chor.FunGlobal(K.shift(draft.C, GLOBAL, 2), τ, τ)
    return Pair(**running(generation, C), C1=C, C2=_partner(generation, draft, C))


@family(PROGRAMS, EACH_STATE, effort=0.6)
def equivalents(generation: Generation, draft: Draft) -> Equivalents:
    """C1 ≡ C2 and C3 ≡ C4, or nearly, with contexts and substitutions."""
    K = generation.K
    choose = generation.choose

    def can_swap(C: Chor) -> bool:
        return any(K.fronts(node)[1:] for node in nodes(C))

    def are_equivalent(two: Draft) -> bool:
        return two.terms["C2"] != two.C and K.equivalent(two.C, two.terms["C2"])

    if not can_swap(draft.C) and choose.chance(MADE_TO_SWAP):  # a term and itself say little
        action = cast("type[Chor]", choose.pick([form for form in K.forms[CHOR] if form in K.swapping]))
        draft = growing.edited(generation, draft, lambda new: can_swap(new.C), growing.graft, action) or draft
    draft, l = _opened(generation, draft, choose.pick((0, 0, 1, 2)))
    twice = attrs.evolve(draft, terms={"C": draft.C, "C2": draft.C})
    if choose.chance(20) and (both := growing.edited(generation, twice, are_equivalent, growing.reorder)):
        C1, C2 = both.terms.values()
    else:
        C1, C2 = draft.C, _partner(generation, draft, draft.C)
    found = _with_substitutions(generation, draft.replaced(("C",), C1), l)
    if choose.below(2):
        C1, C2 = C2, C1
    C4 = _partner(generation, draft, found.C2) if choose.chance(30) else found.C2
    return Equivalents(**found.parts(), C3=found.C2, C4=C4).but(C1=C1, C2=C2)

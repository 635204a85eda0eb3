"""Families of cases about choreographies."""

from contextlib import suppress
from typing import Any

from pirouette_check.calculus import Calculus, chor
from pirouette_check.calculus.binding import GLOBAL, Loc
from pirouette_check.calculus.chor import Chor, Delta, Gamma, Type
from pirouette_check.calculus.language import Choices, Expr, LocalType
from pirouette_check.calculus.sorts import GlobalVar, LocalVar, Locs, Run
from pirouette_check.claims.cases import Case, case
from pirouette_check.claims.runs import Along, Everywhere, State, in_step
from pirouette_check.edits.cuts import within
from pirouette_check.runtime.errors import LanguageFault

from . import weights as w
from .family import edits, family, run
from .near_misses import Editor
from .well_typed import Choreographies, Goal, Source

OUTSIDER = "Z"  # a location that no choreography names
EACH_STATE = Along(("C",), lambda K, case, C: [(R, State((C2,))) for R, C2 in K.steps(C)])
EACH_PAIR = Along(("C1", "C2"), lambda K, case, C1, C2: in_step(K.steps(C1), K.steps(C2), K.equivalent))


@case
class Program(Case):
    C: Chor
    B: Locs
    locs: Locs  # the paper's 𝔏
    run: Run


@case
class Typed(Program):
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
class Pair(Program):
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
    return Typed(C=C, Γ={}, Δ=(), B=frozenset(), locs=locs, run=run)  # type: ignore[arg-type]


def about(programs: Choreographies, C: Chor) -> dict[str, Any]:
    """The parts of a Program: C with a run, a block set, and a set of locations that is usually all."""
    choose, everyone = programs.choose, frozenset(programs.locs)

    def some() -> Locs:
        return frozenset([l for l in programs.locs if choose.chance(w.MEMBER)])

    kind = choose.pick(w.LOCATION_SETS if programs.K.locations(C) else ("all", "named"))  # which audits 𝔏 ≠ ∅
    locs = some() if kind == "some" else programs.K.locations(C) if kind == "named" else everyone
    B = some() if choose.chance(w.BLOCKED) else frozenset()
    return {"C": C, "B": B, "locs": locs | {OUTSIDER} if kind == "more" else locs, "run": run(choose)}


def _maybe_edited(programs: Choreographies, C: Chor) -> Chor:
    if not programs.source.small and programs.choose.chance(w.EDITED):
        with suppress(LanguageFault):
            return Editor(programs).program(programs.K, C)
    return C


def _maybe_open(programs: Choreographies) -> tuple[Gamma, Delta]:
    return programs.contexts() if programs.choose.chance(w.OPEN) else ({}, ())


def _edit(twins: int) -> Any:
    def edit(K: Calculus, editor: Editor, case: Any) -> Case:
        C = editor.program(K, case.C, twins)
        changes = {"C": C, "C1": C, "locs": K.locations(C) | {*editor.programs.locs}, "run": run(editor.choose)}
        edited: Case = case.but(**{name: part for name, part in changes.items() if name in case.parts()})
        return edited

    return edit


def _types(K: Calculus, case: Any) -> object:
    return K.type_of(case.C, *(case.parts().get(name, ()) for name in "ΓΔ"))


def _projects(K: Calculus, case: Any) -> object:
    return K.project_system(case.C, K.locations(case.C)) is not None


def _runs(K: Calculus, case: Program) -> object:
    return _projects(K, case) and _types(K, case) and not K.free(case.C)


@family(edits(_edit(w.TWINS), _runs, 1), along=(EACH_STATE,))
def programs(source: Source) -> Program:
    """Closed, well-typed, projectable choreographies."""
    return Program(**about(programs := Choreographies(source), programs.any()))


@family(edits(_edit(w.RUNNABLE_TWINS), _runs, 6), along=(EACH_STATE,))
def runnable(source: Source) -> Program:
    """The same, with a few edited."""
    return Program(**about(programs := Choreographies(source), _maybe_edited(programs, programs.any())))


@family(edits(_edit(w.TYPED_TWINS), _types, 2, announce=0), effort=2, along=(EACH_STATE,))
def closed(source: Source) -> Program:
    """Closed choreographies: well typed or nearly, and projectable or not."""
    programs = Choreographies(source, announce=source.choose.pick((100, 0, 0)))
    return Program(**about(programs, _maybe_edited(programs, programs.any())))


@family(edits(_edit(w.TYPED_TWINS), _types, 4, announce=0), along=(EACH_STATE,))
def typed(source: Source) -> Typed:
    """Choreographies in contexts, most of them well typed."""
    Γ, Δ = _maybe_open(programs := Choreographies(source, announce=0))
    C = programs.any(Γ, Δ, [size + 2 * (not source.small) for size in programs.sizes])  # as if announced
    return Typed(**about(programs, _maybe_edited(programs, C)), Γ=Γ, Δ=Δ)


def _anything(source: Source, announce: int) -> Program:
    programs = Choreographies(source, announce)
    return Program(**about(programs, _maybe_edited(programs, programs.any(*_maybe_open(programs)))))


@family(edits(_edit(w.UNTYPED_TWINS), _projects, 3), along=(EACH_STATE,))
def untyped(source: Source) -> Program:
    """Choreographies of every kind: open or closed, well or ill typed, and mostly projectable."""
    return _anything(source, 60 if source.choose.chance(w.SILENT) else 100)


def _steps(K: Calculus, case: Program) -> object:
    """A variant is asked in all three semantics, so that a difference in any of them shows."""
    if K.variant:
        return any([K.steps(case.C, case.B), K.weak_steps(case.C), K.equiv_steps(case.C)])
    return K.steps(case.C, case.B) or K.weak_steps(case.C)


@family(edits(_edit(w.TWINS), _steps, 1, announce=0), along=(EACH_STATE,))
def unannounced(source: Source) -> Program:
    """The same, mostly without announcements, which would block many steps under an `if`."""
    return _anything(source, 100 if source.choose.chance(w.SILENT) else 0)


@family(edits(_edit(0), _types, 0.3), along=(EACH_STATE,))
def contexts(source: Source) -> InContexts:
    """Open choreographies, with something to exchange, add or drop in each context."""
    programs = Choreographies(source, announce=0)
    (Γ, Δ), l = programs.contexts(2), programs.loc()
    x, X = source.choose.below(len(Γ[l]) - 1), source.choose.below(len(Δ) - 1)
    C = _maybe_edited(programs, programs.any(Γ, Δ))
    return InContexts(C=C, Γ=Γ, Δ=Δ, l=l, x=x, X=X, t=programs.local_type(Γ, l), τ=programs.type(Γ))


def _open(programs: Choreographies) -> dict[str, Any]:
    """An open C, and something to substitute for one variable of each kind: e for l.x, and C2 for X."""
    choose, (Γ, Δ) = programs.choose, programs.contexts(1)
    C = _maybe_edited(programs, programs.any(Γ, Δ))
    l = choose.pick([programs.loc(), *(m for m in programs.locs if m in programs.K.free(C))])
    x, X = choose.below(len(Γ[l])), choose.below(len(Δ))
    new = _maybe_edited(programs, programs.term(Goal(Γ, Δ, Δ[X], choose.pick(w.SIZES[:5]))))
    return about(programs, C) | {"Γ": Γ, "Δ": Δ, "l": l, "x": x, "e": programs.expr(Γ, l, Γ[l][x]), "X": X, "C2": new}


@family(edits(_edit(w.UNTYPED_TWINS), _projects, 0.5), along=(EACH_STATE,))
def substitutions(source: Source) -> Substitutions:
    """Open choreographies and substitutions. Some branch between a term and its own instance."""
    parts = _open(programs := Choreographies(source, announce=100 - w.SILENT))
    if source.choose.chance(w.INSTANCE):
        where = source.choose.pick([(GLOBAL, parts["X"], parts["C2"]), (parts["l"], parts["x"], parts["e"])])
        parts["C"] = chor.If(programs.loc(), source.lang.true, parts["C"], source.K.replace(parts["C"], *where))
    return Substitutions(**parts, C1=parts["C"])


def reordered(K: Calculus, choose: Choices, C: Chor) -> Chor:
    """A choreography that K takes to be equivalent."""
    first, *others = K.fronts(C)
    front = choose.pick(others) if others and choose.chance(w.REORDERED) else first
    found: Chor = within(front, lambda sub: reordered(K, choose, sub))
    return found


def _edited_partner(programs: Choreographies, C: Chor, percent: int = w.EDITED_PARTNER) -> Chor:
    return C if programs.source.small else Editor(programs).maybe(C, percent)


def _edit_pair(K: Calculus, editor: Editor, case: Pair) -> Case:
    """Either one side is edited, or a term is and then K's own swaps make the other side."""
    if editor.choose.below(3):
        pair = (C := editor.program(K, case.C1)), reordered(K, editor.choose, C)
    else:
        pair = case.C1, editor.edited(case.C2)
    C1, C2 = pair[:: editor.choose.pick((1, -1))]  # a changed swap may have no inverse
    return case.but(C1=C1, C2=C2, locs=frozenset(editor.programs.locs))


def _equivalent(K: Calculus, case: Pair) -> object:
    return case.C1 != case.C2 and K.equivalent(case.C1, case.C2)


@family(edits(_edit_pair, _equivalent, 1), along=(EACH_STATE,))
def values(source: Source) -> Pair:
    """Values, and choreographies that nearly are; C2 is equivalent to C1, or nearly."""
    Γ, Δ = _maybe_open(programs := Choreographies(source, announce=100 - w.SILENT))
    goal = Goal(Γ, Δ, programs.type(Γ, arrows=100 - w.ARROWS), source.choose.pick(programs.sizes))
    C = _maybe_edited(programs, programs.introduce(goal))
    return Pair(**about(programs, C), C1=C, C2=_edited_partner(programs, reordered(source.K, source.choose, C)))


@family(edits(_edit_pair, _equivalent, 3, announce=0), along=(EACH_STATE,))
def equivalents(source: Source) -> Equivalents:
    """C1 ≡ C2 and C3 ≡ C4, or nearly, with contexts and substitutions."""
    locs = w.LOCATIONS[: max(source.choose.pick(w.WIDTHS), source.choose.pick((2, 4, 4, 4)))]  # a swap needs four
    parts = _open(programs := Choreographies(source, source.choose.pick((100, 100, 0)), locs))
    C1, C3 = parts["C"], parts.pop("C2")
    if (C2 := reordered(source.K, source.choose, C1)) == C1 and not source.small:  # a term and itself say little
        C2 = reordered(source.K, source.choose, C1 := programs.any(parts["Γ"], parts["Δ"]))
    C4 = _edited_partner(programs, reordered(source.K, source.choose, C3), w.EDITED // 2)
    return Equivalents(**parts, C1=C1, C2=_edited_partner(programs, C2), C3=C3, C4=C4)

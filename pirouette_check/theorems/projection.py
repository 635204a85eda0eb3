"""Endpoint projection is complete and sound (T7 to T11), deadlock free (T12), and respects syntax (T18).

`locs` is the paper's 𝔏. A claim about one location is checked at each of `locs` where C projects.
"""

from collections.abc import Callable, Sequence
from typing import Any

from ..binding import GLOBAL, LOCAL, Loc
from ..calculus import Calculus
from ..choreographies import redices
from ..choreographies.semantics import Blocked
from ..choreographies.terms import Chor, location_names
from ..control import labels
from ..control.labels import IOTA, IOTA_SYNC, Label
from ..control.terms import Control, System
from ..local.language import Expr
from .claim import EACH_STATE, SOUND, Along, Refuted, assume, claim, expect, in_step
from .equivalence import same, variables
from .runs import Everywhere, visit
from .typing_theorems import typed

Locs = frozenset[Loc]
Order = Callable[[System, System], bool]


def _beside(K: Calculus, case: Any, C: Chor, Π2: System) -> list[Any]:
    def below(C2: Chor, Π: System) -> bool:
        return (Π1 := K.project_system(C2, case["locs"])) is not None and K.system_less_nd(Π1, Π)

    return in_step([(K.system_label(R), C2) for R, C2 in K.steps(C)], K.system_steps(Π2), below)


BOTH_SYSTEMS = Along(
    ("Π1", "Π2"), lambda K, case, Π1, Π2: in_step(K.system_steps(Π1), K.system_steps(Π2), K.system_less_nd)
)


def system(K: Calculus, C: Chor, locs: Locs) -> System:
    Π = K.project_system(C, locs)
    assume(Π is not None, "unprojectable")
    assert Π is not None
    return Π


def views(K: Calculus, C: Chor, locs: Locs) -> dict[Loc, Control]:
    return assume({l: E for l in sorted(locs) if (E := K.project(C, l))}, "unprojectable")


def covers(C: Chor, locs: Locs) -> None:
    assume(locs and location_names(C) <= locs, "not LN(C) ⊆ 𝔏 ≠ ∅")


def lifts(K: Calculus, Π1: System, Π2: System, below: Order) -> None:
    assume(below(Π1, Π2), "not ≤ND")
    theirs = K.system_steps(Π2)
    for L, reduct in assume(K.system_steps(Π1), "takes no step"):
        matched = any(L == L2 and below(reduct, other) for L2, other in theirs)
        expect(matched, "Π2 cannot match Π1's step, up to ≤ND", step=L, expected=reduct, found=theirs)


def lowers(K: Calculus, Π1: System, Π2: System, below: Order) -> None:
    assume(below(Π1, Π2), "not ≤ND")
    ours = K.system_steps(Π1)
    for L, reduct in assume(K.system_steps(Π2), "takes no step"):
        matched = any(L == L1 and below(other, reduct) for L1, other in ours)
        expect(matched, "⟦C⟧ cannot match Π2's step, up to ≤ND", step=L, expected=reduct, found=ours)


@claim("T7.1", 1457, along=BOTH_SYSTEMS)
def T7_1(K: Calculus, Π1: System, Π2: System) -> None:
    """A system's step lifts to any more nondeterministic system over the same locations."""
    lifts(K, Π1, Π2, K.system_less_nd)


@claim("T7.2", 1458, along=Along(("C", "Π2"), _beside))
def T7_2(K: Calculus, C: Chor, locs: Locs, Π2: System) -> None:
    """A system's step lowers to a less nondeterministic one, if that is a choreography's projection."""
    lowers(K, system(K, C, locs), Π2, K.system_less_nd)


@claim("T8", 1467, along=EACH_STATE)
def T8(K: Calculus, C: Chor, B: Blocked, locs: Locs) -> None:
    """Local completeness: a location that sees a step takes it, and any other only loses nondeterminism."""
    before = views(K, C, locs)
    for R, C2 in assume(K.steps(C, B), "takes no step"):
        for l, E in before.items():
            E2, label = K.project(C2, l), K.project_redex(R, l)
            if label is None:
                what = "a location outside the step has a new program that is not ≤ND its old one"
                expect(E2 and K.less_nd(E2, E), what, step=R, at=l, expected=E, found=E2)
            else:
                received = labels.core(label)
                found = K.control_steps(E, received.v if isinstance(received, labels.Recv) else None)
                what = "the location's program cannot take its part of the step"
                expect((label, E2) in found, what, step=R, at=l, program=E, expected=(label, E2), found=found)


@claim("T9", 1472, along=EACH_STATE)
def T9(K: Calculus, C: Chor, B: Blocked, locs: Locs) -> None:
    """Global completeness: the projected system follows each step of the choreography, up to ≤ND."""
    Π = system(K, C, locs)
    steps = [
        (R, C2) for R, C2 in assume(K.steps(C, B), "takes no step") if locs.issuperset(redices.locations(R))
    ]
    found = K.system_steps(Π)
    for R, C2 in assume(steps, "no step stays within 𝔏"):
        L, Π2 = K.system_label(R), K.project_system(C2, locs)
        matched = Π2 is not None and any(L == L2 and K.system_less_nd(Π2, other) for L2, other in found)
        expect(matched, "the system cannot follow the step", step=R, system=Π, expected=(L, Π2), found=found)


def explained(K: Calculus, C: Chor, parts: dict[Loc, tuple[Label, Control | None]]) -> None:
    """Some step of C has these labels at these locations, and these reducts where one is given."""
    for R, C2 in K.steps(C):
        if all(
            K.project_redex(R, l) == label and E in (None, K.project(C2, l))
            for l, (label, E) in parts.items()
        ):
            return
    expected = {f"expected at {l}": (label, E) if E else label for l, (label, E) in parts.items()}
    raise Refuted("no step of C accounts for what its projection does", {**expected, "found": K.steps(C)})


@claim("T10.1", 1486, along=EACH_STATE)
def T10_1(K: Calculus, C: Chor, locs: Locs) -> None:
    """Local soundness: an internal step of a projection is a step of the choreography."""
    steps = [(l, step) for l, E in views(K, C, locs).items() for step in K.control_steps(E)]
    for l, step in assume([(l, s) for l, s in steps if K.merge_labels(s[0], s[0]) is IOTA], "no such step"):
        explained(K, C, {l: step})


def meetings(K: Calculus, C: Chor, locs: Locs, kind: type[labels.Comm | labels.Choice]) -> None:
    programs = views(K, C, locs)
    found = [
        {l1: first, L.l2: second}
        for l1, E1 in programs.items()
        for first in K.control_steps(E1)
        if isinstance(sent := labels.core(first[0]), labels.Send | labels.Choose) and sent.l in programs
        for second in K.control_steps(programs[sent.l], getattr(sent, "v", None))
        if isinstance(L := K.merge_labels(first[0], second[0]), kind) and L.l1 == l1
    ]
    for parts in assume(found, "no such step"):
        explained(K, C, dict(parts))


@claim("T10.2", 1487, along=EACH_STATE)
def T10_2(K: Calculus, C: Chor, locs: Locs) -> None:
    """Local soundness: a send and a receive that match are a step of the choreography."""
    meetings(K, C, locs, labels.Comm)


@claim("T10.3", 1493, along=EACH_STATE)
def T10_3(K: Calculus, C: Chor, locs: Locs) -> None:
    """Local soundness: a choice and an allow that match are a step of the choreography."""
    meetings(K, C, locs, labels.Choice)


@claim("T10.4", 1499, along=EACH_STATE)
def T10_4(K: Calculus, C: Chor, locs: Locs) -> None:
    """Local soundness: a synchronized step that every location can take is a step of the choreography."""
    covers(C, locs)
    first, *others = [[l for l, _ in K.control_steps(E)] for E in system(K, C, locs).values()]
    joint = [l for l in first if K.merge_labels(l, l) is IOTA_SYNC and all(l in other for other in others)]
    for label in assume(joint, "no such step"):
        explained(K, C, dict.fromkeys(sorted(locs), (label, None)))


@claim("T11", 1513, along=EACH_STATE)
def T11(K: Calculus, C: Chor, locs: Locs) -> None:
    """Global soundness: the choreography follows each step of its projected system, up to ≤ND."""
    covers(C, locs)
    Π = system(K, C, locs)
    found = [(K.system_label(R), K.project_system(C2, locs)) for R, C2 in K.steps(C)]
    for L, Π2 in assume(K.system_steps(Π), "takes no step"):
        matched = any(L == L1 and Π1 is not None and K.system_less_nd(Π1, Π2) for L1, Π1 in found)
        expect(matched, "the choreography cannot follow the step", step=L, system=Π, expected=Π2, found=found)


def deadlocked(K: Calculus, Π: System, steps: Sequence[object]) -> bool:
    return not steps and not all(K.is_value(E) for E in Π.values())


def deadlock_free(K: Calculus, C: Chor, locs: Locs, run: Sequence[int] | Everywhere) -> None:
    typed(K, C)
    for path in visit(K.lang, system(K, C, locs), K.system_steps, run):
        if deadlocked(K, path.state, K.system_steps(path.state)):
            facts = {"expected": "a step, or a value at every location", "found": path.state}
            raise Refuted("the system deadlocks", facts, path)


@claim("T12", 1524, needs=SOUND)
def T12(K: Calculus, C: Chor, locs: Locs, run: Sequence[int] | Everywhere) -> None:
    """Deadlock freedom: if LN(C) ⊆ 𝔏 ≠ ∅, the system of a closed, well-typed C stops only at values."""
    covers(C, locs)
    deadlock_free(K, C, locs, run)


@claim("T18.1", 2363)
def T18_1(K: Calculus, C: Chor, locs: Locs) -> None:
    """A projection's free local variables are the choreography's at that location."""
    for l, E in views(K, C, locs).items():
        same("FEV(⟦C⟧) is not FEV(C) there", variables(K, C, l), variables(K, E, LOCAL), at=l, program=E)


@claim("T18.2", 2364)
def T18_2(K: Calculus, C: Chor, locs: Locs) -> None:
    """A projection's free control variables are the choreography's free choreography variables."""
    for l, E in views(K, C, locs).items():
        same("FV(⟦C⟧) is not FCV(C)", variables(K, C, GLOBAL), variables(K, E, GLOBAL), at=l, program=E)


@claim("T18.3", 2365)
def T18_3(K: Calculus, C1: Chor, X: int, C2: Chor, locs: Locs) -> None:
    """Where C1 and C2 project, ⟦C1[X ↦ C2]⟧ = ⟦C1⟧[X ↦ ⟦C2⟧]."""
    both = [(l, E1, E2) for l, E1 in views(K, C1, locs).items() if (E2 := K.project(C2, l))]
    C = K.substitute(C1, GLOBAL, X, C2)
    for l, E1, E2 in assume(both, "unprojectable"):
        same("⟦C1[X ↦ C2]⟧ is not ⟦C1⟧[X ↦ ⟦C2⟧]", K.substitute(E1, GLOBAL, X, E2), K.project(C, l), at=l)


@claim("T18.4", 2366)
def T18_4(K: Calculus, C: Chor, l: Loc, x: int, e: Expr, locs: Locs) -> None:
    """Where C projects, substituting at l substitutes in l's projection and leaves the others alone."""
    C2 = K.substitute(C, l, x, e)
    for l2, E in views(K, C, locs).items():
        expected = K.substitute(E, LOCAL, x, e) if l2 == l else E
        same("projection does not commute with [l | x ↦ e]", expected, K.project(C2, l2), at=l2)


@claim("T18.5", 2373)
def T18_5(K: Calculus, C: Chor, locs: Locs) -> None:
    """A value projects to values."""
    assume(K.is_value(C), "not a value")
    for l, E in views(K, C, locs).items():
        expect(K.is_value(E), "C is a value, but its projection is not", at=l, found=E)


@claim("T18.6", 2374)
def T18_6(K: Calculus, C: Chor) -> None:
    """A choreography that projects to a value at every location is a value."""
    Π = system(K, C, location_names(C) | {"#other"})  # all the locations that C does not name look alike
    assume(all(K.is_value(E) for E in Π.values()), "some projection is not a value")
    expect(K.is_value(C), "every projection is a value, but C is not", found=Π)

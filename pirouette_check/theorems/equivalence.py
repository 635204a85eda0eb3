"""What ≡ respects (T3, T4, T6, T14), and how the three semantics relate (T5)."""

from ..binding import GLOBAL, Loc, Space, Term, indices
from ..calculus import Calculus
from ..choreographies.semantics import Blocked
from ..choreographies.terms import Chor, Delta, Gamma, location_names
from ..local.language import Expr
from .claim import EACH_STATE, Along, assume, claim, expect, in_step
from .typing_theorems import keeps, typed

EACH_PAIR = Along(("C1", "C2"), lambda K, case, C1, C2: in_step(K.steps(C1), K.steps(C2), K.equivalent))


def equivalent(K: Calculus, C1: Chor, C2: Chor) -> None:
    assume(K.equivalent(C1, C2), "not equivalent")


def variables(K: Calculus, t: Term, space: Space) -> set[int]:
    return set(indices(K.free(t).get(space, 0)))


def local_variables(K: Calculus, C: Chor) -> set[str]:
    """FEV(C)"""
    return {f"{l}.y{n}" for l, mask in K.free(C).items() if l != GLOBAL for n in indices(mask)}


def same(what: str, expected: object, found: object, **facts: object) -> None:
    expect(expected == found, what, **facts, expected=expected, found=found)


@claim("T3", 871)
def T3(K: Calculus, C1: Chor, C2: Chor, Γ: Gamma, Δ: Delta) -> None:
    """Equivalent choreographies have the same type, even when open."""
    equivalent(K, C1, C2)
    keeps(K, typed(K, C1, Γ, Δ), C2, Γ, Δ, "C2 does not have C1's type")


@claim("T4", 884, along=EACH_PAIR)
def T4(K: Calculus, C1: Chor, C2: Chor, B: Blocked) -> None:
    """Equivalent choreographies take the same steps, to equivalent choreographies."""
    equivalent(K, C1, C2)
    for R, reduct in assume(K.steps(C1, B), "takes no step"):
        found = [other for R2, other in K.steps(C2, B) if R2 == R]
        matched = any(K.equivalent(reduct, other) for other in found)
        expect(matched, "C2 cannot match C1's step, up to ≡", step=R, expected=reduct, found=found)


@claim("T5.1", 940, along=EACH_STATE)
def T5_1(K: Calculus, C: Chor, B: Blocked) -> None:
    """Every weak step is a step of the equivalence-based semantics."""
    found = K.equiv_steps(C)
    for R, reduct in assume(K.weak_steps(C, B), "takes no step"):
        matched = any(K.equivalent(other, reduct) for other in found)
        expect(
            matched, "no equivalence-based step matches this weak step", step=R, expected=reduct, found=found
        )


@claim("T5.2", 941, along=EACH_STATE)
def T5_2(K: Calculus, C: Chor) -> None:
    """Every equivalence-based step is, up to ≡, a weak step under the empty block set."""
    found = K.weak_steps(C)
    for reduct in assume(K.equiv_steps(C), "takes no step"):
        matched = any(K.equivalent(reduct, other) for _, other in found)
        expect(matched, "no weak step matches this equivalence-based step", expected=reduct, found=found)


@claim("T6", 1411)
def T6(K: Calculus, C1: Chor, C2: Chor, locs: frozenset[Loc]) -> None:
    """Equivalence begets equality: equivalent choreographies project alike, or neither projects."""
    equivalent(K, C1, C2)
    views = [(l, K.project(C1, l), K.project(C2, l)) for l in sorted(locs)]
    for l, E1, E2 in assume([view for view in views if view[1] or view[2]], "unprojectable"):
        same("⟦C2⟧ is not ⟦C1⟧", E1, E2, at=l)


@claim("T14.1", 2319)
def T14_1(K: Calculus, C1: Chor, C2: Chor) -> None:
    """Equivalent choreographies have the same free local variables."""
    equivalent(K, C1, C2)
    same("FEV(C2) is not FEV(C1)", local_variables(K, C1), local_variables(K, C2))


@claim("T14.2", 2320)
def T14_2(K: Calculus, C1: Chor, C2: Chor) -> None:
    """Equivalent choreographies have the same free choreography variables."""
    equivalent(K, C1, C2)
    same("FCV(C2) is not FCV(C1)", variables(K, C1, GLOBAL), variables(K, C2, GLOBAL))


@claim("T14.3", 2321)
def T14_3(K: Calculus, C1: Chor, C2: Chor) -> None:
    """Equivalent choreographies name the same locations."""
    equivalent(K, C1, C2)
    same("LN(C2) is not LN(C1)", location_names(C1), location_names(C2))


@claim("T14.4", 2322)
def T14_4(K: Calculus, C1: Chor, C2: Chor) -> None:
    """A choreography that is equivalent to a value is a value."""
    equivalent(K, C1, C2)
    assume(K.is_value(C1), "not a value")
    expect(K.is_value(C2), "C1 is a value, but C2 is not")


@claim("T14.5", 2323)
def T14_5(K: Calculus, C1: Chor, C2: Chor, l: Loc, x: int, e: Expr) -> None:
    """Substituting for a local variable respects ≡."""
    equivalent(K, C1, C2)
    left, right = K.substitute(C1, l, x, e), K.substitute(C2, l, x, e)
    expect(K.equivalent(left, right), "they are not equivalent after [l | x ↦ e]", expected=left, found=right)


@claim("T14.6", 2324)
def T14_6(K: Calculus, C1: Chor, C2: Chor, X: int, C3: Chor, C4: Chor) -> None:
    """Substituting equivalent choreographies into equivalent ones gives equivalent ones."""
    equivalent(K, C1, C2)
    equivalent(K, C3, C4)
    left, right = K.substitute(C1, GLOBAL, X, C3), K.substitute(C2, GLOBAL, X, C4)
    expect(
        K.equivalent(left, right), "C2[X ↦ C4] is not equivalent to C1[X ↦ C3]", expected=left, found=right
    )

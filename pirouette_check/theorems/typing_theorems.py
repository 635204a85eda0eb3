"""Type soundness (T1, T2, C1) and the structural rules (T13)."""

from ..binding import GLOBAL, Loc
from ..calculus import EMPTY, Calculus
from ..choreographies.semantics import Blocked
from ..choreographies.terms import Chor, Delta, Gamma, Type
from ..choreographies.typing_rules import bind
from ..local.language import LocalType
from .claim import EACH_STATE, SOUND, assume, claim, expect


def typed(K: Calculus, C: Chor, Γ: Gamma | None = None, Δ: Delta = ()) -> Type:
    return assume(K.type_of(C, Γ, Δ), "ill typed")


def keeps(K: Calculus, τ: Type, C: Chor, Γ: Gamma, Δ: Delta, what: str, step: object = "") -> None:
    if (found := K.type_of(C, Γ, Δ)) != τ:
        expect(False, what, **({"step": step} if step else {}), term=C, expected=τ, found=found or "no type")


def moves(K: Calculus, C: Chor) -> None:
    expect(
        K.steps(C) or K.is_value(C),
        "C is well typed, but stuck",
        expected="a value or a step",
        found="neither",
    )


@claim("T1", 792, needs=("preservation",), along=EACH_STATE)
def T1(K: Calculus, C: Chor, Γ: Gamma, Δ: Delta, B: Blocked) -> None:
    """Relative preservation: a step, under any block set, keeps a choreography's type."""
    τ = typed(K, C, Γ, Δ)
    for R, C2 in assume(K.steps(C, B), "takes no step"):
        keeps(K, τ, C2, Γ, Δ, "the step changes the type", R)


@claim("T2", 798, needs=("progress", "bool-inversion"), along=EACH_STATE)
def T2(K: Calculus, C: Chor) -> None:
    """Relative progress: a closed, well-typed choreography is a value or takes a step."""
    typed(K, C)
    moves(K, C)


@claim("C1", 803, needs=SOUND, along=EACH_STATE)
def C1(K: Calculus, C: Chor) -> None:
    """Relative soundness: over a sound local language, progress and preservation both hold."""
    τ = typed(K, C)
    moves(K, C)
    for R, C2 in K.steps(C, EMPTY):
        keeps(K, τ, C2, {}, (), "the step changes the type", R)


def exchanged(context: tuple[LocalType, ...], n: int) -> tuple[LocalType, ...]:
    assume(n + 1 < len(context), "too few variables")
    return (*context[:n], context[n + 1], context[n], *context[n + 2 :])


def transposition(n: int, m: int) -> int:
    return {n: n + 1, n + 1: n}.get(m, m)


@claim("T13.1", 2300)
def T13_1(K: Calculus, C: Chor, Γ: Gamma, Δ: Delta, l: Loc, x: int) -> None:
    """Local exchange: two neighbouring local variables may change places in the context."""
    C2, Γ2 = K.rename(C, l, lambda m: transposition(x, m)), {**Γ, l: exchanged(Γ.get(l, ()), x)}
    keeps(K, typed(K, C, Γ, Δ), C2, Γ2, Δ, "exchanging l's variables x and x + 1 changes the type")


@claim("T13.2", 2302)
def T13_2(K: Calculus, C: Chor, Γ: Gamma, Δ: Delta, X: int) -> None:
    """Global exchange: two neighbouring choreography variables may change places in the context."""
    C2 = K.rename(C, GLOBAL, lambda m: transposition(X, m))
    keeps(K, typed(K, C, Γ, Δ), C2, Γ, exchanged(Δ, X), "exchanging variables X and X + 1 changes the type")


@claim("T13.3", 2304)
def T13_3(K: Calculus, C: Chor, Γ: Gamma, Δ: Delta, l: Loc, t: LocalType) -> None:
    """Local weakening: a new local variable may be added to the context."""
    keeps(K, typed(K, C, Γ, Δ), K.shift(C, l), bind(Γ, l, t), Δ, "adding a variable at l changes the type")


@claim("T13.4", 2305)
def T13_4(K: Calculus, C: Chor, Γ: Gamma, Δ: Delta, τ: Type) -> None:
    """Global weakening: a new choreography variable may be added to the context."""
    keeps(K, typed(K, C, Γ, Δ), K.shift(C, GLOBAL), Γ, (τ, *Δ), "adding a variable changes the type")


@claim("T13.5", 2306)
def T13_5(K: Calculus, C: Chor, Γ: Gamma, Δ: Delta, l: Loc) -> None:
    """Local strengthening: a local variable that is not free may be dropped from the context."""
    assume(Γ.get(l) and not K.free(C).get(l, 0) & 1, "the last variable is free, or missing")
    C2 = K.rename(C, l, lambda m: max(m - 1, 0))
    keeps(K, typed(K, C, Γ, Δ), C2, {**Γ, l: Γ[l][1:]}, Δ, "dropping l's last variable changes the type")


@claim("T13.6", 2307)
def T13_6(K: Calculus, C: Chor, Γ: Gamma, Δ: Delta) -> None:
    """Global strengthening: a choreography variable that is not free may be dropped from the context."""
    assume(Δ and not K.free(C).get(GLOBAL, 0) & 1, "the last variable is free, or missing")
    C2 = K.rename(C, GLOBAL, lambda m: max(m - 1, 0))
    keeps(K, typed(K, C, Γ, Δ), C2, Γ, Δ[1:], "dropping the last variable changes the type")

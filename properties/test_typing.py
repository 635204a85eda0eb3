"""Type soundness and the structural rules."""

from pirouette_check.calculus import Calculus
from pirouette_check.calculus.binding import GLOBAL
from pirouette_check.calculus.chor import Chor, Delta, Gamma, Type
from pirouette_check.calculus.language import LocalType
from pirouette_check.calculus.machinery.sorts import Loc, Locs
from pirouette_check.calculus.typing_rules import bind
from pirouette_check.claims.cases import GlobalVar, LocalVar
from pirouette_check.claims.claim import SOUND, theorem
from pirouette_check.claims.statements import assume, expect, premise, same
from pirouette_strategies.families.programs import EACH_STATE, closed, contexts, typed


def keeps(K: Calculus, what: str, τ: Type | None, C: Chor, Γ: Gamma, Δ: Delta, **facts: object) -> None:
    """C has type τ. Where the premise audit leaves no τ, C has no type either."""
    same(what, τ or "no type", K.type_of(C, Γ, Δ) or "no type", **facts, term=C)


def moves(K: Calculus, C: Chor) -> None:
    expect(K.steps(C) or K.is_value(C), "C is stuck", expected="a value or a step", found="neither")


@theorem("T1", "Theorem 1, §3.2", 792, over=typed, along=EACH_STATE, needs=("preservation",))
def test_relative_preservation(K: Calculus, C: Chor, Γ: Gamma, Δ: Delta, B: Locs) -> None:
    """Relative preservation: a step, under any block set, keeps a choreography's type.

    If Γ; Δ ⊢ C : τ and C —R,B→ C2, then Γ; Δ ⊢ C2 : τ.
    """
    τ = premise("well typed", K.type_of(C, Γ, Δ))
    for R, C2 in assume(K.steps(C, B), "takes no step"):
        keeps(K, "the step changes the type", τ, C2, Γ, Δ, step=R)


@theorem("T2", "Theorem 2, §3.2", 798, over=closed, along=EACH_STATE, needs=("progress", "bool-inversion"))
def test_relative_progress(K: Calculus, C: Chor) -> None:
    """Relative progress: a closed, well-typed choreography is a value or takes a step.

    If ·;· ⊢ C : τ, then C is a value or C —R,∅→ C2.
    """
    premise("well typed", K.type_of(C))
    moves(K, C)


@theorem("C1", "Corollary 1, §3.2", 803, over=closed, along=EACH_STATE, needs=SOUND)
def test_relative_soundness(K: Calculus, C: Chor) -> None:
    """Relative soundness: over a sound local language, progress and preservation both hold.

    If ·;· ⊢ C : τ, then C is a value or takes a step, and C —R,∅→ C2 implies ·;· ⊢ C2 : τ.
    """
    τ = premise("well typed", K.type_of(C))
    moves(K, C)
    for R, C2 in K.steps(C):
        keeps(K, "the step changes the type", τ, C2, {}, (), step=R)


def exchanged(context: tuple[LocalType, ...], n: int) -> tuple[LocalType, ...]:
    assume(n + 1 < len(context), "too few variables")
    return (*context[:n], context[n + 1], context[n], *context[n + 2 :])


@theorem("T13.1", "Theorem 13, Local Exchange, §G.1", 2300, over=contexts)
def test_local_exchange(K: Calculus, C: Chor, Γ: Gamma, Δ: Delta, l: Loc, x: LocalVar) -> None:
    """Local exchange: two neighbouring variables of one location may change places in the context.

    If Γ, ℓ.x : t1, ℓ.y : t2, Γ′; Δ ⊢ C : τ and x ≠ y, then Γ, ℓ.y : t2, ℓ.x : t1, Γ′; Δ ⊢ C : τ.
    Across two locations there is nothing to test, since Γ is kept as one context for each.
    """
    τ = premise("well typed", K.type_of(C, Γ, Δ))
    C2 = K.rename(C, l, lambda m: {x: x + 1, x + 1: x}.get(m, m))
    Γ2 = {**Γ, l: exchanged(Γ.get(l, ()), x)}
    keeps(K, "exchanging l's variable x with the next changes the type", τ, C2, Γ2, Δ)


@theorem("T13.2", "Theorem 13, Global Exchange, §G.1", 2302, over=contexts)
def test_global_exchange(K: Calculus, C: Chor, Γ: Gamma, Δ: Delta, X: GlobalVar) -> None:
    """Global exchange: two neighbouring choreography variables may change places in the context.

    If Γ; Δ, X : τ1, Y : τ2, Δ′ ⊢ C : τ and X ≠ Y, then Γ; Δ, Y : τ2, X : τ1, Δ′ ⊢ C : τ.
    """
    τ = premise("well typed", K.type_of(C, Γ, Δ))
    C2 = K.rename(C, GLOBAL, lambda m: {X: X + 1, X + 1: X}.get(m, m))
    keeps(K, "exchanging the variable X with the next changes the type", τ, C2, Γ, exchanged(Δ, X))


@theorem("T13.3", "Theorem 13, Local Weakening, §G.1", 2304, over=contexts)
def test_local_weakening(K: Calculus, C: Chor, Γ: Gamma, Δ: Delta, l: Loc, t: LocalType) -> None:
    """Local weakening: a fresh local variable may be added to the context.

    If Γ; Δ ⊢ C : τ and ℓ.x is fresh, then Γ, ℓ.x : t; Δ ⊢ C : τ.
    """
    τ = premise("well typed", K.type_of(C, Γ, Δ))
    keeps(K, "adding a variable at l changes the type", τ, K.shift(C, l), bind(Γ, l, t), Δ)


@theorem("T13.4", "Theorem 13, Global Weakening, §G.1", 2305, over=contexts)
def test_global_weakening(K: Calculus, C: Chor, Γ: Gamma, Δ: Delta, τ: Type) -> None:
    """Global weakening: a fresh choreography variable may be added to the context.

    If Γ; Δ ⊢ C : τ1 and X is fresh, then Γ; Δ, X : τ ⊢ C : τ1.
    """
    τ1 = premise("well typed", K.type_of(C, Γ, Δ))
    keeps(K, "adding a variable changes the type", τ1, K.shift(C, GLOBAL), Γ, (τ, *Δ))


@theorem("T13.5", "Theorem 13, Local Strengthening, §G.1", 2306, over=contexts)
def test_local_strengthening(K: Calculus, C: Chor, Γ: Gamma, Δ: Delta, l: Loc) -> None:
    """Local strengthening: a local variable that is not free may be dropped from the context.

    If Γ, ℓ.x : t; Δ ⊢ C : τ and x ∉ FEVℓ(C), then Γ; Δ ⊢ C : τ.
    """
    γ = assume(Γ.get(l), "too few variables")
    τ = premise("well typed", K.type_of(C, Γ, Δ))
    premise("x is not free", not K.free(C).get(l, 0) & 1)
    C2 = K.rename(C, l, lambda m: m - 1 if m else len(γ))  # were x free, it would now be unbound
    keeps(K, "dropping l's last variable changes the type", τ, C2, {**Γ, l: γ[1:]}, Δ)


@theorem("T13.6", "Theorem 13, Global Strengthening, §G.1", 2307, over=contexts, closed=False)
def test_global_strengthening(K: Calculus, C: Chor, Γ: Gamma, Δ: Delta) -> None:
    """Global strengthening: a choreography variable that is not free may be dropped from the context.

    If Γ; Δ, X : τ1 ⊢ C : τ and X ∉ FCV(C), then Γ; Δ ⊢ C : τ.
    """
    assume(Δ, "too few variables")
    τ = premise("well typed", K.type_of(C, Γ, Δ))
    premise("X is not free", not K.free(C).get(GLOBAL, 0) & 1)
    C2 = K.rename(C, GLOBAL, lambda m: m - 1 if m else len(Δ))
    keeps(K, "dropping the last variable changes the type", τ, C2, Γ, Δ[1:])

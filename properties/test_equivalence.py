"""Equivalence, and the three semantics."""

from pirouette_check.calculus import Calculus
from pirouette_check.calculus.binding import GLOBAL, Space, Term, indices
from pirouette_check.calculus.chor import Chor, Delta, Gamma
from pirouette_check.calculus.language import Expr
from pirouette_check.calculus.machinery.sorts import Loc, Locs
from pirouette_check.claims.cases import GlobalVar, LocalVar
from pirouette_check.claims.claim import theorem
from pirouette_check.claims.statements import assume, expect, premise, same
from pirouette_properties.test_typing import keeps
from pirouette_strategies.families.programs import EACH_PAIR, EACH_STATE, equivalents, unannounced, values


def variables(K: Calculus, t: Term | None, space: Space) -> set[str] | None:
    """The free variables of one space."""
    return {f"{'Y' if space == GLOBAL else 'y'}{n}" for n in indices(K.free(t).get(space, 0))} if t else None


@theorem("T3", "Theorem 3, §4", 871, over=equivalents)
def test_equivalence_respects_types(K: Calculus, C1: Chor, C2: Chor, Γ: Gamma, Δ: Delta) -> None:
    """Equivalent choreographies have the same type, even when open.

    If Γ; Δ ⊢ C1 : τ and C1 ≡ C2, then Γ; Δ ⊢ C2 : τ.
    """
    premise("C1 ≡ C2", K.equivalent(C1, C2))
    τ = premise("well typed", K.type_of(C1, Γ, Δ))
    keeps(K, "C2 does not have C1's type", τ, C2, Γ, Δ)


@theorem("T4", "Theorem 4, §4", 884, over=equivalents, along=EACH_PAIR)
def test_steps_simulate_equivalence(K: Calculus, C1: Chor, C2: Chor, B: Locs) -> None:
    """Equivalent choreographies take the same steps, to equivalent choreographies.

    If C1 ≡ C2 and C1 —R,B→ C1′, then C2 —R,B→ C2′ for some C2′ ≡ C1′.
    """
    premise("C1 ≡ C2", K.equivalent(C1, C2))
    for R, reduct in assume(K.steps(C1, B), "takes no step"):
        found = [other for R2, other in K.steps(C2, B) if R2 == R]
        matched = any(K.equivalent(reduct, other) for other in found)
        expect(matched, "C2 cannot match C1's step, up to ≡", step=R, expected=reduct, found=found)


@theorem("T5.1", "Theorem 5, first half, §4", 940, over=unannounced, semantics=("weak", "equiv-step"), along=EACH_STATE)
def test_weak_steps_are_equivalence_based(K: Calculus, C: Chor, B: Locs) -> None:
    """Every weak step is a step of the equivalence-based semantics.

    If C —R,B→w C2, then C →≡ C2.
    """
    for R, reduct in assume(K.weak_steps(C, B), "takes no step"):
        matched = any(K.equivalent(other, reduct) for other in K.equiv_steps(C))
        what = "no equivalence-based step matches this weak step"
        expect(matched, what, step=R, expected=reduct, found=K.equiv_steps(C))


@theorem(
    "T5.2", "Theorem 5, second half, §4", 941, over=unannounced, semantics=("weak", "equiv-step"), along=EACH_STATE
)
def test_equivalence_based_steps_are_weak(K: Calculus, C: Chor) -> None:
    """Every equivalence-based step is, up to ≡, a weak step under the empty block set.

    If C →≡ C2, then C —R,∅→w C2′ for some R and some C2′ ≡ C2.
    """
    found = K.weak_steps(C)
    for reduct in assume(K.equiv_steps(C), "takes no step"):
        matched = any(K.equivalent(reduct, other) for _, other in found)
        expect(matched, "no weak step matches this equivalence-based step", expected=reduct, found=found)


@theorem("T14.1", "Theorem 14, part 1, §G.2", 2319, over=equivalents)
def test_equivalence_keeps_local_variables(K: Calculus, C1: Chor, C2: Chor) -> None:
    """Equivalent choreographies have the same free local variables.

    If C1 ≡ C2, then FEV(C1) = FEV(C2).
    """
    premise("C1 ≡ C2", K.equivalent(C1, C2))
    for l in sorted({*K.free(C1), *K.free(C2)} - {GLOBAL}):
        same("FEV(C2) is not FEV(C1)", variables(K, C1, l), variables(K, C2, l), at=l)


@theorem("T14.2", "Theorem 14, part 2, §G.2", 2320, over=equivalents)
def test_equivalence_keeps_choreography_variables(K: Calculus, C1: Chor, C2: Chor) -> None:
    """Equivalent choreographies have the same free choreography variables.

    If C1 ≡ C2, then FCV(C1) = FCV(C2).
    """
    premise("C1 ≡ C2", K.equivalent(C1, C2))
    same("FCV(C2) is not FCV(C1)", variables(K, C1, GLOBAL), variables(K, C2, GLOBAL))


@theorem("T14.3", "Theorem 14, part 3, §G.2", 2321, over=equivalents)
def test_equivalence_keeps_locations(K: Calculus, C1: Chor, C2: Chor) -> None:
    """Equivalent choreographies name the same locations.

    If C1 ≡ C2, then LN(C1) = LN(C2).
    """
    premise("C1 ≡ C2", K.equivalent(C1, C2))
    same("LN(C2) is not LN(C1)", K.locations(C1), K.locations(C2))


@theorem("T14.4", "Theorem 14, part 4, §G.2", 2322, over=values)
def test_equivalence_keeps_being_a_value(K: Calculus, C1: Chor, C2: Chor) -> None:
    """A choreography that is equivalent to a value is a value.

    If C1 ≡ C2 and C1 is a value, then so is C2.
    """
    premise("C1 ≡ C2", K.equivalent(C1, C2))
    premise("C1 is a value", K.is_value(C1))
    expect(K.is_value(C2), "C2 is not a value")


@theorem("T14.5", "Theorem 14, part 5, §G.2", 2323, over=equivalents)
def test_local_substitution_respects_equivalence(K: Calculus, C1: Chor, C2: Chor, l: Loc, x: LocalVar, e: Expr) -> None:
    """Substituting for a local variable respects ≡.

    If C1 ≡ C2, then C1[ℓ | x ↦ e] ≡ C2[ℓ | x ↦ e].
    """
    premise("C1 ≡ C2", K.equivalent(C1, C2))
    left, right = K.replace(C1, l, x, e), K.replace(C2, l, x, e)
    expect(K.equivalent(left, right), "they are not equivalent after [l | x ↦ e]", expected=left, found=right)


@theorem("T14.6", "Theorem 14, part 6, §G.2", 2324, over=equivalents)
def test_substitution_respects_equivalence(K: Calculus, C1: Chor, C2: Chor, X: GlobalVar, C3: Chor, C4: Chor) -> None:
    """Substituting equivalent choreographies into equivalent ones gives equivalent ones.

    If C1 ≡ C2 and C3 ≡ C4, then C1[X ↦ C3] ≡ C2[X ↦ C4].
    """
    premise("C1 ≡ C2", K.equivalent(C1, C2))
    premise("C3 ≡ C4", K.equivalent(C3, C4))
    left, right = K.replace(C1, GLOBAL, X, C3), K.replace(C2, GLOBAL, X, C4)
    expect(K.equivalent(left, right), "C2[X ↦ C4] is not equivalent to C1[X ↦ C3]", expected=left, found=right)

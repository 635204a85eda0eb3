"""The less-nondeterminism relation."""

from pirouette_check.calculus import Calculus, label
from pirouette_check.calculus.binding import GLOBAL, LOCAL
from pirouette_check.calculus.ctrl import Control
from pirouette_check.calculus.language import Expr
from pirouette_check.claims.cases import GlobalVar, LocalVar
from pirouette_check.claims.claim import theorem
from pirouette_check.claims.statements import assume, expect, premise, same
from pirouette_strategies.families.related import ORDERED, chains, control_values, mergeables, squares


def below(K: Calculus, what: str, E1: Control | None, E2: Control | None) -> None:
    expect(E1 and E2 and K.less_nd(E1, E2), what, left=E1, right=E2, expected="left ≤ND right", found="it is not")


@theorem("T19.1", "Theorem 19, part 1, §G.5", 2384, over=chains)
def test_reflexive(K: Calculus, E1: Control) -> None:
    """≤ND is reflexive.

    E1 ≤ND E1.
    """
    below(K, "E1 is not ≤ND itself", E1, E1)


@theorem("T19.2", "Theorem 19, part 2, §G.5", 2385, over=chains)
def test_antisymmetric(K: Calculus, E1: Control, E2: Control) -> None:
    """≤ND is antisymmetric.

    If E1 ≤ND E2 and E2 ≤ND E1, then E1 = E2.
    """
    premise("E1 ≤ND E2", K.less_nd(E1, E2))
    premise("E2 ≤ND E1", K.less_nd(E2, E1))
    same("they differ", E1, E2)


@theorem("T19.3", "Theorem 19, part 3, §G.5", 2386, over=chains)
def test_transitive(K: Calculus, E1: Control, E2: Control, E3: Control) -> None:
    """≤ND is transitive.

    If E1 ≤ND E2 and E2 ≤ND E3, then E1 ≤ND E3.
    """
    premise("E1 ≤ND E2", K.less_nd(E1, E2))
    premise("E2 ≤ND E3", K.less_nd(E2, E3))
    below(K, "E1 is not ≤ND E3", E1, E3)


@theorem("T20.1", "Theorem 20, part 1, §G.5", 2393, over=chains)
def test_local_substitution_is_monotone(K: Calculus, E1: Control, E2: Control, x: LocalVar, e: Expr) -> None:
    """Substituting for a local variable respects ≤ND.

    If E1 ≤ND E2, then E1[x ↦ e] ≤ND E2[x ↦ e].
    """
    premise("E1 ≤ND E2", K.less_nd(E1, E2))
    below(K, "they are not ordered after [x ↦ e]", K.replace(E1, LOCAL, x, e), K.replace(E2, LOCAL, x, e))


@theorem("T20.2", "Theorem 20, part 2, §G.5", 2394, over=chains)
def test_substitution_is_monotone(K: Calculus, E1: Control, E2: Control, X: GlobalVar, E: Control) -> None:
    """Substituting for a control variable respects ≤ND.

    If E1 ≤ND E2, then E1[X ↦ E] ≤ND E2[X ↦ E].
    """
    premise("E1 ≤ND E2", K.less_nd(E1, E2))
    below(K, "they are not ordered after [X ↦ E]", K.replace(E1, GLOBAL, X, E), K.replace(E2, GLOBAL, X, E))


@theorem("T20.3", "Theorem 20, part 3, §G.5", 2395, over=mergeables)
def test_merge_is_an_upper_bound(K: Calculus, E1: Control, E2: Control) -> None:
    """Each side of a merge is ≤ND the merge.

    If E1 ⊔ E2 is defined, then E1 ≤ND E1 ⊔ E2 and E2 ≤ND E1 ⊔ E2.
    """
    E = premise("E1 ⊔ E2 is defined", K.merged(E1, E2))
    below(K, "E1 is not ≤ND E1 ⊔ E2", E1, E)
    below(K, "E2 is not ≤ND E1 ⊔ E2", E2, E)


@theorem("T20.4", "Theorem 20, part 4, §G.5", 2396, over=squares)
def test_merge_is_monotone(K: Calculus, E1: Control, E2: Control, E3: Control, E4: Control) -> None:
    """Merge is monotone, and is defined below any two programs that merge.

    If E1 ≤ND E2, E3 ≤ND E4 and E2 ⊔ E4 is defined, then E1 ⊔ E3 is defined and E1 ⊔ E3 ≤ND E2 ⊔ E4.
    """
    premise("E1 ≤ND E2", K.less_nd(E1, E2))
    premise("E3 ≤ND E4", K.less_nd(E3, E4))
    below(K, "E1 ⊔ E3 is not ≤ND E2 ⊔ E4", K.merged(E1, E3), premise("E2 ⊔ E4 is defined", K.merged(E2, E4)))


@theorem("T20.5", "Theorem 20, part 5, §G.5", 2397, over=control_values)
def test_a_value_is_related_only_to_itself(K: Calculus, E1: Control, E2: Control) -> None:
    """≤ND relates a value only to itself.

    If E1 ≤ND E2 and E1 or E2 is a value, then E1 = E2.
    """
    premise("E1 ≤ND E2", K.less_nd(E1, E2))
    premise("one is a value", K.is_value(E1) or K.is_value(E2))
    same("they differ", E1, E2)


@theorem("T21", "Theorem 21, §G.5", 2401, over=chains, along=ORDERED)
def test_steps_lift(K: Calculus, E1: Control, E2: Control, v: Expr) -> None:
    """A control program's step lifts to any more nondeterministic program.

    If E1 ≤ND E2 and E1 —l→ E1′, then E2 —l→ E2′ for some E2′ ≥ND E1′.
    """
    premise("E1 ≤ND E2", K.less_nd(E1, E2))
    found = K.control_steps(E2, v)
    for l, reduct in assume(K.control_steps(E1, v), "takes no step"):
        matched = any(l == l2 and K.less_nd(reduct, other) for l2, other in found)
        expect(matched, "E2 cannot match E1's step, up to ≤ND", step=l, expected=reduct, found=found)


@theorem("T22", "Theorem 22, §G.5", 2417, over=chains, along=ORDERED)
def test_steps_lower(K: Calculus, E1: Control, E2: Control, v: Expr) -> None:
    """A step that resolves no external choice lowers to any less nondeterministic program.

    If E1 ≤ND E2, E2 —l→ E2′ and l is a choice label for neither L nor R, then E1 —l→ E1′ for some E1′ ≤ND E2′.
    """
    premise("E1 ≤ND E2", K.less_nd(E1, E2))
    steps = assume(K.control_steps(E2, v), "takes no step")
    found = K.control_steps(E1, v)
    for l, reduct in premise(
        "l is no choice label", steps, where=lambda s: not isinstance(label.core(s[0]), label.Allow)
    ):
        matched = any(l == l1 and K.less_nd(other, reduct) for l1, other in found)
        expect(matched, "E1 cannot match E2's step, up to ≤ND", step=l, expected=reduct, found=found)

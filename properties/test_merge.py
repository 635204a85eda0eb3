"""Merge."""

from pirouette_check.calculus import Calculus
from pirouette_check.calculus.binding import GLOBAL, LOCAL, Space
from pirouette_check.calculus.ctrl import Control
from pirouette_check.calculus.language import Expr
from pirouette_check.claims.cases import GlobalVar, LocalVar
from pirouette_check.claims.claim import theorem
from pirouette_check.claims.runs import in_step
from pirouette_check.claims.statements import assume, expect, premise, same
from pirouette_properties.test_equivalence import variables
from pirouette_strategies.families.related import MERGING, control_values, mergeables


def kleene(what: str, expected: Control | None, found: Control | None) -> None:
    """Both sides are defined and equal. If neither is defined, the case says nothing."""
    assume(expected or found, "neither side is defined")
    same(what, expected, found)


def unites(K: Calculus, E1: Control, E2: Control, E: Control | None, space: Space) -> None:
    union = {x for side in (E1, E2) for x in variables(K, side, space) or ()}
    same("the merge's free variables are not the union", union, variables(K, E, space), merge=E)


def distributes(K: Calculus, E1: Control, E2: Control, E: Control | None, space: Space, n: int, new: Expr) -> None:
    after = K.merged(K.replace(E1, space, n, new), K.replace(E2, space, n, new))
    kleene(
        "substituting and then merging is not merging and then substituting", E and K.replace(E, space, n, new), after
    )


@theorem("T15.1", "Theorem 15, part 1, §G.3", 2333, over=mergeables)
def test_merge_is_idempotent(K: Calculus, E1: Control) -> None:
    """Merge is idempotent.

    E1 ⊔ E1 = E1.
    """
    same("E1 ⊔ E1 is not E1", E1, K.merged(E1, E1))


@theorem("T15.2", "Theorem 15, part 2, §G.3", 2334, over=mergeables)
def test_merge_is_commutative(K: Calculus, E1: Control, E2: Control) -> None:
    """Merge is commutative, and defined either way round or neither.

    E1 ⊔ E2 = E2 ⊔ E1.
    """
    kleene("E2 ⊔ E1 is not E1 ⊔ E2", K.merged(E1, E2), K.merged(E2, E1))


@theorem("T15.3", "Theorem 15, part 3, §G.3", 2335, over=mergeables)
def test_merge_is_associative(K: Calculus, E1: Control, E2: Control, E3: Control) -> None:
    """Merge is associative, and defined under both bracketings or neither.

    (E1 ⊔ E2) ⊔ E3 = E1 ⊔ (E2 ⊔ E3).
    """
    kleene("E1 ⊔ (E2 ⊔ E3) is not (E1 ⊔ E2) ⊔ E3", K.merged(K.merged(E1, E2), E3), K.merged(E1, K.merged(E2, E3)))


@theorem("T16.1", "Theorem 16, part 1, §G.3", 2342, over=mergeables)
def test_merge_unites_control_variables(K: Calculus, E1: Control, E2: Control) -> None:
    """A merge's free control variables are those of its two sides.

    If E1 ⊔ E2 is defined, then FV(E1 ⊔ E2) = FV(E1) ∪ FV(E2).
    """
    unites(K, E1, E2, premise("E1 ⊔ E2 is defined", K.merged(E1, E2)), GLOBAL)


@theorem("T16.2", "Theorem 16, part 2, §G.3", 2343, over=mergeables)
def test_merge_unites_local_variables(K: Calculus, E1: Control, E2: Control) -> None:
    """A merge's free local variables are those of its two sides.

    If E1 ⊔ E2 is defined, then FEV(E1 ⊔ E2) = FEV(E1) ∪ FEV(E2).
    """
    unites(K, E1, E2, premise("E1 ⊔ E2 is defined", K.merged(E1, E2)), LOCAL)


@theorem("T16.3", "Theorem 16, part 3, §G.3", 2344, over=mergeables)
def test_local_substitution_distributes_over_merge(K: Calculus, E1: Control, E2: Control, x: LocalVar, e: Expr) -> None:
    """Where a merge is defined, substituting for a local variable distributes over it.

    If E1 ⊔ E2 is defined, then E1[x ↦ e] ⊔ E2[x ↦ e] = (E1 ⊔ E2)[x ↦ e].
    """
    distributes(K, E1, E2, premise("E1 ⊔ E2 is defined", K.merged(E1, E2)), LOCAL, x, e)


@theorem("T16.4", "Theorem 16, part 4, §G.3", 2345, over=mergeables)
def test_substitution_distributes_over_merge(K: Calculus, E1: Control, E2: Control, X: GlobalVar, E: Control) -> None:
    """Where a merge is defined, substituting for a control variable distributes over it.

    If E1 ⊔ E2 is defined, then E1[X ↦ E] ⊔ E2[X ↦ E] = (E1 ⊔ E2)[X ↦ E].
    """
    distributes(K, E1, E2, premise("E1 ⊔ E2 is defined", K.merged(E1, E2)), GLOBAL, X, E)


@theorem("T16.5", "Theorem 16, part 5, §G.3", 2346, over=control_values)
def test_a_value_merges_only_with_itself(K: Calculus, E1: Control, E2: Control) -> None:
    """A value merges only with itself, giving itself.

    If E1 is a value and E1 ⊔ E2 is defined, then E2 = E1 = E1 ⊔ E2 = E2 ⊔ E1.
    """
    premise("E1 is a value", K.is_value(E1))
    for found in (E2, premise("E1 ⊔ E2 is defined", K.merged(E1, E2)), K.merged(E2, E1)):
        same("E2, E1 ⊔ E2 and E2 ⊔ E1 are not all E1", E1, found)


@theorem("T16.6", "Theorem 16, part 6, §G.3", 2347, over=control_values)
def test_only_a_value_merges_to_a_value(K: Calculus, E1: Control, E2: Control) -> None:
    """A merge is a value only if both sides are that value.

    If E1 ⊔ E2 = V, a value, then E1 = E2 = V.
    """
    premise("the merge is a value", K.is_value(V := assume(K.merged(E1, E2), "the merge is undefined")))
    for found in (E1, E2):
        same("one side is not the merge", V, found)


@theorem("T17", "Theorem 17, §G.3", 2351, over=mergeables, along=MERGING, needs=("determinism",))
def test_merge_preserves_steps(K: Calculus, E1: Control, E2: Control, v: Expr) -> None:
    """If both sides of a merge step with one label, their reducts merge, and the merge steps to that.

    If E1 ⊔ E2 is defined, E1 —l→ E1′ and E2 —l→ E2′, then E1 ⊔ E2 —l→ E1′ ⊔ E2′.
    """
    found = K.control_steps(E, v) if (E := premise("E1 ⊔ E2 is defined", K.merged(E1, E2))) else []
    both = in_step(K.control_steps(E1, v), K.control_steps(E2, v), lambda a, b: True)
    for l, (left, right) in assume(both, "no common step"):
        step = (l, K.merged(left, right))
        what = "the merge does not step to the merge of the reducts"
        expect(step in found, what, step=l, left=left, right=right, expected=step, found=found)

"""Merge (T15 to T17) and ≤ND (T19 to T22). `v` is the value that a receive gets."""

from ..binding import GLOBAL, LOCAL, Space
from ..calculus import Calculus
from ..control import labels
from ..control.terms import Control
from ..local.language import Expr
from .claim import Along, assume, claim, expect, in_step
from .equivalence import same, variables


def _both(relation: str) -> Along:
    def successors(K: Calculus, case: Expr, E1: Control, E2: Control) -> list[Expr]:
        return in_step(K.control_steps(E1, case["v"]), K.control_steps(E2, case["v"]), getattr(K, relation))

    return Along(("E1", "E2"), successors)


def merged(K: Calculus, E1: Control, E2: Control) -> Control:
    return assume(K.merged(E1, E2), "the merge is undefined")


def ordered(K: Calculus, E1: Control, E2: Control) -> None:
    assume(K.less_nd(E1, E2), "not ≤ND")


def below(K: Calculus, what: str, E1: Control | None, E2: Control | None) -> None:
    expect(
        E1 and E2 and K.less_nd(E1, E2), what, left=E1, right=E2, expected="left ≤ND right", found="it is not"
    )


def kleene(what: str, expected: Control | None, found: Control | None, **facts: object) -> None:
    """Both sides are defined and equal, unless neither is defined."""
    assume(expected or found, "neither side is defined")
    same(what, expected, found, **facts)


@claim("T15.1", 2333)
def T15_1(K: Calculus, E1: Control) -> None:
    """Merge is idempotent."""
    same("E1 ⊔ E1 is not E1", E1, K.merged(E1, E1))


@claim("T15.2", 2334)
def T15_2(K: Calculus, E1: Control, E2: Control) -> None:
    """Merge is commutative, and defined either way round or neither."""
    kleene("E2 ⊔ E1 is not E1 ⊔ E2", K.merged(E1, E2), K.merged(E2, E1))


@claim("T15.3", 2335)
def T15_3(K: Calculus, E1: Control, E2: Control, E3: Control) -> None:
    """Merge is associative, and defined under both bracketings or neither."""
    left, right = K.merged(K.merged(E1, E2), E3), K.merged(E1, K.merged(E2, E3))
    kleene("E1 ⊔ (E2 ⊔ E3) is not (E1 ⊔ E2) ⊔ E3", left, right)


def unites(K: Calculus, E1: Control, E2: Control, space: Space) -> None:
    E, union = merged(K, E1, E2), variables(K, E1, space) | variables(K, E2, space)
    same("the merge's free variables are not the union", union, variables(K, E, space), merge=E)


@claim("T16.1", 2342)
def T16_1(K: Calculus, E1: Control, E2: Control) -> None:
    """A merge's free control variables are those of its two sides."""
    unites(K, E1, E2, GLOBAL)


@claim("T16.2", 2343)
def T16_2(K: Calculus, E1: Control, E2: Control) -> None:
    """A merge's free local variables are those of its two sides."""
    unites(K, E1, E2, LOCAL)


def distributes(K: Calculus, E1: Control, E2: Control, space: Space, n: int, new: Expr) -> None:
    E, after = K.merged(E1, E2), K.merged(K.substitute(E1, space, n, new), K.substitute(E2, space, n, new))
    kleene(
        "substituting and then merging is not merging and then substituting",
        E and K.substitute(E, space, n, new),
        after,
    )


@claim("T16.3", 2344)
def T16_3(K: Calculus, E1: Control, E2: Control, x: int, e: Expr) -> None:
    """Where a merge is defined, substituting for a local variable distributes over it."""
    merged(K, E1, E2)
    distributes(K, E1, E2, LOCAL, x, e)


@claim("T16.4", 2345)
def T16_4(K: Calculus, E1: Control, E2: Control, X: int, E: Control) -> None:
    """Where a merge is defined, substituting for a control variable distributes over it."""
    merged(K, E1, E2)
    distributes(K, E1, E2, GLOBAL, X, E)


@claim("T16.5", 2346)
def T16_5(K: Calculus, E1: Control, E2: Control) -> None:
    """A value merges only with itself, giving itself."""
    assume(K.is_value(E1), "not a value")
    for found in (merged(K, E1, E2), K.merged(E2, E1), E2):
        same("E2, E1 ⊔ E2 and E2 ⊔ E1 are not all the value E1", E1, found)


@claim("T16.6", 2347)
def T16_6(K: Calculus, E1: Control, E2: Control) -> None:
    """A merge is a value only if both sides are that value."""
    assume(K.is_value(V := merged(K, E1, E2)), "not a value")
    for found in (E1, E2):
        same("the merge is a value that one side is not", V, found)


@claim("T17", 2351, needs=("determinism",), along=_both("merged"))
def T17(K: Calculus, E1: Control, E2: Control, v: Expr) -> None:
    """If both sides of a merge step with one label, their reducts merge, and the merge steps to that."""
    found = K.control_steps(merged(K, E1, E2), v)
    both = in_step(K.control_steps(E1, v), K.control_steps(E2, v), lambda a, b: True)
    for l, (left, right) in assume(both, "no common step"):
        what = "the merge does not step to the merge of the reducts"
        E = K.merged(left, right)
        expect((l, E) in found, what, step=l, left=left, right=right, expected=(l, E), found=found)


@claim("T19.1", 2384)
def T19_1(K: Calculus, E1: Control) -> None:
    """≤ND is reflexive."""
    below(K, "E1 is not ≤ND itself", E1, E1)


@claim("T19.2", 2385)
def T19_2(K: Calculus, E1: Control, E2: Control) -> None:
    """≤ND is antisymmetric."""
    ordered(K, E1, E2)
    ordered(K, E2, E1)
    same("each is ≤ND the other, but they differ", E1, E2)


@claim("T19.3", 2386)
def T19_3(K: Calculus, E1: Control, E2: Control, E3: Control) -> None:
    """≤ND is transitive."""
    ordered(K, E1, E2)
    ordered(K, E2, E3)
    below(K, "E1 is not ≤ND E3", E1, E3)


@claim("T20.1", 2393)
def T20_1(K: Calculus, E1: Control, E2: Control, x: int, e: Expr) -> None:
    """Substituting for a local variable respects ≤ND."""
    ordered(K, E1, E2)
    below(K, "≤ND is lost under [x ↦ e]", K.substitute(E1, LOCAL, x, e), K.substitute(E2, LOCAL, x, e))


@claim("T20.2", 2394)
def T20_2(K: Calculus, E1: Control, E2: Control, X: int, E: Control) -> None:
    """Substituting for a control variable respects ≤ND."""
    ordered(K, E1, E2)
    below(K, "≤ND is lost under [X ↦ E]", K.substitute(E1, GLOBAL, X, E), K.substitute(E2, GLOBAL, X, E))


@claim("T20.3", 2395)
def T20_3(K: Calculus, E1: Control, E2: Control) -> None:
    """Each side of a merge is ≤ND the merge."""
    E = merged(K, E1, E2)
    below(K, "E1 is not ≤ND E1 ⊔ E2", E1, E)
    below(K, "E2 is not ≤ND E1 ⊔ E2", E2, E)


@claim("T20.4", 2396)
def T20_4(K: Calculus, E1: Control, E2: Control, E3: Control, E4: Control) -> None:
    """If E1 ≤ND E2, E3 ≤ND E4 and E2 ⊔ E4 is defined, then E1 ⊔ E3 is defined and is ≤ND it."""
    ordered(K, E1, E2)
    ordered(K, E3, E4)
    below(K, "E1 ⊔ E3 is not ≤ND E2 ⊔ E4", K.merged(E1, E3), merged(K, E2, E4))


@claim("T20.5", 2397)
def T20_5(K: Calculus, E1: Control, E2: Control) -> None:
    """≤ND relates a value only to itself."""
    ordered(K, E1, E2)
    assume(K.is_value(E1) or K.is_value(E2), "not a value")
    same("one is a value, but they differ", E1, E2)


@claim("T21", 2401, along=_both("less_nd"))
def T21(K: Calculus, E1: Control, E2: Control, v: Expr) -> None:
    """A control program's step lifts to any more nondeterministic program."""
    ordered(K, E1, E2)
    found = K.control_steps(E2, v)
    for l, reduct in assume(K.control_steps(E1, v), "takes no step"):
        matched = any(l == l2 and K.less_nd(reduct, other) for l2, other in found)
        expect(matched, "E2 cannot match E1's step, up to ≤ND", step=l, expected=reduct, found=found)


@claim("T22", 2417, along=_both("less_nd"))
def T22(K: Calculus, E1: Control, E2: Control, v: Expr) -> None:
    """A step that resolves no external choice lowers to any less nondeterministic program."""
    ordered(K, E1, E2)
    found = K.control_steps(E1, v)
    steps = [(l, E) for l, E in K.control_steps(E2, v) if not isinstance(labels.core(l), labels.Allow)]
    for l, reduct in assume(steps, "no such step"):
        matched = any(l == l1 and K.less_nd(other, reduct) for l1, other in found)
        expect(matched, "E1 cannot match E2's step, up to ≤ND", step=l, expected=reduct, found=found)

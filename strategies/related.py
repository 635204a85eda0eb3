"""Terms related to a given one: by ≡, by ≤ND, or by a near miss that only a wrong rule would relate."""

from collections.abc import Callable
from operator import attrgetter
from typing import Any, TypeVar

from pirouette_check import binding
from pirouette_check.binding import Space, Term
from pirouette_check.calculus import Calculus
from pirouette_check.choreographies import terms as chor
from pirouette_check.choreographies.equivalence import ACTIONS, fronts
from pirouette_check.control import terms as ctrl
from pirouette_check.local.language import Choices, Expr

T = TypeVar("T", bound=Term)
FUNCTIONS = (ctrl.FunLocal, ctrl.FunGlobal)


def inside(t: T, f: Callable[[Any], Any]) -> T:
    return t.but(**{name: f(getattr(t, name)) for name in t.BINDS})


def somewhere(choose: Choices, t: T, f: Callable[[Any], Any], where: Callable[[Any], object] = bool) -> T:
    """t with f applied at one of the nodes that suit `where`."""
    spots = [i for i, node in enumerate(binding.nodes(t)) if where(node)][:99]

    def walk(node: Any, i: int) -> Any:
        i -= 1
        for name in node.BINDS if i >= 0 else ():
            if i < (size := binding.size(getattr(node, name))):
                return node.but(**{name: walk(getattr(node, name), i)})
            i -= size
        return f(node)

    return walk(t, choose.pick(spots)) if spots else t


def reordered(K: Calculus, choose: Choices, C: chor.Chor) -> chor.Chor:
    """An equivalent choreography."""
    first, *others = fronts(K, C)[:99]
    front = choose.pick(others) if others and choose.chance(75) else first
    return inside(front, lambda sub: reordered(K, choose, sub))


def misordered(choose: Choices, C: chor.Chor) -> chor.Chor:
    """C with two neighbouring actions swapped, whatever the side conditions say."""

    def swappable(t: Any) -> bool:
        subs = t.subterms()
        return isinstance(t, ACTIONS) and isinstance(subs[0], ACTIONS) and type(subs[0]) is type(subs[-1])

    def swap(t: Any) -> Any:
        inner = t.subterms()[0]
        return inner.but(**{name: inside(t, attrgetter(name)) for name in inner.BINDS})

    return somewhere(choose, C, swap, swappable)


def perturbed(
    choose: Choices, t: T, loc: Callable[[], str], expr: Callable[[], Expr], leaf: Callable[[], T]
) -> T:
    """t with one field of one node changed, or its branches exchanged, or the node replaced."""

    def change(node: Any) -> Any:
        fields = [name for name in node.FIELDS if name in ("l", "l1", "l2", "d", "e", "index")]
        match choose.pick([*fields, *fields, "leaf", *["exchange"] * (len(node.BINDS) == 2)]):
            case "leaf":
                return leaf()
            case "exchange":
                return node.but(**dict(zip(node.BINDS, node.subterms()[::-1], strict=True)))
            case "d":
                return node.but(d="L" if node.d == "R" else "R")
            case "e":
                return node.but(e=expr())
            case "index":
                return node.but(index=node.index ^ 1)
            case name:
                return node.but(**{name: loc()})

    # Half of the nodes are leaves, which have the fewest ways to go wrong.
    inner = t.BINDS and choose.chance(60)
    return somewhere(choose, t, change, lambda node: node.BINDS or not inner)


def instance(K: Calculus, t: T, space: Space, n: int, new: Any) -> T:
    """t with `new` already in place of variable n, so that substituting it makes the two terms equal."""
    return K.rename(K.substitute(t, space, n, new), space, lambda m: m + (m >= n))


def pruned(choose: Choices, E: ctrl.Control, functions: bool = False) -> ctrl.Control:
    """A program ≤ND E. Pruning in functions too gives a near miss."""
    if isinstance(E, FUNCTIONS) and not functions:
        return E
    if isinstance(E, ctrl.AllowLR):
        E = choose.pick([E, E, ctrl.AllowL(E.l, E.left), ctrl.AllowR(E.l, E.right)])
    return inside(E, lambda sub: pruned(choose, sub, functions))


def extended(choose: Choices, E: ctrl.Control, branch: Callable[[], ctrl.Control]) -> ctrl.Control:
    """A program that E is ≤ND."""
    if isinstance(E, FUNCTIONS):
        return E
    E = inside(E, lambda sub: extended(choose, sub, branch))
    if isinstance(E, ctrl.AllowL | ctrl.AllowR) and choose.chance(65):
        return ctrl.AllowLR(E.l, E.left or branch(), E.right or branch())
    return E

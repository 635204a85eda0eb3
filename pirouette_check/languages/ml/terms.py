"""The terms and types that stlc, unityped, miniml and coin draw on, with their substitution."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, ClassVar

import attrs

from ...runtime.caching import per_tree
from ...runtime.trees import Tree, tree

Type = Any  # "bool", "int", "string", "unit", "*", or one of the four below


@tree
class Arrow(Tree):
    param: Type
    result: Type


@tree
class Product(Tree):
    first: Type
    second: Type


@tree
class Option(Tree):
    content: Type


@tree
class List(Tree):
    content: Type


@tree
class Term(Tree):
    offset: int = attrs.field(init=False, kw_only=True, repr=False)  # in its text; only the parser sets it

    BINDS: ClassVar[tuple[int, ...]] = ()  # the subterms come first; this many variables are bound in each


@tree
class Binder(Term):
    # What the author called its variables, innermost first. Equality ignores it.
    names: tuple[str, ...] = attrs.field(default=(), init=False, kw_only=True, repr=False)


def named(e: Binder, *names: str) -> Binder:
    object.__setattr__(e, "names", names)
    return e


def rebuilt(e: Term, parts: Sequence[object]) -> Term:
    """A term like e, with these fields."""
    new = type(e)(*parts)
    return named(new, *e.names) if isinstance(e, Binder) and isinstance(new, Binder) and e.names else new


@tree
class Var(Term):
    index: int


@tree
class Const(Term):
    t: str
    value: Any


@tree
class Flip(Term):
    pass


@tree
class Nothing(Term):
    """None[t]. The paper wants types unique, hence the annotation."""

    content: Type


@tree
class Nil(Term):
    """[: t]"""

    content: Type


@tree
class Unary(Term):
    arg: Term
    op: str  # fst, snd, Some or not
    BINDS: ClassVar = (0,)


@tree
class Binary(Term):
    left: Term
    right: Term
    op: str  # as written, with "," for a pair and " " for an application
    BINDS: ClassVar = (0, 0)


@tree
class If(Term):
    condition: Term
    then: Term
    orelse: Term
    BINDS: ClassVar = (0, 0, 0)


@tree
class Fun(Binder):
    body: Term
    param: Type
    BINDS: ClassVar = (1,)


@tree
class Rec(Binder):
    """A recursive function, in whose body the parameter is variable 0 and the function is variable 1."""

    body: Term
    param: Type
    result: Type
    BINDS: ClassVar = (2,)


@tree
class Let(Binder):
    arg: Term
    body: Term
    BINDS: ClassVar = (0, 1)


@tree
class Match(Binder):
    arg: Term
    none: Term
    some: Term
    BINDS: ClassVar = (0, 0, 1)


@tree
class MatchList(Binder):
    """In the second arm, the tail is variable 0 and the head is variable 1."""

    arg: Term
    nil: Term
    cons: Term
    BINDS: ClassVar = (0, 0, 2)


TRUE = Const("bool", True)
FALSE = Const("bool", False)
UNIT = Const("unit", None)


def fields(e: Term) -> tuple[Any, ...]:
    """The subterms come first."""
    return type(e).VALUES(e)


@per_tree
def free(e: Term) -> frozenset[int]:
    found = frozenset([e.index] if isinstance(e, Var) else [])
    for bound, sub in zip(e.BINDS, fields(e), strict=False):
        if inner := free(sub):
            found |= {n - bound for n in inner if n >= bound}
    return found


def _replace(e: Term, f: Callable[[int, int], Term], depth: int) -> Term:
    """Put f(n, depth) for each free variable n that stands under `depth` binders."""
    if not free(e):
        return e
    if isinstance(e, Var):
        return e if e.index < depth else f(e.index - depth, depth)
    parts = list(fields(e))
    for i, bound in enumerate(e.BINDS):
        parts[i] = _replace(parts[i], f, depth + bound)
    return rebuilt(e, parts)


def rename(e: Term, ξ: Callable[[int], int]) -> Term:
    return _replace(e, lambda n, depth: Var(ξ(n) + depth), 0)


def substitute(e: Term, σ: Callable[[int], Term]) -> Term:
    return _replace(e, lambda n, depth: rename(σ(n), lambda m: m + depth) if depth else σ(n), 0)


def instantiate(body: Term, *args: Term) -> Term:
    """The body of a binder, with args for its innermost variables."""
    return substitute(body, lambda n: args[n] if n < len(args) else Var(n - len(args)))

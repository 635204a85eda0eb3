"""When two of a user's terms or types are the same. Python's `==` is not enough.

It has Lit(1) == Lit(True) and Num(0.0) == Num(-0.0), and of two named tuples Add(a, b) == Mul(a, b).
"""

from collections.abc import Hashable, Iterable
from typing import TypeVar

from .copies import Copy
from .reflection import ATOMS, parts
from .trees import Tree, values

T = TypeVar("T")


def exact(x: object) -> Hashable:
    """A key that holds all that x does, the fields that `==` ignores included."""
    cls: type = type(x)
    if cls is str or cls is int or cls is Copy:
        return x
    if isinstance(x, ATOMS):
        return cls, repr(x)
    if inner := values(x) if isinstance(x, Tree) else parts(x):
        return cls, *map(exact, inner)
    has_its_own_hash = isinstance(x, Hashable) and type(x).__hash__ is not object.__hash__
    return (cls, x) if has_its_own_hash else cls  # it may hold what we cannot see


def distinct(things: Iterable[T]) -> list[T]:
    return list({exact(x): x for x in things}.values())


def confused(a: object, b: object) -> bool:
    """Whether a == b overlooks a class, the Python type of a leaf, or the sign of a zero."""
    if a is b:
        return False
    if type(a) is not type(b):
        return bool(a == b)
    if isinstance(a, ATOMS):
        return a == b and repr(a) != repr(b)
    if isinstance(a, Tree | Copy):
        return False
    if isinstance(a, dict) and isinstance(b, dict):
        return any(confused(a[key], b[key]) for key in a if key in b)
    return any(map(confused, parts(a), parts(b)))


def _holds_nan(x: object) -> bool:
    return x != x if isinstance(x, ATOMS) else any(map(_holds_nan, parts(x)))


def same(a: object, b: object) -> bool:
    """The language's own `==` has a say, since it may be up to the names of bound variables."""
    if a is b or a == b:
        return not confused(a, b)
    return type(a) is type(b) and not isinstance(a, Tree | Copy) and _holds_nan(a) and exact(a) == exact(b)

"""Finding and exchanging the values of one sort, such as locations, throughout a term or a type."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from ..calculus.machinery.forms import Form
from ..calculus.machinery.sorts import LOC, Loc, Sort, Value

T = TypeVar("T")
LOCATIONS = ("A", "B", "C", "D", "E", "F")  # those that generated and edited terms may name


def exchanged(sort: Sort, x: Value, wanted: Sort, f: Callable[[Value], object]) -> Value:
    """x, which is of the given sort, with f applied to every value of the wanted sort in it."""
    if x is None:
        return x
    if sort == wanted:
        return f(x)
    if isinstance(x, Form):
        return x.but(**{name: exchanged(inner, getattr(x, name), wanted, f) for name, inner in x.SORTS.items()})
    if sort.item and isinstance(x, Mapping):
        entries = {exchanged(LOC, l, wanted, f): exchanged(sort.item, part, wanted, f) for l, part in x.items()}
        return type(x)(sorted(entries.items()))  # type: ignore[call-arg]
    if sort.item:
        return type(x)([exchanged(sort.item, part, wanted, f) for part in x])
    return x


def relocated(sort: Sort, x: T, moves: Mapping[Loc, Loc]) -> T:
    moved: T = exchanged(sort, x, LOC, lambda l: moves.get(l, l))
    return moved

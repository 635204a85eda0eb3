"""What a field of a form, or a part of a case, can hold. It is read off the field's type."""

from collections.abc import Iterator, Mapping
from types import NoneType
from typing import Annotated, Any, NamedTuple, get_args, get_origin, get_type_hints

from ...runtime.caching import per_class
from ..language import Expr, LocalType

Loc = Annotated[str, "location"]
Locs = frozenset[Loc]
Side = Annotated[str, "side"]  # "L" or "R"
Value = Any  # what a field or a part holds. Its Sort says which type that is


class Sort(NamedTuple):
    """A simple sort, or a container of `item`: a list, set, map from locations, system or run."""

    name: str
    item: "Sort | None" = None


CHOR = Sort("choreography")
CONTROL = Sort("control")
TYPE = Sort("type")
REDEX = Sort("redex")
LABEL = Sort("label")
NUMBER = Sort("number")
SYSTEM = Sort("system", CONTROL)
TERMS = (CHOR, CONTROL)
_CONTAINERS = {tuple: "list", frozenset: "set", Mapping: "map"}


def sort_of(hint: object) -> Sort:
    """Raises TypeError if the type is none of ours. One that may be None has the sort of its other half."""
    origin = get_origin(hint)
    args = get_args(hint)
    if origin is Annotated:
        return Sort(args[1], sort_of(args[0]).item if get_origin(args[0]) else None)
    if origin in _CONTAINERS:
        return Sort(_CONTAINERS[origin], sort_of(args[1] if origin is Mapping else args[0]))
    if len(args) == 2 and args[1] is NoneType:
        return sort_of(args[0])
    if hint is int:
        return NUMBER
    if isinstance(sort := getattr(hint, "SORT", None), Sort):
        return sort
    raise TypeError(hint)


LOC = sort_of(Loc)
LOCS = sort_of(Locs)
SIDE = sort_of(Side)
EXPR = sort_of(Expr)
LOCAL_TYPE = sort_of(LocalType)


@per_class
def sorts_of(cls: type) -> dict[str, Sort]:
    """The sort of each field of a form, or of each part of a class of cases."""
    hints = get_type_hints(cls, include_extras=True)
    return {name: sort_of(hints[name]) for name in getattr(cls, "FIELDS", hints)}


def leaves(sort: Sort, value: Value) -> Iterator[tuple[Sort, Value]]:
    """The value itself, or all that it contains."""
    if sort.item is None:
        yield sort, value
    elif value is not None:
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from leaves(sort.item, item)

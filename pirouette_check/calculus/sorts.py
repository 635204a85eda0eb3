"""The types of a case's parts and of a term's fields, in a form that storage, edits and shrinking read."""

from collections.abc import Iterator, Mapping
from types import NoneType
from typing import Annotated, Any, NamedTuple, get_args, get_origin, get_type_hints

from ..runtime.caching import per_class
from .binding import Loc, Side
from .chor import Chor, Delta, Gamma, Type
from .ctrl import Control, System
from .language import Expr, LocalContext, LocalType

Locs = frozenset[Loc]
LocalVar = Annotated[int, "local variable"]
GlobalVar = Annotated[int, "global variable"]
Substitution = tuple[Expr, ...]  # a table, and the identity beyond its end
Renaming = tuple[int, ...]  # likewise
Run = Annotated[tuple[int, ...], "run"]  # numbers that take turns to pick among the enabled steps


class Sort(NamedTuple):
    """A simple sort, or a container of `item`: a list, set, map from locations, system or run."""

    name: str
    item: "Sort | None" = None


_NAMES = {Chor: "choreography", Control: "control", Type: "type", int: "number"}
_CONTAINERS = {tuple: "list", frozenset: "set", Mapping: "map"}


def sort_of(hint: Any) -> Sort:
    origin, args = get_origin(hint), get_args(hint)
    if origin is Annotated:
        return Sort(args[1], sort_of(args[0]).item if get_origin(args[0]) else None)
    if origin in _CONTAINERS:
        return Sort(_CONTAINERS[origin], sort_of(args[origin is Mapping]))
    if NoneType in args:
        return sort_of(args[0])
    return Sort("system", sort_of(Control)) if hint is System else Sort(_NAMES[hint])


CHOR, CONTROL, SYSTEM, TYPE, GAMMA, DELTA = map(sort_of, (Chor, Control, System, Type, Gamma, Delta))
EXPR, LOCAL_TYPE, CONTEXT, LOC, SIDE = map(sort_of, (Expr, LocalType, LocalContext, Loc, Side))
LOCS, RUN, NUMBER, LOCAL_VAR, GLOBAL_VAR = map(sort_of, (Locs, Run, int, LocalVar, GlobalVar))
NUMBERS, TERMS = (NUMBER, LOCAL_VAR, GLOBAL_VAR), (CHOR, CONTROL)


@per_class
def sorts_of(cls: Any) -> dict[str, Sort]:
    """The sort of each field of a class of cases, terms or types."""
    hints = get_type_hints(cls, include_extras=True)
    return {name: sort_of(hints[name]) for name in getattr(cls, "FIELDS", hints)}


def leaves(sort: Sort, value: Any) -> Iterator[tuple[Sort, Any]]:
    if sort.item is None:
        yield sort, value
    elif value is not None:
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from leaves(sort.item, item)

"""A case: values for the parameters of a statement."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Annotated, Self, TypeVar, dataclass_transform, get_type_hints

import attrs

from ..calculus import binding
from ..calculus.chor import Delta, Gamma
from ..calculus.language import Expr, LocalContext
from ..calculus.machinery import sorts
from ..calculus.machinery.forms import mentioned
from ..calculus.machinery.guard import Guarded
from ..calculus.machinery.sorts import (
    CHOR,
    CONTROL,
    EXPR,
    LOC,
    LOCS,
    NUMBER,
    TERMS,
    TYPE,
    Loc,
    Sort,
    Value,
    sort_of,
    sorts_of,
)
from ..languages.specimens import grammar
from ..runtime.caching import per_class

T = TypeVar("T")

# The types that only a case's parts have.
LocalVar = Annotated[int, "local variable"]
GlobalVar = Annotated[int, "global variable"]
Substitution = tuple[Expr, ...]  # a table, and the identity beyond its end
Renaming = tuple[int, ...]  # likewise
Run = Annotated[tuple[int, ...], "run"]  # numbers that take turns to pick among the enabled steps

GAMMA = sort_of(Gamma)
DELTA = sort_of(Delta)
CONTEXT = sort_of(LocalContext)
RUN = sort_of(Run)
LOCAL_VAR = sort_of(LocalVar)
GLOBAL_VAR = sort_of(GlobalVar)
NUMBERS = (NUMBER, LOCAL_VAR, GLOBAL_VAR)

Parts = dict[str, Value]  # each has the type that its class of cases gives it


@dataclass_transform(kw_only_default=True, frozen_default=True)
def case(cls: type[T]) -> type[T]:
    return attrs.frozen(slots=False, kw_only=True)(cls)


@case
class Case:
    """A subclass names the parts, and gives each its type."""

    def parts(self) -> Parts:
        return vars(self)

    def sorted_parts(self) -> Iterator[tuple[str, Sort, Value]]:
        return ((name, sort, vars(self)[name]) for name, sort in sorts_of(type(self)).items())

    def of_sort(self, *wanted: Sort) -> Parts:
        return {name: value for name, sort, value in self.sorted_parts() if sort in wanted and value is not None}

    def leaves(self, *wanted: Sort, names: tuple[str, ...] | None = None) -> list[Value]:
        """Everything of these sorts, in containers too: in all the parts, or in those named."""
        found = []
        parts = vars(self)
        for name, sort in _holding(type(self), names, wanted):
            found += [x for _, x in sorts.leaves(sort, parts[name])] if sort.item else [parts[name]]
        return found

    def contexts(self) -> tuple[Gamma, Delta]:
        return vars(self).get("Γ", {}), vars(self).get("Δ", ())

    def but(self, **changes: object) -> Self:
        return type(self)(**vars(self) | changes)

    def only(self, names: Iterable[str]) -> "Case":
        kept = tuple(name for name in names if name in vars(self))
        return narrowed(type(self), kept)(**{name: vars(self)[name] for name in kept})


@per_class
def narrowed(cls: type[Case], names: tuple[str, ...]) -> type[Case]:
    """The class of cases that have only these parts of cls."""
    hints = get_type_hints(cls, include_extras=True)
    return case(type(cls.__name__, (Case,), {"__annotations__": {name: hints[name] for name in names}}))


def _innermost(sort: Sort) -> Sort:
    return _innermost(sort.item) if sort.item else sort


@per_class
def _holding(cls: type[Case], names: tuple[str, ...] | None, wanted: tuple[Sort, ...]) -> list[tuple[str, Sort]]:
    """Which of these parts can hold something of the wanted sorts."""
    parts = [(name, sort) for name, sort in sorts_of(cls).items() if names is None or name in names]
    return [(name, sort) for name, sort in parts if _innermost(sort) in wanted]


def term_size(case: Case, names: tuple[str, ...] | None = None) -> int:
    return sum(map(binding.size, case.leaves(*TERMS, names=names)))


def size(lang: Guarded, case: Case, names: tuple[str, ...] | None = None) -> int:
    """Choreography and control nodes, or local nodes if these parts have none of those. An index alone counts as 1."""
    return term_size(case, names) or sum(map(grammar(lang).size, case.leaves(EXPR, names=names))) or 1


def locations(case: Case) -> list[Loc]:
    # A variant's system may have entries, such as "A>B", whose keys no location could have.
    keys = [
        [l for l in part if l.rstrip("'").isidentifier()] for part in case.parts().values() if isinstance(part, Mapping)
    ]
    return sorted({*case.leaves(LOC)}.union(*keys, *map(mentioned, case.leaves(CHOR, CONTROL, TYPE))))


def identity(case: Case, names: Iterable[str], ignored: tuple[Sort, ...] = (RUN, LOCS)) -> tuple[object, ...]:
    """Some parts, in a hashable form. By default, cases that differ only in the run or a set of locations are one."""
    kinds = sorts_of(type(case))
    parts = case.parts()
    counted = [parts[name] for name in names if name in kinds and kinds[name] not in ignored]
    return tuple([frozenset(x.items()) if type(x) is dict else x for x in counted])

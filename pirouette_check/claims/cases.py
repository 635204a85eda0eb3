"""Cases, and the families that make them."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple, Self, TypeVar, dataclass_transform, get_type_hints

import attrs

from ..calculus import Calculus, binding, sorts
from ..calculus.guard import Guarded
from ..calculus.language import Choices
from ..calculus.sorts import CHOR, CONTROL, EXPR, LOC, LOCS, RUN, SYSTEM, TERMS, TYPE, Sort, sorts_of
from ..edits.anatomy import anatomy
from ..runtime.caching import per_class, per_tree
from ..syntax.printer import Printer
from .runs import Along

T = TypeVar("T")


@dataclass_transform(kw_only_default=True, frozen_default=True)
def case(cls: type[T]) -> type[T]:
    return attrs.frozen(slots=False, kw_only=True)(cls)


@case
class Case:
    """Values for a statement's parameters. A subclass names the parts, and gives each its type."""

    def parts(self) -> dict[str, Any]:
        return vars(self)

    def sorted_parts(self) -> Iterator[tuple[str, Sort, Any]]:
        return ((name, sort, vars(self)[name]) for name, sort in sorts_of(type(self)).items())

    def leaves(self, *wanted: Sort, names: tuple[str, ...] | None = None) -> list[Any]:
        """Everything of these sorts, in containers too."""
        found, parts = [], vars(self)
        for name, sort in _holding(type(self), names, wanted):
            found += [x for _, x in sorts.leaves(sort, parts[name])] if sort.item else [parts[name]]
        return found

    def but(self, **changes: Any) -> Self:
        return type(self)(**vars(self) | changes)

    def only(self, names: Iterable[str]) -> "Case":
        kept = tuple(name for name in names if name in vars(self))
        return narrowed(type(self), kept)(**{name: vars(self)[name] for name in kept})


@per_class
def narrowed(cls: type[Case], names: tuple[str, ...]) -> type[Case]:
    """The class of cases that have only these parts of cls."""
    hints = get_type_hints(cls, include_extras=True)
    return case(type(cls.__name__, (Case,), {"__annotations__": {name: hints[name] for name in names}}))


class Sample(NamedTuple):
    case: Case
    rough: bool = False  # edited with no regard for the local language, which may then fairly raise


class Near(NamedTuple):
    """A family's near misses: edits of finished cases, which the calculus under test accepts or not."""

    candidates: Callable[[Calculus, Choices], Iterator[Sample | None]]  # None for an attempt that failed
    accepts: Callable[[Calculus, Any], object]
    attempts: float  # for each ordinary case
    vary: Callable[[Calculus, Choices, Any], Case] | None = None  # one more edit of a promising case


@attrs.frozen(eq=False)
class Family:
    name: str
    cases: type[Case]
    make: Callable[[Guarded, Choices], Sample]
    near: Near | None = None
    effort: int = 1  # times the profile's number of cases
    along: tuple[Along, ...] = ()  # a conjecture follows the first of these whose parts it reads


@per_class
def _holding(cls: type[Case], names: tuple[str, ...] | None, wanted: tuple[Sort, ...]) -> list[tuple[str, Sort]]:
    """Which of these parts can hold something of the wanted sorts."""
    parts = [(name, sort) for name, sort in sorts_of(cls).items() if names is None or name in names]
    return [(name, s) for name, s in parts if s in wanted or (s.item and (s.item in wanted or s.item.item in wanted))]


def term_size(case: Case, names: tuple[str, ...] | None = None) -> int:
    return sum(map(binding.size, case.leaves(*TERMS, names=names)))


def size(lang: Guarded, case: Case, names: tuple[str, ...] | None = None) -> int:
    """Choreography and control nodes, or local nodes if these parts have none of those."""
    return term_size(case, names) or sum(map(anatomy(lang).size, case.leaves(EXPR, names=names))) or 1  # as var(x)


def relocated(sort: Sort, x: Any, f: Callable[[str], str]) -> Any:
    """x, with f applied to every location in it."""
    if sort == LOC:
        return f(x)
    if x is None or sort == RUN:
        return x
    if sort.item and isinstance(x, Mapping):
        return type(x)(sorted({f(l): relocated(sort.item, part, f) for l, part in x.items()}.items()))  # type: ignore[call-arg]
    if sort.item:
        return type(x)([relocated(sort.item, part, f) for part in x])
    if sort in (CHOR, CONTROL, TYPE):
        return type(x)(*[relocated(inner, getattr(x, name), f) for name, inner in sorts_of(type(x)).items()])
    return x


@per_tree
def mentioned(t: Any) -> frozenset[str]:
    """The locations in a term or a type, those in annotations included."""
    fields = [(sort, x) for name, sort in sorts_of(type(t)).items() if (x := getattr(t, name)) is not None]
    inner = [mentioned(x) for sort, x in fields if sort in (CHOR, CONTROL, TYPE)]
    return frozenset([x for sort, x in fields if sort == LOC]).union(*inner)


def locations(case: Case) -> list[str]:
    keys = [part for part in case.parts().values() if isinstance(part, Mapping)]
    return sorted({*case.leaves(LOC)}.union(*keys, *map(mentioned, case.leaves(CHOR, CONTROL, TYPE))))


def identity(case: Case, names: Iterable[str], ignored: tuple[Sort, ...] = (RUN, LOCS)) -> tuple[Any, ...]:
    """Some parts, in a hashable form. By default, cases that differ only in the run or a set of locations are one."""
    kinds, parts = sorts_of(type(case)), case.parts()
    counted = [parts[name] for name in names if name in kinds and kinds[name] not in ignored]
    return tuple([frozenset(x.items()) if type(x) is dict else x for x in counted])


def _show(printer: Printer, sort: Sort, x: Any) -> str:
    lang = printer.lang
    if sort == sorts.GAMMA:
        return ", ".join(f"{l}.y{n} : {lang.show_type(t)}" for l in x for n, t in enumerate(x[l]))
    if sort in (sorts.CONTEXT, sorts.DELTA):
        stem, show = ("y", lang.show_type) if sort == sorts.CONTEXT else ("Y", printer.show)
        return ", ".join(f"{stem}{n} : {show(t)}" for n, t in enumerate(x))
    if sort.item and sort not in (LOCS, SYSTEM):
        item = sorts.LOCAL_VAR if sort.item == sorts.NUMBER else sort.item
        return "[" + ", ".join(f"y{n} ↦ {_show(printer, item, entry)}" for n, entry in enumerate(x)) + "]"
    shows: dict[Sort, Callable[[Any], str]] = {EXPR: lang.text, sorts.LOCAL_TYPE: lang.show_type}
    shows |= {sorts.LOCAL_VAR: "y{}".format, sorts.GLOBAL_VAR: "Y{}".format}
    return shows.get(sort, printer.show)(x)


def show(lang: Guarded, case: Case) -> dict[str, str]:
    """Each part as text, leaving out the run and any context or block set that is empty."""
    shown = {name: _show(Printer(lang), s, x) for name, s, x in case.sorted_parts() if s != RUN and x is not None}
    return {name: text for name, text in shown.items() if text and (name, text) != ("B", "{}")}

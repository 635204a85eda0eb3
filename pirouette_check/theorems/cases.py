"""The parts of a case. As in the paper, the letter of a metavariable says what sort of thing it is."""

from collections.abc import Callable, Iterator
from typing import Any

from .. import binding
from ..choreographies.terms import FunLocal
from ..errors import InputError
from ..local.guard import Guarded
from ..syntax.printer import Printer
from .claim import Case

# A sort is the name of a simple one, or a container of a sort: a list, a set, or a map from locations.
Sort = Any
SORTS: dict[str, Sort] = {
    "C": "choreography",
    "E": "control",
    "τ": "type",
    "l": "location",
    "t": "local type",
    **dict.fromkeys("ev", "expression"),
    **dict.fromkeys("xyXn", "number"),
    **dict.fromkeys("γδ", ("list", "local type")),
    **dict.fromkeys(["ξ", "run"], ("list", "number")),
    **dict.fromkeys(["B", "locs"], ("set", "location")),
    "σ": ("list", "expression"),
    "Δ": ("list", "type"),
    "Γ": ("map", ("list", "local type")),
    "Π": ("map", "control"),
}


def sort_of(name: str) -> Sort:
    if (letter := name.rstrip("0123456789")) not in SORTS:
        raise InputError(f"a case has no part called {name!r}; the names are {', '.join(SORTS)}")
    return SORTS[letter]


def field_sort(cls: type, field: str, sort: str) -> Sort:
    """The sort of a field of a term or type of this class and sort."""
    if field == "t" or (field == "param" and cls is FunLocal):
        return "local type"
    named = {"e": "expression", "index": "number", "d": "side", "param": "type", "result": "type"}
    return "location" if field in ("l", "l1", "l2") else named.get(field, sort)


def leaves(sort: Sort, value: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(sort, str):
        yield sort, value
    else:
        for item in value.values() if sort[0] == "map" else value:
            yield from leaves(sort[1], item)


def size(lang: Guarded, case: Case) -> int:
    """Choreography and control nodes, or local nodes if the case has none of those."""
    if found := term_size(case):
        return found
    parts = [leaf for name, value in case.items() for leaf in leaves(sort_of(name), value)]
    return sum(lang.size(e) for sort, e in parts if sort == "expression") or 1  # such as var(x)


def term_size(case: Case) -> int:
    total = 0
    for name, value in case.items():
        if name[0] in "CE":
            total += binding.size(value)
        elif name[0] == "Π":
            total += sum(map(binding.size, value.values()))
    return total


def map_locations(case: Case, f: Callable[[str], str]) -> Case:
    def on(sort: Sort, x: Any) -> Any:
        match sort:
            case "location":
                return f(x)
            case "map", item:
                return type(x)(sorted({f(l): on(item, part) for l, part in x.items()}.items()))
            case _, item:
                return type(x)([on(item, part) for part in x])
        if sort not in ("choreography", "control", "type") or x is None:
            return x
        parts = [on(field_sort(type(x), name, sort), getattr(x, name)) for name in x.FIELDS]
        return type(x)(*parts)

    return {name: on(sort_of(name), value) for name, value in case.items()}


def locations(case: Case) -> list[str]:
    """Every location in the case, those in types included."""
    found: dict[str, str] = {}
    map_locations(case, lambda l: found.setdefault(l, l))
    return sorted(found)


def relocated(case: Case, old: str, new: str) -> Case:
    return map_locations(case, lambda l: new if l == old else l)


def identity(case: Case) -> int:
    """Equal for cases that differ only in the run, the block set or the locations, which count as one."""
    parts = [(name, value) for name, value in case.items() if name not in ("run", "B", "locs")]
    return hash(tuple([frozenset(value.items()) if name[0] == "Γ" else value for name, value in parts]))


def _show(printer: Printer, sort: Sort, value: Any) -> str:
    match sort:
        case "expression":
            return printer.lang.text(value)
        case "local type":
            return printer.lang.show_type(value)
        case "list", item:
            return "[" + ", ".join(_show(printer, item, x) for x in value) + "]"
        case "map", item if item != "control":
            return "; ".join(f"{l}: {_show(printer, item, x)}" for l, x in value.items())
    return printer.show(value)


def show(lang: Guarded, case: Case) -> dict[str, str]:
    """Each part as text, leaving out the run and any context or block set that is empty."""
    shown = {name: x for name, x in case.items() if name != "run" and (name not in ("Γ", "Δ", "B", "γ") or x)}
    return {name: _show(Printer(lang), sort_of(name), value) for name, value in shown.items()}

"""Cases as JSON and back. Reading builds data, and imports and evaluates nothing.

A term is stored as text when the language reads that text back exactly, and as a tree otherwise.
"""

import sys
from contextlib import suppress
from enum import Enum
from functools import cached_property
from typing import Any

from ..binding import GLOBAL
from ..choreographies import terms as chor
from ..control import terms as ctrl
from ..errors import InputError, LanguageFault
from ..local import reflection
from ..local.guard import Guarded
from ..syntax.parser import Reader
from ..syntax.printer import Printer, free_names
from ..syntax.source import Source
from .cases import Sort, field_sort, sort_of
from .claim import Case

MOST_FREE = 100  # free variables of one kind in a stored term
FAMILIES = {"choreography": (chor, chor.Chor), "type": (chor, chor.Type), "control": (ctrl, ctrl.Control)}
CONTAINERS: dict[str, type] = {"tuple": tuple, "frozenset": frozenset, "list": list}


class Storage:
    def __init__(self, lang: Guarded) -> None:
        self.lang = lang

    def dump(self, case: Case) -> dict[str, Any]:
        return {name: self._dump(sort_of(name), value) for name, value in case.items()}

    def load(self, data: dict[str, Any]) -> Case:
        case = {}
        for name, value in data.items():
            try:
                case[name] = self._load(sort_of(name), value)
            except (InputError, LanguageFault, ValueError, TypeError) as error:
                raise InputError(f"in the part {name} of its case: {error}") from None
        return case

    def _dump(self, sort: Sort, x: Any) -> Any:
        match sort:
            case "list" | "set" as shape, item:
                return [self._dump(item, part) for part in (sorted(x) if shape == "set" else x)]
            case "map", item:
                return {l: self._dump(item, part) for l, part in x.items()}
        if x is None or sort in ("number", "location", "side"):
            return x
        if sort != "control":
            with suppress(InputError, LanguageFault, ValueError):
                show = {"expression": self.lang.text, "local type": self.lang.show_type}
                if self._parse(sort, text := show.get(sort, Printer(self.lang).show)(x)) == x:
                    return text
        if sort not in FAMILIES:
            return {"data": self._dump_object(x)}
        return [
            type(x).__name__,
            *(self._dump(field_sort(type(x), f, sort), getattr(x, f)) for f in x.FIELDS),
        ]

    def _parse(self, sort: str, text: str) -> Any:
        names = free_names("", 0, MOST_FREE)
        if sort not in FAMILIES:
            return self.lang.parse(text, names) if sort == "expression" else self.lang.parse_type(text)
        reader = Reader(self.lang, Source("the text", text), lambda space: free_names(space, 0, MOST_FREE))
        return reader.read("type" if sort == "type" else "chor")

    def _load(self, sort: Sort, x: Any) -> Any:
        match sort, x:
            case ("list" | "set" as shape, item), list():
                return (tuple if shape == "list" else frozenset)([self._load(item, part) for part in x])
            case ("map", item), dict():
                return (ctrl.System if item == "control" else dict)(
                    {l: self._load(item, x[l]) for l in sorted(x)}
                )
            case "number", int() if 0 <= x <= 10_000:
                return x
            case ("location", str()) | ("side", "L" | "R") if x and x[0] != GLOBAL[0]:
                return x
            case "choreography" | "type" | "expression" | "local type", str():
                return self._parse(sort, x)
            case "expression" | "local type", {"data": data} if data is not None:
                hash(found := self._load_object(data))
                return found
            case "choreography" | "type" | "control", [str(name), *parts]:
                module, base = FAMILIES[sort]
                cls: Any = vars(module).get(name)
                if (
                    isinstance(cls, type)
                    and issubclass(cls, base)
                    and hasattr(cls, "FIELDS")
                    and cls is not base
                ):
                    fields: tuple[str, ...] = cls.FIELDS
                    if len(parts) == len(fields):
                        optional = ("param", "result") if sort == "choreography" else ()
                        sorts = [(field_sort(cls, f, sort), f in optional) for f in fields]
                        pairs = zip(sorts, parts, strict=True)
                        return cls(
                            *[None if p is None and may else self._load(s, p) for (s, may), p in pairs]
                        )
        raise ValueError(f"expected a {sort if isinstance(sort, str) else sort[0]}, but found {str(x)[:80]}")

    def _dump_object(self, x: Any) -> Any:
        if isinstance(x, Enum):
            return {"class": type(x).__qualname__, "member": x.name}
        if isinstance(x, reflection.ATOMS):
            return {"bytes": x.hex()} if isinstance(x, bytes) else x
        parts = [self._dump_object(part) for part in reflection.parts(x)]
        if isinstance(x, tuple | frozenset | list):
            return {"class": type(x).__qualname__, "items": parts}
        return {
            "class": type(x).__qualname__,
            "fields": dict(zip(reflection.field_names(x), parts, strict=False)),
        }

    def _load_object(self, data: Any) -> Any:
        if isinstance(data, reflection.ATOMS):
            return data
        match data:
            case {"bytes": str(digits)}:
                return bytes.fromhex(digits)
            case {"class": str(name)} if name not in self._classes:
                raise ValueError(f"the language {self.lang.name} has no terms of class {name}")
            case {"class": str(name), "member": str(member)} if member in getattr(
                self._classes[name], "__members__", ()
            ):
                return self._classes[name][member]
            case {"class": str(name), "items": list(items)}:
                return reflection.build(self._classes[name], (), [self._load_object(item) for item in items])
            case {"class": str(name), "fields": dict(fields)}:
                declared = reflection.declared(self._classes[name])
                if declared and tuple(fields) != declared:
                    raise ValueError(f"{name} has the fields {', '.join(declared)}, not {', '.join(fields)}")
                return reflection.build(
                    self._classes[name], list(fields), list(map(self._load_object, fields.values()))
                )
        raise ValueError(f"expected a local term or type, but found {str(data)[:80]}")

    @cached_property
    def _classes(self) -> dict[str, Any]:
        """The classes of the language's terms and types, and the others that their modules define."""
        seen = {type(x) for specimen in self.lang.specimens for x, _ in reflection.positions(specimen)}
        modules = {cls.__module__ for cls in seen} - sys.stdlib_module_names
        siblings = [c for m in modules & sys.modules.keys() for c in vars(sys.modules[m]).values()]
        own = [c for c in siblings if isinstance(c, type) and c.__module__ in modules]
        return {cls.__qualname__: cls for cls in (*own, *seen)} | CONTAINERS

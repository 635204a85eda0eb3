"""Cases as JSON and back. Reading builds data, and imports and evaluates nothing.

A term is stored as text when the language reads that text back exactly, and as a tree otherwise.
"""

import sys
from contextlib import suppress
from enum import Enum
from functools import cached_property
from typing import Any

from ..calculus import chor, ctrl
from ..calculus.binding import GLOBAL
from ..calculus.guard import Guarded
from ..calculus.sorts import CHOR, CONTROL, EXPR, LOC, LOCAL_TYPE, NUMBERS, SIDE, TYPE, Sort, sorts_of
from ..edits.anatomy import anatomy
from ..runtime import reflection
from ..runtime.errors import InputError, LanguageFault
from ..syntax.parser import Reader
from ..syntax.printer import Printer, free_names
from ..syntax.source import Source
from .cases import Case, narrowed

MOST_FREE = 100  # free variables of one kind in a stored term
BASES = {CHOR: (chor, chor.Chor), TYPE: (chor, chor.Type), CONTROL: (ctrl, ctrl.Control)}
CONTAINERS: dict[str, type] = {"tuple": tuple, "frozenset": frozenset, "list": list}


class Storage:
    def __init__(self, lang: Guarded) -> None:
        self.lang = lang

    def dump(self, case: Case) -> dict[str, Any]:
        return {name: self._dump(sort, value) for name, sort, value in case.sorted_parts() if value is not None}

    def load(self, cls: type[Case], data: dict[str, Any]) -> Case:
        """The case that has these parts of cls."""
        parts = {}
        for name, value in data.items():
            try:
                parts[name] = self._load(sorts_of(cls)[name], value)
            except (InputError, LanguageFault, ValueError, TypeError) as error:
                raise InputError(f"in the part {name} of its case: {error}") from None
        return narrowed(cls, tuple(parts))(**parts)

    def _dump(self, sort: Sort, x: Any) -> Any:
        if sort.item and isinstance(x, dict):
            return {l: self._dump(sort.item, part) for l, part in x.items()}
        if sort.item:
            return [self._dump(sort.item, part) for part in (sorted(x) if sort.name == "set" else x)]
        if x is None or sort in (*NUMBERS, LOC, SIDE):
            return x
        if sort != CONTROL:
            with suppress(InputError, LanguageFault, ValueError):
                show = {EXPR: self.lang.text, LOCAL_TYPE: self.lang.show_type}
                if self._parse(sort, text := show.get(sort, Printer(self.lang).show)(x)) == x:
                    return text
        if sort not in BASES:
            return {"data": self._dump_object(x)}
        return [type(x).__name__, *(self._dump(s, getattr(x, name)) for name, s in sorts_of(type(x)).items())]

    def _parse(self, sort: Sort, text: str) -> Any:
        names = free_names("", 0, MOST_FREE)
        if sort not in BASES:
            return self.lang.parse(text, names) if sort == EXPR else self.lang.parse_type(text)
        reader = Reader(self.lang, Source("the text", text), lambda space: free_names(space, 0, MOST_FREE))
        return reader.read("type" if sort == TYPE else "chor")

    def _load(self, sort: Sort, x: Any) -> Any:
        match x:
            case list() if sort.item and sort.name in ("list", "run", "set"):
                return (frozenset if sort.name == "set" else tuple)([self._load(sort.item, part) for part in x])
            case dict() if sort.item and sort.name in ("map", "system"):
                entries = {self._load(LOC, l): self._load(sort.item, x[l]) for l in sorted(x)}
                return ctrl.System(entries) if sort.name == "system" else entries
            case int() if sort in NUMBERS and 0 <= x <= 10_000:
                return x
            case str() if (sort == LOC and x and x[0] != GLOBAL[0]) or (sort == SIDE and x in ("L", "R")):
                return x
            case str() if sort in (CHOR, TYPE, EXPR, LOCAL_TYPE):
                return self._parse(sort, x)
            case {"data": data} if sort in (EXPR, LOCAL_TYPE) and data is not None:
                hash(found := self._load_object(data))
                return found
            case [str(name), *parts] if sort in BASES:
                module, base = BASES[sort]
                cls: Any = vars(module).get(name)
                if cls in base.__subclasses__() and len(parts) == len(fields := sorts_of(cls)):
                    optional = [sort == CHOR and s in (TYPE, LOCAL_TYPE) for s in fields.values()]
                    rows = zip(fields.values(), optional, parts, strict=True)
                    return cls(*[None if part is None and may else self._load(s, part) for s, may, part in rows])
        raise ValueError(f"expected a {sort.name}, but found {str(x)[:80]}")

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
        seen = {type(x) for _, x in reflection.positions(anatomy(self.lang).specimens)}
        modules = {cls.__module__ for cls in seen} - sys.stdlib_module_names
        siblings = [c for m in modules & sys.modules.keys() for c in vars(sys.modules[m]).values()]
        own = [c for c in siblings if isinstance(c, type) and c.__module__ in modules]
        return {cls.__qualname__: cls for cls in (*own, *seen)} | CONTAINERS

"""Cases as JSON and back. Reading builds data, and imports and evaluates nothing.

A term is stored as text when the language reads that text back exactly, and as a tree otherwise.
"""

import sys
from contextlib import suppress
from enum import Enum
from functools import cached_property

from ..calculus import Variant, ctrl
from ..calculus.machinery.forms import GLOBAL, Form, is_new, malformed
from ..calculus.machinery.guard import Guarded
from ..calculus.machinery.sorts import CHOR, CONTROL, EXPR, LOC, LOCAL_TYPE, SIDE, TYPE, Sort, Value, sorts_of
from ..calculus.machinery.variants import forms_by_name
from ..languages.anatomy import anatomy
from ..runtime import reflection
from ..runtime.errors import InputError, LanguageFault
from ..syntax.parser import Reader
from ..syntax.printer import Printer, free_names
from ..syntax.source import Source
from .cases import NUMBERS, Case, narrowed

MOST_FREE = 100  # free variables of one kind in a stored term
CONTAINERS: dict[str, type] = {"tuple": tuple, "frozenset": frozenset, "list": list}


class Storage:
    def __init__(self, lang: Guarded, variant: Variant | None = None) -> None:
        self.lang = lang
        self.variant = variant
        self._forms = forms_by_name(variant)

    def dump(self, case: Case) -> dict[str, object]:
        return {name: self._dump(sort, value) for name, sort, value in case.sorted_parts() if value is not None}

    def load(self, cls: type[Case], data: dict[str, object]) -> Case:
        """The case that has these parts of cls."""
        parts = {}
        for name, value in data.items():
            try:
                parts[name] = self._load(sorts_of(cls)[name], value)
            except (InputError, LanguageFault, ValueError, TypeError) as error:
                raise InputError(f"in the part {name} of its case: {error}") from None
        return narrowed(cls, tuple(parts))(**parts)

    def _text(self, sort: Sort, x: object) -> str:
        if sort == EXPR:
            return self.lang.text(x)
        return self.lang.show_type(x) if sort == LOCAL_TYPE else Printer(self.lang, readable=True).show(x)

    def _dump(self, sort: Sort, x: Value) -> object:
        if sort.item and isinstance(x, dict):
            return {l: self._dump(sort.item, part) for l, part in x.items()}
        if sort.item:
            return [self._dump(sort.item, part) for part in (sorted(x) if sort.name == "set" else x)]
        if x is None or sort in (*NUMBERS, LOC, SIDE):
            return x
        if sort != CONTROL:
            with suppress(InputError, LanguageFault, ValueError):
                text = self._text(sort, x)
                if self._parse(sort, text) == x:
                    return text
        if isinstance(x, Form):
            return [type(x).__name__, *(self._dump(inner, getattr(x, name)) for name, inner in x.SORTS.items())]
        return {"data": self._dump_object(x)}

    def _parse(self, sort: Sort, text: str) -> object:
        if sort == EXPR:
            return self.lang.parse(text, free_names("", 0, MOST_FREE))
        if sort == LOCAL_TYPE:
            return self.lang.parse_type(text)
        reader = Reader(
            self.lang, Source("the text", text), self.variant, lambda space: free_names(space, 0, MOST_FREE)
        )
        return reader.choreography_type() if sort == TYPE else reader.choreography()

    def _load(self, sort: Sort, x: object) -> Value:
        match x:
            case list() if sort.item and sort.name in ("list", "run", "set"):
                items = [self._load(sort.item, part) for part in x]
                return frozenset(items) if sort.name == "set" else tuple(items)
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
                found = self._load_object(data)
                hash(found)  # which refuses a list
                return found
            case [str(name), *parts]:
                form = self._forms.get((sort, name))
                if form and len(parts) == len(form.FIELDS):
                    return self._load_form(form, parts)
        raise ValueError(f"expected a {sort.name}, but found {str(x)[:80]}")

    def _load_form(self, form: type[Form], parts: list[object]) -> Form:
        def field(sort: Sort, part: object) -> object:
            optional = form.SORT == CHOR and sort in (TYPE, LOCAL_TYPE) and not is_new(form)
            return None if part is None and optional else self._load(sort, part)

        if malformed(node := form(*map(field, form.SORTS.values(), parts))):
            raise ValueError(f"this {form.__name__} is not well formed: {str(parts)[:80]}")
        return node

    def _dump_object(self, x: object) -> object:
        if isinstance(x, Enum):
            return {"class": type(x).__qualname__, "member": x.name}
        if isinstance(x, reflection.ATOMS):
            return {"bytes": x.hex()} if isinstance(x, bytes) else x
        parts = [self._dump_object(part) for part in reflection.parts(x)]
        if isinstance(x, tuple | frozenset | list):
            return {"class": type(x).__qualname__, "items": parts}
        return {"class": type(x).__qualname__, "fields": dict(zip(reflection.field_names(x), parts, strict=False))}

    def _load_object(self, data: object) -> object:
        if isinstance(data, reflection.ATOMS):
            return data
        match data:
            case {"bytes": str(digits)}:
                return bytes.fromhex(digits)
            case {"class": str(name)} if name not in self._classes:
                raise ValueError(f"the language {self.lang.name} has no terms of class {name}")
            case {"class": str(name), "member": str(member)}:
                if member in (members := getattr(self._classes[name], "__members__", {})):
                    return members[member]
            case {"class": str(name), "items": list(items)}:
                return reflection.build(self._classes[name], (), [self._load_object(item) for item in items])
            case {"class": str(name), "fields": dict(fields)}:
                declared = reflection.declared(self._classes[name])
                if declared and tuple(fields) != declared:
                    raise ValueError(f"{name} has the fields {', '.join(declared)}, not {', '.join(fields)}")
                values = [self._load_object(value) for value in fields.values()]
                return reflection.build(self._classes[name], list(fields), values)
        raise ValueError(f"expected a local term or type, but found {str(data)[:80]}")

    @cached_property
    def _classes(self) -> dict[str, type]:
        """The classes of the language's terms and types, and the others that their modules define."""
        known = anatomy(self.lang)
        seen = {type(place.content) for x in (*known.roots, *known.seen_types) for place in known.inside(x)}
        modules = {cls.__module__ for cls in seen} - sys.stdlib_module_names
        siblings = [x for module in modules & sys.modules.keys() for x in vars(sys.modules[module]).values()]
        own = [x for x in siblings if isinstance(x, type) and x.__module__ in modules]
        return {cls.__qualname__: cls for cls in (*own, *seen)} | CONTAINERS

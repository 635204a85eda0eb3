"""Cases as JSON and back. Reading builds data, and imports and evaluates nothing.

A term is stored as text when the language reads that text back exactly, and as a tree otherwise.
"""

from contextlib import suppress

from ..calculus import Variant, ctrl
from ..calculus.machinery.forms import GLOBAL, Form, is_new, malformed
from ..calculus.machinery.guard import Guarded
from ..calculus.machinery.sorts import CHOR, CONTROL, EXPR, LOC, LOCAL_TYPE, SIDE, TYPE, Sort, Value, sorts_of
from ..calculus.machinery.variants import forms_by_name
from ..runtime.errors import InputError, LanguageFault
from ..runtime.identity import exact
from ..syntax.parser import Reader
from ..syntax.printer import Printer, free_names
from ..syntax.source import Source
from .cases import NUMBERS, Case, narrowed
from .local_objects import MOST_FREE, LocalObjects


class Storage:
    def __init__(self, lang: Guarded, variant: Variant | None = None) -> None:
        self.lang = lang
        self.variant = variant
        self._objects = LocalObjects(lang)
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
                if exact(self._parse(sort, text)) == exact(x):
                    return text
        if isinstance(x, Form):
            return [type(x).__name__, *(self._dump(inner, getattr(x, name)) for name, inner in x.SORTS.items())]
        return {"data": self._objects.dump(sort, x)}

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
                return self._objects.load(sort, data)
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

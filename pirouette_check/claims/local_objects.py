"""A language's terms and types as JSON and back, with nothing lost. They are saved as the user's own classes."""

import dataclasses
from contextlib import suppress
from decimal import Decimal
from enum import Enum
from math import isfinite
from typing import cast

from ..calculus.machinery.guard import Guarded
from ..calculus.machinery.sorts import EXPR, Sort
from ..languages.interpreters.judgments import Interpreter
from ..languages.interpreters.syntax import NotATerm, free_names
from ..languages.specimens import grammar
from ..runtime import reflection
from ..runtime.copies import Copy
from ..runtime.errors import InputError

MOST_FREE = 100  # free variables of one kind in a stored term
CONTAINERS = {cls.__name__: cls for cls in (tuple, *reflection.COLLECTIONS)}
NUMBERS = {cls.__name__: cls for cls in (float, complex, Decimal)}  # that JSON may have no way to write


class LocalObjects:
    def __init__(self, lang: Guarded) -> None:
        self.lang = lang
        self.syntax = lang.raw.syntax if isinstance(lang.raw, Interpreter) else None

    def dump(self, sort: Sort, x: object) -> object:
        if self.syntax:
            x = self.syntax.theirs(cast("Copy", x)) if sort == EXPR else self.syntax.copier.instance(x)
        return self._dump(x)

    def load(self, sort: Sort, data: object) -> object:
        """Raises ValueError."""
        try:
            x = self._load(data)
            if self.syntax:
                return self.syntax.ours(x, free_names(MOST_FREE)) if sort == EXPR else self.syntax.copier.type(x)
            hash(x)
        except (ValueError, InputError):
            raise
        except NotATerm as what:
            raise ValueError(f"it has {what}") from None
        except Exception as error:  # from the user's constructors
            raise ValueError(f"{type(error).__name__}: {error}") from None
        return x

    def _dump(self, x: object) -> object:
        if isinstance(x, Enum):
            return {"class": type(x).__qualname__, "member": x.name}
        if isinstance(x, reflection.NAMED):
            return {"name": x.__qualname__}
        if isinstance(x, complex | Decimal) or (isinstance(x, float) and not isfinite(x)):
            return {"number": type(x).__name__, "text": str(x)}
        if isinstance(x, reflection.ATOMS):
            return {"bytes": x.hex()} if isinstance(x, bytes) else x
        parts = [self._dump(part) for part in reflection.parts(x)]
        if isinstance(x, (tuple, *reflection.COLLECTIONS)):
            return {"class": type(x).__qualname__, "items": parts}
        return {"class": type(x).__qualname__, "fields": dict(zip(reflection.field_names(x), parts, strict=False))}

    def _named(self, name: str) -> object:
        """Only what the language already has. Nothing is imported."""
        if (found := CONTAINERS.get(name) or grammar(self.lang).named.get(name)) is None:
            raise ValueError(f"the language {self.lang.name} has no terms of class {name}")
        return found

    def _class(self, name: str) -> type:
        if not isinstance(cls := self._named(name), type):
            raise ValueError(f"{name} is no class")
        return cls

    def _load(self, data: object) -> object:
        if isinstance(data, reflection.ATOMS):
            return data
        match data:
            case {"bytes": str(digits)}:
                return bytes.fromhex(digits)
            case {"number": str(name), "text": str(text)} if name in NUMBERS:
                return NUMBERS[name](text)
            case {"name": str(name)}:
                return self._named(name)
            case {"class": str(name), "member": str(member)}:
                if member in (members := getattr(self._class(name), "__members__", {})):
                    return members[member]
            case {"class": str(name), "items": list(items)}:
                return reflection.build(self._class(name), (), [self._load(item) for item in items])
            case {"class": str(name), "fields": dict(fields)}:
                return self._instance(self._class(name), {field: self._load(x) for field, x in fields.items()})
        raise ValueError(f"expected a local term or type, but found {str(data)[:80]}")

    def _instance(self, cls: type, fields: dict[str, object]) -> object:
        declared = reflection.declared(cls)
        if declared and tuple(fields) != declared:
            raise ValueError(f"{cls.__qualname__} has the fields {', '.join(declared)}, not {', '.join(fields)}")
        x = reflection.build(cls, list(fields), list(fields.values()))
        for field in dataclasses.fields(cls) if dataclasses.is_dataclass(cls) else ():
            if not (field.init or "hash" in field.name):  # it was set later. A hash differs from process to process
                with suppress(AttributeError):
                    object.__setattr__(x, field.name, fields[field.name])
        return x

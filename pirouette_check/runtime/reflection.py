"""Taking apart local terms whose classes we have never seen, to print, store and edit them."""

import ast
import dataclasses
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from decimal import Decimal
from enum import Enum
from types import BuiltinFunctionType, FunctionType
from typing import TypeVar, cast

import attrs

from .caching import per_class
from .copies import Copy
from .trees import Tree

T = TypeVar("T")
NAMED = (type, FunctionType, BuiltinFunctionType)  # leaves such as the type `int`, or the operator `max`
ATOMS = (str, int, float, type(None), Enum, bytes, complex, Decimal, *NAMED)
COLLECTIONS = (list, set, frozenset, dict)
PartsOf = Callable[[object], tuple[object, ...]]


@per_class
def declared(cls: type) -> tuple[str, ...]:
    """The fields that a class declares, if it does."""
    if attrs.has(cls):
        return tuple(field.name for field in attrs.fields(cls) if field.init)
    if dataclasses.is_dataclass(cls):
        return tuple(field.name for field in dataclasses.fields(cls))
    if hasattr(cls, "model_fields"):  # pydantic's
        return tuple(cls.model_fields)
    if issubclass(cls, ast.AST):
        return cls._fields
    names: list[str] = []
    for base in reversed(cls.__mro__):
        slots = vars(base).get("__slots__", ())
        names += [slots] if isinstance(slots, str) else slots
    return tuple(name for name in names if not name.startswith("__"))


def field_names(x: object) -> tuple[str, ...]:
    return declared(x.__class__) or tuple(getattr(x, "__dict__", ()))


@per_class
def _parts_of(cls: type) -> PartsOf:
    if cls is Copy:
        return lambda x: cast("Copy", x).parts
    if issubclass(cls, ATOMS) or "__call__" in dir(cls):
        return lambda x: ()
    if issubclass(cls, frozenset | set):
        return lambda x: tuple(sorted(cast("frozenset[object]", x), key=render))
    if issubclass(cls, dict):
        return lambda x: tuple(cast("dict[object, object]", x).items())
    if issubclass(cls, Tree) and declared(cls) == cls.FIELDS:
        return cast("PartsOf", cls.VALUES)
    if issubclass(cls, tuple | list):
        return cast("PartsOf", tuple)
    names = declared(cls)
    return lambda x: tuple([getattr(x, name, None) for name in names or field_names(x)])


def parts(x: object) -> tuple[object, ...]:
    return _parts_of(x.__class__)(x)


@per_class
def _keywords(cls: type) -> tuple[str | None, ...] | None:
    """What the constructor calls each part, if it is known to take them. It then fills in any caches."""
    if attrs.has(cls):
        return tuple(field.alias for field in attrs.fields(cls) if field.init)
    if hasattr(cls, "model_fields"):
        return tuple(field.alias or name for name, field in cls.model_fields.items())
    if dataclasses.is_dataclass(cls) and cls.__init__.__code__.co_filename.startswith("<"):
        return tuple(field.name if field.init else None for field in dataclasses.fields(cls))
    return None


def build(cls: type, names: Sequence[str], values: Sequence[object]) -> object:
    """The instance of cls that has these parts."""
    if issubclass(cls, tuple):
        return tuple.__new__(cls, values)
    if issubclass(cls, COLLECTIONS):
        return cls(values)  # type: ignore[arg-type]
    if (keywords := _keywords(cls)) is not None:
        return cls(**{name: value for name, value in zip(keywords, values, strict=True) if name})
    x: object = ast.AST.__new__(cls) if issubclass(cls, ast.AST) else object.__new__(cls)
    for name, value in zip(names, values, strict=True):
        object.__setattr__(x, name, value)
    return x


def rebuilt(like: T, values: Iterable[object]) -> T:
    """Something of the same class, with these parts."""
    if isinstance(like, Copy):
        return cast("T", Copy(like.cls, values))
    return cast("T", build(type(like), field_names(like), list(values)))


def class_of(x: object) -> type:
    return x.cls if type(x) is Copy else type(x)


def tag(x: object) -> str | None:
    """The first item of a tuple like ("app", f, a)."""
    return x[0] if type(x) is tuple and x and isinstance(x[0], str) else None


def kind(x: object) -> Hashable:
    """What tells the forms of a language apart: the class, or the tag."""
    if type(x) is tuple and (name := tag(x)) is not None:
        return tuple, name
    return class_of(x)


def form(x: object) -> str:
    return tag(x) or class_of(x).__name__


def render(x: object, parts: PartsOf = parts) -> str:
    """Its `repr`, unless that is broken or shows an address."""
    if isinstance(x, NAMED):
        return x.__name__
    if not isinstance(x, ast.AST):  # whose own leaves out what is deep
        with suppress(Exception):
            if " object at 0x" not in (text := repr(x)) or isinstance(x, str):
                return text
    if isinstance(x, dict):
        return "{" + ", ".join(f"{render(key, parts)}: {render(value, parts)}" for key, value in x.items()) + "}"
    inner = ", ".join([render(part, parts) for part in parts(x)])
    return f"[{inner}]" if type(x) is list else f"({inner})" if type(x) is tuple else f"{type(x).__name__}({inner})"


def is_renaming(a: object, b: object) -> bool:
    """Whether a and b are alike but for their strings, as two α-variants with named variables are."""
    if isinstance(a, ATOMS) or isinstance(b, ATOMS):
        return a == b or (isinstance(a, str) and isinstance(b, str))
    return kind(a) == kind(b) and len(parts(a)) == len(parts(b)) and all(map(is_renaming, parts(a), parts(b)))


def bulk(x: object, known: dict[int, int]) -> int:
    """Roughly the work of walking x, found without walking a shared part twice."""
    if isinstance(x, int):
        return x.bit_length() // 64
    if isinstance(x, str | bytes):
        return len(x) // 64
    if isinstance(x, ATOMS):
        return 0
    if id(x) not in known:
        known[id(x)] = 1 + sum([bulk(part, known) for part in parts(x)])
    return known[id(x)]

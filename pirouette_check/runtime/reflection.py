"""Taking apart local terms whose classes we have never seen, to print, store and edit them."""

import dataclasses
from collections.abc import Callable, Sequence
from contextlib import suppress
from enum import Enum
from typing import cast

import attrs

from .caching import per_class
from .trees import Tree

ATOMS = (str, int, float, bytes, type(None), Enum)
Reader = Callable[[object], tuple[object, ...]]


@per_class
def declared(cls: type) -> tuple[str, ...]:
    """The fields that a class declares, if it does."""
    if attrs.has(cls):
        return tuple(field.name for field in attrs.fields(cls) if field.init)
    if dataclasses.is_dataclass(cls):
        return tuple(field.name for field in dataclasses.fields(cls))
    if hasattr(cls, "model_fields"):  # pydantic's
        return tuple(cls.model_fields)
    names: list[str] = []
    for base in reversed(cls.__mro__):
        slots = vars(base).get("__slots__", ())
        names += [slots] if isinstance(slots, str) else slots
    return tuple(name for name in names if not name.startswith("__"))


def field_names(x: object) -> tuple[str, ...]:
    return declared(x.__class__) or tuple(getattr(x, "__dict__", ()))


@per_class
def _reader(cls: type) -> Reader:
    if issubclass(cls, ATOMS) or "__call__" in dir(cls):
        return lambda x: ()
    if issubclass(cls, frozenset):
        return lambda x: tuple(sorted(cast("frozenset[object]", x), key=render))
    if issubclass(cls, Tree) and declared(cls) == cls.FIELDS:
        return cast("Reader", cls.VALUES)
    if issubclass(cls, tuple | list):
        return cast("Reader", tuple)
    return lambda x: tuple([getattr(x, name) for name in field_names(x)])


def parts(x: object) -> tuple[object, ...]:
    return _reader(x.__class__)(x)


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
    if cls in (list, frozenset):
        return cls(values)
    if (keywords := _keywords(cls)) is not None:
        return cls(**{name: value for name, value in zip(keywords, values, strict=True) if name})
    x: object = object.__new__(cls)
    for name, value in zip(names, values, strict=True):
        object.__setattr__(x, name, value)
    return x


def tag(x: object) -> str | None:
    """The first item of a tuple like ("app", f, a)."""
    return x[0] if type(x) is tuple and x and isinstance(x[0], str) else None


def kind(x: object) -> object:
    """What tells the forms of a language apart: the class, or the tag."""
    name = tag(x)
    return type(x) if name is None else (tuple, name)


def form(x: object) -> str:
    return tag(x) or type(x).__name__


def render(x: object) -> str:
    if isinstance(x, ATOMS) or x.__class__.__repr__ is not object.__repr__:
        with suppress(Exception):  # a user's own may be broken
            return repr(x)
    return f"{type(x).__name__}({', '.join(map(render, parts(x)))})"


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

"""Taking apart local terms whose classes we have never seen, to print, store and edit them."""

import dataclasses
from collections.abc import Callable, Iterator, Sequence
from enum import Enum
from typing import Any

import attrs

from .memo import per_class
from .trees import Tree

ATOMS = (str, int, float, bytes, type(None), Enum)
Path = tuple[int, ...]


@per_class
def declared(cls: type) -> tuple[str, ...]:
    if attrs.has(cls):
        return tuple(field.name for field in attrs.fields(cls) if field.init)
    if dataclasses.is_dataclass(cls):
        return tuple(field.name for field in dataclasses.fields(cls))
    slots = [vars(base).get("__slots__", ()) for base in reversed(cls.__mro__)]
    names = [name for group in slots for name in ([group] if isinstance(group, str) else group)]
    return tuple(name for name in names if not name.startswith("__"))


def field_names(x: Any) -> tuple[str, ...]:
    return declared(x.__class__) or tuple(getattr(x, "__dict__", ()))


@per_class
def _reader(cls: type) -> Callable[[Any], tuple[Any, ...]]:
    if issubclass(cls, ATOMS) or "__call__" in dir(cls):
        return lambda x: ()
    if issubclass(cls, frozenset):
        return lambda x: tuple(sorted(x, key=render))
    if issubclass(cls, Tree) and declared(cls) == cls.FIELDS:
        return cls.parts
    return tuple if issubclass(cls, tuple | list) else lambda x: tuple([getattr(x, n) for n in field_names(x)])


def parts(x: Any) -> tuple[Any, ...]:
    return _reader(x.__class__)(x)


@per_class
def _keywords(cls: type) -> tuple[str | None, ...] | None:
    """What the constructor calls each part, if it is known to take them. It then fills in any caches."""
    if attrs.has(cls):
        return tuple(field.alias for field in attrs.fields(cls) if field.init)
    if dataclasses.is_dataclass(cls) and cls.__init__.__code__.co_filename.startswith("<"):
        return tuple(field.name if field.init else None for field in dataclasses.fields(cls))
    return None


def build(cls: type, names: Sequence[str], values: Sequence[Any]) -> Any:
    """The instance of cls that has these parts."""
    if issubclass(cls, tuple):
        return tuple.__new__(cls, values)
    if cls in (list, frozenset):
        return cls(values)
    if (keywords := _keywords(cls)) is not None:
        return cls(**{name: value for name, value in zip(keywords, values, strict=True) if name})
    x: Any = object.__new__(cls)
    for name, value in zip(names, values, strict=True):
        object.__setattr__(x, name, value)
    return x


def kind(x: Any) -> object:
    """What tells the forms of a language apart: the class, and the tag of a tuple like ("app", f, a)."""
    return (tuple, x[0]) if type(x) is tuple and x and isinstance(x[0], str) else type(x)


def form(x: Any) -> str:
    return found.__name__ if isinstance(found := kind(x), type) else str(x[0])


def render(x: Any) -> str:
    if isinstance(x, ATOMS) or x.__class__.__repr__ is not object.__repr__:
        return repr(x)
    return f"{type(x).__name__}({', '.join(map(render, parts(x)))})"


def replaced(x: Any, path: Path, new: Any) -> Any:
    if not path:
        return new
    values = list(parts(x))
    values[path[0]] = replaced(values[path[0]], path[1:], new)
    return build(type(x), field_names(x), values)


def positions(x: Any) -> Iterator[tuple[Path, Any]]:
    """x and everything inside it."""
    pending: list[tuple[Path, Any]] = [((), x)]
    while pending:
        yield (found := pending.pop())
        pending += reversed([((*found[0], i), part) for i, part in enumerate(parts(found[1]))])


def is_renaming(a: Any, b: Any) -> bool:
    """Whether a and b are alike but for their strings, as two α-variants with named variables are."""
    if isinstance(a, ATOMS) or isinstance(b, ATOMS):
        return bool(a == b) or (isinstance(a, str) and isinstance(b, str))
    return kind(a) == kind(b) and len(parts(a)) == len(parts(b)) and all(map(is_renaming, parts(a), parts(b)))


def weight(x: Any, known: dict[int, int]) -> int:
    """Roughly the work of walking x, found without walking a shared part twice."""
    if isinstance(x, ATOMS):
        return (x.bit_length() if isinstance(x, int) else len(x) if isinstance(x, str | bytes) else 0) // 64
    if id(x) not in known:
        known[id(x)] = 1 + sum([weight(part, known) for part in parts(x)])
    return known[id(x)]

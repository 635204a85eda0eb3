"""Taking apart local terms whose classes we have never seen, to print, store and shrink them."""

import dataclasses
from collections.abc import Callable, Iterator, Sequence
from enum import Enum
from functools import cache, partial
from typing import Any

import attrs

ATOMS = (str, int, float, bytes, type(None), Enum)


@cache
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


def parts(x: Any) -> tuple[Any, ...]:
    if isinstance(x, ATOMS) or callable(x):
        return ()
    if isinstance(x, frozenset):
        return tuple(sorted(x, key=render))
    return tuple(x) if isinstance(x, tuple | list) else tuple([getattr(x, name) for name in field_names(x)])


def build(cls: type, names: Sequence[str], values: Sequence[Any]) -> Any:
    """The instance of cls that has these parts."""
    if issubclass(cls, tuple):
        return tuple.__new__(cls, values)
    if cls in (list, frozenset):
        return cls(values)
    if attrs.has(cls):  # its constructor fills in caches
        aliases = [field.alias for field in attrs.fields(cls) if field.init]
        return cls(**dict(zip(aliases, values, strict=True)))
    x: Any = object.__new__(cls)
    for name, value in zip(names, values, strict=True):
        object.__setattr__(x, name, value)
    return x


def kind(x: Any) -> object:
    """What tells the forms of a language apart: the class, and the tag of a tuple like ("app", f, a)."""
    return (tuple, x[0]) if type(x) is tuple and x and isinstance(x[0], str) else type(x)


def render(x: Any) -> str:
    if isinstance(x, ATOMS) or x.__class__.__repr__ is not object.__repr__:
        return repr(x)
    return f"{type(x).__name__}({', '.join(map(render, parts(x)))})"


def _replaced(x: Any, path: tuple[int, ...], new: Any) -> Any:
    if not path:
        return new
    values = list(parts(x))
    values[path[0]] = _replaced(values[path[0]], path[1:], new)
    return build(type(x), field_names(x), values)


def positions(x: Any) -> Iterator[tuple[Any, Callable[[Any], Any]]]:
    """x and everything inside it, each with the function that puts something else in its place."""
    pending: list[tuple[Any, tuple[int, ...]]] = [(x, ())]
    while pending:
        inner, path = pending.pop()
        yield inner, partial(_replaced, x, path)
        pending += reversed([(part, (*path, i)) for i, part in enumerate(parts(inner))])


def weight(x: Any, known: dict[int, int]) -> int:
    """Roughly the work of walking x, found without walking a shared part twice."""
    if isinstance(x, ATOMS):
        return (x.bit_length() if isinstance(x, int) else len(x) if isinstance(x, str | bytes) else 0) // 64
    if id(x) not in known:
        known[id(x)] = 1 + sum([weight(part, known) for part in parts(x)])
    return known[id(x)]

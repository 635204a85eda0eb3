"""The way to a part of something: of a form, of a system, or of a user's local term."""

from typing import Any, TypeVar, cast

from . import reflection
from .trees import Tree

T = TypeVar("T")
Key = str | int  # the name of a field or of an entry, or the position of a part of a local term
Route = tuple[Key, ...]


def part(whole: object, key: Key) -> Any:
    if isinstance(key, int):
        return reflection.parts(whole)[key]
    return whole[key] if isinstance(whole, dict) else getattr(whole, key)


def _with_part(whole: object, key: Key, new: object) -> object:
    if isinstance(key, int):
        parts = list(reflection.parts(whole))
        parts[key] = new
        return reflection.rebuilt(whole, parts)
    if isinstance(whole, dict):
        return type(whole)({**whole, key: new})
    return cast("Tree", whole).but(**{key: new})


def at(whole: object, route: Route) -> Any:
    for key in route:
        whole = part(whole, key)
    return whole


def replaced(whole: T, route: Route, new: object) -> T:
    if route:
        new = _with_part(whole, route[0], replaced(part(whole, route[0]), route[1:], new))
    return cast("T", new)


def is_within(route: Route, outer: Route) -> bool:
    return route[: len(outer)] == outer

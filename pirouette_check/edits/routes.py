"""The one way to walk a term and to replace a part of it. It serves forms, systems and a user's local terms alike."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeVar, cast

from ..calculus.binding import Term
from ..runtime import reflection
from ..runtime.trees import Tree

T = TypeVar("T")
AnyTerm = TypeVar("AnyTerm", bound=Term)
Key = str | int  # the name of a field or of an entry, or the position of a part of a local term
Route = tuple[Key, ...]
Edit = Callable[[Term], Term | None]  # gives None where it does not apply


def part(whole: object, key: Key) -> Any:
    if isinstance(key, int):
        return reflection.parts(whole)[key]
    return whole[key] if isinstance(whole, dict) else getattr(whole, key)


def _with_part(whole: object, key: Key, new: object) -> object:
    if isinstance(key, int):
        parts = list(reflection.parts(whole))
        parts[key] = new
        return reflection.build(type(whole), reflection.field_names(whole), parts)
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


def walk(whole: T, children: Callable[[T], Iterator[tuple[Key, T]]], route: Route = ()) -> Iterator[tuple[Route, T]]:
    """The whole and everything in it, parents first."""
    pending = [(route, whole)]
    while pending:
        route, node = pending.pop()
        yield route, node
        pending += reversed([((*route, key), child) for key, child in children(node)])


def subterms(t: Term) -> Iterator[tuple[Route, Term]]:
    return walk(t, lambda node: ((name, getattr(node, name)) for name in node.BINDS))


def subterm_at(t: Term, route: Route) -> Term | None:
    """None if t has no such subterm."""
    for name in route:
        if name not in t.BINDS:
            return None
        t = part(t, name)
    return t


def edited_at(t: AnyTerm, route: Route, edit: Edit) -> AnyTerm:
    """t is unchanged if it has no such subterm, or if the edit does not apply there."""
    old = subterm_at(t, route)
    new = old and edit(old)
    return replaced(t, route, new) if new else t


def within(t: AnyTerm, f: Callable[[AnyTerm], Term]) -> AnyTerm:
    """t, with f applied to each subterm of its root."""
    return t.but(**{name: f(getattr(t, name)) for name in t.BINDS}) if t.BINDS else t


def rewritten(t: AnyTerm, edit: Edit) -> AnyTerm:
    """t, with every outermost node that the edit applies to replaced."""
    return cast("AnyTerm | None", edit(t)) or within(t, lambda sub: rewritten(sub, edit))


Terms = Mapping[str, Term]  # several that are edited together, such as a pair or a system

"""Giving names to the variables of our copy of a term, and taking them away."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from itertools import chain, count
from operator import is_
from typing import Literal, cast

from ...calculus.binding import indices
from ...runtime.copies import Copy
from ...runtime.routes import Route, at, replaced
from .binders import NAMELESS, Binders

# Each binder gets a name of its own; or the first name that captures nothing; or the nearest such name in scope.
Style = Literal["apart", "first", "nearest"]
Make = Callable[[type, list[object]], object]  # a node, of its class and its parts
REUSING: tuple[Style, ...] = ("first", "nearest")


def constants(binders: Binders, x: object) -> set[str]:
    """The names that are neither bound nor in the context."""
    if type(x) is not Copy:
        return set()
    if x.cls is binders.variable:
        return {name} if type(name := x.parts[binders.index]) is str and name != NAMELESS else set()
    return set().union(*[constants(binders, part) for part in x.parts if type(part) is Copy])


def named(binders: Binders, e: Copy, free: Sequence[str], style: Style = "apart", make: Make = Copy) -> object:
    """e with names, where free variable n is called free[n]. `make` builds each node.

    λ. λ. 0  becomes  λx0. λx1. x1,  or if names are reused,  λx0. λx0. x0
    """
    naming = _Naming(binders, free, style, make)
    x = naming.within(e, tuple(free))
    # Few terms have a constant, so we look for them only on the way, and then start again.
    return _Naming(binders, free, style, make, naming.constants).within(e, tuple(free)) if naming.constants else x


class _Naming:
    def __init__(self, binders: Binders, free: Sequence[str], style: Style, make: Make, taken: Collection[str] = ()):
        self.binders = binders
        self.free = free
        self.style = style
        self.make = make
        self.constants = set(taken)
        self._count = 0  # of the names that were tried, where all are apart

    def within(self, x: Copy, scope: tuple[str, ...]) -> object:
        binders = self.binders
        if x.cls is binders.variable:
            if type(n := x.parts[binders.index]) is int:
                x = binders.var(scope[n])
            elif n != NAMELESS:
                self.constants.add(cast("str", n))
        elif x.cls in binders.scopes:
            return self._binder(x, scope)
        return self.make(x.cls, [self.within(part, scope) if type(part) is Copy else part for part in x.parts])

    def _binder(self, x: Copy, scope: tuple[str, ...]) -> object:
        routes = self.binders.routes(x)
        names: dict[Route, str] = {}
        for route in chain(*routes):
            if route not in names:
                names[route] = self._new() if self.style == "apart" else self._reused(x, route, scope, names.values())
        parts = []
        for part, bound in zip(_with_names(x, names), routes, strict=True):
            inner = (*[names[route] for route in reversed(bound)], *scope) if bound else scope
            parts.append(self.within(part, inner) if type(part) is Copy else part)
        return self.make(x.cls, parts)

    def _new(self) -> str:
        name = f"x{self._count}"
        self._count += 1
        return self._new() if name in self.free or name in self.constants else name

    def _reused(self, x: Copy, route: Route, scope: tuple[str, ...], beside: Iterable[str]) -> str:
        taken = {*self.constants, *beside}
        for part, bound in zip(x.parts, self.binders.routes(x), strict=True):
            if route in bound:
                taken.update([scope[n] for n in indices(self.binders.free(part) >> len(bound))])
        candidates = chain(self.free if self.style == "first" else scope, map("x{}".format, count()))
        return next(name for name in candidates if name not in taken)


def _with_names(x: Copy, names: Mapping[Route, str]) -> list[object]:
    """Its parts."""
    parts = list(x.parts)
    for (field, *rest), name in names.items():
        parts[cast("int", field)] = replaced(parts[cast("int", field)], tuple(rest), name)
    return parts


def nameless(binders: Binders, e: Copy, meaning: Callable[[str], Copy | None]) -> Copy:
    """e with indices. A free name gives way to its meaning, or else stays as a constant."""

    def within(x: Copy, scope: tuple[str, ...]) -> Copy:
        if x.cls is binders.variable:
            name = cast("str | int", x.parts[binders.index])
            if isinstance(name, int) or name == NAMELESS:
                return binders.var(name)
            if name in scope:
                return binders.var(scope.index(name))
            found = meaning(name)
            return binders.substitute(found, lambda n: binders.var(n + len(scope))) if found else binders.var(name)
        if x.cls not in binders.scopes:
            parts = [within(part, scope) if type(part) is Copy else part for part in x.parts]
            return x if all(map(is_, parts, x.parts)) else Copy(x.cls, parts)
        routes = binders.routes(x)
        scopes = [(*[at(x, route) for route in reversed(bound)], *scope) for bound in routes]
        inner = zip(_with_names(x, dict.fromkeys(chain(*routes), NAMELESS)), scopes, strict=True)
        return Copy(x.cls, [within(part, names) if type(part) is Copy else part for part, names in inner])

    return within(e, ())

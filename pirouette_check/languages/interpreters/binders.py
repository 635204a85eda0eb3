"""What each node binds, and the free variables and substitution that follow. Our copy has de Bruijn indices."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple, cast

from ...runtime.copies import Copy
from ...runtime.routes import Route
from ..grammar import Grammar, Slot

NAMELESS = ""  # what our copy has in the place of a binder's name


class NameMap(dict[str, object]):
    """In our copy, a dictionary whose keys are the names of binders. Its order counts."""


class Names(NamedTuple):
    """Where a node keeps some names: within this field, and in these slots."""

    field: int
    slots: frozenset[Slot]


class Count(NamedTuple):
    """With indices: so many variables, or as many as this field says or has items."""

    fixed: int = 0
    field: int | None = None


Scopes = Mapping[type, Mapping[int, list[Names] | Count]]  # for each class that binds, and each field in which it does


class Binders:
    def __init__(self, grammar: Grammar, variable: Copy, index: int, scopes: Scopes) -> None:
        """`variable` is a template, and `index` the position of its name or index."""
        self.grammar = grammar
        self.variable = variable.cls
        self.index = index
        self.scopes = scopes
        self._template = variable
        self._variables: dict[int | str, Copy] = {}

    def var(self, n: int | str) -> Copy:
        """One that keeps its name is a constant, such as a built-in function."""
        if n not in self._variables:
            parts = self._template.parts
            self._variables[n] = Copy(self.variable, (*parts[: self.index], n, *parts[self.index + 1 :]))
        return self._variables[n]

    def places(self, x: object, route: Route, slot: Slot) -> Iterator[tuple[Route, Slot, object]]:
        """x and all within it, down to the next term or type."""
        yield route, slot, x
        if type(x) is Copy and x.cls not in self.grammar.term_kinds and not self.grammar.is_type(x):
            for i, inner, part in self.grammar.fields(x, slot):
                yield from self.places(part, (*route, i), inner)

    def routes(self, node: Copy) -> list[list[Route]]:
        """For each field, those of the names that are bound in it, the outermost first."""
        if node.routes is None:
            node.routes = [self._routes(node, i) if i in self.scopes[node.cls] else [] for i in range(len(node.parts))]
        return node.routes

    def _routes(self, node: Copy, field: int) -> list[Route]:
        """A name may be written as a variable."""
        return [
            route if type(x) is str else (*route, self.index)
            for names in cast("list[Names]", self.scopes[node.cls][field])
            for route, slot, x in self.places(node.parts[names.field], (names.field,), (node.cls, names.field))
            if slot in names.slots and (type(x) is str or (type(x) is Copy and x.cls is self.variable))
        ]

    def _depth(self, node: Copy, field: int) -> int:
        match self.scopes[node.cls].get(field):
            case Count(fixed, None):
                return fixed
            case Count(_, int(i)):
                counted = node.parts[i]
                return len(counted.parts) if isinstance(counted, Copy) else max(0, cast("int", counted))
            case list():
                return len(self.routes(node)[field])
        return 0

    def depths(self, node: Copy) -> tuple[int, ...]:
        if node.depths is None:
            fields = range(len(node.parts))
            node.depths = (
                tuple([self._depth(node, i) for i in fields]) if node.cls in self.scopes else (0,) * len(fields)
            )
        return node.depths

    def free(self, x: object) -> int:
        """FV as a bit mask."""
        if type(x) is not Copy:
            return 0
        if x.free is None:
            if x.cls is self.variable:
                n = x.parts[self.index]
                x.free = 1 << n if type(n) is int and n >= 0 else 0
            else:
                mask = 0
                for i, part in enumerate(x.parts):
                    if type(part) is Copy and (inner := self.free(part)):
                        mask |= inner >> self.depths(x)[i] if x.cls in self.scopes else inner
                x.free = mask
        return x.free

    def substitute(self, e: Copy, σ: Callable[[int], Copy], depth: int = 0) -> Copy:
        if not self.free(e) >> depth:
            return e
        if e.cls is self.variable:
            new = σ(cast("int", e.parts[self.index]) - depth)
            return self.substitute(new, lambda n: self.var(n + depth)) if depth else new
        if e.cls not in self.scopes:
            return Copy(e.cls, [self.substitute(x, σ, depth) if type(x) is Copy else x for x in e.parts])
        inner = zip(e.parts, self.depths(e), strict=True)
        return Copy(e.cls, [self.substitute(x, σ, depth + more) if type(x) is Copy else x for x, more in inner])

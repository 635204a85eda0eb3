"""Smaller local terms and types, found by taking them apart and with no help from the language."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from ..calculus.language import Expr, LocalType
from ..calculus.machinery.guard import Guarded
from ..languages.anatomy import anatomy
from ..rewriting.local_types import REFUSALS, Move, occurrences, retyped, with_part
from ..runtime import reflection
from ..runtime.routes import Route


class LocalCuts:
    def __init__(self, lang: Guarded) -> None:
        self.lang = lang
        self.anatomy = anatomy(lang)
        inhabited = self.anatomy.types
        smallest_seen = sorted(self.anatomy.seen_types, key=self.anatomy.type_size)  # Top may have no term of its own
        self.simple_types = list(dict.fromkeys([*inhabited[:3], *smallest_seen[:4]]))
        self.simplest = list(
            dict.fromkeys([lang.true, lang.false, lang.var(0), *map(self.anatomy.least, inhabited[:4])])
        )

    def smaller_types(self, t: LocalType) -> list[LocalType]:
        """The simplest types, the parts of t, and t with one part made simple."""
        inner = [place for place in self.anatomy.inside(t) if place.route and self.anatomy.is_type(place.content)]
        found = [*self.simple_types, *(place.content for place in inner)]
        with suppress(*REFUSALS):
            found += [with_part(t, place.route, simple) for place in inner[:12] for simple in self.simple_types[:2]]
        with suppress(*REFUSALS):
            found += self._shortened(t)
        return [u for u in dict.fromkeys(found) if u != t and self.anatomy.type_size(u) <= self.anatomy.type_size(t)]

    def _shortened(self, x: object) -> Iterator[object]:
        """x, with one item of one sequence dropped."""
        for place, first in self.anatomy.sequences(x):
            items = reflection.parts(place.content)
            for i in range(first, len(items)):
                yield with_part(x, place.route, type(place.content)([*items[:i], *items[i + 1 :]]))

    def smaller(self, e: Expr) -> Iterator[Expr]:
        yield from self.simplest
        places = self.anatomy.subterms(e)[:80]
        yield from (place.content for place in places[1:])
        for place in places:
            with suppress(*REFUSALS):
                yield from [with_part(e, place.route, new) for new in self._in_place_of(place.content)]
        with suppress(*REFUSALS):
            yield from self._shortened(e)
        with suppress(*REFUSALS):
            yield from self._with_smaller_types(e)

    def _with_smaller_types(self, e: Expr) -> Iterator[Expr]:
        for t, found in occurrences(self.anatomy, e).items():
            written = [occurrence for occurrence in found if not occurrence.is_term]
            groups = [found, written, *([occurrence] for occurrence in found)] if len(found) > 1 else [found]
            for new in self.smaller_types(t):
                for group in groups:
                    with suppress(*REFUSALS):
                        term = self.anatomy.least(new) if any(occurrence.is_term for occurrence in group) else None
                        yield retyped(self.anatomy, e, [Move(occurrence, new, term) for occurrence in group])

    def together(self, terms: list[Expr]) -> Iterator[Callable[[Expr], Expr]]:
        """Edits for several terms that must stay alike: each gives way to a subterm, or a shared part does."""

        def subterm(route: Route, e: Expr) -> Expr:
            return next((place.content for place in self.anatomy.subterms(e) if place.route == route), e)

        def exchanged(old: Expr, new: Expr, e: Expr) -> Expr:
            with suppress(*REFUSALS):
                for route in [place.route for place in self.anatomy.subterms(e) if place.content == old]:
                    e = with_part(e, route, new)
            return e

        places = [place for e in terms for place in self.anatomy.subterms(e)]
        for route, count in Counter(place.route for place in places if place.route).items():
            if count > 1:
                yield partial(subterm, route)
        for old, count in Counter(place.content for place in places).items():
            if count > 1:
                yield from (partial(exchanged, old, new) for new in self._in_place_of(old)[:6] if new != old)

    def _in_place_of(self, e: Expr) -> list[Expr]:
        inner = [place.content for place in self.anatomy.subterms(e)[1:20]]
        found = [*self.simplest[:2], *inner, *self.simplest[2:]]
        with suppress(*REFUSALS):
            same_type = self.anatomy.closed.get(self.lang.type_of((), e), [])
            unevaluated = [other for other in same_type if not self.lang.is_value(other)]
            found = [*same_type[:1], *unevaluated[:1], *found, *self.lang.steps(e)]
        return found

"""Smaller local terms and types, found by taking them apart and with no help from the language."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from ..calculus.language import Expr, LocalType
from ..calculus.machinery.guard import Guarded
from ..languages.specimens import grammar, specimens
from ..rewriting.local_types import REFUSALS, Move, occurrences, retyped, with_part
from ..runtime import reflection
from ..runtime.routes import Route


class LocalCuts:
    def __init__(self, lang: Guarded) -> None:
        self.lang = lang
        self.grammar = grammar(lang)
        self.specimens = specimens(lang)
        inhabited = self.specimens.types
        smallest_seen = sorted(self.specimens.seen_types, key=self.grammar.type_size)  # Top may have no term of its own
        self.simple_types = list(dict.fromkeys([*inhabited[:3], *smallest_seen[:4]]))
        self.simplest = list(
            dict.fromkeys([lang.true, lang.false, lang.var(0), *map(self.specimens.least, inhabited[:4])])
        )

    def smaller_types(self, t: LocalType) -> list[LocalType]:
        """The simplest types, the parts of t, and t with one part made simple."""
        inner = [place for place in self.grammar.inside(t) if place.route and self.grammar.is_type(place.content)]
        found = [*self.simple_types, *(place.content for place in inner)]
        with suppress(*REFUSALS):
            found += [with_part(t, place.route, simple) for place in inner[:12] for simple in self.simple_types[:2]]
        with suppress(*REFUSALS):
            found += self._shortened(t)
        return [u for u in dict.fromkeys(found) if u != t and self.grammar.type_size(u) <= self.grammar.type_size(t)]

    def _shortened(self, x: object) -> Iterator[object]:
        """x, with one item of one sequence dropped."""
        for place, first in self.grammar.sequences(x):
            items = reflection.parts(place.content)
            for i in range(first, len(items)):
                yield with_part(x, place.route, reflection.rebuilt(place.content, [*items[:i], *items[i + 1 :]]))

    def smaller(self, e: Expr) -> Iterator[Expr]:
        yield from self.simplest
        places = self.grammar.subterms(e)[:80]
        yield from (place.content for place in places[1:])
        for place in places:
            with suppress(*REFUSALS):
                yield from [with_part(e, place.route, new) for new in self._in_place_of(place.content)]
        with suppress(*REFUSALS):
            yield from self._shortened(e)
        with suppress(*REFUSALS):
            yield from self._with_smaller_types(e)
        with suppress(*REFUSALS):
            yield from self._with_smaller_numbers(e)

    def _with_smaller_numbers(self, e: Expr) -> Iterator[Expr]:
        for route, slot, n in self.grammar.inside(e):
            if type(n) is int and int in self.grammar.sort(slot).any_of and self.grammar.is_declared:
                yield from (with_part(e, route, smaller) for smaller in (0, 1, -1) if abs(smaller) < abs(n))

    def _with_smaller_types(self, e: Expr) -> Iterator[Expr]:
        for t, found in occurrences(self.lang, e).items():
            written = [occurrence for occurrence in found if not occurrence.is_term]
            groups = [found, written, *([occurrence] for occurrence in found)] if len(found) > 1 else [found]
            for new in self.smaller_types(t):
                for group in groups:
                    with suppress(*REFUSALS):
                        term = self.specimens.least(new) if any(occurrence.is_term for occurrence in group) else None
                        yield retyped(self.lang, e, [Move(occurrence, new, term) for occurrence in group])

    def together(self, terms: list[Expr]) -> Iterator[Callable[[Expr], Expr]]:
        """Edits for several terms that must stay alike: each gives way to a subterm, or a shared part does."""

        def subterm(route: Route, e: Expr) -> Expr:
            return next((place.content for place in self.grammar.subterms(e) if place.route == route), e)

        def exchanged(old: Expr, new: Expr, e: Expr) -> Expr:
            with suppress(*REFUSALS):
                for route in [place.route for place in self.grammar.subterms(e) if place.content == old]:
                    e = with_part(e, route, new)
            return e

        places = [place for e in terms for place in self.grammar.subterms(e)]
        for route, count in Counter(place.route for place in places if place.route).items():
            if count > 1:
                yield partial(subterm, route)
        for old, count in Counter(place.content for place in places).items():
            if count > 1:
                yield from (partial(exchanged, old, new) for new in self._in_place_of(old)[:6] if new != old)

    def _in_place_of(self, e: Expr) -> list[Expr]:
        inner = [place.content for place in self.grammar.subterms(e)[1:20]]
        found = [*self.simplest[:2], *inner, *self.simplest[2:]]
        with suppress(*REFUSALS):
            same_type = self.specimens.closed.get(self.lang.type_of((), e), [])
            unevaluated = [other for other in same_type if not self.lang.is_value(other)]
            found = [*same_type[:1], *unevaluated[:1], *found, *self.lang.steps(e)]
        return found

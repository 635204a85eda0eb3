"""Smaller local terms, found by taking them apart and with no help from the language."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache, partial

from ..calculus.guard import Guarded
from ..calculus.language import Expr
from ..runtime import reflection
from .anatomy import anatomy, inside
from .cuts import occurrences, retyped


class LocalShrinker:
    def __init__(self, lang: Guarded) -> None:
        self.lang, self.body = lang, anatomy(lang)
        types = self.body.types
        self.simple_types = types[:3]
        self.simplest = list(dict.fromkeys([lang.true, lang.false, lang.var(0), *map(self.body.least, types[:4])]))
        self.cost = lru_cache(maxsize=None)(self._cost)

    def _cost(self, e: Expr) -> tuple[int, int, int]:
        """Its nodes, the size of its annotations, and how far its leaves are from the simplest."""
        terms, annotations = self.body.places(e)
        rank = sum(self.simplest.index(p.content) if p.content in self.simplest else 9 for p in terms)
        return len(terms), sum(len(list(inside(p.content))) for p in annotations), rank

    def smaller(self, e: Expr) -> Iterator[Expr]:
        yield from self.simplest
        places = self.body.subterms(e)[:60]
        yield from (place.content for place in places[1:])
        for place in places:
            with suppress(Exception):  # a constructor may refuse a part, and the language a term
                yield from [reflection.replaced(e, place.path, new) for new in self._for(place.content)]
        with suppress(Exception):
            for t, found in occurrences(self.body, e).items():
                parts = [p.content for p in inside(t) if p.path and p.content in self.body.closed]
                for new in dict.fromkeys([*self.simple_types, *parts]):
                    for some in [found, *([one] for one in found if len(found) > 1)]:
                        with suppress(Exception):
                            yield retyped(self.body, e, [(*one, new, self.body.least(new)) for one in some])

    def together(self, terms: list[Expr]) -> Iterator[Callable[[Expr], Expr]]:
        """Edits for several terms that must stay alike: each gives way to a subterm, or a shared part does."""

        def part(path: reflection.Path, e: Expr) -> Expr:
            return next((place.content for place in self.body.subterms(e) if place.path == path), e)

        def exchanged(old: Expr, new: Expr, e: Expr) -> Expr:
            with suppress(Exception):
                for path in [place.path for place in self.body.subterms(e) if place.content == old]:
                    e = reflection.replaced(e, path, new)
            return e

        places = [place for e in terms for place in self.body.subterms(e)]
        for path, count in Counter(place.path for place in places if place.path).items():
            yield from [partial(part, path)] * (count > 1)
        for old, count in Counter(place.content for place in places).items():
            yield from (partial(exchanged, old, new) for new in self._for(old)[:6] if count > 1 and new != old)

    def _for(self, e: Expr) -> list[Expr]:
        found = [*self.simplest[:2], *(place.content for place in self.body.subterms(e)[1:20]), *self.simplest[2:]]
        with suppress(Exception):
            like = self.body.closed.get(self.lang.type_of((), e), [])
            found = [*like[:1], *[x for x in like if not self.lang.is_value(x)][:1], *found, *self.lang.steps(e)]
        return found

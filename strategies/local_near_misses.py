"""Near misses of a language's own terms. There is no reference, so its `type_of` says which to keep.

A lenient rule shows when two types that should be equal are not. So a small term has every occurrence of one
of its types moved to another, but for one occurrence that gets a neighbour of that. An edit that is accepted
all the same is then put to use: its variables are brought into play, and a redex takes it apart.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from itertools import combinations, islice, product
from typing import Any, TypeVar

from pirouette_check.calculus.guard import Guarded
from pirouette_check.calculus.language import Choices, Expr, LocalType
from pirouette_check.edits.anatomy import Anatomy, Place, anatomy, shape
from pirouette_check.edits.cuts import occurrences, retyped
from pirouette_check.languages.sampling import sampler
from pirouette_check.runtime import reflection

from . import weights as w

LARGEST = 10  # nodes of a term that is worth editing
VARIABLES = 2  # that one form may bind
T = TypeVar("T")


def _difference(a: LocalType, b: LocalType) -> tuple[object, ...] | None:
    """The constructors and components that lead to the one place where two types differ."""
    first, second = reflection.parts(a), reflection.parts(b)
    if shape(a) != shape(b) or len(first) != len(second):
        return ()
    unequal = [i for i, (x, y) in enumerate(zip(first, second, strict=True)) if x != y]
    if len(unequal) != 1 or (inner := _difference(first[unequal[0]], second[unequal[0]])) is None:
        return None
    return (shape(a), unequal[0], *inner)


@cache
def neighbours(lang: Guarded) -> list[list[tuple[LocalType, LocalType]]]:
    """Pairs of inhabited types, grouped by the component that differs. A shallow group comes several times."""
    types = anatomy(lang).types[:120]
    groups: defaultdict[object, list[tuple[LocalType, LocalType]]] = defaultdict(list)
    for a, b in combinations(types, 2):
        if (way := _difference(a, b)) is not None and len(groups[key := (way[:2], len(way) > 2)]) < 60:
            groups[key] += [(a, b), (b, a)]
    return [pairs for key, pairs in groups.items() for _ in range(1 if key[1] else 3)]  # type: ignore[index]


def _reduced(body: Anatomy, e: Expr) -> Expr:
    """e with its closed parts cut down to small values, so that it is a redex if its form can be."""
    lang, cut = body.lang, list[reflection.Path]()
    for path, _, part in body.subterms(e)[1:]:
        if not any(path[: len(above)] == above for above in cut) and not lang.free(part):
            least = body.closed.get(lang.type_of((), part))
            if least and (body.size(part) > LARGEST // 2 or not lang.is_value(part)):
                e = reflection.replaced(e, path, least[0])
                cut.append(path)
    return e


def _templates(body: Anatomy, terms: Iterable[Expr]) -> dict[object, list[Expr]]:
    """The small, closed, well-typed terms that lie within some terms, by their outermost form."""
    lang, found = body.lang, defaultdict[object, dict[Expr, None]](dict)
    for e in dict.fromkeys(place.content for term in terms for place in body.subterms(term)):
        with suppress(Exception):
            if sum(map(len, body.places(e))) > 1 and not lang.free(e) and lang.type_of((), e) is not None:
                for template in (e, _reduced(body, e)):
                    if body.size(template) <= LARGEST:
                        found[lang.form_of(e)][template] = None
    return {form: list(templates) for form, templates in found.items()}


@cache
def _stock(body: Anatomy) -> dict[object, list[Expr]]:
    return _templates(body, (e for terms in body.closed.values() for e in terms))


def _accepted(lang: Guarded, e: Expr) -> bool:
    return not lang.free(e) and lang.type_of((), e) is not None


def _children(body: Anatomy, e: Expr) -> list[Place]:
    found: list[Place] = []
    for place in body.subterms(e)[1:]:
        if not found or place.path[: len(found[-1].path)] != found[-1].path:
            found.append(place)
    return found


@cache
def _eliminators(body: Anatomy) -> dict[object, dict[object, list[tuple[Expr, Place, LocalType]]]]:
    """For each type constructor, redices that take a value of it apart, with that value's place and type.

    Such a redex has a component of the type as its own, and often returns a variable that it binds.
    """
    lang, found = body.lang, defaultdict[object, dict[object, Any]](dict)
    for host in sorted((e for terms in _stock(body).values() for e in terms), key=body.size):
        with suppress(Exception):
            children = _children(body, host)
            for spot in [p for p in children if lang.is_value(p.content) and lang.steps(host)]:
                if lang.type_of((), host) in reflection.parts(t := lang.type_of((), spot.content)):
                    for use in [None, *product([p.path for p in children if p is not spot], range(VARIABLES))]:
                        if _accepted(lang, e := reflection.replaced(host, use[0], lang.var(use[1])) if use else host):
                            found[shape(t)].setdefault((lang.form_of(host), use), []).append((e, spot, t))
    return found


class LocalEditor:
    def __init__(self, lang: Guarded, choose: Choices) -> None:
        self.lang, self.choose, self.body = lang, choose, anatomy(lang)
        self.types = self.body.types
        self.accepted: dict[object, list[Expr]] = {}  # edits that mixed two types, by the field that was edited
        source, stock = sampler(lang), _stock(self.body)
        sizes = [choose.pick(w.TEMPLATE_SIZES) for _ in range(w.FRESH_TEMPLATES)]
        fresh = _templates(self.body, [source.term(choose, (), source.type(choose), size) for size in sizes])
        self.templates = {form: stock.get(form, []) + 3 * fresh.get(form, []) for form in (*stock, *fresh)}

    def _pick(self, groups: dict[object, list[T]]) -> T:
        return self.choose.pick(self.choose.pick([*groups.values()]))

    def _type(self) -> LocalType:
        return self.types[self.choose.below(1 + self.choose.below(min(len(self.types), 30)))]

    def _term(self, t: LocalType) -> Expr:
        terms = self.body.closed.get(t) or [self.lang.true]
        return terms[self.choose.below(1 + self.choose.below(min(len(terms), 8)))]

    def _with_variable(self, e: Expr) -> Expr:
        """e with a variable for a subterm, or for part of a new subterm, if some such edit is accepted."""
        lang, body, choose = self.lang, self.body, self.choose
        for _ in range(4):
            place, new = choose.pick(body.subterms(e)[1:] or body.subterms(e)), lang.var(choose.below(VARIABLES))
            if choose.chance(w.NESTED_USE) and not lang.free(place.content):
                host, spot = self._eliminated(e)
                if spot and lang.type_of((), host) == lang.type_of((), place.content):
                    new = reflection.replaced(host, spot.path, new)
            if (new := reflection.replaced(e, place.path, new)) != e and _accepted(lang, new):
                return new
        return e

    def _grafted(self, e: Expr, new: Expr) -> Expr:
        return reflection.replaced(e, self.choose.pick(self.body.subterms(e)[1:] or self.body.subterms(e)).path, new)

    def _delayed(self, e: Expr) -> Expr:
        """e with a term that has yet to step for a child of the same type, so that each place is evaluated."""
        place = self.choose.pick(_children(self.body, e))
        terms = self.body.closed[self.lang.type_of((), place.content)]
        return reflection.replaced(e, place.path, self.choose.pick([*islice(filter(self.lang.steps, terms), 3)]))

    def opened(self) -> Expr:
        """A term of any form, with an unbound variable in it."""
        return self._grafted(self._pick(self.templates), self.lang.var(VARIABLES + 1))

    def mixed(self, e: Expr) -> Expr:
        """e, with two types where it had one."""
        choose, body = self.choose, self.body
        if not (found := occurrences(body, e)):
            return self._grafted(e, self._term(self._type()))
        usual, places = choose.pick([*found.items()])
        odd, others = choose.pick(places), []
        if choose.chance(w.RETYPED) and neighbours(self.lang):
            usual, other = choose.pick(choose.pick(neighbours(self.lang)))
            others = [(*one, usual, self._term(usual)) for one in places if choose.below(8)]  # a guard must stay
        else:
            other = self._type()
        new = retyped(body, e, [(*odd, other, self._term(other)), *others])
        t = self.lang.type_of((), new)
        if other != usual and t is not None and t == self.lang.type_of((), retyped(body, e, others) if others else e):
            self.accepted.setdefault(odd[0].slot, []).append(new)
        return new

    def _eliminated(self, e: Expr) -> tuple[Expr, Place | None]:
        """A redex that takes e apart, with its other types moved to suit, and e's place in it."""
        if not (hosts := _eliminators(self.body).get(shape(t := self.lang.type_of((), e)))):
            return e, None
        host, spot, u = self._pick(hosts)
        found, moves = occurrences(self.body, host), zip(reflection.parts(u), reflection.parts(t), strict=False)
        rest = [(*one, new, self._term(new)) for old, new in moves for one in found.get(old, ())]
        return retyped(self.body, host, [(spot, True, t, e), *self.choose.pick((rest, rest[::-1]))]), spot

    def followed_up(self, e: Expr) -> Expr:
        match self.choose.below(5):
            case 0 | 1:
                return self._with_variable(e)
            case 2 | 3:
                return self._eliminated(self._with_variable(e) if self.choose.below(2) else e)[0]
        return self._grafted(e, self._term(self._type()))  # such as another guard, to take the other branch

    def attempts(self) -> Iterator[Expr]:
        """Closed terms that `type_of` accepts, each once, and None for every other attempt."""
        seen = set()
        while True:
            e = None
            # A malformed edit may trouble a constructor, or a correct checker.
            with suppress(Exception):
                if self.accepted and self.choose.chance(w.FOLLOWED_UP):
                    new = self.followed_up(self._pick(self.accepted))
                elif self.choose.chance(w.DELAYED_CHILD):
                    new = self._delayed(_reduced(self.body, self._pick(self.templates)))
                elif self.choose.chance(w.PUT_TO_USE):
                    new = self._eliminated(self._with_variable(self._pick(self.templates)))[0]
                else:
                    template = self._pick(self.templates)
                    new = self.mixed(self._with_variable(template) if self.choose.below(2) else template)
                if new not in seen and self.lang.type_of((), new) is not None:
                    seen.add(e := new)
            yield e

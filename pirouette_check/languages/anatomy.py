"""Where the subterms, types, labels and sequences lie inside a language's terms, as learnt from a sample of them."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from contextlib import suppress
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

from ..calculus.language import Choices, Expr, LocalContext, LocalType
from ..calculus.machinery.guard import Guarded
from ..runtime.errors import LanguageFault
from ..runtime.reflection import ATOMS, kind, parts, tag
from ..runtime.routes import Route, is_within
from .sampling import Seeded, asked_again, sampler

SPECIMENS = 400
ITEM = -1  # in the place of a field's number: any item of a sequence
Slot = tuple[Hashable, int]  # a kind of node, or the slot that holds a bare tuple; and one of its fields
ROOT: Slot = (None, 0)


class Place(NamedTuple):
    route: Route
    slot: Slot
    content: Expr


class Places(NamedTuple):
    terms: list[Place]  # the whole comes first
    annotations: list[Place]


class Specimen(NamedTuple):
    γ: LocalContext
    t: LocalType
    e: Expr


def shape(x: object) -> Hashable:
    """The outermost constructor of a type, which may be an atom such as "int"."""
    return (type(x), x) if isinstance(x, ATOMS) else kind(x)


def is_bare(x: object) -> bool:
    return type(x) in (tuple, list, frozenset) and tag(x) is None


class Anatomy:
    def __init__(self, lang: Guarded) -> None:
        self.lang = lang
        choose = Seeded(0)
        # Small ones come first.
        self.specimens = [asked_again(self._specimen, choose, 1 + i // 40) for i in range(SPECIMENS)]
        roots = [lang.true, lang.false, lang.var(0), *(e for _, _, e in self.specimens)]
        types = [lang.bool_type, *(u for γ, t, _ in self.specimens for u in (t, *γ))]
        for γ, _, e in self.specimens:
            with suppress(LanguageFault):  # the laws report it; the others can do without
                if (t := lang.type_of(γ, e)) is not None:
                    types.append(t)
                roots += lang.steps(e)
        self.roots = list(dict.fromkeys(roots))
        self.seen_types = list(dict.fromkeys(types))
        self.term_kinds = {kind(e) for e in self.roots if not isinstance(e, ATOMS)} - {tuple}
        self._whole_types = set(map(shape, self.seen_types))
        self._sequences: set[Slot] = set()
        self._find_sequences()
        self._classify()
        self.places = lru_cache(maxsize=1 << 12)(self._places)

    def _specimen(self, choose: Choices, size: int) -> Specimen:
        source = sampler(self.lang)
        γ = tuple(source.type(choose) for _ in range(choose.below(4)))
        t = choose.pick([source.type(choose), self.lang.bool_type, *γ])
        return Specimen(γ, t, source.term(choose, γ, t, size))

    # Walking

    def fields(self, x: object, outer: Slot) -> Iterator[tuple[int, Slot, object]]:
        """The parts of x, without its tag."""
        if outer in self._sequences:
            return ((i, (outer, ITEM), part) for i, part in enumerate(parts(x)))
        # An item such as ("a", e) is a label and a term, though it looks like a node with a tag.
        labelled = outer[1] == ITEM and type(x) is tuple and not (kind(x) in self.term_kinds or self.is_type(x))
        if labelled or is_bare(x):
            return ((i, (outer, i), part) for i, part in enumerate(parts(x)))
        first = 0 if tag(x) is None else 1
        return ((i, (kind(x), i), part) for i, part in enumerate(parts(x)[first:], first))

    def inside(self, x: object, route: Route = (), slot: Slot = ROOT) -> Iterator[Place]:
        """x and everything in it."""
        yield Place(route, slot, x)
        for i, inner, part in self.fields(x, slot):
            yield from self.inside(part, (*route, i), inner)

    def _places(self, e: Expr) -> Places:
        found = Places([Place((), ROOT, e)], [])
        self._gather(found, e, (), ROOT)
        return found

    def _gather(self, found: Places, x: object, route: Route, outer: Slot) -> None:
        for i, slot, part in self.fields(x, outer):
            if part is None or slot in self._opaque:
                continue
            place = Place((*route, i), slot, part)
            if slot in self._annotations:
                found.annotations.append(place)
                continue
            compound = not isinstance(part, ATOMS)
            if slot in self._term_slots or (compound and slot not in self._sequences and kind(part) in self.term_kinds):
                found.terms.append(place)
            if compound:
                self._gather(found, part, place.route, slot)

    def subterms(self, e: Expr) -> list[Place]:
        return self.places(e).terms

    def children(self, e: Expr) -> list[Place]:
        found: list[Place] = []
        for place in self.subterms(e)[1:]:
            if not found or not is_within(place.route, found[-1].route):
                found.append(place)
        return found

    def size(self, e: Expr) -> int:
        return len(self.places(e).terms)

    def sequences(self, e: Expr) -> list[tuple[Place, int]]:
        """The parts of e that can have more or fewer items, each with the position of its first."""
        found = [(place, 0) for place in self.inside(e) if place.slot in self._sequences]
        return found + [(place, 1) for place in self.subterms(e) if kind(place.content) in self._variadic]

    # Learning

    def _held(self, roots: Iterable[object]) -> dict[Slot, list[object]]:
        held = defaultdict[Slot, list[object]](list)
        for root in roots:
            for _, slot, content in self.inside(root):
                if content is not None and slot != ROOT:
                    held[slot].append(content)
        return held

    def _find_sequences(self) -> None:
        """A field is a sequence if it was seen to hold bare tuples, and of several lengths."""
        lengths = defaultdict[object, set[int]](set)
        for e in filter(tag, self.roots):
            lengths[kind(e)].add(len(e))
        self._variadic = {tagged for tagged, seen in lengths.items() if len(seen) > 1}  # as ("tuple", a, b, c) is
        if any(map(is_bare, self.roots)):  # the terms themselves are bare tuples, so nothing can be told apart
            return
        for _ in range(2):  # the second time, for sequences within the items of others
            for slot, contents in self._held([*self.roots, *self.seen_types]).items():
                plain = all(type(x) in (tuple, list) for x in contents)
                if plain and any(map(is_bare, contents)) and len({len(parts(x)) for x in contents}) > 1:
                    self._sequences.add(slot)

    def _classify(self) -> None:
        """A field is judged by all that it was seen to hold, since terms and types may share tags."""
        type_shapes = {shape(place.content) for t in self.seen_types for place in self.inside(t)}
        held = {slot: found for slot, found in self._held(self.roots).items() if slot not in self._sequences}

        def looks_like_a_type(x: object, slot: Slot) -> bool:
            return shape(x) in type_shapes if isinstance(x, ATOMS) else self.is_type(x) and self._no_term_in(x, slot)

        typelike = {
            slot: set(map(shape, found))
            for slot, found in held.items()
            if sum(looks_like_a_type(x, slot) for x in found) > 0.9 * len(found)
            or all(shape(place.content) in type_shapes for x in found for place in self.inside(x, (), slot))
        }
        self._term_slots = {s for s in held.keys() - typelike if any(kind(x) in self.term_kinds for x in held[s])}
        compound = {s for s in typelike if any(not isinstance(x, ATOMS) for x in held[s])}
        # A leaf whose field only ever names a base type, as in Const("int", 3), is no annotation.
        branching = {node for node, _ in self._term_slots}
        self._annotations = {s: found for s, found in typelike.items() if s in compound or s[0] in branching}
        self._free_slots = {s for s in compound if len(typelike[s]) > 1}
        self.has_annotations = bool(self._annotations)
        self._opaque = typelike.keys() - self._annotations

    def _no_term_in(self, x: object, slot: Slot) -> bool:
        inner = (place.content for place in self.inside(x, (), slot))
        return not any(kind(part) in self.term_kinds and not self.is_type(part) for part in inner)

    def admits(self, slot: Slot, t: LocalType) -> bool:
        """Whether this annotation can be t. One that only ever held, say, a sum may rely on that."""
        return slot in self._free_slots or slot not in self._annotations or shape(t) in self._annotations[slot]

    def is_type(self, x: object) -> bool:
        """Whether a part of a type is itself one, and not, say, the name of a record's field."""
        return shape(x) in self._whole_types

    def is_own(self, x: object) -> bool:
        """Whether x looks like a whole term or type of the language."""
        return self.is_type(x) or kind(x) in self.term_kinds or (isinstance(x, ATOMS) and x in self.roots)

    def type_size(self, t: LocalType) -> int:
        return sum(1 for _ in self.inside(t))

    # A stock of small terms

    @cached_property
    def closed(self) -> dict[LocalType, list[Expr]]:
        """Closed terms of each type that the sample has: values first, and the smallest first."""
        lang = self.lang
        source = sampler(lang)
        choose = Seeded(1)
        terms = [lang.true, lang.false, *(place.content for _, _, e in self.specimens for place in self.subterms(e))]
        terms += [asked_again(lambda: source.term(choose, (), source.type(choose), 1)) for _ in range(SPECIMENS)]
        found = defaultdict[LocalType, list[tuple[bool, int, Expr]]](list)
        for e in dict.fromkeys(terms):
            with suppress(LanguageFault):
                if not lang.free(e) and (t := lang.type_of((), e)) is not None:
                    found[t].append((not lang.is_value(e), self.size(e), e))
        return {
            t: [e for _, _, e in sorted(ranked, key=lambda entry: entry[:2])] for t, ranked in found.items() if ranked
        }

    @cached_property
    def types(self) -> list[LocalType]:
        """Those of `closed`, the simplest first."""
        return sorted(self.closed, key=lambda t: (t != self.lang.bool_type, self.type_size(t)))

    def least(self, t: LocalType) -> Expr:
        """A small closed term of type t. Raises NoTerm."""
        return self.closed[t][0] if t in self.closed else sampler(self.lang).term(Seeded(0), (), t, 1)


anatomy = cache(Anatomy)

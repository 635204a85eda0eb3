"""Where the subterms, types, labels and sequences lie inside a language's terms, as learnt from a sample of them.

A slot is one field of one kind of node, and each gets one role. If the sample has terms such as

    ("call", ("lam", ("fn", "int", "int"), ("var", 0)), (("const", "int", 3), ("var", 1)))

then the first slot of "call" holds a TERM, and its second a SEQUENCE, whose items hold TERMs. The first slot of "lam"
holds ANY_TYPE, or SOME_TYPES if it was only ever seen to hold function types. The first of "const" is OPAQUE. The slots
that hold 0, 1 and 3 have no role: they are labels or numbers.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from contextlib import suppress
from enum import Enum, auto
from functools import cached_property, lru_cache
from typing import NamedTuple

from ..calculus.language import Choices, Expr, LocalContext, LocalType
from ..calculus.machinery.guard import Guarded
from ..runtime.caching import per_language
from ..runtime.errors import LanguageFault
from ..runtime.reflection import ATOMS, kind, parts, tag
from ..runtime.routes import Route, is_within
from .sampling import Seeded, asked_again, sampler

SPECIMENS = 400
MOSTLY = 0.9  # of what a slot held must look like types. Not all, since a term may happen to look like one
ITEM = -1  # in the place of a field's number: any item of a sequence
Slot = tuple[Hashable, int]  # a kind of node, or the slot that holds a bare tuple; and one of its fields
ROOT: Slot = (None, 0)


class Role(Enum):
    TERM = auto()
    SEQUENCE = auto()  # of any number of items
    ANY_TYPE = auto()  # an annotation
    SOME_TYPES = auto()  # an annotation that only ever held, say, a sum. The language may rely on that
    OPAQUE = auto()  # it names a base type, but in a leaf, where it is no annotation


ANNOTATIONS = (Role.ANY_TYPE, Role.SOME_TYPES)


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
        self._roles: dict[Slot, Role] = {}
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
        if self._roles.get(outer) is Role.SEQUENCE:
            return ((i, (outer, ITEM), part) for i, part in enumerate(parts(x)))
        # An item such as ("a", e) is a label and a term, though it looks like a node with a tag.
        labelled = outer[1] == ITEM and type(x) is tuple and not (kind(x) in self.term_kinds or self.is_type(x))
        if labelled or is_bare(x):
            return ((i, (outer, i), part) for i, part in enumerate(parts(x)))
        first = 0 if tag(x) is None else 1
        return ((i, (kind(x), i), part) for i, part in enumerate(parts(x)[first:], first))

    def inside(self, x: object, route: Route = (), slot: Slot = ROOT) -> Iterator[Place]:
        """x and everything in it, outermost first."""
        pending = [Place(route, slot, x)]
        while pending:
            yield (place := pending.pop())
            route, slot, x = place
            if not isinstance(x, ATOMS):
                pending += [Place((*route, i), inner, part) for i, inner, part in self.fields(x, slot)][::-1]

    def _places(self, e: Expr) -> Places:
        found = Places([Place((), ROOT, e)], [])
        self._gather(found, e, (), ROOT)
        return found

    def _gather(self, found: Places, x: object, route: Route, outer: Slot) -> None:
        for i, slot, part in self.fields(x, outer):
            role = self._roles.get(slot)
            if part is None or role is Role.OPAQUE:
                continue
            place = Place((*route, i), slot, part)
            if role in ANNOTATIONS:
                found.annotations.append(place)
                continue
            compound = not isinstance(part, ATOMS)
            if role is Role.TERM or (compound and role is None and kind(part) in self.term_kinds):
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
        places = self.inside(e) if Role.SEQUENCE in self._roles.values() else ()
        found = [(place, 0) for place in places if self._roles.get(place.slot) is Role.SEQUENCE]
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
                    self._roles[slot] = Role.SEQUENCE

    def _classify(self) -> None:
        """A field is judged by all that it was seen to hold, since terms and types may share tags."""
        type_shapes = {shape(place.content) for t in self.seen_types for place in self.inside(t)}
        held = {slot: found for slot, found in self._held(self.roots).items() if slot not in self._roles}

        def looks_like_a_type(x: object, slot: Slot) -> bool:
            return shape(x) in type_shapes if isinstance(x, ATOMS) else self.is_type(x) and self._no_term_in(x, slot)

        self._types_held = {
            slot: set(map(shape, found))
            for slot, found in held.items()
            if sum(looks_like_a_type(x, slot) for x in found) > MOSTLY * len(found)
            or all(shape(place.content) in type_shapes for x in found for place in self.inside(x, (), slot))
        }
        for slot in held.keys() - self._types_held:
            if any(kind(x) in self.term_kinds for x in held[slot]):
                self._roles[slot] = Role.TERM
        with_subterms = {node for (node, _), role in self._roles.items() if role is Role.TERM}
        for slot, shapes in self._types_held.items():
            if any(not isinstance(x, ATOMS) for x in held[slot]):
                self._roles[slot] = Role.ANY_TYPE if len(shapes) > 1 else Role.SOME_TYPES
            else:
                self._roles[slot] = Role.SOME_TYPES if slot[0] in with_subterms else Role.OPAQUE
        self.has_annotations = any(role in ANNOTATIONS for role in self._roles.values())

    def _no_term_in(self, x: object, slot: Slot) -> bool:
        inner = (place.content for place in self.inside(x, (), slot))
        return not any(kind(part) in self.term_kinds and not self.is_type(part) for part in inner)

    def admits(self, slot: Slot, t: LocalType) -> bool:
        """Whether this annotation can be t."""
        return self._roles.get(slot) is not Role.SOME_TYPES or shape(t) in self._types_held[slot]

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


@per_language
def anatomy(lang: Guarded) -> Anatomy:
    return Anatomy(lang)

"""The one description of a language's syntax: for each kind of node, the sort of each field.

Building, editing, shrinking and saving all read it. An interpreter's is declared, and a `Language`'s is learnt.

A slot is one field of one kind of node, or the items of a sequence. In

    ("call", ("lam", ("fn", "int", "int"), ("var", 0)), (("const", "int", 3), ("var", 1)))

the first slot of "call" holds terms, and its second a sequence, whose items hold terms. The first slot of "lam" holds
types. Those of "var" and "const" hold leaves: labels or numbers.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from functools import lru_cache
from typing import NamedTuple

import attrs

from ..calculus.language import Expr, LocalType
from ..runtime.copies import Copy
from ..runtime.reflection import ATOMS, COLLECTIONS, class_of, kind, parts, tag
from ..runtime.routes import Route, is_within

ITEM = -1  # in the place of a field's number: any item of a sequence
Slot = tuple[Hashable, int]  # a kind of node, or the slot that holds a bare tuple or a sequence; and one of its fields
ROOT: Slot = (None, 0)


@attrs.define
class FieldSort:
    """All that one slot may hold."""

    terms: bool = False
    types: bool = False
    only: set[Hashable] = attrs.Factory(set)  # if it is not empty, the shapes of those terms or types
    leaves: list[object] = attrs.Factory(list)
    any_of: list[type] = attrs.Factory(list)  # such as int, if any number will do
    templates: list[object] = attrs.Factory(list)  # of what has slots of its own: a sequence, a pattern, a parameter
    is_sequence: bool = False  # whether a tuple here has any number of items
    is_opaque: bool = False  # what it holds is neither a subterm nor an annotation, even if it looks like one

    @property
    def holds_more(self) -> bool:
        """Than terms or types, and None."""
        return bool(self.templates or self.any_of or any(leaf is not None for leaf in self.leaves))

    @property
    def is_unknown(self) -> bool:
        return not (self.terms or self.types or self.leaves or self.holds_more)


UNKNOWN_SORT = FieldSort()


class Place(NamedTuple):
    route: Route
    slot: Slot
    content: Expr


class Places(NamedTuple):
    terms: list[Place]  # the whole comes first
    annotations: list[Place]


def shape(x: object) -> Hashable:
    """The outermost constructor of a type, which may be an atom such as "int"."""
    return (type(x), x) if isinstance(x, ATOMS) else kind(x)


def is_bare(x: object) -> bool:
    return (class_of(x) is tuple and tag(x) is None) or issubclass(class_of(x), COLLECTIONS)


class Grammar:
    def __init__(self, is_declared: bool) -> None:
        self.is_declared = is_declared  # or else it is learnt, and its templates are terms that were seen
        self.sorts = defaultdict[Slot, FieldSort](FieldSort)
        self.term_kinds: set[Hashable] = set()
        self.type_shapes: set[Hashable] = set()
        self.forms: dict[Hashable, list[Expr]] = {}  # templates of each kind of term that is built. No variable is
        self.unseen: list[type] = []  # the forms that a language's own generator never gives
        self.type_forms: list[LocalType] = []  # likewise, of types
        self.variadic: set[Hashable] = set()  # the tags that have any number of parts, as ("tuple", a, b, c) does
        self.named: dict[str, object] = {}  # the classes and functions that a saved term may name
        self._remembered = lru_cache(maxsize=1 << 12)(self._places)

    def sort(self, slot: Slot) -> FieldSort:
        return self.sorts.get(slot, UNKNOWN_SORT)

    def is_sequence(self, x: object, slot: Slot) -> bool:
        cls = class_of(x)
        return self.sort(slot).is_sequence if cls is tuple else issubclass(cls, COLLECTIONS)

    def is_type(self, x: object) -> bool:
        """Whether a part of a type is itself one, and not, say, the name of a record's field."""
        return shape(x) in self.type_shapes

    def admits(self, slot: Slot, x: object) -> bool:
        """Whether this term or type can stand there. A language may rely on an annotation's being, say, a sum."""
        return not (only := self.sort(slot).only) or shape(x) in only

    # Walking

    def fields(self, x: object, outer: Slot) -> list[tuple[int, Slot, object]]:
        """The parts of x, without its tag."""
        cls = class_of(x)
        if cls is not tuple and not issubclass(cls, COLLECTIONS):
            return [(i, (cls, i), part) for i, part in enumerate(parts(x))]
        if self.is_sequence(x, outer):
            return [(i, (outer, ITEM), part) for i, part in enumerate(parts(x))]
        own = kind(x)
        # An item such as ("a", e) is a label and a term, though it looks like a node with a tag.
        if tag(x) is None or (outer[1] == ITEM and not (own in self.term_kinds or self.is_type(x))):
            return [(i, (outer, i), part) for i, part in enumerate(parts(x))]
        return [(i, (own, i), part) for i, part in enumerate(parts(x)[1:], 1)]

    def inside(self, x: object, route: Route = (), slot: Slot = ROOT) -> Iterator[Place]:
        """x and everything in it, outermost first."""
        pending = [Place(route, slot, x)]
        while pending:
            yield (place := pending.pop())
            route, slot, x = place
            if not (isinstance(x, ATOMS) or self.sort(slot).is_opaque):
                pending += [Place((*route, i), inner, part) for i, inner, part in self.fields(x, slot)][::-1]

    def places(self, e: Expr) -> Places:
        return self._remembered(e, 0 if type(e) is Copy else id(e))  # an equal term may have other parts

    def _places(self, e: Expr, identity: int) -> Places:
        found = Places([Place((), ROOT, e)], [])
        self._gather(found, e, (), ROOT)
        return found

    def _gather(self, found: Places, x: object, route: Route, outer: Slot) -> None:
        for i, slot, part in self.fields(x, outer):
            sort = self.sort(slot)
            if part is None or sort.is_opaque:
                continue
            place = Place((*route, i), slot, part)
            if sort.types and (not (sort.terms or sort.holds_more) or self.is_type(part)):
                found.annotations.append(place)
                continue
            compound = not isinstance(part, ATOMS)
            # The types ("bool", "int") of two parameters look like the term ("bool", True).
            looks_like_a_term = compound and not sort.is_sequence and kind(part) in self.term_kinds
            if looks_like_a_term or (sort.terms and not sort.holds_more):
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

    def sequences(self, e: Expr) -> list[tuple[Place, int]]:
        """The parts of e that can have more or fewer items, each with the position of its first."""
        compound = [place for place in self.inside(e) if not self.sort(place.slot).is_opaque]
        found = [(place, 0) for place in compound if self.is_sequence(place.content, place.slot)]
        return found + [(place, 1) for place in self.subterms(e) if kind(place.content) in self.variadic]

    def size(self, e: Expr) -> int:
        return len(self.places(e).terms)

    def type_size(self, t: LocalType) -> int:
        return sum(1 for _ in self.inside(t))

    def conforms(self, e: Expr) -> bool:
        """Whether e is made of the language's own forms, with each field of its usual sort."""
        terms, annotations = self.places(e)
        own = all(kind(place.content) in self.term_kinds for place in terms)
        return own and all(self.admits(place.slot, place.content) for place in (*terms, *annotations))

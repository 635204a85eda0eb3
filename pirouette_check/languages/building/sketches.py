"""One try at a node. It knows no typing rule.

Its types are filled first, then its subterms, and last its labels and numbers. A subterm's type is mostly one that the
node has met, a part of such a type, or a type that has it as a part. That is what makes a call or an `if` fit.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import NamedTuple

import attrs

from ...calculus.binding import indices
from ...calculus.language import Choices, Expr, LocalType, NoTerm
from ...runtime.errors import LanguageFault
from ...runtime.reflection import ATOMS, parts, rebuilt
from ..grammar import ITEM, ROOT, FieldSort, Slot
from .stock import Entry, Item, Shelf, Stock, small

LABELS = ("a", "b", "c")
MADE_UP: dict[type, tuple[object, ...]] = {
    int: (0, 0, 0, 1, 1, 1, 2, 2, 3, -1, -1, -2, 4, 8, 16),
    float: (0.0, 1.0, 0.5, -1.0, -0.0, 2.5),
    str: (*LABELS, *LABELS[:2]),
    bytes: (b"", b"a"),
}
LENGTHS = (0, 1, 1, 1, 2, 2, 2, 3)
DEEPEST = 6  # of sequences, patterns and the like within one node
FAR = 24  # more variables than a node binds

# Percentages
RELATED = 85  # of types are related to one that the node has met
ACCEPTED_BEFORE = 30  # are one that did well in the same slot
FOLLOWS = 80  # of the items of a sequence follow those of a type
BARE = 15  # of nodes have only variables for subterms, and so show their rule at any types
VARIABLE = 25  # of subterms
USES_ITS_BINDER = 75  # of subterms under a binder
REJECTED = 3  # of subterms are ill typed


@attrs.define(eq=False)
class Hole:
    slot: Slot
    wants: str  # a "term", a "type" or a "leaf"
    position: int | None  # in the innermost sequence
    old: object  # what a template that was seen had here
    value: object = None
    shelf: Shelf | None = None
    binds: bool = False  # whether a variable of its term went to one of the node's binders


class Branch(NamedTuple):
    template: object
    parts: list[object]  # each a Branch, a Hole, or something that is kept as it is


def _assembled(sketch: object) -> object:
    if isinstance(sketch, Branch):
        return rebuilt(sketch.template, map(_assembled, sketch.parts))
    return sketch.value if isinstance(sketch, Hole) else sketch


class Sketch:
    NEW_TYPE = 25  # percent of annotations are built, where the grammar says how

    def __init__(self, stock: Stock, choose: Choices, met: list[Shelf] | None = None) -> None:
        self.stock = stock
        self.grammar = stock.grammar
        self.choose = choose
        self.met = met or []
        self.γ: list[Shelf] = []  # of the variables that stay free
        self.holes: list[Hole] = []
        self._length = choose.pick(LENGTHS)  # which most of its sequences share
        self._is_bare = choose.chance(BARE)
        self._items: list[Item] = []  # of the type that its sequences follow, as arguments follow parameters

    def node(self, template: object, given: Entry | None = None, slot: Slot | None = None) -> Expr:
        """A node like the template, with `given` in that slot, or in any. Raises NoTerm or LanguageFault."""
        first = given.shelf if given else self.stock.pick(self.choose) if self.choose.chance(40) else None
        self._meet(first, *(given.γ if given else ()))
        if first and first.items is not None:
            self._items = first.items
            self._length = len(first.items)
        branch = self._branch(template, ROOT, None, 0)
        subterms = [hole for hole in self.holes if hole.wants == "term"]
        holders = [hole for hole in subterms if slot in (None, hole.slot)]
        if given and not holders:
            raise NoTerm
        for hole in self.holes:
            if hole.wants != "term":
                hole.value = self._type(hole) if hole.wants == "type" else self._leaf(hole)
        depths = dict(zip(subterms, self._depths(branch, subterms), strict=True))
        holder = self.choose.pick(holders) if given else None
        binders_first = self.choose.chance(40)
        for hole in sorted(subterms, key=lambda h: (bool(depths[h]) != binders_first, self.choose.below(8))):
            self._put(hole, given if given and hole is holder else self._subterm(hole, depths[hole]), depths[hole])
        for hole in self.holes if subterms else ():
            if hole.wants == "leaf":
                hole.value = self._leaf(hole)
        return self._built(branch)

    def _built(self, branch: Branch) -> Expr:
        try:
            hash(e := _assembled(branch))
        except Exception as error:  # the user's constructor refuses
            raise NoTerm from error
        return e

    # Its outline

    def _branch(self, template: object, outer: Slot, position: int | None, depth: int) -> Branch:
        if depth > DEEPEST:
            raise NoTerm
        own = list(parts(template))
        if self.grammar.is_sequence(template, outer):
            length = self._length if self.choose.chance(75) else self.choose.pick(LENGTHS)
            item = (outer, ITEM)
            olds = [] if self.grammar.sort(item).is_unknown else [*own, *[None] * length][:length]
            return Branch(template, [self._outline(item, old, i, depth + 1) for i, old in enumerate(olds)])
        for i, slot, old in self.grammar.fields(template, outer):
            own[i] = self._outline(slot, old, position, depth + 1)
        return Branch(template, own)

    def _outline(self, slot: Slot, old: object, position: int | None, depth: int) -> object:
        sort = self.grammar.sort(slot)
        if sort.is_unknown or (
            old is None and slot[1] != ITEM and not self.grammar.is_declared and self.choose.chance(50)
        ):
            return old
        wanted = ["term"] * sort.terms + ["type"] * sort.types + ["template"] * bool(sort.templates)
        wanted = wanted * 3 + ["leaf"] * bool(sort.leaves or sort.any_of)
        if (wants := self.choose.pick(wanted)) == "template":
            return self._branch(self.choose.pick(sort.templates), slot, position, depth)
        self.holes.append(Hole(slot, wants, position, old))
        return self.holes[-1]

    def _depths(self, branch: Branch, subterms: list[Hole]) -> list[int]:
        """How many variables are bound in each. A far variable is put there, and the language says which is free."""
        key: Hashable = tuple([hole.slot for hole in self.holes])
        if key not in self.stock.depths:
            lang = self.stock.lang
            for i, hole in enumerate(subterms, 1):
                hole.value = lang.var(FAR * i)
            found = [0] * len(subterms)
            for n in indices(lang.free(self._built(branch))):
                if 0 <= (i := (n - 1) // FAR) < len(found):
                    found[i] = FAR * (i + 1) - n
            self.stock.depths[key] = found
        return self.stock.depths[key]

    # Its types

    def _meet(self, *shelves: Shelf | None) -> None:
        self.met += filter(None, shelves)

    def _item(self, hole: Hole) -> Item | None:
        follows = hole.position is not None and hole.position < len(self._items) and self.choose.chance(FOLLOWS)
        return self._items[hole.position or 0] if follows else None

    def _related(self, hole: Hole, is_its_own: bool = True) -> Shelf:
        """A type for what fills the hole, or else for a variable that is bound there."""
        choose = self.choose
        if (item := self._item(hole)) and item.shelf:
            shelf = item.shelf
            near = self.stock.near(shelf) if choose.chance(15) else []
        elif is_its_own and choose.chance(ACCEPTED_BEFORE) and (before := self.stock.accepted_in.get(hole.slot)):
            return choose.pick(before)
        elif self.met and choose.chance(RELATED):
            shelf = choose.pick(self.met)
            near = choose.pick([[], [], [], shelf.parts, shelf.parts, shelf.wholes])
            near = self.stock.near(shelf) if shelf.parts and choose.chance(25) else near
        else:
            return self.stock.pick(choose)
        return self.stock.pick(choose, [near]) if near else shelf

    def _type(self, hole: Hole) -> LocalType:
        for _ in range(8):
            if self.grammar.type_forms and self.choose.chance(self.NEW_TYPE):
                t = Sketch(self.stock, self.choose, list(self.met)).new_type()
                hole.shelf = self.stock.shelf(t)
            else:
                hole.shelf = self._related(hole)
            if self.grammar.admits(hole.slot, hole.shelf.t):
                self._meet(hole.shelf)
                return hole.shelf.t
        raise NoTerm

    def new_type(self) -> LocalType:
        template = self.choose.pick(self.grammar.type_forms)
        if isinstance(template, ATOMS):
            return template
        branch = self._branch(template, ROOT, None, 0)
        for hole in self.holes:
            if hole.wants == "term":
                raise NoTerm
            hole.value = self._related(hole, False).t if hole.wants == "type" else self._leaf(hole)
        if not all(self.grammar.admits(hole.slot, hole.value) for hole in self.holes):
            raise NoTerm
        return self._built(branch)

    # Its subterms

    def _subterm(self, hole: Hole, depth: int) -> Entry:
        choose = self.choose
        stock = self.stock
        if only := self.grammar.sort(hole.slot).only:
            options = [entry for form, entries in stock.by_form.items() if form in only for entry in entries]
            if options:
                return small(choose, options)
        if stock.rejected and choose.chance(REJECTED):
            return small(choose, stock.rejected)
        if depth and choose.chance(USES_ITS_BINDER):
            shelf = self._related(hole, False)
            if shelf.users and not choose.chance(VARIABLE):
                few = [small(choose, shelf.users) for _ in range(4)]
                return next((entry for entry in few if entry.shelf in self.met), few[0]) if choose.below(2) else few[0]
        else:
            shelf = self._related(hole)
            if shelf.terms and not (self._is_bare or choose.chance(VARIABLE)):
                return small(choose, shelf.closed if shelf.closed and choose.below(2) else shelf.terms)
        return stock.variable(shelf)

    def _put(self, hole: Hole, entry: Entry, depth: int) -> None:
        """Its free variables go to the node's binders, those of a type that was met first, or else stay free."""
        choose = self.choose
        unused = list(range(depth))
        ξ: dict[int, int] = {}
        for n, shelf in sorted(enumerate(entry.γ), key=lambda variable: variable[1] not in self.met):
            alike = [m for m, outer in enumerate(self.γ) if outer is shelf]
            if unused and choose.chance(85):
                ξ[n] = unused.pop(choose.below(len(unused)))
                hole.binds = True
                self._meet(shelf)
            elif alike and not self._is_bare and choose.below(2):
                ξ[n] = depth + choose.pick(alike)
            else:
                ξ[n] = depth + len(self.γ)
                self.γ.append(shelf)
        try:
            hole.value = self.stock.lang.rename(entry.e, ξ.__getitem__) if ξ else entry.e
        except LanguageFault as fault:  # the laws of substitution report it
            raise NoTerm from fault
        hole.shelf = entry.shelf
        self._meet(entry.shelf)

    # Its labels and numbers

    def _leaf(self, hole: Hole) -> object:
        choose = self.choose
        sort = self.grammar.sort(hole.slot)
        if hole.old is not None:  # one leaf may depend on another, as in Const("int", 3). So only a number is changed
            return self._made_up(sort, type(hole.old), hole) if type(hole.old) in sort.any_of else hole.old
        if sort.any_of and not (sort.leaves and choose.chance(40)):
            return self._made_up(sort, choose.pick(sort.any_of), hole)
        return choose.pick(sort.leaves)

    def _made_up(self, sort: FieldSort, cls: type, hole: Hole) -> object:
        """Often one that occurs in a type that was met, or a number that is one off."""
        choose = self.choose
        at_hand = [x for shelf in self.met for x in (*shelf.leaves, len(shelf.items or shelf.parts)) if type(x) is cls]
        if cls is str and (item := self._item(hole)) and item.label:
            return item.label
        if cls is str and hole.position is not None and choose.chance(80):
            # So that they differ, and are those of another node of this length.
            return LABELS[hole.position % len(LABELS)]
        if at_hand and choose.chance(60):
            x = choose.pick(at_hand)
            return choose.pick((x, x, x, x - 1, x - 1, x + 1, -x, -x - 1)) if type(x) is int else x
        return choose.pick([*MADE_UP[cls], *[x for x in sort.leaves if type(x) is cls]])


class LeanSketch(Sketch):
    """A node that adds little to the term that it is given, so that many can stand round one term.

    Its types are mostly parts of those that it has met. Its other subterms are variables, or small and closed.
    """

    NEW_TYPE = 0

    def _related(self, hole: Hole, is_its_own: bool = True) -> Shelf:
        if (item := self._item(hole)) and item.shelf and item.shelf.closed:
            return item.shelf
        known = [part for met in self.met for part in (met, *met.parts) if part.closed]
        return self.choose.pick(known) if known and self.choose.chance(RELATED) else self.stock.inhabited(self.choose)

    def _subterm(self, hole: Hole, depth: int) -> Entry:
        if depth or self.grammar.sort(hole.slot).only:
            return super()._subterm(hole, depth)
        shelf = self._related(hole)
        if not shelf.closed or self.choose.chance(VARIABLE):
            return self.stock.variable(shelf)
        return self.choose.pick(shelf.closed[:4])

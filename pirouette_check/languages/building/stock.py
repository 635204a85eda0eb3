"""The terms that have been built so far, by their types. Larger ones are made by putting some for others' variables."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeVar

import attrs

from ...calculus.binding import indices
from ...calculus.language import Choices, Expr, LocalContext, LocalType, NoTerm
from ...calculus.machinery.guard import Guarded
from ...runtime.errors import LanguageFault
from ...runtime.identity import exact
from ...runtime.reflection import ATOMS, kind
from ..grammar import ROOT, Grammar, Slot, shape
from ..interpreters.judgments import Interpreter
from ..interpreters.seals import unsealed

T = TypeVar("T")
TRIES = 3  # for a large term that `type_of` accepts, before a small one will do


@attrs.define(eq=False)
class Shelf:
    """A type, and what the stock has of it."""

    t: LocalType
    size: int
    parts: list[Shelf]  # the types within it
    leaves: Sequence[object]  # its labels and numbers
    items: list[Item] | None  # of its first sequence, such as its parameters or its fields
    is_shown: bool = False
    wholes: list[Shelf] = attrs.Factory(list)  # the types that it is within
    terms: list[Entry] = attrs.Factory(list)
    closed: list[Entry] = attrs.Factory(list)  # of those
    users: list[Entry] = attrs.Factory(list)  # the terms with a free variable of this type
    near: list[Shelf] | None = None
    fitting: list[Shelf] | None = None  # the other types whose terms may be used at it, once that has been asked


class Item(NamedTuple):
    shelf: Shelf | None
    label: str | None


class Entry(NamedTuple):
    γ: tuple[Shelf, ...]  # each of these variables is free in it
    e: Expr
    shelf: Shelf | None  # None if `type_of` rejects it
    size: int


def small(choose: Choices, options: Sequence[Entry]) -> Entry:
    return min(choose.pick(options), choose.pick(options), key=lambda entry: entry.size)


class Stock:
    def __init__(self, lang: Guarded, grammar: Grammar) -> None:
        self.lang = lang
        self.grammar = grammar
        self.interpreter = lang.raw if isinstance(lang.raw, Interpreter) else None
        self.seals = bool(self.interpreter and self.interpreter.seals)
        self.by_shape = defaultdict[Hashable, list[Shelf]](list)
        self.by_form = defaultdict[Hashable, list[Entry]](list)  # the accepted ones
        self.rejected: list[Entry] = []  # a term round one may be accepted
        self.accepted_in = defaultdict[Slot, list[Shelf]](list)  # the types that did well in each slot
        # Forms, each with the slot in which one was seen to bind a variable, or to take a type of this shape apart
        self.binding: dict[tuple[Hashable, Slot], None] = {}
        self.eliminating = defaultdict[Hashable, list[tuple[Hashable, Slot | None]]](list)  # once for each time
        self.depths: dict[Hashable, list[int]] = {}  # for the slots of a node's subterms, the variables bound in each
        self._shelves: dict[Hashable, Shelf] = {}
        self._known: set[Hashable] = set()
        self._inhabited: list[list[Shelf]] = []  # by shape, and the smallest first

    def shelf(self, t: LocalType) -> Shelf:
        """It is found by `pick` only once it has been put on `show`."""
        if (key := exact(t)) not in self._shelves:
            inner = [place.content for place in self.grammar.inside(t)][1:]
            parts = [self.shelf(x) for x in inner if self.grammar.is_type(x)]
            leaves = [x for x in inner if isinstance(x, ATOMS) and not self.grammar.is_type(x)]
            self._shelves[key] = Shelf(t, 1 + len(parts), list(dict.fromkeys(parts)), leaves, self._items(t))
        return self._shelves[key]

    def _items(self, t: LocalType) -> list[Item] | None:
        grammar = self.grammar
        for _, slot, x in grammar.fields(t, ROOT):
            if grammar.is_sequence(x, slot):
                items = [[p.content for p in grammar.inside(item, (), at)] for _, at, item in grammar.fields(x, slot)]
                return [
                    Item(
                        next((self.shelf(part) for part in item if grammar.is_type(part)), None),
                        next((part for part in item[:2] if type(part) is str and not grammar.is_type(part)), None),
                    )
                    for item in items
                ]
        return None

    def near(self, shelf: Shelf) -> list[Shelf]:
        """The types that are most like it. A lenient rule shows on two types that nearly agree."""
        if shelf.near is None:
            alike = [other for other in self.by_shape.get(shape(shelf.t), ()) if other is not shelf]
            nearest = [other for other in alike if (other.leaves, other.size) == (shelf.leaves, shelf.size)]
            found = nearest * 3 + alike[:8]
            if not self._inhabited:  # the stock is still growing
                return found
            shelf.near = found
        return shelf.near

    def show(self, shelf: Shelf) -> None:
        if not shelf.is_shown:
            shelf.is_shown = True
            self.by_shape[shape(shelf.t)].append(shelf)
            for part in shelf.parts:
                self.show(part)
                part.wholes.append(shelf)

    def entry(self, γ: LocalContext, e: Expr, t: LocalType | None) -> Entry:
        """The term, with only the variables that it uses. Raises NoTerm or LanguageFault."""
        used = list(indices(self.lang.free(e := unsealed(e))))
        if used and used[-1] >= len(γ):
            raise NoTerm
        if used != list(range(len(used))):
            e = self.lang.rename(e, used.index)
        shelf = None if t is None else self.shelf(t)
        return Entry(tuple([self.shelf(γ[n]) for n in used]), e, shelf, self.grammar.size(e))

    def variable(self, shelf: Shelf) -> Entry:
        return Entry((shelf,), self.lang.var(0), shelf, 1)

    def add(self, γ: LocalContext, e: Expr, t: LocalType | None) -> Entry | None:
        """None if it is there already."""
        entry = self.entry(γ, e, t)
        if (key := (entry.γ, exact(entry.e), entry.shelf)) in self._known:
            return None
        self._known.add(key)
        if not entry.shelf:
            self.rejected.append(entry)
            return entry
        self.show(entry.shelf)
        self.by_form[kind(entry.e)].append(entry)
        entry.shelf.terms.append(entry)
        if not entry.γ:
            entry.shelf.closed.append(entry)
        for shelf in dict.fromkeys(entry.γ):
            self.show(shelf)
            shelf.users.append(entry)
        return entry

    def finish(self) -> None:
        """From here on the stock does not change, so that no search depends on another."""
        for shelves in self.by_shape.values():
            shelves.sort(key=lambda shelf: shelf.size)
            for shelf in shelves:
                shelf.closed.sort(key=lambda entry: entry.size)
        inhabited = ([shelf for shelf in shelves if shelf.closed] for shelves in self.by_shape.values())
        self._inhabited = list(filter(None, inhabited))

    def pick(self, choose: Choices, groups: Sequence[Sequence[Shelf]] = ()) -> Shelf:
        """Each constructor of types is as likely as any other, and small types are likelier than large."""
        shelves = choose.pick(groups or list(self.by_shape.values()))
        return min([choose.pick(shelves) for _ in range(3)], key=lambda shelf: shelf.size)

    def inhabited(self, choose: Choices) -> Shelf:
        return self.pick(choose, self._inhabited)

    def sealed(self, choose: Choices, γ: LocalContext, e: Expr) -> Expr:
        """A term whose principal type has variables gets a seal, with one of its instances."""
        if not (self.interpreter and self.seals):
            return e
        return self.interpreter.instantiated(γ, e, lambda: self.pick(choose).t)

    # In the place of a generator

    def type(self, choose: Choices) -> LocalType:
        return self.inhabited(choose).t

    def term(self, choose: Choices, γ: LocalContext, t: LocalType, size: int) -> Expr:
        """A term of type t with roughly `size` nodes. Raises NoTerm."""
        shelves, shelf = [self.shelf(u) for u in γ], self.shelf(t)
        for room in [size] * TRIES + [1]:
            with suppress(LanguageFault, NoTerm):  # the laws that make the same call will report it
                e = self.grown(choose, shelves, shelf, room)
                e = self.interpreter.used_at(γ, e, t) if self.interpreter else e
                if self.lang.same(self.lang.type_of(γ, e), t):
                    return e
        raise NoTerm

    def grown(self, choose: Choices, γ: Sequence[Shelf], shelf: Shelf, size: int) -> Expr:
        variables = [n for n, bound in enumerate(γ) if bound is shelf]
        if variables and (not shelf.closed or (size <= 2 and choose.chance(60))):
            return self.lang.var(choose.pick(variables))
        if self.seals and self._inhabited and (not shelf.closed or choose.chance(30)):
            shelf = choose.pick([shelf, *self.fitting(shelf)])
        if size <= 1 and shelf.closed:
            return shelf.closed[choose.below(1 + choose.below(min(len(shelf.closed), 6)))].e
        few = [choose.pick(shelf.terms) for _ in range(4)] if shelf.terms and size > 1 else []
        usable = [entry for entry in few if all(u.closed or u in γ for u in entry.γ)] or shelf.closed[:1]
        if not usable:
            raise NoTerm
        return self.instance(
            choose, γ, min(usable, key=lambda entry: abs(size - entry.size * (1 + bool(entry.γ)))), size
        )

    def instance(self, choose: Choices, γ: Sequence[Shelf], entry: Entry, size: int) -> Expr:
        """The entry with a term for each of its variables.

        if y0 then y1 else 1  becomes  if 1 < 2 then (fun x => x) 3 else 1
        """
        room = (size - entry.size) // len(entry.γ) + 1 if entry.γ else 0
        σ = [self.grown(choose, γ, u, min(room, size - 1)) for u in entry.γ]
        return self.lang.substitute(entry.e, σ.__getitem__) if σ else entry.e

    def fitting(self, shelf: Shelf) -> list[Shelf]:
        if shelf.fitting is None:
            assert self.interpreter
            groups = [self.by_shape.get(shape(shelf.t), [])] if shelf.parts else self.by_shape.values()
            others = [other for shelves in groups for other in shelves[:60] if other.closed and other is not shelf]
            shelf.fitting = [other for other in others if self.interpreter.fits(other.t, shelf.t)]
        return shelf.fitting

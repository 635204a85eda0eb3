"""More terms, from a stock that is full."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress

from ...calculus.language import Choices, Expr, LocalContext, LocalType, NoTerm
from ...runtime.errors import LanguageFault, OutOfFuel
from ..grammar import Slot, shape
from .sketches import LeanSketch, Sketch
from .stock import Entry, Shelf, Stock

TRIES = 10  # at one node
OVERLOOKED = 25  # percent of terms start with a search for a difference that a rule overlooks
NESTED = 15  # percent of the others are built to try the scopes of variables
SCOPE_NODES = 10  # that each of those gets, at most
USES = 3  # of a term that has such a difference
LARGEST = 18  # nodes of a term that another is built round
Way = tuple[Hashable, Slot | None]  # a form, and its slot for the inner term


def _of_any_form(stock: Stock, choose: Choices) -> list[Entry]:
    return choose.pick([entries for entries in stock.by_form.values() if entries])


def stocked(stock: Stock, choose: Choices) -> tuple[LocalContext, Expr]:
    """A term of any form, in a context whose types all have closed terms. Raises NoTerm."""
    entry = choose.pick(_of_any_form(stock, choose))
    if entry.shelf and all(shelf.closed for shelf in entry.γ):
        γ = tuple([shelf.t for shelf in entry.γ])
        with suppress(LanguageFault):
            return γ, stock.interpreter.used_at(γ, entry.e, entry.shelf.t) if stock.interpreter else entry.e
    raise NoTerm


def built(stock: Stock, choose: Choices, γ: LocalContext, e: Expr, nodes: int) -> Iterator[Expr]:
    """Closed terms, each with one more node round e, or round nothing if e is None. `type_of` accepts them, or crashes.

    fun x => y  becomes  let y = 1 in fun x => y,  and then  (let y = 1 in fun x => y) true
    """
    with suppress(LanguageFault, NoTerm, OutOfFuel):
        if choose.chance(OVERLOOKED) and (suspect := _overlooked(stock, choose)):
            yield _closed(stock, choose, suspect)
            for _ in range(USES if suspect.shelf and suspect.shelf.parts else 0):
                with suppress(NoTerm):
                    yield _closed(stock, choose, _round(stock, choose, suspect, _eliminations(stock, suspect)))
            return
        if stock.binding and choose.chance(NESTED):
            yield from in_nested_scopes(stock, choose)
            return
        is_usable = e is not None and stock.grammar.size(e) < LARGEST
        entry = stock.entry(γ, e, stock.lang.type_of(γ, e)) if is_usable else None
        for _ in range(nodes):
            entry = _round(stock, choose, entry, _ways(stock, choose, entry))
            yield _closed(stock, choose, entry)
            if not entry.shelf or entry.size >= LARGEST:
                return


def _closed(stock: Stock, choose: Choices, entry: Entry) -> Expr:
    e = stock.instance(choose, (), entry, choose.pick((1, 1, 4, 8)) + entry.size * choose.below(2))
    with suppress(LanguageFault):
        return stock.sealed(choose, (), e)
    return e


def in_nested_scopes(stock: Stock, choose: Choices) -> Iterator[Expr]:
    """An open term under several binders, and taken apart again. The result tells which value each variable had.

    y  becomes  fun x => y,  (fun y => fun x => y) true 0,  and  (fun z => (fun y => fun x => y) true 0) 1
    """
    entry = choose.pick(_of_any_form(stock, choose)) if choose.below(2) else stock.variable(stock.inhabited(choose))
    for _ in range(SCOPE_NODES):
        ways = _eliminations(stock, entry) if choose.chance(45 if entry.γ else 85) else []
        if not ways:  # another form may read a variable beside the term, and so show a binding that has leaked
            ways = _every_way(stock) if entry.size > 1 and choose.chance(20) else list(stock.binding)
        with suppress(NoTerm):
            entry = _round(stock, choose, entry, ways, LeanSketch)
            if not (entry.γ or _eliminations(stock, entry)):
                yield _closed(stock, choose, entry)
        if not entry.shelf or entry.size >= LARGEST:
            return


def _overlooked(stock: Stock, choose: Choices) -> Entry | None:
    """An open term that keeps its type when one variable gets another. A rule may overlook the difference.

    if y0 then y1 else y2,  where y1 has the type int * int, and y2 has int * bool
    """
    entries = _of_any_form(stock, choose)
    for _ in range(2 * TRIES):
        entry = max([choose.pick(entries) for _ in range(4)], key=lambda entry: len(entry.γ) / entry.size)
        if not entry.γ:
            continue
        γ = list(entry.γ)
        n = choose.below(len(γ))
        if not γ[n].parts or choose.below(2):  # so that each rule meets each kind of type
            other = stock.inhabited(choose)
            γ = [other if shelf is entry.γ[n] and (m == n or choose.chance(75)) else shelf for m, shelf in enumerate(γ)]
        with suppress(LanguageFault):
            if (t := _type(stock, choose, γ, entry.e)) is not None:
                γ[n] = choose.pick(stock.near(γ[n]) or [stock.inhabited(choose)])
                if all(shelf.closed for shelf in γ) and stock.lang.same(t, _type(stock, choose, γ, entry.e)):
                    return entry._replace(γ=tuple(γ), shelf=stock.shelf(t))
    return None


def _type(stock: Stock, choose: Choices, shelves: Sequence[Shelf], e: Expr) -> LocalType | None:
    γ = tuple([shelf.t for shelf in shelves])
    return stock.lang.type_of(γ, stock.sealed(choose, γ, e))


def _eliminations(stock: Stock, inner: Entry) -> list[Way]:
    return stock.eliminating.get(shape(inner.shelf.t), []) if inner.shelf else []


def _ways(stock: Stock, choose: Choices, inner: Entry | None) -> list[Way]:
    """The inner term shows most if its variables are bound, and it is taken apart."""
    if inner and inner.γ and stock.binding and choose.chance(50):
        return list(stock.binding)
    if inner and (ways := _eliminations(stock, inner)) and choose.chance(60):
        return ways
    if inner and stock.binding and choose.chance(20):
        return list(stock.binding)
    return _every_way(stock)


def _every_way(stock: Stock) -> list[Way]:
    return [(form, None) for form in stock.grammar.forms if stock.grammar.is_declared or stock.by_form.get(form)]


def _round(
    stock: Stock, choose: Choices, inner: Entry | None, ways: list[Way], sketching: type[Sketch] = Sketch
) -> Entry:
    """A new node, which has no type if `type_of` crashes on it. Raises NoTerm."""
    for n in range(TRIES if ways else 0):
        if n % 5 == 0:  # not at each try, so that the forms which seldom fit still occur
            form, slot = choose.pick(ways)
        with suppress(NoTerm):
            sketch = sketching(stock, choose)
            e = sketch.node(choose.pick(stock.grammar.forms[form]), inner, slot)
            if not all(shelf.closed for shelf in sketch.γ):
                continue
            γ = tuple([shelf.t for shelf in sketch.γ])
            try:
                if (t := _type(stock, choose, sketch.γ, e)) is not None:
                    return stock.entry(γ, e, t)
            except LanguageFault:  # the laws report it, unless it is excused
                return stock.entry(γ, e, None)
    raise NoTerm

"""Filling a stock."""

from collections import Counter
from collections.abc import Hashable, Iterable
from contextlib import suppress

from ...calculus.language import Choices, Expr, LocalContext, LocalType, NoTerm
from ...calculus.machinery.guard import Guarded
from ...runtime.errors import LanguageFault, OutOfFuel
from ...runtime.reflection import kind
from ..choices import Seeded
from ..grammar import Grammar, shape
from .sketches import Sketch
from .stock import Stock

TRIES = {True: 400, False: 100}  # for each form: where it is all that we have, and beside a language's own generator
ACCEPTED = 12  # tries, which one accepted term counts for
LARGEST = 9  # nodes of a term that is stocked
LARGEST_TYPE = 7
MOST_REJECTED = 30
FEW_CLOSED = 3  # terms of a type, below which each open one is also stocked closed


def filled(
    lang: Guarded, grammar: Grammar, known: Iterable[tuple[LocalContext, Expr]], types: Iterable[LocalType] = ()
) -> Stock:
    """The same under every seed. It starts with the `known` terms, and these types."""
    stock = Stock(lang, grammar)
    choose = Seeded("stock")
    for t in (lang.bool_type, *types):
        stock.show(stock.shelf(t))
    for γ, e in [((), lang.true), ((), lang.false), *known]:
        with suppress(LanguageFault, NoTerm, OutOfFuel):  # here and below, the laws will report a crash
            e = stock.sealed(choose, γ, e)
            if grammar.is_declared or grammar.size(e) <= LARGEST:
                stock.add(γ, e, lang.type_of(γ, e))
    forms = list(grammar.forms)
    attention = Counter[Hashable]()  # that each form has had. A term that was accepted counts for more
    for n in range(TRIES[grammar.is_declared] * len(forms)):
        form = min([choose.pick(forms) for _ in range(3 if n % 4 else 1)], key=attention.__getitem__)
        attention[form] += 1
        with suppress(LanguageFault, NoTerm, OutOfFuel):
            attention[form] += ACCEPTED * _try(stock, choose, choose.pick(grammar.forms[form]))
    stock.finish()
    return stock


def _try(stock: Stock, choose: Choices, template: Expr) -> bool:
    """Whether `type_of` accepted it."""
    lang = stock.lang
    sketch = Sketch(stock, choose)
    e = sketch.node(template)
    γ = tuple([shelf.t for shelf in sketch.γ])
    is_first = not stock.by_form.get(kind(template))
    if (size := stock.grammar.size(e)) > LARGEST and not is_first:
        return False
    t = lang.type_of(γ, stock.sealed(choose, γ, e))
    if t is None:
        if size <= 3 and len(stock.rejected) < MOST_REJECTED and choose.chance(10):
            stock.add(γ, e, None)
        return False
    if ((shelf := stock.shelf(t)).size <= LARGEST_TYPE or is_first) and (entry := stock.add(γ, e, t)):
        for hole in sketch.holes:
            if hole.shelf:
                stock.accepted_in[hole.slot].append(hole.shelf)
                stock.show(hole.shelf)
            if hole.binds:
                stock.binding[kind(template), hole.slot] = None
            elif hole.wants == "term" and hole.shelf and shelf in hole.shelf.parts:
                stock.eliminating[shape(hole.shelf.t)].append((kind(template), hole.slot))
        if entry.γ and len(shelf.closed) < FEW_CLOSED:
            closed = stock.sealed(choose, (), stock.instance(choose, (), entry, 1))
            stock.add((), closed, lang.type_of((), closed))
    return True

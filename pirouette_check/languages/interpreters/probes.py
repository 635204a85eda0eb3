"""An interpreter's stock of terms, and the errors in its declaration that only its own code can show."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice, product
from typing import cast

from ...calculus.language import Choices, IllTyped, LocalContext
from ...calculus.machinery.guard import Guarded
from ...runtime.annotations import signature
from ...runtime.caching import per_language
from ...runtime.copies import Copy
from ...runtime.errors import DeclarationError, LanguageFault
from ...runtime.reflection import build, declared
from ..building.filling import filled
from ..building.stock import Entry, Stock
from ..choices import Seeded
from ..learning import siblings
from .judgments import Ending, Interpreter
from .naming import constants, named, nameless
from .syntax import free_names

PROBES = 120  # for each form, or each class that may have been left out
RUN = 12  # terms of each form, to see that their results can be read back
FAR = 12  # more variables than a form binds


@per_language
def checked_stock(lang: Guarded) -> Stock:
    """Raises DeclarationError."""
    language = cast("Interpreter", lang.raw)
    syntax = language.syntax
    types = [syntax.copier.type(t) for t in syntax.sorts.type_values]
    stock = filled(lang, syntax.grammar, list(_examples(lang, language)), types)
    _check_the_binders(language, stock)
    _check_the_results(language, stock)
    _check_the_classes(language, stock)
    return stock


def _examples(lang: Guarded, language: Interpreter) -> Iterator[tuple[LocalContext, Copy]]:
    """Each subterm of each, in a context that suits it if we can find one among the types that they mention."""
    grammar = language.syntax.grammar
    terms = list(dict.fromkeys(place.content for e in language.examples for place in grammar.subterms(e)))
    types = [lang.bool_type, *(place.content for e in language.examples for place in grammar.places(e).annotations)]
    for e in sorted(terms, key=lambda e: lang.free(e).bit_length()):
        contexts = list(islice(product(dict.fromkeys(types), repeat=lang.free(e).bit_length()), PROBES))
        with suppress(LanguageFault):  # the laws will report it
            γ = next((γ for γ in contexts if not isinstance(language.own_type(γ, e), IllTyped)), contexts[0])
            yield γ, e
            types += [t] if (t := lang.type_of(γ, e)) is not None else []


def _accepts(language: Interpreter, x: object, γ: LocalContext = ()) -> bool:
    with suppress(IllTyped, LanguageFault):
        language.answer(x, language.syntax.environment(γ))
        return True
    return False


# A binder that is not declared


def _captures(language: Interpreter, entry: Entry) -> Iterator[tuple[str, Copy, Copy]]:
    """The term with its first variable spelt as one that its root might bind; and spelt as one that nothing could."""
    binders = language.syntax.binders
    if not language.syntax.has_names:
        yield "", entry.e, binders.substitute(entry.e, lambda n: binders.var(FAR))
        return

    def spelt(name: str) -> Copy:
        return _renamed(whole, binders.var("y0"), binders.var(name))

    whole = cast("Copy", named(binders, entry.e, free_names(1)))
    for i, slot, part in binders.grammar.fields(whole, (None, 0)):
        for _, inner, x in binders.places(part, (i,), slot):
            if type(x) is Copy and x.cls is binders.variable and (only := binders.grammar.sort(inner).only):
                x = x.parts[binders.index] if only == {x.cls} else x
            if type(x) is str and x in constants(binders, nameless(binders, spelt(x), lambda name: None)):
                yield language.syntax.sorts.title(inner), spelt(x), spelt("unbound_name")


def _renamed(x: Copy, old: Copy, new: Copy) -> Copy:
    return new if x == old else Copy(x.cls, [_renamed(p, old, new) if type(p) is Copy else p for p in x.parts])


def _check_the_binders(language: Interpreter, stock: Stock) -> None:
    """A term with one free variable is put to `type_of` with no environment. If it is accepted, something bound it."""
    syntax = language.syntax
    instance = syntax.copier.instance
    two = tuple([shelves[0].t for shelves in stock.by_shape.values()][:2])
    with suppress(LanguageFault):
        if any(stock.lang.type_of(two, language.var(n)) != t for n, t in enumerate(two)):
            return  # it looks variables up wrongly, which the laws will show
    entries = [entry for each in stock.by_form.values() for entry in [e for e in each if len(e.γ) == 1][:PROBES]]
    found = defaultdict[tuple[str, str], list[Copy]](list)
    for entry in sorted(entries, key=lambda entry: entry.size):
        fields = [
            i
            for i, (x, n) in enumerate(zip(entry.e.parts, syntax.binders.depths(entry.e), strict=True))
            if syntax.binders.free(x) >> n
        ]
        for holder, near, far in _captures(language, entry) if len(fields) == 1 else ():
            if _accepts(language, instance(near)) and not _accepts(language, instance(far)):
                found[syntax.sorts.title((entry.e.cls, fields[0])), holder].append(near)
    for (field, holder), terms in islice(found.items(), 1):  # the smallest, since the others may only hold it
        if terms[0].cls in syntax.binders.scopes and any(_is_stuck(language, instance(e)) for e in terms):
            return  # the evaluator agrees with the declaration, so the laws should blame the checker
        owner, _, name = field.partition(".")
        bound = f'"{holder.partition(".")[2]}"' if holder else "a count"
        raise DeclarationError(
            f"`binders` does not say that {field} binds {holder or 'so many variables'}, but `type_of` binds there: "
            f"it accepts {language.notation.rendered(instance(terms[0]))} with no environment. "
            f'Declare it, as in binders={{{owner}: {{"{name}": {bound}}}}}; or else mend `type_of`'
        )


def _is_stuck(language: Interpreter, x: object) -> bool:
    try:
        language.run(x)
    except LanguageFault:
        return True
    return False


def idle_scopes(language: Interpreter, terms: Iterable[Copy]) -> list[str]:
    """The fields in which a class is declared to bind, though none of these terms uses what is bound there."""
    syntax = language.syntax
    binders = syntax.binders
    idle = {(cls, i): None for cls, fields in binders.scopes.items() for i in fields}
    for node in (x for e in terms for _, _, x in syntax.grammar.inside(e) if type(x) is Copy and idle):
        for i, depth in enumerate(binders.depths(node)):
            if binders.free(node.parts[i]) & ((1 << depth) - 1):
                idle.pop((node.cls, i), None)
    return list(map(syntax.sorts.title, idle))


# Results that are no terms


def _check_the_results(language: Interpreter, stock: Stock) -> None:
    for e in (language.true, language.false):
        if language.has_big_steps and isinstance(ending := language.outcome(e), Ending) and " gave " in ending.why:
            raise DeclarationError(
                f"on {language.notation.shown(e)}, {ending.why}. Give a `read_back` that makes a term of it"
            )
    for entries in stock.by_form.values():
        for entry in [entry for entry in entries if not entry.γ][:RUN]:
            language.outcome(entry.e)


# A class that `terms` leaves out


def _check_the_classes(language: Interpreter, stock: Stock) -> None:
    sorts = language.syntax.sorts
    for cls, field in sorts.left_out.items():
        if cls not in sorts.constructors and cls not in language.result_classes:
            raise DeclarationError(f"`terms` leaves out {cls.__name__}, which the annotation of {field} has among them")
    if _accepts(language, type("Stranger", (), {})()):
        return
    choose = Seeded(0)
    for cls in [*sorts.others, *siblings(sorts.terms)]:
        is_known = cls in (*sorts.terms, *sorts.types) or (cls in sorts.constructors and cls not in sorts.others)
        if is_known or cls.__subclasses__() or issubclass(cls, (BaseException, *sorts.terms)):
            continue
        guesses = (_guess(language, stock, choose, cls) for _ in range(PROBES))
        for x in [sorts.others[cls]] if cls in sorts.others else filter(None, guesses):
            if _accepts(language, x):
                raise DeclarationError(
                    f"`terms` leaves out {cls.__name__}, though `type_of` accepts {language.notation.rendered(x)}"
                )


def _guess(language: Interpreter, stock: Stock, choose: Choices, cls: type) -> object:
    """An instance whose fields mostly hold terms."""
    syntax = language.syntax
    shelf = stock.shelf(stock.type(choose))

    def part() -> object:
        own = shelf if choose.chance(70) else stock.shelf(stock.type(choose))
        term = syntax.theirs(choose.pick(own.closed[:4]).e)
        return choose.pick([term] * 6 + [[term], "a", 0, syntax.copier.instance(own.t)])

    with suppress(Exception):  # it may be no syntax at all
        names = declared(cls) or tuple(signature(cls).parameters)
        return build(cls, names, [part() for _ in names])
    return None

"""A sample of a language's own terms, and what is learnt from it: a grammar, small terms, and a stock to build from."""

from collections import defaultdict
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from ..calculus.language import Choices, Expr, LocalContext, LocalType
from ..calculus.machinery.guard import Guarded
from ..runtime.caching import per_language
from ..runtime.depth import with_room_to_recur
from ..runtime.errors import Fault, Hung, LanguageFault
from ..runtime.identity import distinct
from ..runtime.watchdog import watchdog
from .building.filling import filled
from .building.stock import Stock
from .building.unseen import adopt_unseen_forms
from .choices import Seeded, asked_again
from .grammar import Grammar
from .interpreters.judgments import Interpreter
from .interpreters.probes import checked_stock
from .learning import learnt
from .sampling import sampler

SPECIMENS = 400


class Specimen(NamedTuple):
    γ: LocalContext
    t: LocalType
    e: Expr


class Specimens:
    def __init__(self, lang: Guarded) -> None:
        self.lang = lang
        choose = Seeded(0)
        # Small ones come first.
        self.generated = [asked_again(self._specimen, choose, 1 + i // 40) for i in range(SPECIMENS)]
        roots = [lang.true, lang.false, lang.var(0), *(e for _, _, e in self.generated)]
        types = [lang.bool_type, *(u for γ, t, _ in self.generated for u in (t, *γ))]
        for γ, _, e in self.generated:
            with suppress(LanguageFault):  # the laws report it; the others can do without
                if (t := lang.type_of(γ, e)) is not None:
                    types.append(t)
                roots += lang.steps(e)
        self.roots = distinct(roots)  # with their reducts
        self.seen_types = distinct(types)

    def _specimen(self, choose: Choices, size: int) -> Specimen:
        source = sampler(self.lang)
        γ = tuple(source.type(choose) for _ in range(choose.below(4)))
        t = choose.pick([source.type(choose), self.lang.bool_type, *γ])
        return Specimen(γ, t, source.term(choose, γ, t, size))

    @cached_property
    def closed(self) -> dict[LocalType, list[Expr]]:
        """Closed terms of each type that the sample has: values first, and the smallest first."""
        lang = self.lang
        source = sampler(lang)
        choose = Seeded(1)
        terms = [lang.true, lang.false]
        terms += [place.content for _, _, e in self.generated for place in grammar(lang).subterms(e)]
        terms += [asked_again(lambda: source.term(choose, (), source.type(choose), 1)) for _ in range(SPECIMENS)]
        found = defaultdict[LocalType, list[tuple[bool, int, Expr]]](list)
        for e in distinct(terms):
            with suppress(LanguageFault):
                if not lang.free(e) and (t := lang.type_of((), e)) is not None:
                    found[t].append((not lang.is_value(e), grammar(lang).size(e), e))
        return {
            t: [e for _, _, e in sorted(ranked, key=lambda entry: entry[:2])] for t, ranked in found.items() if ranked
        }

    @cached_property
    def types(self) -> list[LocalType]:
        """Those of `closed`, the simplest first."""
        return sorted(self.closed, key=lambda t: (t != self.lang.bool_type, grammar(self.lang).type_size(t)))

    def least(self, t: LocalType) -> Expr:
        """A small closed term of type t. Raises NoTerm."""
        return self.closed[t][0] if t in self.closed else sampler(self.lang).term(Seeded(0), (), t, 1)


@per_language
def specimens(lang: Guarded) -> Specimens:
    return Specimens(lang)


@per_language
def grammar(lang: Guarded) -> Grammar:
    if isinstance(lang.raw, Interpreter):
        return lang.raw.syntax.grammar
    found = learnt(lang.var(0), specimens(lang).roots, specimens(lang).seen_types)
    if not lang.is_built_in:
        adopt_unseen_forms(lang, found)
    return found


@per_language
def stock(lang: Guarded) -> Stock:
    if isinstance(lang.raw, Interpreter):
        return checked_stock(lang)
    sample = specimens(lang)
    closed = [((), e) for terms in sample.closed.values() for e in terms[:8]]
    return filled(lang, grammar(lang), [*closed, *((γ, e) for γ, _, e in sample.generated)])


def check_declaration(lang: Guarded) -> None:
    """So that a wrong one gets one message, and not one from each search. Raises DeclarationError."""
    if isinstance(lang.raw, Interpreter):
        with suppress(Fault, Hung), watchdog():  # the searches report these
            with_room_to_recur(lambda: stock(lang))

"""Terms that are cheap for Hypothesis to draw, and that it can still shrink.

A few draws seed the generator. The others have a byte for each way to cut the finished term down, where only 0 cuts. So
a generated term is nearly whole, and shrinking the bytes shrinks it. It is then mended.

Hypothesis now and then draws a constant from the source of any module that has been imported. It takes no number below
100 and no more than 50 bytes, so the draws here are the same whatever a process has imported.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from typing import TypeVar, cast

from hypothesis import strategies as st

from pirouette_check.calculus import Calculus, Variant
from pirouette_check.calculus.binding import Term, nodes, size
from pirouette_check.calculus.chor import At, Type, Var
from pirouette_check.calculus.language import Choices, NoTerm
from pirouette_check.calculus.machinery.forms import annotation_fields, fields_of, is_new, malformed
from pirouette_check.calculus.machinery.guard import Guarded
from pirouette_check.calculus.machinery.sorts import EXPR, LOC, LOCAL_TYPE, TYPE
from pirouette_check.claims.families import NO_DEMAND, Demand, Generation
from pirouette_check.languages.choices import Seeded, asked_again
from pirouette_check.rewriting.locations import LOCATIONS, relocated
from pirouette_check.rewriting.routes import AnyTerm, within
from pirouette_check.rewriting.simplest import hoisted, leaf
from pirouette_check.rewriting.sites import Draft, Site

from .edits.building import Builder
from .edits.growing import edited, graft

T = TypeVar("T")
MOVES = ({"F": "B"}, {"E": "A"}, {"D": "B"}, {"C": "A"}, {"B": "A"})  # each leaves one location fewer
ALTERNATIVES = 16  # small terms that shrinking tries, since no cut leads out of a local minimum
SEED_DIGITS = 4  # each below 100
CHUNK = 64  # bytes in one draw
MOST_GRAFTS = 4  # of a variant's new forms, into one term
Known = Callable[[str], dict[object, Term]]  # for a seed, terms that were costly to make. Shrinking asks for them again


def _ways_to_cut(t: Term) -> int:
    return bool(t.BINDS) + len(t.BINDS) + len(t.EXPRS) + len(annotation_fields(t))


def _under_the_variant(generation: Generation, t: AnyTerm, demand: Demand[AnyTerm]) -> AnyTerm:
    """A term of the paper's, made to obey the variant's rules, and with some nodes of its new forms."""
    K = generation.K
    choose = generation.choose
    if not K.variant:
        return t
    t = demand.mend(t)
    if not (forms := list(filter(is_new, K.forms[t.SORT]))):
        return t
    draft = Draft(K, {"t": t}, demand.Γ, demand.Δ)
    for _ in range(choose.below(MOST_GRAFTS + 1)):
        draft = edited(generation, draft, lambda new: demand.fits(new.terms["t"]), graft, choose.pick(forms)) or draft
    with suppress(NoTerm):
        return t if malformed(whole := demand.mend(draft.terms["t"])) else whole
    return t


class Trimmed(Generation):
    def __init__(self, K: Calculus, draw: st.DrawFn, known: Known) -> None:
        # Not `st.binary`: Hypothesis copies one strategy's draw over another's, which here gives repeats.
        self._random = draw(st.randoms(use_true_random=False))
        self._seed = " ".join([str(self._random.randrange(100)) for _ in range(SEED_DIGITS)])
        super().__init__(K, Seeded(self._seed))
        self.rules = K
        lang = K.lang
        self._known = known(self._seed)
        self._bytes = b""  # that were drawn and not yet used
        self._terms = 0  # that have been finished
        self._simplest = {EXPR: lang.true, LOC: "A", LOCAL_TYPE: lang.bool_type, TYPE: At("A", lang.bool_type)}

    def whole(self, choose: Choices | None = None) -> Generation:
        """For a term that is to be trimmed later, or not at all."""
        generation = Generation(self.K, choose or self.choose)
        generation.rules = self.K
        return generation

    def cuts(self, count: int) -> list[bool]:
        while len(self._bytes) < count:
            self._bytes += self._random.randbytes(CHUNK)
        drawn, self._bytes = self._bytes[:count], self._bytes[count:]
        return [byte == 0 for byte in drawn]

    def finished(self, t: AnyTerm, demand: Demand[AnyTerm] = NO_DEMAND) -> AnyTerm:
        self._terms += 1
        is_first = self._terms == 1  # only the first term depends on the seed alone
        t = self._remembered("whole", lambda _: t, demand) if is_first else _under_the_variant(self, t, demand)
        cuts = self.cuts(sum(_ways_to_cut(node) for node in nodes(t)) + len(MOVES))
        if any(cuts):
            remaining = iter(cuts)
            less = self._trimmed(t, remaining)
            for move, cut in zip(MOVES, remaining, strict=True):
                less = relocated(t.SORT, less, move) if cut else less
            with suppress(NoTerm):
                t = t if malformed(less) or malformed(less := demand.mend(less)) else less
        if not (demand.smaller and is_first):
            return t
        zeros = self.cuts(2 * ALTERNATIVES)  # two for each, since a stray 0 must not make a large term small
        wanted = [i for i in range(ALTERNATIVES) if zeros[2 * i] and zeros[2 * i + 1] and size(t) > 2]
        return min([t, *self._alternatives(wanted, demand.smaller, demand)], key=size)

    def _alternatives(
        self, wanted: list[int], make: Callable[[Generation], AnyTerm], demand: Demand[AnyTerm]
    ) -> Iterator[AnyTerm]:
        for i in wanted:
            with suppress(NoTerm):
                yield self._remembered(i, make, demand)

    def _remembered(self, key: object, make: Callable[[Generation], AnyTerm], demand: Demand[AnyTerm]) -> AnyTerm:
        """It has choices of its own, so that those which follow are the same whether or not it was remembered."""
        if key not in self._known:
            other = self.whole(Seeded(f"{self._seed} {key}"))
            self._known[key] = _under_the_variant(other, asked_again(make, other), demand)
        return cast("AnyTerm", self._known[key])

    def _trimmed(self, t: AnyTerm, cuts: Iterator[bool]) -> AnyTerm:
        """Each node has its own bytes whatever becomes of it, so that a cut never changes what another means."""
        to_a_leaf = bool(t.BINDS) and next(cuts)
        lifted = [name for name in t.BINDS if next(cuts)]
        simpler = {name: self._simplest[t.SORTS[name]] for name in (*t.EXPRS, *annotation_fields(t)) if next(cuts)}
        t = within(t.but(**simpler), lambda sub: self._trimmed(sub, cuts))
        if to_a_leaf:
            return leaf(self.K, t)
        return (hoisted(self.K, t, lifted[0]) or t) if lifted else t

    def any_type(self, τ: Type) -> Type:
        """τ, or one of a variant's new types that is made of it; trimmed."""
        if (new := list(filter(is_new, self.K.forms[TYPE]))) and self.choose.chance(50):
            builder = Builder(self.K, self.choose, LOCATIONS, Site((), Var(0), {}, (), τ))
            τ = builder.made_of([(TYPE, τ)], self.choose.pick(new))
        return self.trimmed_type(τ)

    def trimmed_type(self, τ: Type) -> Type:
        cut = dict(zip(τ.FIELDS, self.cuts(len(τ.FIELDS)), strict=True))
        inner = {name: self.trimmed_type(getattr(τ, name)) for name in fields_of(τ, TYPE)}
        simpler = {name: self._simplest[sort] for name, sort in τ.SORTS.items() if cut[name] and sort in self._simplest}
        return next((inner[name] for name in inner if cut[name]), τ.but(**inner | simpler))


def trimmable(
    name: str,
    lang: Guarded,
    variant: Variant | None,
    build: Callable[[Trimmed], T],
    calculus: type[Calculus] = Calculus,
) -> st.SearchStrategy[T]:
    known: Known = lru_cache(maxsize=8)(lambda seed: {})

    def strategy(draw: st.DrawFn, language: str) -> T:
        return asked_again(build, Trimmed(calculus(lang, variant), draw, known))

    strategy.__name__ = name  # for its repr
    return st.composite(strategy)(lang.name)

"""Terms that are cheap for Hypothesis to draw, and that it can still shrink.

One draw seeds the generator. The others have a byte for each way to cut the finished term down, where only 0 cuts. So
a generated term is nearly whole, and shrinking the bytes shrinks it. It is then mended.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from typing import TypeVar, cast

from hypothesis import strategies as st

from pirouette_check.calculus import Calculus, Variant
from pirouette_check.calculus.binding import Term, nodes, size
from pirouette_check.calculus.chor import At, Type, Var
from pirouette_check.calculus.language import NoTerm
from pirouette_check.calculus.machinery.forms import annotation_fields, fields_of, is_new, malformed
from pirouette_check.calculus.machinery.guard import Guarded
from pirouette_check.calculus.machinery.sorts import EXPR, LOC, LOCAL_TYPE, TYPE
from pirouette_check.claims.families import Generation
from pirouette_check.languages.sampling import Seeded, asked_again
from pirouette_check.rewriting.locations import LOCATIONS, relocated
from pirouette_check.rewriting.routes import AnyTerm, within
from pirouette_check.rewriting.simplest import hoisted, leaf
from pirouette_check.rewriting.sites import Draft, Site

from .edits.building import Builder
from .edits.growing import edited, graft

T = TypeVar("T")
MOVES = ({"F": "B"}, {"E": "A"}, {"D": "B"}, {"C": "A"}, {"B": "A"})  # each leaves one location fewer
ALTERNATIVES = 16  # small terms that shrinking tries, since no cut leads out of a local minimum
CHUNK = 4  # bytes in one draw. One each is slow to draw, and Hypothesis gives up on shrinking a long string


@lru_cache(maxsize=4 * ALTERNATIVES)
def _alternatives(strategy: object, seed: str) -> dict[int, Term]:
    """The small terms that have been made so far for a seed that is being shrunk."""
    return {}


def _ways_to_cut(t: Term) -> int:
    return bool(t.BINDS) + len(t.BINDS) + len(t.EXPRS) + len(annotation_fields(t))


def _under_the_variant(generation: Generation, t: AnyTerm, mend: Callable[[AnyTerm], AnyTerm]) -> AnyTerm:
    """A term of the paper's, made to obey the variant's rules, and with some new nodes that survive mending."""
    K = generation.K
    if not K.variant:
        return t
    t = mend(t)
    for _ in range(generation.choose.below(5) if K.variant.new_forms else 0):
        new = edited(generation, Draft(K, {"t": t}), lambda new: size(mend(new.terms["t"])) >= new.size, graft)
        if new and not malformed(whole := mend(new.terms["t"])):
            t = whole
    return t


class Trimmed(Generation):
    def __init__(self, K: Calculus, draw: st.DrawFn, strategy: object) -> None:
        # Not `st.binary`: Hypothesis copies one strategy's draw over another's, which here gives repeats.
        self._random = draw(st.randoms(use_true_random=False))
        self._seed = self._random.randbytes(5).hex()
        super().__init__(K, Seeded(self._seed))
        self.rules = K
        lang = K.lang
        self._strategy = strategy
        self._first = True
        self._simplest = {EXPR: lang.true, LOC: "A", LOCAL_TYPE: lang.bool_type, TYPE: At("A", lang.bool_type)}

    def whole(self) -> Generation:
        """The same choices, for a term that is to be trimmed only once it has been edited."""
        return Generation(self.K, self.choose)

    def cuts(self, count: int) -> list[bool]:
        drawn = b"".join([self._random.randbytes(CHUNK) for _ in range(0, count, CHUNK)])
        return [byte == 0 for byte in drawn[:count]]

    def finished(
        self,
        t: AnyTerm,
        mend: Callable[[AnyTerm], AnyTerm] | None = None,
        smaller: Callable[[Generation], AnyTerm] | None = None,
    ) -> AnyTerm:
        mend = mend or (lambda t: t)
        t = _under_the_variant(self, t, mend)
        cuts = self.cuts(sum(_ways_to_cut(node) for node in nodes(t)) + len(MOVES))
        if any(cuts):
            remaining = iter(cuts)
            less = self._trimmed(t, remaining)
            for move, cut in zip(MOVES, remaining, strict=True):
                less = relocated(t.SORT, less, move) if cut else less
            with suppress(NoTerm):
                t = t if malformed(less) or malformed(less := mend(less)) else less
        if not (smaller and self._first):  # only the first term depends on the seed alone
            return t
        self._first = False
        zeros = self.cuts(2 * ALTERNATIVES)  # two for each, since a stray 0 must not make a large term small
        wanted = [i for i in range(ALTERNATIVES) if zeros[2 * i] and zeros[2 * i + 1]]
        known = cast("dict[int, AnyTerm]", _alternatives(self._strategy, self._seed))
        for i in wanted:
            if i not in known:
                other = Generation(self.K, Seeded(f"{self._seed} {i}"))
                known[i] = asked_again(lambda: _under_the_variant(other, smaller(other), mend))  # noqa: B023
        return min([t, *(known[i] for i in wanted)], key=size)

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


def trimmable(name: str, lang: Guarded, variant: Variant | None, build: Callable[[Trimmed], T]) -> st.SearchStrategy[T]:
    def strategy(draw: st.DrawFn, language: str) -> T:
        return asked_again(build, Trimmed(Calculus(lang, variant), draw, build))

    strategy.__name__ = name  # for its repr
    return st.composite(strategy)(lang.name)

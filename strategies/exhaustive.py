"""Every closed, well-typed choreography of a size, over three locations, up to renaming them.

The pool: the only local type is the Boolean one, and an annotation is that type at a location. A local
term is `true`, a term that steps to `false`, or the variable that its location bound last.
"""

from collections.abc import Iterable, Iterator
from functools import cache

from pirouette_check.calculus import Calculus, chor
from pirouette_check.calculus.chor import At, Chor, Delta, GlobalArrow, LocalArrow, Type
from pirouette_check.calculus.guard import Guarded
from pirouette_check.calculus.language import Expr
from pirouette_check.calculus.sorts import Loc
from pirouette_check.claims.runs import Everywhere
from pirouette_check.languages.anatomy import anatomy

from .programs import Typed, whole

MOST_KNOWN = 30_000  # states that a search remembers; forgetting costs only time
LOCATIONS = ("A", "B", "C")
Found = Iterable[tuple[Chor, int]]


def pool(lang: Guarded) -> tuple[Expr, Expr]:
    """The closed terms. `false` stands for itself if the generator offers no term that steps to it."""
    body = anatomy(lang)
    reducible = [e for e in body.closed.get(lang.bool_type, ()) if lang.false in lang.steps(e)]
    return lang.true, min(reducible, key=lambda e: (body.size(e), len(lang.text(e))), default=lang.false)


def enumerated(K: Calculus, nodes: int, shard: int, shards: int) -> Iterator[Typed]:
    """One shard's share of the programs, smallest first, each with every interleaving."""
    known: set[object] = set()
    enumerator = Enumerator(K.lang)
    run = Everywhere(200, 100, known)
    locs = frozenset(LOCATIONS)
    for size in range(1, nodes + 1):
        for i, C in enumerate(enumerator.programs(size)):
            # Neighbours share subterms and states, so a shard takes them in blocks.
            if i // 4 ** (size - 1) % shards == shard - 1:
                if len(known) > MOST_KNOWN:
                    known.clear()
                yield whole(C, locs, run)


def _locations(used: int) -> list[tuple[Loc, int]]:
    """The locations used so far and the next one: the unused ones are all alike, up to renaming."""
    return [(l, max(used, i + 1)) for i, l in enumerate(LOCATIONS[: used + 1])]


class Enumerator:
    """Each method takes how many locations are in use, and yields that count with each result."""

    def __init__(self, lang: Guarded) -> None:
        self.lang = lang
        self.t = lang.bool_type
        self.closed = pool(lang)
        self._small = cache(lambda *goal: list(self._terms(*goal)))

    def programs(self, size: int) -> Iterator[Chor]:
        for l, used in _locations(0):
            for τ, now in [(At(l, self.t), used), *self._arrows(At(l, self.t), used)]:
                yield from (C for C, _ in self.terms(now, frozenset(), (), τ, size))

    def terms(self, used: int, bound: frozenset[Loc], Δ: Delta, τ: Type, size: int) -> Found:
        """Small terms are kept and shared, with what is known about them; large ones would fill memory."""
        return (self._small if size <= 2 else self._terms)(used, bound, Δ, τ, size)

    def _arrows(self, result: Type, used: int) -> Iterator[tuple[LocalArrow | GlobalArrow, int]]:
        for l, now in _locations(used) if isinstance(result, At) else ():
            yield LocalArrow(l, self.t, result), now
            yield GlobalArrow(At(l, self.t), result), now

    def _terms(self, used: int, bound: frozenset[Loc], Δ: Delta, τ: Type, size: int) -> Found:
        def exprs(l: Loc) -> tuple[Expr, ...]:
            return (*self.closed, self.lang.var(0)) if l in bound else self.closed

        def sub(used: int, size: int, τ: Type = τ, binds: Loc | None = None, Δ: Delta = Δ) -> Found:
            return self.terms(used, bound | {binds} if binds else bound, Δ, τ, size)

        if size == 1:
            yield from ((chor.Var(X), used) for X, τ2 in enumerate(Δ) if τ2 == τ)
            if isinstance(τ, At):
                yield from ((chor.Done(τ.l, e), used) for e in exprs(τ.l))
            return
        rest = size - 1
        splits = [(n, rest - n) for n in range(1, rest)]
        if isinstance(τ, LocalArrow):
            for C, u in sub(used, rest, τ.result, τ.l, (τ, *Δ)):
                yield chor.FunLocal(τ.l, C, τ.t, τ.result), u
        if isinstance(τ, GlobalArrow):
            for C, u in sub(used, rest, τ.result, None, (τ.param, τ, *Δ)):
                yield chor.FunGlobal(C, τ.param, τ.result), u
        for l, now in _locations(used):
            for l2, then in [pair for pair in _locations(now) if pair[0] != l]:
                yield from ((chor.Sync(l, d, l2, C), u) for C, u in sub(then, rest) for d in "LR")
                yield from ((chor.Send(l, e, l2, C), u) for C, u in sub(then, rest, τ, l2) for e in exprs(l))
            for m, n in splits:
                for C1, u1 in sub(now, m):
                    yield from ((chor.If(l, e, C1, C2), u) for C2, u in sub(u1, n) for e in exprs(l))
                for C1, u1 in sub(now, m, At(l, self.t)):
                    yield from ((chor.DefLocal(l, C1, C2), u) for C2, u in sub(u1, n, τ, l))
        for arrow, now in self._arrows(τ, used):
            if isinstance(arrow, LocalArrow):
                for C, u in sub(now, rest, arrow):
                    yield from ((chor.AppLocal(arrow.l, C, e), u) for e in exprs(arrow.l))
                continue
            for m, n in splits:
                for C1, u1 in sub(now, m, arrow):
                    yield from ((chor.AppGlobal(C1, C2), u) for C2, u in sub(u1, n, arrow.param))

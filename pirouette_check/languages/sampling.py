"""Getting terms out of a language's generator, be it a function of `choose` or a Hypothesis strategy."""

import inspect
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from random import Random
from typing import Any, TypeVar

from ..calculus.binding import indices
from ..calculus.guard import Guarded
from ..calculus.language import Choices, Expr, LocalContext, LocalType
from ..runtime.calls import watched
from ..runtime.errors import LanguageFault

T = TypeVar("T")
POOL = 1500  # draws from a strategy, made once: each costs a hundred times what a call of `choose` does
FRESH = 3  # percent of later requests that draw anew, so that seeds and longer runs still see new terms


class Seeded(Choices):
    """Choices from a seeded pseudo-random stream."""

    def __init__(self, seed: int | str) -> None:
        self.random = Random(seed).random

    def below(self, n: int) -> int:
        return int(self.random() * n)

    def pick(self, options: Sequence[T]) -> T:
        return options[int(self.random() * len(options))]

    def chance(self, percent: int) -> bool:
        return self.random() * 100 < percent


def is_strategy(x: object) -> bool:
    return hasattr(x, "do_draw") and hasattr(x, "example")


def draw(strategy: Any, choose: Choices) -> Any:
    """One example, or None. Hypothesis has no public way to draw from a given seed outside a test."""
    from hypothesis.control import BuildContext
    from hypothesis.errors import StopTest, UnsatisfiedAssumption
    from hypothesis.internal.conjecture.data import ConjectureData

    data = ConjectureData(random=Random(choose.below(1 << 48)))
    test: Any = {"wrapped_test": draw} if "wrapped_test" in inspect.getfullargspec(BuildContext).kwonlyargs else {}
    with suppress(StopTest, UnsatisfiedAssumption), BuildContext(data, **test):
        return data.draw(strategy)
    return None


class Sampler:
    """`type` and `term` are the language's generators, as plain functions of `choose`."""

    def __init__(self, lang: Guarded) -> None:
        self.lang, self.drawn, self.survived = lang, 0, 0
        self.type: Callable[[Choices], LocalType] = lang.generate_type
        self.term: Callable[[Choices, LocalContext, LocalType, int], Expr] = lang.generate
        choose, raw = Seeded(0), lang.raw
        if is_strategy(given := raw.generate_type) or is_strategy(given := self.type(choose)):
            types = [t for _ in range(POOL // 5) if (t := watched("generate_type", draw)(given, choose)) is not None]
            self.type = lambda choose: choose.pick(types or [lang.bool_type])
        if is_strategy(raw.generate) or is_strategy(self.term(choose, (), lang.bool_type, 1)):
            self._fill(choose)

    def _ask(self, choose: Choices, γ: LocalContext, t: LocalType, size: int) -> tuple[Expr, LocalType]:
        """A term from the strategy, and its type in γ. An untyped strategy's terms mostly have none."""
        found: Any = self.lang.raw.generate
        found = found if is_strategy(found) else self.lang.generate(choose, γ, t, size)
        e = watched("generate", draw)(found, choose) if is_strategy(found) else found
        with suppress(LanguageFault, TypeError):
            return e, None if e is None else self.lang.type_of(γ, e)
        return e, None

    def _fill(self, choose: Choices) -> None:
        """Keep what `type_of` accepts, by type and by the types of its free variables."""
        lang, ask_type = self.lang, self.type
        self._pool: defaultdict[LocalType, list[tuple[dict[int, LocalType], Expr]]] = defaultdict(list)
        found = {(lang.bool_type, (), e): None for e in (lang.true, lang.false)}
        for _ in range(POOL):
            γ = tuple(ask_type(choose) for _ in range(choose.below(4)))
            e, t = self._ask(choose, γ, choose.pick([ask_type(choose), lang.bool_type, *γ]), 1 + choose.below(9))
            if t is not None:
                found[t, γ[: lang.free(e).bit_length()], e] = None
        self.drawn, self.survived = POOL, len({e for _, _, e in found})
        for t, γ, e in sorted(found, key=lambda entry: len(repr(entry[2]))):
            self._pool[t].append(({n: γ[n] for n in indices(lang.free(e)) if n < len(γ)}, e))
        closed = {t: n for t, terms in self._pool.items() if (n := sum(not needs for needs, _ in terms))}
        types = [t for t, n in closed.items() for _ in range(min(n, 20))]
        self.type, self.term = lambda choose: choose.pick(types), self._pooled

    def _pooled(self, choose: Choices, γ: LocalContext, t: LocalType, size: int) -> Expr:
        if choose.chance(FRESH) and (fresh := self._ask(choose, γ, t, size))[1] == t:
            return fresh[0]
        if size <= 1 and t in γ and choose.chance(50):
            return self.lang.var(γ.index(t))
        fitting = [(needs, e) for needs, e in self._pool[t] if all(u in γ for u in needs.values())]
        if not fitting:
            raise LanguageFault(f"generate gave no closed term of type {self.lang.show_type(t)}")
        needs, e = choose.pick(fitting[: 2 + len(fitting) * size // 6])  # the smallest come first
        ξ = {n: choose.pick([m for m, v in enumerate(γ) if v == u]) for n, u in needs.items()}
        return self.lang.rename(e, lambda n: ξ.get(n, n)) if ξ else e


sampler = cache(Sampler)

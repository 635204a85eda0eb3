"""Getting terms out of a language's generator: a function of `choose`, a Hypothesis strategy, or our own stock."""

import sys
import warnings
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, TypeVar

from ..calculus.binding import indices
from ..calculus.language import Choices, Expr, LocalContext, LocalType, NoTerm
from ..calculus.machinery.guard import Guarded
from ..runtime.caching import per_language
from ..runtime.calls import watched
from ..runtime.depth import DEEP_FRAMES, on_deep_stack
from ..runtime.errors import LanguageFault
from .choices import Seeded, asked_again
from .interpreters.judgments import Interpreter
from .interpreters.probes import checked_stock

if TYPE_CHECKING:
    from hypothesis.strategies import DataObject

T = TypeVar("T")
DRAWS = 1500  # from a strategy, made once: each costs a hundred times what a call of `choose` does
REQUESTS = 8  # for one term, before it is taken that there is none


def is_strategy(x: object) -> bool:
    strategies = sys.modules.get("hypothesis.strategies")  # if it was never imported, nothing is one
    return strategies is not None and isinstance(x, strategies.SearchStrategy)


def run_apart(test: Callable[[], None], frames: int = DEEP_FRAMES) -> None:
    """A Hypothesis test, on a thread of its own, since those do not nest."""
    with warnings.catch_warnings():
        # Within another test, Hypothesis sees that we have raised the limit. We put it back ourselves.
        warnings.filterwarnings("ignore", "The recursion limit will not be reset")
        on_deep_stack(test, frames=frames)


def _examples(name: str, count: int, draw_one: Callable[["DataObject"], T]) -> list[T]:
    """The same ones every time, unless other modules are imported: Hypothesis takes constants from their source."""
    import hypothesis
    from hypothesis import strategies as st
    from hypothesis.errors import UnsatisfiedAssumption

    found: list[T] = []
    draw = watched(name, draw_one, passing=(UnsatisfiedAssumption,))

    @hypothesis.seed(0)
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=count // 5,
        phases=[hypothesis.Phase.generate],
        database=None,
        deadline=None,
        derandomize=False,
        verbosity=hypothesis.Verbosity.quiet,
        report_multiple_bugs=False,
        observability=None,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(st.data())
    def collect(data: st.DataObject) -> None:
        for _ in range(5):
            found.append(draw(data))

    with suppress(hypothesis.errors.Unsatisfiable):
        run_apart(collect)
    return found[:count]


class Sampler:
    """`type` and `term` are the language's generators, as plain functions of `choose`. Both may raise NoTerm."""

    def __init__(self, lang: Guarded) -> None:
        self.lang = lang
        self.drawn = 0  # from a strategy
        self.survived = 0  # of those: distinct and well typed
        self.type: Callable[[Choices], LocalType] = self._generated_type
        self.term: Callable[[Choices, LocalContext, LocalType, int], Expr] = self._generated_term
        if isinstance(lang.raw, Interpreter):
            self.type = checked_stock(lang).type
            self.term = checked_stock(lang).term
            return
        choose = Seeded(0)
        types: object = lang.raw.generate_type
        if is_strategy(types) or is_strategy(types := asked_again(self.type, choose)):
            drawn = _examples("generate_type", DRAWS // 5, lambda data: data.draw(types))  # type: ignore[arg-type]
            known: list[LocalType] = [t for t in drawn if t is not None] or [lang.bool_type]
            self.type = lambda choose: choose.pick(known)
        if is_strategy(lang.raw.generate) or is_strategy(asked_again(self.term, choose, (), lang.bool_type, 1)):
            self._sort_draws(choose)

    def _generated_type(self, choose: Choices) -> LocalType:
        t = self.lang.generate_type(choose)
        if t is None:
            raise NoTerm
        return t

    def _generated_term(self, choose: Choices, γ: LocalContext, t: LocalType, size: int) -> Expr:
        for extra in range(REQUESTS):  # with a little more room each time, in case that is what it lacks
            try:
                if (e := self.lang.generate(choose, γ, t, size + extra)) is not None:
                    return e
            except NoTerm:
                pass
        for n, u in enumerate(γ):
            if self.lang.same(u, t):
                return self.lang.var(n)
        raise NoTerm

    def _sort_draws(self, choose: Choices) -> None:
        """Keep what `type_of` accepts, by its type and by the types of its free variables."""
        lang = self.lang

        def draw_one(data: "DataObject") -> tuple[LocalContext, Expr]:
            γ = tuple(self.type(choose) for _ in range(choose.below(4)))
            t = choose.pick([self.type(choose), lang.bool_type, *γ])
            size = 1 + choose.below(choose.pick((9, 9, 9, 30)))
            with suppress(NoTerm):
                given = lang.raw.generate if is_strategy(lang.raw.generate) else lang.raw.generate(choose, γ, t, size)
                return γ, data.draw(given) if is_strategy(given) else given  # type: ignore[arg-type]
            return γ, None

        found = {(lang.bool_type, (), e): None for e in (lang.true, lang.false)}
        draws = _examples("generate", DRAWS, draw_one)
        for γ, e in draws:
            with suppress(LanguageFault, TypeError):  # an untyped strategy's terms mostly have no type
                if e is not None and (t := lang.type_of(γ, e)) is not None:
                    found[t, γ[: lang.free(e).bit_length()], e] = None
        self.drawn = len(draws)
        self.survived = len({e for _, _, e in found})
        self._by_type = defaultdict[LocalType, list[tuple[dict[int, LocalType], Expr]]](list)
        for t, γ, e in sorted(found, key=lambda entry: len(repr(entry[2]))):
            self._by_type[t].append(({n: γ[n] for n in indices(lang.free(e)) if n < len(γ)}, e))
        closed = [[t for needs, _ in terms if not needs] for t, terms in self._by_type.items()]
        types = [t for alike in closed for t in alike[:20]]
        self.type = lambda choose: choose.pick(types)
        self.term = self._drawn_term

    def _drawn_term(self, choose: Choices, γ: LocalContext, t: LocalType, size: int) -> Expr:
        if size <= 1 and t in γ and choose.chance(50):
            return self.lang.var(γ.index(t))
        fitting = [(needs, e) for needs, e in self._by_type[t] if all(u in γ for u in needs.values())]
        if not fitting:
            raise NoTerm
        needs, e = choose.pick(fitting[: 2 + len(fitting) * size // 6])  # the smallest come first
        ξ = {n: choose.pick([m for m, v in enumerate(γ) if v == u]) for n, u in needs.items()}
        return self.lang.rename(e, lambda n: ξ.get(n, n)) if ξ else e


@per_language
def sampler(lang: Guarded) -> Sampler:
    return Sampler(lang)

"""Hypothesis strategies for Pirouette. Each takes a local language, or the SPEC that selects one."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from hypothesis import strategies as st

from pirouette_check.choreographies.terms import Chor, Delta, Gamma, Type
from pirouette_check.control.terms import Control, System
from pirouette_check.local.guard import Guarded, guard
from pirouette_check.local.language import Choices, Language
from pirouette_check.local.loading import load_language

from . import related
from .control import Controls
from .families import FAMILIES, Case
from .well_typed import LOCATIONS, SIZES, Choreographies, Goal

__all__ = [
    "cases",
    "choreographies",
    "contexts",
    "control_programs",
    "equivalent_pairs",
    "mergeable_tuples",
    "nd_chains",
    "runs",
    "systems",
    "types",
    "untyped_choreographies",
]

T = TypeVar("T")
Lang = Language | Guarded | str


@cache
def _below(n: int) -> st.SearchStrategy[int]:
    return st.integers(0, n - 1)


class _Drawn(Choices):
    """A draw for each choice, so that Hypothesis shrinks towards the first option of each."""

    def __init__(self, draw: st.DrawFn) -> None:
        self.draw = draw

    def below(self, n: int) -> int:
        if n > 100:  # Hypothesis would mix in constants from whatever source files happen to be imported
            return (self.below(-(-n // 100)) * 100 + self.below(100)) % n
        return self.draw(_below(n))


def _strategy(language: Lang, build: Callable[[Guarded, Choices], T]) -> st.SearchStrategy[T]:
    lang = guard(load_language(language) if isinstance(language, str) else language)

    @st.composite
    def pirouette(draw: st.DrawFn) -> T:
        return build(lang, _Drawn(draw))

    return pirouette()


def _from_source(
    language: Lang, build: Callable[[Choreographies], T], **options: Any
) -> st.SearchStrategy[T]:
    return _strategy(language, lambda lang, choose: build(Choreographies(lang, choose, **options)))


def types(language: Lang) -> st.SearchStrategy[Type]:
    """Choreography types, up to third order."""
    return _from_source(language, lambda source: source.type({}, 3, 50))


def contexts(language: Lang) -> st.SearchStrategy[tuple[Gamma, Delta]]:
    """Pairs (Γ, Δ)."""
    return _from_source(language, Choreographies.contexts)


def choreographies(
    language: Lang,
    *,
    context: tuple[Gamma, Delta] | None = None,
    type: Type | None = None,
    projectable: bool = True,
    max_size: int = max(SIZES),
) -> st.SearchStrategy[Chor]:
    """Well-typed choreographies: closed, unless a context (Γ, Δ) is given.

    A projectable one projects at every location that it names; otherwise its `if`s announce nothing.
    `max_size` is the budget of nodes, which announcements and the bodies of functions may exceed.
    """
    Γ, Δ = context or ({}, ())
    named = {*Γ, *_locations(type), *(l for τ in Δ for l in _locations(τ))}
    sizes = [1 + (size - 1) * (max_size - 1) // (max(SIZES) - 1) for size in SIZES]

    def build(source: Choreographies) -> Chor:
        source.locs = tuple(sorted({*source.locs, *named}))
        if type is None:
            return source.any(Γ, Δ, sizes)
        return source.term(Goal(Γ, Δ, type, source.choose.pick(sizes)))

    return _from_source(language, build, announce=100 * projectable)


def _locations(τ: Any) -> set[str]:
    inner = [getattr(τ, name) for name in ("param", "result") if hasattr(τ, name)]
    return ({τ.l} if hasattr(τ, "l") else set()).union(*map(_locations, inner))


def untyped_choreographies(language: Lang) -> st.SearchStrategy[Chor]:
    """Choreographies that may be open, ill typed or unprojectable."""
    return _from_source(language, lambda source: source.any(*source.contexts()), announce=60, slips=15)


def equivalent_pairs(language: Lang) -> st.SearchStrategy[tuple[Chor, Chor]]:
    """Closed, well-typed, projectable C1 ≡ C2."""

    def build(source: Choreographies) -> tuple[Chor, Chor]:
        return (C := source.any()), related.reordered(source.K, source.choose, C)

    return _from_source(language, build, locs=LOCATIONS[:5])


def control_programs(language: Lang, *, closed: bool = False) -> st.SearchStrategy[Control]:
    """Control programs of every form."""
    return _from_source(language, lambda source: Controls(source).any(closed=closed))


def mergeable_tuples(language: Lang, n: int = 2) -> st.SearchStrategy[tuple[Control, ...]]:
    """n control programs that all merge with each other."""

    def build(source: Choreographies) -> tuple[Control, ...]:
        E = Controls(source).any()
        return tuple(related.pruned(source.choose, E) for _ in range(n))

    return _from_source(language, build)


def nd_chains(language: Lang, n: int = 2) -> st.SearchStrategy[tuple[Control, ...]]:
    """E1 ≤ND ... ≤ND En."""

    def build(source: Choreographies) -> tuple[Control, ...]:
        chain = [Controls(source).any()]
        while len(chain) < n:
            chain.insert(0, related.pruned(source.choose, chain[0]))
        return tuple(chain)

    return _from_source(language, build)


def systems(language: Lang) -> st.SearchStrategy[System]:
    """Systems of closed programs; most are the projection of a choreography."""
    return _from_source(language, lambda source: Controls(source).system())


def runs(language: Lang, *, max_steps: int = 40) -> st.SearchStrategy[tuple[Chor, list[tuple[Any, Chor]]]]:
    """A closed, well-typed, projectable choreography, and the (redex, reduct) steps of one run of it."""

    def build(source: Choreographies) -> tuple[Chor, list[tuple[Any, Chor]]]:
        start = C = source.any()
        steps: list[tuple[Any, Chor]] = []
        while len(steps) < max_steps and (enabled := source.K.steps(C)):
            steps.append(source.choose.pick(enabled))
            C = steps[-1][1]
        return start, steps

    return _from_source(language, build)


def cases(language: Lang, family: str) -> st.SearchStrategy[Case]:
    """The cases that the claims are searched over, as dictionaries. docs/questions.md lists the families."""
    if family not in FAMILIES:
        raise ValueError(f"there is no family {family!r}; the families are {', '.join(FAMILIES)}")
    return _strategy(language, FAMILIES[family])

"""Hypothesis strategies for Pirouette. Each takes a local language, or the SPEC that selects one."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from pirouette_check.calculus.chor import Chor, Delta, Gamma, Type
from pirouette_check.calculus.ctrl import Control, System
from pirouette_check.calculus.guard import Guarded, guard
from pirouette_check.calculus.language import Language
from pirouette_check.claims.cases import mentioned
from pirouette_check.languages.loading import load_language

from . import local_terms, related  # noqa: F401 (which register their families)
from . import weights as w
from .control import Controls
from .family import FAMILIES, MAKERS
from .near_misses import Editor
from .programs import reordered
from .well_typed import Choreographies

if TYPE_CHECKING:
    from hypothesis import strategies as st

    from .trimming import Trimmed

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


def _strategy(name: str, language: Lang, build: Callable[[Trimmed], T]) -> st.SearchStrategy[T]:
    from .trimming import FromSource  # here, so that `check` starts without Hypothesis

    return FromSource(name, guard(load_language(language) if isinstance(language, str) else language), build)


def _control(source: Trimmed, closed: bool = False) -> tuple[Controls, Control]:
    controls = Controls(Choreographies(source))
    return controls, controls.any(w.CONTROL_SIZES[1:], closed)  # there are too few leaves to give many


def types(language: Lang) -> st.SearchStrategy[Type]:
    """Choreography types, up to third order."""

    def build(source: Trimmed) -> Any:
        programs = Choreographies(source, locs=w.LOCATIONS)
        programs.arrows = w.ARROWS_ALONE
        return source.trimmed_type(programs.type({}, 3))

    return _strategy("types", language, build)


def contexts(language: Lang) -> st.SearchStrategy[tuple[Gamma, Delta]]:
    """Pairs (Γ, Δ)."""

    def build(source: Trimmed) -> tuple[Gamma, Delta]:
        Γ, Δ = Choreographies(source).contexts()
        kept = [source.trimmed_type(τ) for τ in Δ]
        return {l: tuple([t for t in Γ[l] if not source.cut()]) for l in Γ}, tuple(
            [τ for τ in kept if not source.cut()]
        )

    return _strategy("contexts", language, build)


def choreographies(
    language: Lang,
    *,
    context: tuple[Gamma, Delta] | None = None,
    type: Type | None = None,
    projectable: bool = True,
    max_size: int = max(w.SIZES),
) -> st.SearchStrategy[Chor]:
    """Well-typed choreographies: closed, unless a context (Γ, Δ) is given.

    A projectable one projects at every location that it names; otherwise its `if`s announce nothing.
    `max_size` is the budget of nodes, which announcements and the bodies of functions may exceed.
    """
    Γ, Δ = context or ({}, ())
    named = {*Γ}.union(*[mentioned(τ) for τ in (type, *Δ) if τ])
    sizes = [1 + (size - 1) * (max_size - 1) // (max(w.SIZES) - 1) for size in w.SIZES]

    def build(source: Trimmed) -> Chor:
        programs = Choreographies(source, 100 * projectable)
        programs.locs = tuple(sorted({*programs.locs, *named}))
        return programs.any(Γ, Δ, sizes, type)

    return _strategy("choreographies", language, build)


def untyped_choreographies(language: Lang) -> st.SearchStrategy[Chor]:
    """Choreographies that may be open, ill typed or unprojectable."""

    def build(source: Trimmed) -> Any:
        programs = Choreographies(source.whole(), 60)
        C = programs.any(*(programs.contexts() if source.choose.below(2) else ({}, ())))
        return source.finished(Editor(programs).maybe(C, 50))

    return _strategy("untyped_choreographies", language, build)


def equivalent_pairs(language: Lang) -> st.SearchStrategy[tuple[Chor, Chor]]:
    """Closed, well-typed, projectable C1 ≡ C2."""

    def build(source: Trimmed) -> tuple[Chor, Chor]:
        return (C := Choreographies(source, locs=w.LOCATIONS[:5]).any()), reordered(source.K, source.choose, C)

    return _strategy("equivalent_pairs", language, build)


def control_programs(language: Lang, *, closed: bool = False) -> st.SearchStrategy[Control]:
    """Control programs of every form."""
    return _strategy("control_programs", language, lambda source: _control(source, closed)[1])


def mergeable_tuples(language: Lang, n: int = 2) -> st.SearchStrategy[tuple[Control, ...]]:
    """n control programs that all merge with each other."""

    def build(source: Trimmed) -> tuple[Control, ...]:
        controls, E = _control(source)
        return tuple([controls.below(E) for _ in range(n)])

    return _strategy("mergeable_tuples", language, build)


def nd_chains(language: Lang, n: int = 2) -> st.SearchStrategy[tuple[Control, ...]]:
    """E1 ≤ND ... ≤ND En."""

    def build(source: Trimmed) -> tuple[Control, ...]:
        controls, *chain = _control(source)
        while len(chain) < n:
            chain.insert(0, controls.below(chain[0]))
        return tuple(chain)

    return _strategy("nd_chains", language, build)


def systems(language: Lang) -> st.SearchStrategy[System]:
    """Systems of closed programs; most are the projection of a choreography."""
    return _strategy("systems", language, lambda source: Controls(Choreographies(source)).system())


def runs(language: Lang, *, max_steps: int = 40) -> st.SearchStrategy[tuple[Chor, list[tuple[Any, Chor]]]]:
    """A closed, well-typed, projectable choreography, and the (redex, reduct) steps of one run of it."""

    def build(source: Trimmed) -> tuple[Chor, list[tuple[Any, Chor]]]:
        start = C = Choreographies(source).any()
        steps: list[tuple[Any, Chor]] = []
        while len(steps) < max_steps and (enabled := source.K.steps(C)):
            steps.append(source.choose.pick(enabled))
            C = steps[-1][1]
        return start, steps

    return _strategy("runs", language, build)


def cases(language: Lang, family: str) -> st.SearchStrategy[dict[str, Any]]:
    """The cases that the claims are searched over, as dictionaries. docs/questions.md lists the families."""
    if family not in FAMILIES:
        raise ValueError(f"there is no family {family!r}; the families are {', '.join(FAMILIES)}")
    return _strategy("cases", language, lambda source: dict(MAKERS[family](source).parts()))

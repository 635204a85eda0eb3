"""Hypothesis strategies for Pirouette. Each takes a local language, or the SPEC that selects one."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, TypeVar

from pirouette_check.calculus import Calculus, Variant
from pirouette_check.calculus.chor import Chor, Delta, Gamma, Type
from pirouette_check.calculus.ctrl import Control, System
from pirouette_check.calculus.forms import Form, is_new, mentioned
from pirouette_check.calculus.guard import Guarded, guard
from pirouette_check.calculus.language import Language
from pirouette_check.calculus.redex import Redex
from pirouette_check.claims.cases import Parts
from pirouette_check.edits.growing import edited
from pirouette_check.edits.locations import LOCATIONS
from pirouette_check.edits.sites import Draft
from pirouette_check.languages.loading import load_language
from pirouette_check.runtime.errors import InputError, OutOfFuel
from pirouette_check.runtime.trees import values

from . import control, local_terms, related  # noqa: F401 (the last two register their families)
from .control import Controls
from .family import FAMILIES
from .programs import reordered
from .weights import SIZES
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
NO_NEW_FORMS = "makes only the paper's forms. For a variant's new forms, use pirouette_properties.search(variant=...)"
Lang = Language | Guarded | str


def _strategy(name: str, language: Lang, build: Callable[[Trimmed], T]) -> st.SearchStrategy[T]:
    from .trimming import trimmable  # here, so that `check` starts without Hypothesis

    if isinstance(language, Calculus | Variant):
        raise InputError(f"`{name}` takes a local language, and {NO_NEW_FORMS}")
    return trimmable(name, guard(load_language(language) if isinstance(language, str) else language), build)


def _refuse_new_forms(τ: Form) -> None:
    if is_new(type(τ)):
        raise InputError(f"{type(τ).__name__} is a new form, but `choreographies` {NO_NEW_FORMS}")
    for part in values(τ):
        if isinstance(part, Form):
            _refuse_new_forms(part)


def _control(generation: Trimmed, closed: bool = False) -> tuple[Controls, Control]:
    controls = Controls(generation)
    return controls, controls.any(control.SIZES[1:], closed)  # there are too few leaves to give many


def types(language: Lang) -> st.SearchStrategy[Type]:
    """Choreography types, up to third order."""

    def build(generation: Trimmed) -> Type:
        programs = Choreographies(generation, locs=LOCATIONS)
        programs.weights = programs.weights._replace(arrows=90)  # the others are too few to give many
        return generation.trimmed_type(programs.type({}, 3))

    return _strategy("types", language, build)


def contexts(language: Lang) -> st.SearchStrategy[tuple[Gamma, Delta]]:
    """Pairs (Γ, Δ)."""

    def build(generation: Trimmed) -> tuple[Gamma, Delta]:
        def trimmed(entries: Sequence[T]) -> tuple[T, ...]:
            return tuple([x for x, cut in zip(entries, generation.cuts(len(entries)), strict=True) if not cut])

        Γ, Δ = Choreographies(generation).contexts()
        return {l: trimmed(Γ[l]) for l in Γ}, trimmed([generation.trimmed_type(τ) for τ in Δ])

    return _strategy("contexts", language, build)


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
    given = [τ for τ in (type, *Δ) if τ]
    for τ in given:
        _refuse_new_forms(τ)
    named = {*Γ}.union(*map(mentioned, given))
    sizes = [1 + (size - 1) * (max_size - 1) // (max(SIZES) - 1) for size in SIZES]

    def build(generation: Trimmed) -> Chor:
        programs = Choreographies(generation, 100 if projectable else 0)
        programs.locs = tuple(sorted({*programs.locs, *named}))
        return programs.any(Γ, Δ, sizes, type)

    return _strategy("choreographies", language, build)


def untyped_choreographies(language: Lang) -> st.SearchStrategy[Chor]:
    """Choreographies that may be open, ill typed or unprojectable."""

    def build(generation: Trimmed) -> Chor:
        choose = generation.choose
        programs = Choreographies(generation.whole(), 60)
        Γ, Δ = programs.contexts() if choose.below(2) else ({}, ())
        draft = Draft(generation.K, {"C": programs.any(Γ, Δ)}, Γ, Δ)
        for _ in range(choose.below(3)):
            draft = edited(generation.K, choose, draft, lambda new: True) or draft
        return generation.finished(draft.C)

    return _strategy("untyped_choreographies", language, build)


def equivalent_pairs(language: Lang) -> st.SearchStrategy[tuple[Chor, Chor]]:
    """Closed, well-typed, projectable C1 ≡ C2."""

    def build(generation: Trimmed) -> tuple[Chor, Chor]:
        C = Choreographies(generation, locs=LOCATIONS[:5]).any()
        return C, reordered(generation.K, generation.choose, C)

    return _strategy("equivalent_pairs", language, build)


def control_programs(language: Lang, *, closed: bool = False) -> st.SearchStrategy[Control]:
    """Control programs of every form."""
    return _strategy("control_programs", language, lambda generation: _control(generation, closed)[1])


def mergeable_tuples(language: Lang, n: int = 2) -> st.SearchStrategy[tuple[Control, ...]]:
    """n control programs that all merge with each other."""

    def build(generation: Trimmed) -> tuple[Control, ...]:
        controls, E = _control(generation)
        return tuple([controls.below(E) for _ in range(n)])

    return _strategy("mergeable_tuples", language, build)


def nd_chains(language: Lang, n: int = 2) -> st.SearchStrategy[tuple[Control, ...]]:
    """E1 ≤ND ... ≤ND En."""

    def build(generation: Trimmed) -> tuple[Control, ...]:
        controls, top = _control(generation)
        chain = [top]
        while len(chain) < n:
            chain.insert(0, controls.below(chain[0]))
        return tuple(chain)

    return _strategy("nd_chains", language, build)


def systems(language: Lang) -> st.SearchStrategy[System]:
    """Systems of closed programs; most are the projection of a choreography."""
    return _strategy("systems", language, lambda generation: Controls(generation).system())


def runs(language: Lang, *, max_steps: int = 40) -> st.SearchStrategy[tuple[Chor, list[tuple[Redex, Chor]]]]:
    """A closed, well-typed, projectable choreography, and the (redex, reduct) steps of one run of it."""

    def build(generation: Trimmed) -> tuple[Chor, list[tuple[Redex, Chor]]]:
        start = C = Choreographies(generation).any()
        steps: list[tuple[Redex, Chor]] = []
        with suppress(OutOfFuel):
            while len(steps) < max_steps and (enabled := generation.K.steps(C)):
                steps.append(generation.choose.pick(enabled))
                C = steps[-1][1]
        return start, steps

    return _strategy("runs", language, build)


def cases(language: Lang, family: str) -> st.SearchStrategy[Parts]:
    """The cases that the claims are searched over, as dictionaries. docs/questions.md lists the families."""
    if family not in FAMILIES:
        raise ValueError(f"there is no family {family!r}; the families are {', '.join(FAMILIES)}")
    return _strategy("cases", language, lambda generation: dict(FAMILIES[family].fresh_case(generation).parts()))

"""Hypothesis strategies for Pirouette. Each takes a local language, or the SPEC that selects one, and `variant=`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import combinations, starmap
from typing import TYPE_CHECKING, TypeVar

from pirouette_check.calculus import Calculus, Variant
from pirouette_check.calculus.chor import Chor, Delta, Gamma, Type
from pirouette_check.calculus.ctrl import Control, System
from pirouette_check.calculus.language import Language, NoTerm
from pirouette_check.calculus.machinery.forms import mentioned, new_forms_in
from pirouette_check.calculus.machinery.guard import Guarded, guard
from pirouette_check.calculus.redex import Redex
from pirouette_check.claims.cases import Parts
from pirouette_check.claims.families import Family, Sample
from pirouette_check.languages.loading import load_language, load_variant
from pirouette_check.languages.specimens import specimens
from pirouette_check.rewriting.locations import LOCATIONS
from pirouette_check.rewriting.sites import Draft
from pirouette_check.runtime.errors import InputError, OutOfFuel
from pirouette_check.search.differences import Compared

from .edits.growing import edited
from .families import local_terms, related  # noqa: F401 (the last two register their families)
from .families.family import FAMILIES
from .families.programs import reordered
from .fresh import control
from .fresh.control import Controls
from .fresh.weights import SIZES
from .fresh.well_typed import Choreographies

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
Rules = Variant | str | None


_LAST: dict[tuple[object, object], tuple[Guarded, Variant | None]] = {}


def _loaded(name: str, language: Lang, variant: Rules) -> tuple[Guarded, Variant | None]:
    """A strategy that is made anew for each example of a test shares what the last one learnt about the language."""
    from hypothesis import currently_in_test_context

    if isinstance(language, Calculus | Variant):
        raise InputError(f"`{name}` takes a local language first, and a variant as variant=")
    key = (language if isinstance(language, str) else id(language), variant)
    if not (key in _LAST and currently_in_test_context()):
        lang = guard(load_language(language) if isinstance(language, str) else language)
        specimens(lang).least(lang.bool_type)  # now, or Hypothesis would take the first draws to be slow
        _LAST.clear()
        _LAST[key] = lang, load_variant(variant)
    return _LAST[key]


def _strategy(name: str, language: Lang, variant: Rules, build: Callable[[Trimmed], T]) -> st.SearchStrategy[T]:
    from .trimming import trimmable  # here, so that `check` starts without Hypothesis

    return trimmable(name, *_loaded(name, language, variant), build)


def _control(generation: Trimmed, closed: bool = False) -> tuple[Controls, Control]:
    controls = Controls(generation)
    return controls, controls.any(control.SIZES[1:], closed)  # there are too few leaves to give many


def _related(relation: Callable[[Control, Control], object], programs: list[Control]) -> tuple[Control, ...]:
    """A variant may relate fewer programs than the paper does. Others are then drawn."""
    if not all(starmap(relation, combinations(programs, 2))):
        raise NoTerm
    return tuple(programs)


def types(language: Lang, *, variant: Rules = None) -> st.SearchStrategy[Type]:
    """Choreography types, up to third order."""

    def build(generation: Trimmed) -> Type:
        programs = Choreographies(generation, locs=LOCATIONS)
        programs.weights = programs.weights._replace(arrows=90)  # the others are too few to give many
        return generation.any_type(programs.type({}, 3))

    return _strategy("types", language, variant, build)


def contexts(language: Lang, *, variant: Rules = None) -> st.SearchStrategy[tuple[Gamma, Delta]]:
    """Pairs (Γ, Δ)."""

    def build(generation: Trimmed) -> tuple[Gamma, Delta]:
        def trimmed(entries: Sequence[T]) -> tuple[T, ...]:
            return tuple([x for x, cut in zip(entries, generation.cuts(len(entries)), strict=True) if not cut])

        Γ, Δ = Choreographies(generation).contexts()
        return {l: trimmed(Γ[l]) for l in Γ}, trimmed([generation.any_type(τ) for τ in Δ])

    return _strategy("contexts", language, variant, build)


def choreographies(
    language: Lang,
    *,
    context: tuple[Gamma, Delta] | None = None,
    type: Type | None = None,
    projectable: bool = True,
    max_size: int = max(SIZES),
    variant: Rules = None,
) -> st.SearchStrategy[Chor]:
    """Well-typed choreographies: closed, unless a context (Γ, Δ) is given.

    A projectable one projects at every location that it names; otherwise its `if`s announce nothing.
    `max_size` is the budget of nodes, which announcements and the bodies of functions may exceed.
    """
    Γ, Δ = context or ({}, ())
    given = [τ for τ in (type, *Δ) if τ]
    if not variant and (new := [form.__name__ for τ in given for form in new_forms_in(τ)]):
        raise InputError(f"{new[0]} is a new form; give `choreographies` its variant, as variant=")
    named = {*Γ}.union(*map(mentioned, given))
    sizes = [1 + (size - 1) * (max_size - 1) // (max(SIZES) - 1) for size in SIZES]

    def build(generation: Trimmed) -> Chor:
        programs = Choreographies(generation, 100 if projectable else 0)
        programs.locs = tuple(sorted({*programs.locs, *named}))
        return programs.any(Γ, Δ, sizes, type)

    return _strategy("choreographies", language, variant, build)


def untyped_choreographies(language: Lang, *, variant: Rules = None) -> st.SearchStrategy[Chor]:
    """Choreographies that may be open, ill typed or unprojectable."""

    def build(generation: Trimmed) -> Chor:
        choose = generation.choose
        programs = Choreographies(generation.whole(), 60)
        Γ, Δ = programs.contexts() if choose.below(2) else ({}, ())
        draft = Draft(generation.K, {"C": programs.any(Γ, Δ)}, Γ, Δ)
        for _ in range(choose.below(3)):
            draft = edited(generation, draft) or draft
        return generation.finished(draft.C)

    return _strategy("untyped_choreographies", language, variant, build)


def equivalent_pairs(language: Lang, *, variant: Rules = None) -> st.SearchStrategy[tuple[Chor, Chor]]:
    """Closed, well-typed, projectable C1 ≡ C2."""

    def build(generation: Trimmed) -> tuple[Chor, Chor]:
        C = Choreographies(generation, locs=LOCATIONS[:5]).any()
        return C, reordered(generation.K, generation.choose, C)

    return _strategy("equivalent_pairs", language, variant, build)


def control_programs(language: Lang, *, closed: bool = False, variant: Rules = None) -> st.SearchStrategy[Control]:
    """Control programs of every form."""
    return _strategy("control_programs", language, variant, lambda generation: _control(generation, closed)[1])


def mergeable_tuples(language: Lang, n: int = 2, *, variant: Rules = None) -> st.SearchStrategy[tuple[Control, ...]]:
    """n control programs that all merge with each other."""

    def build(generation: Trimmed) -> tuple[Control, ...]:
        controls, E = _control(generation)
        return _related(generation.K.merged, [controls.below(E) for _ in range(n)])

    return _strategy("mergeable_tuples", language, variant, build)


def nd_chains(language: Lang, n: int = 2, *, variant: Rules = None) -> st.SearchStrategy[tuple[Control, ...]]:
    """E1 ≤ND ... ≤ND En."""

    def build(generation: Trimmed) -> tuple[Control, ...]:
        controls, top = _control(generation)
        chain = [top]
        while len(chain) < n:
            chain.insert(0, controls.below(chain[0]))
        return _related(generation.K.less_nd, chain)

    return _strategy("nd_chains", language, variant, build)


def systems(language: Lang, *, variant: Rules = None) -> st.SearchStrategy[System]:
    """Systems of closed programs; most are the projection of a choreography."""
    return _strategy("systems", language, variant, lambda generation: Controls(generation).system())


def runs(
    language: Lang, *, max_steps: int = 40, variant: Rules = None
) -> st.SearchStrategy[tuple[Chor, list[tuple[Redex, Chor]]]]:
    """A closed, well-typed, projectable choreography, and the (redex, reduct) steps of one run of it."""

    def build(generation: Trimmed) -> tuple[Chor, list[tuple[Redex, Chor]]]:
        start = C = Choreographies(generation).any()
        steps: list[tuple[Redex, Chor]] = []
        with suppress(OutOfFuel):
            while len(steps) < max_steps and (enabled := generation.K.steps(C)):
                steps.append(generation.choose.pick(enabled))
                C = steps[-1][1]
        return start, steps

    return _strategy("runs", language, variant, build)


def cases(language: Lang, family: str, *, variant: Rules = None) -> st.SearchStrategy[Parts]:
    """The cases that the claims are searched over, as dictionaries. docs/questions.md lists the families."""
    if family not in FAMILIES:
        raise ValueError(f"there is no family {family!r}; the families are {', '.join(FAMILIES)}")
    return samples(FAMILIES[family], *_loaded("cases", language, variant)).map(lambda drawn: dict(drawn.case.parts()))


def samples(family: Family, lang: Guarded, variant: Variant | None) -> st.SearchStrategy[Sample]:
    """The strategy of `cases`, as a search reads it. The calculus that made a case goes on to check it."""
    from .trimming import trimmable

    def build(generation: Trimmed) -> Sample:
        case = family.fresh_case(generation)
        return Sample(generation.K, case, origin="drawn")

    return trimmable("cases", lang, variant, build, Compared)

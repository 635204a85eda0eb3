"""A program in its contexts, as a subject."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import product
from typing import cast

from pirouette_check.calculus import Calculus
from pirouette_check.calculus.binding import GLOBAL, nodes
from pirouette_check.calculus.chor import AppGlobal, Chor, FunGlobal, Var
from pirouette_check.calculus.machinery.forms import fields_of, is_new, malformed, new_forms_in
from pirouette_check.calculus.machinery.sorts import TYPE
from pirouette_check.claims.families import Generation, Observation, Queue, Subjects
from pirouette_check.claims.runs import finished
from pirouette_check.rewriting.announcing import announced
from pirouette_check.rewriting.inhabitants import consumers
from pirouette_check.rewriting.sites import Draft
from pirouette_check.runtime.errors import Fault, OutOfFuel

from ..edits.growing import consume, edited
from ..fresh.neighbours import first_programs, some_neighbours
from ..fresh.waiting import waiting_trees
from ..fresh.well_typed import Choreographies
from .editing import edited_drafts
from .features import Behaviour, nesting, one_run, stepping
from .nearest_misses import nearest_misses

# Every claim can read a closed, well-typed, projectable program whose run ends, so those are edited most.
# Functions that take functions are few, and would be crowded out of a queue that they shared.
ENDLESS = Queue("its run does not end", 1)
FLAWED = Queue("ill typed or open", 2)
UNPROJECTABLE = Queue("unprojectable", 3)
UNPROJECTABLE_HIGHER_ORDER = Queue("unprojectable, and uses a function argument", 4)
GOOD = Queue("projectable", 7, is_exemplary=True)
GOOD_HIGHER_ORDER = Queue("projectable, and uses a function argument", 8, is_exemplary=True)

ALWAYS_OBSERVED = {"type", "step", "project"}  # judgments that any program is put to
SMALL = 10  # nodes. A larger program with a new form is known to differ, and is seldom the least to fire a rule

# Percentages
OPEN = 10  # of fresh programs have contexts
LARGE_OBSERVED = 20  # of those larger programs are put to every judgment all the same
CALLED = 75  # of edited functions are called
ALSO_UNANNOUNCED = 60  # of edited programs that need announcements are also kept without them


def _fresh_program(generation: Generation) -> Draft:
    choose = generation.choose
    programs = Choreographies(generation, announce=choose.pick((100, 100, 100, 100, 100, 60, 0)))
    Γ, Δ = programs.contexts() if choose.chance(OPEN) else ({}, ())
    return Draft(generation.K, {"C": programs.any(Γ, Δ)}, Γ, Δ)


def _put_to_use(generation: Generation, draft: Draft) -> Draft:
    """A function shows nothing of its body until it is called, so most are."""
    K = generation.K
    while (τ := K.type_of(draft.C, draft.Γ, draft.Δ)) and consumers(K, τ) and generation.choose.chance(CALLED):
        draft = edited(generation, draft, kind=consume) or draft
    return draft


def _edited_program(generation: Generation, draft: Draft) -> Iterator[Draft]:
    """With the announcements that it needs, and often without them too: they block the steps beneath them."""
    K = generation.K
    for new in edited_drafts(generation, draft, lambda draft: K.type_of(draft.C, draft.Γ, draft.Δ)):
        new = _put_to_use(generation, new)
        C = announced(K, new.C)
        if C is not new.C:
            yield new.replaced(("C",), C)
        if C is new.C or generation.choose.chance(ALSO_UNANNOUNCED):
            yield new


def _put_to_every_judgment(generation: Generation, draft: Draft, run: Behaviour) -> None:
    """So that a variant's difference shows, whichever judgment it is in. The claims will ask the same."""
    K = generation.K
    locs = sorted(K.locations(draft.C))
    assert K.variant
    if K.variant.judgments <= ALWAYS_OBSERVED:
        return
    if Π := K.project_system(draft.C, locs):
        finished(K, one_run(K, generation.choose, Π).states[-1])
    has_weak_steps = not K.variant.leaves_out("weak")
    has_equiv_steps = not K.variant.leaves_out("equiv-step")
    for C in cast("list[Chor]", run.states[:12]):
        K.type_of(C, draft.Γ, draft.Δ)
        K.is_value(C)
        if has_weak_steps:
            K.weak_steps(C)
        if has_equiv_steps:
            K.equiv_steps(C)
        for R, C2 in K.steps(C):
            K.system_label(R)
            for l in locs:
                if not K.project_redex(R, l) and (before := K.project(C, l)) and (after := K.project(C2, l)):
                    K.less_nd(after, before)


def _uses_a_function_argument(K: Calculus, C: Chor) -> bool:
    functions = [node for node in nodes(C) if isinstance(node, FunGlobal)]
    return any(fields_of(fun.param, TYPE) and K.free(fun.body).get(GLOBAL, 0) & 1 for fun in functions if fun.param)


def _observed_program(generation: Generation, draft: Draft, in_full: bool = False) -> Observation:
    K = generation.K
    C = draft.C
    typed = K.type_of(C, draft.Γ, draft.Δ) is not None
    projectable = bool(K.project_system(C, K.locations(C)))
    run = one_run(K, generation.choose, C)
    judgments = [judgment for judgment, accepts in (("type", typed), ("project", projectable)) if accepts]
    accepted = frozenset(product(new_forms_in(C) if K.variant else (), judgments))
    if K.variant and (
        in_full or draft.size <= SMALL or not new_forms_in(C) or generation.choose.chance(LARGE_OBSERVED)
    ):
        _put_to_every_judgment(generation, draft, run)
    if not run.ended:
        return Observation([type(C)], draft.size, ENDLESS, accepted=accepted)
    found = [*nesting(K, C), *stepping(K, run)]
    if not typed or K.free(C):
        return Observation(found, draft.size, FLAWED, accepted=accepted)
    if _uses_a_function_argument(K, C):
        queue = GOOD_HIGHER_ORDER if projectable else UNPROJECTABLE_HIGHER_ORDER
    else:
        queue = GOOD if projectable else UNPROJECTABLE
    return Observation(found, draft.size, queue, accepted=accepted)


def _passed(draft: Draft) -> Iterator[Draft]:
    """A value of a new form as the argument of a function, with each of its parts in turn made a free variable."""
    K = draft.K
    if is_new(type(draft.C)) and K.is_value(draft.C) and (τ := K.type_of(draft.C)):
        for site in draft.sites:
            opened = draft.replaced(site.route, Var(site.depth(GLOBAL))) if site.node is not draft.C else draft
            yield Draft(K, {"C": AppGlobal(FunGlobal(Var(0), τ, τ), opened.C)}, {}, (site.τ or τ,))


def _first_programs(generation: Generation, most: int) -> Iterator[Draft]:
    for C in first_programs(generation, most):
        yield (draft := Draft(generation.K, {"C": C}))
        with suppress(Fault, OutOfFuel):  # the claims that make the same call will report it
            yield from [call for call in _passed(draft) if not malformed(call.terms)]


def _drafts(generation: Generation, programs: Iterable[Chor]) -> list[Draft]:
    return [Draft(generation.K, {"C": C}) for C in programs if not malformed(C)]


def _nearest_misses(generation: Generation, smallest: Mapping[str, Draft], most: int) -> list[Draft]:
    def fires(rule: str, draft: Draft) -> bool:
        generation.K.used = 0
        seen = _observed_program(generation, draft, in_full=True)
        return seen.queue.is_exemplary and rule in seen.features

    return _drafts(generation, nearest_misses(generation, smallest, most, fires))


PROGRAMS = Subjects(
    _fresh_program,
    _edited_program,
    _observed_program,
    edits=2,
    first=_first_programs,
    races=lambda generation, most: _drafts(generation, waiting_trees(generation, most)),
    nearest_misses=_nearest_misses,
    neighbours=lambda generation, own: _drafts(generation, some_neighbours(generation, own.C)),
    sparse=7,
)

"""The three kinds of subject that the pools hold: programs, pairs of control programs, and local terms."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any, cast

import attrs

from pirouette_check.calculus import Calculus
from pirouette_check.calculus.binding import GLOBAL, LOCAL, Term, nodes
from pirouette_check.calculus.chor import AppGlobal, Chor, FunGlobal, Var
from pirouette_check.calculus.ctrl import Control
from pirouette_check.calculus.forms import fields_of, is_new, malformed, new_forms_in
from pirouette_check.calculus.label import IOTA_SYNC
from pirouette_check.calculus.language import Choices, LocalContext, LocalType
from pirouette_check.calculus.rules import form_bit
from pirouette_check.calculus.sorts import TYPE
from pirouette_check.claims.families import Feature, Generation, Observation, Subjects
from pirouette_check.claims.runs import finished
from pirouette_check.edits.announcing import announced
from pirouette_check.edits.growing import Kind, consume, edited
from pirouette_check.edits.inhabitants import consumers
from pirouette_check.edits.local_growing import PUTTING_TO_USE, LocalDraft, local_kind, locally_edited
from pirouette_check.edits.local_stock import stock
from pirouette_check.edits.locations import LOCATIONS
from pirouette_check.edits.routes import Terms, subterm_at, subterms
from pirouette_check.edits.sites import Draft, under
from pirouette_check.languages.anatomy import anatomy, shape
from pirouette_check.runtime.errors import Fault, OutOfFuel

from .control import Controls
from .features import Behaviour, nesting, one_run, stepping
from .small import first_pairs, first_programs
from .well_typed import Choreographies

EDITS_AT_ONCE = (1, 1, 1, 2, 2, 3)
UNJUDGED = 10  # percent of edits are kept whatever the calculus says: most theorems are about ill-typed terms too
BLIND = 35  # percent of the edits to one of two related terms, likewise
LARGEST = 26  # nodes of an edited subject
Judge = Callable[[Draft], object]  # whether the calculus under test accepts an edit


def _edited_drafts(generation: Generation, draft: Draft, judge: Judge) -> Iterator[Draft]:
    """The draft after each of a few edits in a row."""
    choose = generation.choose
    largest = max(LARGEST, draft.size)
    for _ in range(choose.pick(EDITS_AT_ONCE)):
        judged = bool(judge(draft)) and not choose.chance(UNJUDGED)
        new = edited(generation, draft, lambda new: new.size <= largest and (not judged or judge(new)))  # noqa: B023
        if new:
            yield (draft := new)


def altered(generation: Generation, draft: Draft, related: Callable[[Any], object], kind: Kind | None = None) -> Any:
    """The draft's terms after an edit that K takes to leave them related, or now and then after any edit."""
    generation.maybe_malformed = True
    blind = generation.choose.chance(BLIND)
    new = edited(generation, draft, lambda new: blind or related(new.terms), kind)
    return (new or draft).terms


# Programs


def _fresh_program(generation: Generation) -> Draft:
    choose = generation.choose
    programs = Choreographies(generation, announce=choose.pick((100, 100, 100, 100, 100, 60, 0)))
    Γ, Δ = programs.contexts() if choose.chance(10) else ({}, ())
    return Draft(generation.K, {"C": programs.any(Γ, Δ)}, Γ, Δ)


def _put_to_use(generation: Generation, draft: Draft) -> Draft:
    """A function shows nothing of its body until it is called, so most are."""
    K = generation.K
    while (τ := K.type_of(draft.C, draft.Γ, draft.Δ)) and consumers(K, τ) and generation.choose.chance(75):
        draft = edited(generation, draft, kind=consume) or draft
    return draft


def _edited_program(generation: Generation, draft: Draft) -> Iterator[Draft]:
    """With the announcements that it needs, and often without them too: they block the steps beneath them."""
    K = generation.K
    for new in _edited_drafts(generation, draft, lambda draft: K.type_of(draft.C, draft.Γ, draft.Δ)):
        new = _put_to_use(generation, new)
        C = announced(K, new.C)
        if C is not new.C:
            yield new.replaced(("C",), C)
        if C is new.C or generation.choose.chance(60):
            yield new


def _put_to_every_judgment(generation: Generation, draft: Draft, run: Behaviour) -> None:
    """So that a variant's difference shows, whichever judgment it is in. The claims will ask the same."""
    K = generation.K
    locs = sorted(K.locations(draft.C))
    if Π := K.project_system(draft.C, locs):
        finished(K, one_run(K, generation.choose, Π).states[-1])
    for C in cast("list[Chor]", run.states[:12]):
        K.type_of(C, draft.Γ, draft.Δ)
        K.is_value(C)
        K.weak_steps(C)
        K.equiv_steps(C)
        for R, C2 in K.steps(C):
            K.system_label(R)
            for l in locs:
                if not K.project_redex(R, l) and (before := K.project(C, l)) and (after := K.project(C2, l)):
                    K.less_nd(after, before)


def _uses_a_function_argument(K: Calculus, C: Chor) -> bool:
    functions = [node for node in nodes(C) if isinstance(node, FunGlobal)]
    return any(fields_of(fun.param, TYPE) and K.free(fun.body).get(GLOBAL, 0) & 1 for fun in functions if fun.param)


def _observed_program(generation: Generation, draft: Draft) -> Observation:
    K = generation.K
    C = draft.C
    typed = K.type_of(C, draft.Γ, draft.Δ) is not None
    projectable = bool(K.project_system(C, K.locations(C)))
    run = one_run(K, generation.choose, C)
    if K.variant:
        for form in new_forms_in(C):
            K.used |= (form_bit(form, "type") if typed else 0) | (form_bit(form, "project") if projectable else 0)
        _put_to_every_judgment(generation, draft, run)
    if not run.ended:
        return Observation([type(C)], draft.size, 1)
    found = [*nesting(K, C), *stepping(K, run)]
    if not typed or K.free(C):
        return Observation(found, draft.size, 2)
    # Every claim can read a closed, well-typed, projectable program whose run ends, so those are edited most.
    # Functions that take functions are few, and would be crowded out of a queue that they shared.
    return Observation(found, draft.size, (7 if projectable else 3) + _uses_a_function_argument(K, C))


def _passed(draft: Draft) -> Iterator[Draft]:
    """A value of a new form as the argument of a function, with each of its parts in turn made a free variable."""
    K = draft.K
    if is_new(type(draft.C)) and K.is_value(draft.C) and (τ := K.type_of(draft.C)):
        for site in draft.sites:
            opened = draft.replaced(site.route, Var(site.depth(GLOBAL))) if site.node is not draft.C else draft
            yield Draft(K, {"C": AppGlobal(FunGlobal(Var(0), τ, τ), opened.C)}, {}, (site.τ or τ,))


def _first_programs(generation: Generation, own: Sequence[Chor], most: int) -> list[Draft]:
    drafts = [Draft(generation.K, {"C": C}) for C in first_programs(generation, own, most) if not malformed(C)]
    for draft in list(drafts):
        with suppress(Fault, OutOfFuel):  # the claims that make the same call will report it
            drafts += [call for call in _passed(draft) if not malformed(call.terms)]
    return drafts


PROGRAMS = Subjects(_fresh_program, _edited_program, _observed_program, edits=2, first=_first_programs, sparse=7)

# Pairs of control programs


def control_draft(generation: Generation, terms: Terms) -> Draft:
    """Its contexts have room for the free variables."""
    K = generation.K
    counts = {space: max(K.free(E).get(space, 0).bit_length() for E in terms.values()) for space in (LOCAL, GLOBAL)}
    return Draft(generation.K, terms, *under(K, [space for space in counts for _ in range(counts[space])], {}, ()))


def pair(draft: Draft) -> tuple[Control, Control]:
    return draft.terms["E1"], draft.terms["E2"]


def _fresh_pair(generation: Generation) -> Draft:
    choose = generation.choose
    controls = Controls(generation, LOCATIONS[: choose.pick((2, 2, 3))])
    E = controls.any()
    in_functions = choose.chance(15)
    E2 = E if choose.chance(35) else controls.below(E, in_functions)
    return control_draft(generation, {"E1": controls.below(E, in_functions), "E2": E2})


def _related(K: Calculus, draft: Draft) -> bool:
    E1, E2 = pair(draft)
    return bool(K.merged(E1, E2) or K.less_nd(E1, E2) or K.less_nd(E2, E1) or K.merged(E2, E1))


def _edited_pair(generation: Generation, draft: Draft) -> Iterator[Draft]:
    return _edited_drafts(generation, draft, lambda draft: _related(generation.K, draft))


def _observed_pair(generation: Generation, draft: Draft) -> Observation:
    K = generation.K
    E1, E2 = pair(draft)
    answers = [K.merged(E1, E2), K.merged(E2, E1), K.less_nd(E1, E2), K.less_nd(E2, E1)]
    labels = []
    for E in (E1, E2):
        K.is_value(E)
        labels += [label for label, _ in K.control_steps(E, K.lang.true)]
    found = list(nesting(K, E1))
    for route, node in subterms(E1):  # each form beneath which, or at which, the two differ
        other: Term | None = subterm_at(E2, route)
        if other and other != node:
            found.append((type(node), type(other), route[-1:]))
    # Only a call shows what a function holds. Pairs that make one are few, so they too get a queue of their own.
    return Observation(found, draft.size, 10 + (IOTA_SYNC in labels) if any(answers) else 1)


def _first_pairs(generation: Generation, own: Sequence[Chor], most: int) -> list[Draft]:
    pairs = [{"E1": E1, "E2": E2} for E1, E2 in first_pairs(generation, most)]
    return [control_draft(generation, terms) for terms in pairs if not malformed(terms)]


PAIRS = Subjects(_fresh_pair, _edited_pair, _observed_pair, edits=2, first=_first_pairs)

# Local terms

TERM_SIZES = (1, 1, 2, 3, 3, 4, 5, 7, 9, 12)
LARGE_SIZES = (20, 30, 45, 60)  # a wrong shift may show only beneath several binders
LARGE = 15  # percent


def local_type(generation: Generation, γ: LocalContext = ()) -> LocalType:
    """Often that of a variable in scope, so that variables get used."""
    choose = generation.choose
    if γ and choose.chance(60):
        return choose.pick(γ)
    return generation.lang.bool_type if choose.chance(15) else generation.local.type(choose)


def local_context(generation: Generation, least: int = 0, most: int = 4) -> LocalContext:
    return tuple([local_type(generation) for _ in range(least + generation.choose.below(most - least + 1))])


def local_size(choose: Choices) -> int:
    return choose.pick(LARGE_SIZES if choose.chance(LARGE) else TERM_SIZES)


def _fresh_local_term(generation: Generation) -> LocalDraft:
    choose = generation.choose
    γ = local_context(generation, 1) if choose.chance(50) else ()
    return LocalDraft(γ, generation.local.term(choose, γ, local_type(generation, γ), local_size(choose)))


def _edited_local_term(generation: Generation, draft: LocalDraft) -> list[LocalDraft]:
    choose = generation.choose
    lang = generation.lang
    kinds = [local_kind(choose)]
    if draft.suspect:
        kinds = [choose.pick(PUTTING_TO_USE) for _ in range(choose.pick((1, 2, 2, 3)))]
    elif choose.chance(25):
        kinds += [choose.pick(PUTTING_TO_USE) for _ in range(choose.pick((1, 2)))]
    templates = stock(lang).templates
    if templates and not draft.suspect and choose.chance(65):  # every form alike, however rare the generator makes it
        draft = LocalDraft((), choose.pick(choose.pick(list(templates.values()))))
    start = draft
    judged = not choose.chance(UNJUDGED // 2)
    for kind in kinds:
        draft = locally_edited(lang, choose, draft, kind, judged) or draft
    return [] if draft is start else [draft]


def _observed_local_term(generation: Generation, draft: LocalDraft) -> Observation:
    lang = generation.lang
    places = anatomy(lang).subterms(draft.e)
    t = lang.type_of(draft.γ, draft.e)
    if t is None:
        return Observation([], len(places), 0)
    if draft.suspect:  # a few for each place, since only some of them will get stuck or change type
        return Observation([(draft.suspect, generation.choose.below(3))], len(places), 2, maybe_malformed=False)
    found: list[Feature] = [(lang.form_of(draft.e), shape(t), bool(draft.γ))]
    found += [(place.slot, lang.form_of(place.content)) for place in places[1:]]
    return Observation(found, len(places), 3, maybe_malformed=False)


LOCAL_TERMS = Subjects(_fresh_local_term, _edited_local_term, _observed_local_term, edits=6, local=True)
GENERATED_TERMS = attrs.evolve(LOCAL_TERMS, edits=0)  # for families that make most of their parts themselves

"""A local term in a context, as a subject."""

from collections.abc import Iterator
from contextlib import suppress

import attrs

from pirouette_check.calculus.language import Choices, LocalContext, LocalType, NoTerm
from pirouette_check.claims.families import Feature, Generation, Observation, Queue, Subjects
from pirouette_check.languages.building.growing import built, stocked
from pirouette_check.languages.grammar import shape
from pirouette_check.languages.specimens import grammar, stock

from ..edits.local_growing import PUTTING_TO_USE, LocalDraft, local_kind, locally_edited
from ..edits.local_spares import spares
from .editing import UNJUDGED

TERM_SIZES = (1, 1, 2, 3, 3, 4, 5, 7, 9, 12)
LARGE_SIZES = (20, 30, 45, 60)  # a wrong shift may show only beneath several binders
LARGE = 15  # percent


ILL_TYPED = Queue("ill typed", 0)
SUSPECT = Queue("an edit might have spoilt its type, and did not", 2)
WELL_TYPED = Queue("well typed", 3)

# Percentages
BUILT_AFRESH = 12  # of fresh terms of a user's language come from our stock
BUILT_INSTEAD = 45  # of edits give way to a new node, in an interpreter
BUILT_TOO = 15  # of edits are followed by a new node, where the language has a generator of its own
FROM_A_TEMPLATE = 65  # of edits start from a small term of any form
THEN_PUT_TO_USE = 25  # are followed by edits that rely on the term's type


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
    if not generation.lang.is_built_in and choose.chance(BUILT_AFRESH):
        with suppress(NoTerm):
            return LocalDraft(*stocked(stock(generation.lang), choose))
    γ = local_context(generation, 1) if choose.chance(50) else ()
    return LocalDraft(γ, generation.local.term(choose, γ, local_type(generation, γ), local_size(choose)))


def _grown_local_term(generation: Generation, draft: LocalDraft) -> Iterator[LocalDraft]:
    """An edit, or a new node, or both. New nodes reach what a language's own generator leaves out."""
    lang = generation.lang
    choose = generation.choose
    has_a_generator = not grammar(lang).is_declared
    builds = not lang.is_built_in and choose.chance(BUILT_TOO if has_a_generator else BUILT_INSTEAD)
    if has_a_generator or not builds:
        yield from _edited_local_term(generation, draft)
    if builds:
        γ, e = stocked(stock(lang), choose) if choose.below(2) else choose.pick([draft[:2], ((), None)])
        yield from (LocalDraft((), new) for new in built(stock(lang), choose, γ, e, choose.pick((1, 1, 2, 3, 4))))


def _edited_local_term(generation: Generation, draft: LocalDraft) -> list[LocalDraft]:
    choose = generation.choose
    lang = generation.lang
    kinds = [local_kind(lang, choose)]
    if draft.suspect:
        kinds = [choose.pick(PUTTING_TO_USE) for _ in range(choose.pick((1, 2, 2, 3)))]
    elif choose.chance(THEN_PUT_TO_USE):
        kinds += [choose.pick(PUTTING_TO_USE) for _ in range(choose.pick((1, 2)))]
    templates = spares(lang).templates
    # Every form alike, however rare the generator makes it.
    if templates and not draft.suspect and choose.chance(FROM_A_TEMPLATE):
        draft = LocalDraft((), choose.pick(choose.pick(list(templates.values()))))
    start = draft
    judged = not choose.chance(UNJUDGED // 2)
    for kind in kinds:
        draft = locally_edited(lang, choose, draft, kind, judged) or draft
    return [] if draft is start else [draft]


def _observed_local_term(generation: Generation, draft: LocalDraft) -> Observation:
    lang = generation.lang
    places = grammar(lang).subterms(draft.e)
    t = lang.type_of(draft.γ, draft.e)
    if t is None:
        return Observation([], len(places), ILL_TYPED)
    if draft.suspect:  # a few for each place and each type of first child, since only some will go wrong
        first = [shape(spares(lang).closed_type(child.content)) for child in grammar(lang).children(draft.e)[:1]]
        feature = draft.suspect, *first, generation.choose.below(3)
        return Observation([feature], len(places), SUSPECT)
    found: list[Feature] = [(lang.form_of(draft.e), shape(t), bool(draft.γ))]
    found += [(place.slot, lang.form_of(place.content)) for place in places[1:]]
    return Observation(found, len(places), WELL_TYPED)


LOCAL_TERMS = Subjects(_fresh_local_term, _grown_local_term, _observed_local_term, edits=6, local=True)
GENERATED_TERMS = attrs.evolve(LOCAL_TERMS, edits=0)  # for families that make most of their parts themselves

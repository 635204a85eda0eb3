"""Families of cases about local terms, which come from the language's own generator and from edits of its terms."""

from collections.abc import Sequence

from pirouette_check.calculus.language import Expr, LocalContext, LocalType
from pirouette_check.claims.cases import Case, LocalVar, Renaming, Run, Substitution, case
from pirouette_check.claims.families import Generation
from pirouette_check.claims.runs import Along, State
from pirouette_check.languages.specimens import grammar

from ..edits.local_growing import Kind, LocalDraft, LocalEditor, locally_edited
from ..edits.local_spares import spares
from ..subjects.local_terms import GENERATED_TERMS, LOCAL_TERMS, TERM_SIZES, local_context, local_size, local_type
from .family import family, run

EACH_REDUCT = Along(("e",), lambda K, case, e: [(None, State([reduct])) for reduct in K.lang.steps(e)])


@case
class Closed(Case):
    e: Expr
    run: Run


@case
class Open(Closed):
    γ: LocalContext


@case
class InContext(Open):
    δ: LocalContext
    t: LocalType
    x: LocalVar


@case
class Request(Case):
    """What the generator was asked for, and what it gave."""

    γ: LocalContext
    t: LocalType
    e: Expr


@case
class Indices(Case):
    x: LocalVar
    n: int


@case
class Substituted(Case):
    γ: LocalContext
    σ: Substitution
    σ1: Substitution
    σ2: Substitution
    x: LocalVar
    y: LocalVar
    e: Expr
    e1: Expr
    e2: Expr
    e3: Expr


@case
class Renamed(Case):
    γ: LocalContext
    ξ: Renaming
    e: Expr


def _small(generation: Generation, γ: LocalContext, t: LocalType = None) -> Expr:
    t = local_type(generation, γ) if t is None else t
    return generation.local.term(generation.choose, γ, t, generation.choose.pick(TERM_SIZES[:6]))


def _perhaps_spoilt(
    generation: Generation,
    draft: LocalDraft,
    percent: int = 20,
    kinds: Sequence[Kind] = (LocalEditor.use, LocalEditor.copy),
) -> Expr:
    """Its term, sometimes with any subterm or variable in some place. The laws of substitution need no types."""
    choose = generation.choose
    if not choose.chance(percent):
        return draft.e
    kind = choose.pick(kinds)
    return (locally_edited(generation.lang, choose, draft, kind, judged=False) or draft).e


@family(LOCAL_TERMS, effort=1.5)
def local_terms(generation: Generation, draft: LocalDraft) -> InContext:
    """A local term e in a context γ, well typed or nearly."""
    choose = generation.choose
    γ = draft.γ or local_context(generation)
    e = _perhaps_spoilt(generation, draft, 25)
    if (templates := list(spares(generation.lang).templates.values())) and choose.chance(35):
        # Each form alike, with a variable in it that is most often free.
        γ = local_context(generation, 4, 6)
        e = _perhaps_spoilt(generation, LocalDraft(γ, choose.pick(choose.pick(templates))), 100, [LocalEditor.use])
    elif choose.chance(20):  # edits seldom make a value, but most terms hold one
        e = choose.pick(grammar(generation.lang).subterms(e)).content
    δ = local_context(generation, 0, 2)
    return InContext(γ=γ, δ=δ, t=local_type(generation), e=e, x=choose.below(4), run=run(choose))


@family(LOCAL_TERMS, effort=10)
def running_local_terms(generation: Generation, draft: LocalDraft) -> Open:
    """The same, with far more edits: preservation and progress are where languages break."""
    return Open(γ=draft.γ, e=_perhaps_spoilt(generation, draft, 2), run=run(generation.choose))


@family(LOCAL_TERMS)
def closed_local_terms(generation: Generation, draft: LocalDraft) -> Closed:
    """A closed local term e, well typed or nearly, and often Boolean."""
    lang = generation.lang
    choose = generation.choose
    if lang.free(draft.e):
        draft = LocalDraft((), generation.local.term(choose, (), lang.bool_type, local_size(choose)))
    return Closed(e=_perhaps_spoilt(generation, draft, 5), run=run(choose))


@family(GENERATED_TERMS, effort=2)
def requests(generation: Generation, draft: LocalDraft) -> Request:
    """A term as the generator gave it, and the type that it was asked for."""
    γ = local_context(generation)
    t = local_type(generation, γ)
    return Request(γ=γ, t=t, e=generation.local.term(generation.choose, γ, t, local_size(generation.choose)))


@family(GENERATED_TERMS)
def indices(generation: Generation, draft: LocalDraft) -> Indices:
    """Two variable indices."""
    return Indices(x=generation.choose.below(16), n=generation.choose.below(16))


@family(GENERATED_TERMS, effort=2)
def local_substitutions(generation: Generation, draft: LocalDraft) -> Substituted:
    """Open local terms, and substitutions that respect their types. σ replaces the first few variables of e."""
    choose = generation.choose
    replaced = choose.below(len(draft.γ) + 1) or len(draft.γ)
    γ = local_context(generation, replaced, replaced) + draft.γ[replaced:] + local_context(generation, 1, 1)
    σ = tuple([_perhaps_spoilt(generation, LocalDraft(γ, _small(generation, γ, t)), 5) for t in draft.γ[:replaced]])
    t = local_type(generation, γ)
    e2 = generation.local.term(choose, (t, *γ), local_type(generation, (t, *γ)), local_size(choose))
    return Substituted(
        γ=γ,
        σ=σ,
        σ1=σ,
        σ2=tuple([_small(generation, γ, u) for u in γ]),
        x=choose.below(3),
        y=choose.below(3),
        e=_perhaps_spoilt(generation, draft),
        e1=generation.local.term(choose, γ, t, choose.pick(TERM_SIZES)),
        e2=_perhaps_spoilt(generation, LocalDraft((t, *γ), e2), 10),
        e3=_small(generation, γ),
    )


@family(GENERATED_TERMS, effort=2)
def renamings(generation: Generation, draft: LocalDraft) -> Renamed:
    """A renaming ξ into γ, and a term e that is well typed in γ∘ξ, or sometimes in γ."""
    choose = generation.choose
    e = _perhaps_spoilt(generation, draft)
    if draft.γ and choose.chance(20):
        return Renamed(γ=draft.γ, ξ=tuple([choose.below(len(draft.γ)) for _ in draft.γ]), e=e)
    types = [*draft.γ, *local_context(generation, 1, 2)]
    γ = tuple([types.pop(choose.below(len(types))) for _ in list(types)])
    return Renamed(γ=γ, ξ=tuple([choose.pick([n for n, u in enumerate(γ) if u == t]) for t in draft.γ]), e=e)

"""Families of cases about local terms, which come from the language's own generator."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from pirouette_check.calculus import Calculus
from pirouette_check.calculus.language import Choices, Expr, LocalContext, LocalType
from pirouette_check.calculus.sorts import LocalVar, Renaming, Run, Substitution
from pirouette_check.claims.cases import Case, Near, Sample, case
from pirouette_check.claims.runs import Along, State
from pirouette_check.edits.anatomy import anatomy
from pirouette_check.runtime import reflection

from . import weights as w
from .family import Maker, family, run
from .local_near_misses import LocalEditor
from .well_typed import Source

EACH_REDUCT = Along(("e",), lambda K, case, e: [(None, State([reduct])) for reduct in K.lang.steps(e)])


@case
class Closed(Case):
    e: Expr
    run: Run


@case
class Running(Closed):
    γ: LocalContext


@case
class InContext(Running):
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


def _type(source: Source, γ: LocalContext = ()) -> LocalType:
    return source.choose.pick(γ) if γ and source.choose.chance(w.KNOWN_TYPE) else source.local.type(source.choose)


def _context(source: Source, least: int = 0, most: int = 4) -> LocalContext:
    return tuple([_type(source) for _ in range(least + source.choose.below(most - least + 1))])


def _typed(source: Source, γ: LocalContext, t: LocalType = None, sizes: Sequence[int] = w.TERM_SIZES) -> Expr:
    return source.local.term(source.choose, γ, _type(source, γ) if t is None else t, source.choose.pick(sizes))


def _nearly_typed(source: Source, γ: LocalContext, t: LocalType = None) -> Expr:
    """A well-typed term, or one with a subterm replaced: by any other, or a variable that may be unbound."""
    e, choose = _typed(source, γ, t), source.choose
    if choose.chance(w.EDITED_PARTNER):
        places = anatomy(source.lang).subterms(e)
        unbound = source.lang.var(choose.below(len(γ) + 2))
        graft = choose.pick([choose.pick(places).content, unbound, *[_typed(source, γ, sizes=(1, 1, 3))] * 2])
        rough, source.rough = source.rough, True
        with suppress(Exception):  # a constructor may refuse it
            e = reflection.replaced(e, choose.pick(places[1:] or places).path, graft)
            source.rough = rough or source.lang.type_of(γ, e) is None
    return e


def _mixed(attempts: float, opened: int = 0) -> Callable[[Maker], Near]:
    def near(maker: Maker) -> Near:
        def candidates(K: Calculus, choose: Choices) -> Iterator[Sample | None]:
            usual = maker(Source(K.lang, choose))
            usual = usual.but(γ=()) if "γ" in usual.parts() else usual
            for e in (editor := LocalEditor(K.lang, choose)).attempts():
                with suppress(Exception):  # a constructor may refuse it
                    if rough := bool(opened) and choose.chance(opened):
                        e = editor.opened()
                yield None if e is None else Sample(usual.but(e=e), rough)

        return Near(candidates, lambda K, case: True, attempts)

    return near


@family(_mixed(0.4, w.OPENED), effort=2)
def local_terms(source: Source) -> InContext:
    """A local term e in a context γ, well typed or nearly."""
    γ, choose = () if source.choose.chance(w.OPEN) else _context(source), source.choose
    e, δ = _nearly_typed(source, γ), _context(source, 0, 2)
    return InContext(γ=γ, δ=δ, t=_type(source), e=e, x=choose.below(4), run=run(choose))


@family(_mixed(8), effort=2)
def running_local_terms(source: Source) -> Running:
    """The same, with far more near misses: preservation and progress are where languages break."""
    γ = _context(source, 1) if source.choose.chance(w.OPEN_TERMS) else ()
    return Running(γ=γ, e=_nearly_typed(source, γ), run=run(source.choose))


@family(_mixed(1), effort=2)
def closed_local_terms(source: Source) -> Closed:
    """A closed local term e, well typed or nearly, and often Boolean."""
    t = source.lang.bool_type if source.choose.chance(w.BOOLEAN) else None
    return Closed(e=_nearly_typed(source, (), t), run=run(source.choose))


@family(effort=2)
def requests(source: Source) -> Request:
    """A term as the generator gave it, and the type that it was asked for."""
    γ = _context(source)
    t = source.lang.bool_type if source.choose.chance(w.BOOLEAN) else _type(source, γ)
    return Request(γ=γ, t=t, e=_typed(source, γ, t))


@family(effort=2)
def indices(source: Source) -> Indices:
    """Two variable indices."""
    return Indices(x=source.choose.below(16), n=source.choose.below(16))


@family(effort=2)
def local_substitutions(source: Source) -> Substituted:
    """Open local terms, and substitutions that respect their types."""
    small, choose = w.TERM_SIZES[:6], source.choose
    γ, δ = _context(source, 1), _context(source, 0, 3)
    σ, σ2 = (tuple([_typed(source, γ, t, small) for t in types]) for types in (δ, γ))
    if σ and choose.chance(w.EDITED):
        σ = (_nearly_typed(source, γ, δ[0]), *σ[1:])
    e = _nearly_typed(source, δ + γ[len(δ) :])
    e1 = _typed(source, γ, t := _type(source, γ))
    e2 = (_nearly_typed if choose.chance(w.OPEN) else _typed)(source, (t, *γ))
    terms = {"e": e, "e1": e1, "e2": e2, "e3": _typed(source, γ, sizes=small)}
    return Substituted(γ=γ, σ=σ, σ1=σ, σ2=σ2, x=choose.below(3), y=choose.below(3), **terms)


@family(effort=2)
def renamings(source: Source) -> Renamed:
    """A renaming ξ into γ, and a term e that is well typed in γ or in γ∘ξ."""
    γ, choose = _context(source, 1), source.choose
    ξ = tuple([choose.below(len(γ)) for _ in range(choose.below(len(γ) + 2))])
    home = γ if choose.chance(w.OPEN) else (*(γ[n] for n in ξ), *γ[len(ξ) :])
    return Renamed(γ=γ, ξ=ξ, e=_nearly_typed(source, home))

"""When a theorem fails, whether a law of the language fails on the very same local terms."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from copy import copy
from itertools import islice, product

from ..calculus import Calculus, binding
from ..calculus.language import Expr, LocalContext
from ..calculus.machinery.sorts import EXPR, LOCAL_TYPE, TERMS, Sort, sort_of, sorts_of
from ..claims.cases import CONTEXT, RUN, Case, Renaming, Substitution, narrowed
from ..claims.catalogue import Catalogue
from ..claims.claim import Claim, Outcome
from ..claims.counterexample import Question
from ..languages.specimens import grammar
from ..runtime.errors import LanguageFault

MOST = 3000  # cases of each law


def _met(K: Calculus, claim: Claim, case: Case) -> tuple[list[LocalContext], list[Expr]]:
    """The contexts and the local terms that the case has, or that checking it types."""
    contexts: list[LocalContext] = [()]
    in_nodes = [e for t in case.leaves(*TERMS) for node in binding.nodes(t) for e in binding.local_terms(node)]
    terms = in_nodes + case.leaves(EXPR)

    def infer(γ: LocalContext, e: Expr) -> object:
        contexts.extend(γ[n:] for n in range(len(γ)))
        terms.append(e)
        return K.lang.infer(γ, e)

    spy = copy(K.lang)
    spy.infer = infer
    claim.check(Calculus(spy, K.variant), case)
    inner = [place.content for e in terms for place in grammar(K.lang).subterms(e)]
    return list(dict.fromkeys(contexts)), list(dict.fromkeys(terms + inner))


def blame(K: Calculus, claim: Claim, case: Case, laws: Iterable[Claim]) -> tuple[Claim, Case] | None:
    """The first law that is refuted with parts taken from the case, and the case of it that fails."""
    contexts, terms = _met(K, claim, case)
    options: dict[Sort, Sequence[object]] = {
        CONTEXT: contexts,
        EXPR: terms,
        LOCAL_TYPE: [K.lang.bool_type],
        RUN: [()],
        sort_of(Substitution): [(e,) for e in terms],
        sort_of(Renaming): [(1, 0), (1,), (0, 0)],
    }
    for law in laws:
        if law.inapplicable(K.lang):
            continue
        cls = narrowed(law.family.cases, law.reads)
        for values in islice(product(*[options.get(sort, [0, 1]) for sort in sorts_of(cls).values()]), MOST):
            with suppress(LanguageFault):  # these parts were never meant for one another
                if failed := law.check(K, cls(**dict(zip(law.reads, values, strict=True)))).case:
                    return law, failed
    return None


def with_the_repair(question: Question, catalogue: Catalogue, case: Case) -> Outcome:
    """What the repaired claim, in the repaired calculus, makes of an erratum's case."""
    claim = catalogue.claims[question.claim.id]
    K = Calculus(question.lang)
    law = question.erratum.law if question.erratum else None
    if reason := claim.inapplicable(question.lang):
        return Outcome("premise unmet", reason)
    if law and blame(K, claim, case, [law]):
        return Outcome("premise unmet", f"{question.lang.name} breaks {law.id} there")
    return claim.check(K, case)

"""Which crashes of a language are findings. All are, but those on a term that it need not expect."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice, product

from ..calculus import binding
from ..calculus.language import Expr, LocalContext
from ..calculus.machinery.guard import Guarded
from ..calculus.machinery.sorts import EXPR, LOCAL_TYPE, TERMS
from ..languages.specimens import grammar, specimens
from ..runtime.errors import Crash, Fault, LanguageFault
from .cases import CONTEXT, Case

MOST_CONTEXTS = 256  # in which an open term is tried


def is_excused(lang: Guarded, fault: Fault, case: Case | None = None) -> bool:
    """`type_of` must answer for any term of the language's own forms. Other methods, for those that it accepts."""
    if not isinstance(fault, LanguageFault) or grammar(lang).is_declared:  # an interpreter is given no other
        return False
    match fault.crash:
        case Crash("type_of" | "typings", (_, e)):
            return not grammar(lang).conforms(e)
        case Crash("substitute", _) if case and not is_own(lang, case):
            return True  # the term at fault may be one that was being put in
        case Crash("steps" | "is_value" | "substitute" | "rename" | "free_variables" | "form_of", (e, *_)):
            given = case.of_sort(CONTEXT).values() if case else ()
            return not any(_is_accepted(lang, γ, e) for γ in _contexts(lang, e, given))
    return False


def is_own(lang: Guarded, case: Case) -> bool:
    """Whether its local terms and types are made of the language's own forms."""
    nodes = [node for t in case.leaves(*TERMS) for node in binding.nodes(t)]
    terms = [*case.leaves(EXPR), *(e for node in nodes for e in binding.local_terms(node))]
    return all(map(grammar(lang).conforms, terms)) and all(map(grammar(lang).is_type, case.leaves(LOCAL_TYPE)))


def _is_accepted(lang: Guarded, γ: LocalContext, e: Expr) -> bool:
    with suppress(LanguageFault):
        return lang.type_of(γ, e) is not None
    return False


def _contexts(lang: Guarded, e: Expr, given: Iterable[LocalContext]) -> Iterator[LocalContext]:
    """The crash does not say in which context the term stood, so the simplest types are tried too."""
    yield from ((), *given)
    try:
        free = lang.free(e)
    except LanguageFault:
        free = 0b11
    simplest = specimens(lang).types[:4]
    options = [simplest if free >> n & 1 else simplest[:1] for n in range(free.bit_length())]
    yield from islice(product(*options), MOST_CONTEXTS)

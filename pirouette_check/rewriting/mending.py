"""Making a cut-down choreography well typed again. It knows no typing rule: the calculus says what is wrong."""

from collections.abc import Iterator

from ..calculus import Calculus
from ..calculus.binding import GLOBAL, size
from ..calculus.chor import At, Chor, Delta, Gamma, GlobalArrow, Type
from ..calculus.machinery.forms import own_locations
from ..calculus.machinery.rules import NoType
from ..calculus.machinery.tracing import Call, Traced, refusals
from .inhabitants import fields_from
from .routes import rewritten
from .simplest import closed, hoisted, leaf


def mended(K: Calculus, C: Chor, Γ: Gamma, Δ: Delta) -> Chor:
    """A well-typed term that keeps as much of C's shape as can be.

    if A.1 then B.true else B.true  becomes  if A.true then B.true else B.true
    """
    traced = Traced(K.lang, K.variant)
    for _ in range(2 * size(C)):
        for l in K.free(C).keys() - {GLOBAL}:  # a language may type a variable that is not in scope
            C = closed(K, C, [l], len(Γ.get(l, ())))
        if traced.type_of(C, Γ, Δ):
            return C
        C = _put_right(K, C, [call for call in refusals(traced.calls) if call.judgment == "type"][-1])
    return leaf(K, C)


def _put_right(K: Calculus, C: Chor, refusal: Call) -> Chor:
    node, Γ, Δ = refusal.args

    def merit(new: Chor) -> tuple[bool, int, bool]:
        """Whether its own rule accepts it; how much it keeps; and whether all within it is right too."""
        kept = min(size(new), size(node))
        try:
            K.infer(new, Γ, Δ)
        except NoType as why:
            return why.culprit not in (new, *new.subterms()), kept, False
        return True, kept, True

    best = max(_alternatives(K, node, [call.answer for call in refusal.premises]), key=merit)
    return rewritten(C, lambda old: best if old is node else None)


def _alternatives(K: Calculus, node: Chor, answers: list[object]) -> Iterator[Chor]:
    """The node with one field made to suit the type of a subterm, or the simplest type. Or else, less than the node."""
    types = [τ for τ in answers if isinstance(τ, Type)] + [At(l, K.lang.bool_type) for l in own_locations(node)]
    for τ in types:
        for options in (fields_from(K, τ), fields_from(K, GlobalArrow(τ, τ))):  # its parts, and itself
            for name, sort in node.SORTS.items():
                yield from (node.but(**{name: value}) for value in dict.fromkeys(options[sort]))
    yield from (hoisted(K, node, name) or node for name in node.BINDS)
    yield leaf(K, node)

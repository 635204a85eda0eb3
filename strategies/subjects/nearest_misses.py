"""Each rule's nearest misses: the neighbours of the smallest program that fires it.

A wrong rule most often differs from the right one just beside where both apply. The programs come from the pool, so
this serves a user's rules as it does the paper's.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress

from pirouette_check.calculus import Calculus
from pirouette_check.calculus.binding import Term
from pirouette_check.calculus.chor import Chor
from pirouette_check.calculus.language import Expr
from pirouette_check.calculus.machinery.forms import malformed, new_forms_in
from pirouette_check.claims.families import Generation
from pirouette_check.rewriting.announcing import announced
from pirouette_check.rewriting.routes import rewritten, within
from pirouette_check.rewriting.sites import Draft
from pirouette_check.runtime.errors import Fault, OutOfFuel
from pirouette_check.shrinking.cuts import cuts

from ..fresh.neighbours import neighbours
from ..fresh.small_trees import some

FOR_EACH_RULE = 40  # of the bound. Under a small one, only some of the rules have their turn
Fires = Callable[[str, Draft], bool]  # whether this rule fires on a program that every claim can read


def _everywhere(draft: Draft, old: Term, new: Term) -> Draft:
    return draft.replaced(("C",), rewritten(draft.C, lambda node: new if node == old else None))


def _smaller(K: Calculus, draft: Draft) -> Iterator[Draft]:
    """A subterm is first cut wherever it stands, since two arms that merge have to shrink together."""
    for site in draft.sites:
        has_copies = any(other is not site and other.node == site.node for other in draft.sites)
        for new in filter(None, (cut(site.node) for cut in cuts(K, site, draft.sites))):
            if has_copies:
                yield _everywhere(draft, site.node, new)
            yield draft.replaced(site.route, new)


def _cut_down(K: Calculus, draft: Draft, rule: str, fires: Fires) -> Chor:
    def serves(less: Draft) -> bool:
        return not malformed(less.C) and K.type_of(less.C) is not None and fires(rule, less)

    while less := next(filter(serves, _smaller(K, draft)), None):
        draft = less
    return draft.C


def _deciding(K: Calculus, C: Chor, answer: Expr, other: Expr | None) -> Chor:
    """Each closed Boolean on which a node branches is now this answer. Every other one is `other`, if that is given."""
    new = answer if len(C.BINDS) > 1 else other
    closed = [name for name in C.EXPRS if new is not None and not K.lang.free(getattr(C, name))]
    booleans = [name for name in closed if K.lang.type_of((), getattr(C, name)) == K.lang.bool_type]
    return within(C, lambda sub: _deciding(K, sub, answer, other)).but(**dict.fromkeys(booleans, new))


def _each_way(K: Calculus, C: Chor) -> list[Chor]:
    """A new form may branch on the result of a subterm, as a loop does on its test."""
    both = (K.lang.true, K.lang.false)
    others = (None, *both) if new_forms_in(C) else (None,)
    return [_deciding(K, C, answer, other) for answer in both for other in others]


def nearest_misses(generation: Generation, smallest: Mapping[str, Draft], most: int, fires: Fires) -> list[Chor]:
    """Each that is well typed has the announcements that it needs, and comes once for each arm.

    An ill-typed one is kept only if a variant projects it otherwise than the paper does.
    """
    K = generation.K
    hits: dict[Chor, None] = {}
    for rule, draft in some(generation.choose, list(smallest.items()), most // FOR_EACH_RULE):
        with suppress(Fault, OutOfFuel):  # here and below, the claims that make the same call will report it
            hits[_cut_down(K, draft, rule, fires)] = None
    misses: dict[Chor, None] = {}
    for C in dict.fromkeys(C for hit in hits for C in (hit, *neighbours(generation, hit)) if not malformed(C)):
        with suppress(Fault, OutOfFuel):
            if K.type_of(C):
                misses |= dict.fromkeys(_each_way(K, announced(K, C)))
            elif K.project_system(C, K.locations(C)) != K.repaired.project_system(C, K.locations(C)):
                misses[C] = None
    return some(generation.choose, list(misses), most // 2)

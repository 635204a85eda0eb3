"""How deep a case is. The report gives each family's shares, so that a blind spot can be seen."""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache

from pirouette_check.calculus import Calculus, Variant
from pirouette_check.calculus.binding import GLOBAL, Space, T, Term, Variable, indices, local_terms, nodes
from pirouette_check.calculus.chor import Chor
from pirouette_check.calculus.guard import Guarded
from pirouette_check.calculus.language import Expr
from pirouette_check.calculus.sorts import TERMS
from pirouette_check.claims.cases import Case
from pirouette_check.languages.sampling import Seeded

from .features import one_run


class _CountingCalls(Calculus):
    calls: Counter[Term]

    def call(self, fun: T, space: Space, closed: T | Expr) -> T:
        self.calls[fun] += 1
        return super().call(fun, space, closed)


_counting = lru_cache(maxsize=4)(_CountingCalls)


def _uses(K: Calculus, t: Term, scope: dict[Space, tuple[object, ...]]) -> Iterator[tuple[object, int]]:
    """For each use of a variable, its binder and its index."""
    used = [(GLOBAL, t.index)] if isinstance(t, Variable) else []
    used += [(t.local_space(), n) for e in local_terms(t) for n in indices(K.lang.free(e))]
    for space, n in used:
        binders = scope.get(space, ())
        yield binders[n] if n < len(binders) else (space, n - len(binders)), n
    for name in t.BINDS:
        inner = dict(scope)
        for space in t.bound_in(name):
            inner[space] = (object(), *inner.get(space, ()))
        yield from _uses(K, getattr(t, name), inner)


def _calls_itself(K: Calculus, fun: Term) -> bool:
    own_index = fun.bound_in("body").count(GLOBAL) - 1
    return bool(K.free(fun.subterms()[0]).get(GLOBAL, 0) >> own_index & 1)


def traits(lang: Guarded, variant: Variant | None, case: Case) -> dict[str, bool]:
    """Of the case's first choreography, or else of its first term. Only a choreography is run."""
    K = _counting(lang, variant)
    t = case.parts().get("C1") or case.parts().get("C") or next(iter(case.leaves(*TERMS)), None)
    if t is None:
        return {}
    uses = list(_uses(K, t, {}))
    found = {
        "uses a variable": bool(uses),
        "uses one twice": len({binder for binder, _ in uses}) < len(uses),
        "uses a far one": any(n >= 2 for _, n in uses),
    }
    if isinstance(t, Chor):
        K.memo.clear()
        K.fired.clear()
        K.calls = Counter()
        ended = one_run(K, Seeded(sum(1 for _ in nodes(t))), t).ended
        found["calls a function twice"] = ended and any(count >= 2 for count in K.calls.values())
        found["loops twice and ends"] = ended and any(n >= 3 and _calls_itself(K, fun) for fun, n in K.calls.items())
        found["steps in both arms"] = "step.IfI" in K.fired
    return found

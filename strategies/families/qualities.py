"""How deep a case is. The report gives each family's shares, so that a blind spot can be seen."""

from collections import Counter
from collections.abc import Iterator

from pirouette_check.calculus import Calculus, redex
from pirouette_check.calculus.binding import GLOBAL, Space, Term, Variable, indices, local_terms, size
from pirouette_check.calculus.chor import Chor
from pirouette_check.calculus.machinery.forms import Form
from pirouette_check.calculus.machinery.rules import named
from pirouette_check.calculus.machinery.sorts import TERMS
from pirouette_check.claims.cases import Case
from pirouette_check.languages.choices import Seeded

from ..subjects.features import one_run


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


def _callee(C: object, R: Form) -> Term | None:
    """The function that a step calls. A call is never beneath a message, so its wrappers lead to it."""
    if isinstance(R, redex.Fun | redex.Arg):
        return _callee(getattr(C, type(R).__name__.lower(), None), R.inner)
    return getattr(C, "fun", None) if isinstance(R, redex.AppLocal | redex.AppGlobal) else None


def qualities(K: Calculus, case: Case) -> dict[str, bool]:
    """Of the case's first choreography, or else of its first term. Only a choreography is run."""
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
        K.used = 0
        run = one_run(K, Seeded(size(t)), t)
        calls = Counter(map(_callee, run.states, run.labels) if run.ended else ())
        del calls[None]
        found["calls a function twice"] = any(count >= 2 for count in calls.values())
        found["loops twice and ends"] = any(fun and n >= 3 and _calls_itself(K, fun) for fun, n in calls.items())
        found["steps in both arms"] = "step.IfI" in named(K.used)
    return found

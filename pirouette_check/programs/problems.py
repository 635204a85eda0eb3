"""Why a program is ill typed or unprojectable, in its author's names and at a place in its source."""

from collections.abc import Iterator
from typing import Any

from ..binding import GLOBAL, LOCAL, Loc, Variable, indices
from ..calculus import Calculus
from ..choreographies import terms as chor
from ..choreographies.typing_rules import NoType
from ..control.terms import Allow, FunGlobal, FunLocal
from ..rules import Undefined
from ..syntax.printer import Printer, Scope, brief

Found = tuple[int | None, str]  # an offset in the source, and a message


def _scoped(C: chor.Chor, scope: Scope) -> Iterator[tuple[Any, Scope]]:
    """Each node in the order of the source, with the names that are in scope there."""
    pending = [(C, scope)]
    while pending:
        yield (pair := pending.pop())
        C, scope = pair
        for name in reversed(C.BINDS):
            inner = dict(scope)
            for space, x in zip(C.bound_in(name), C.hint.names, strict=False):
                inner[space] = (x, *inner.get(space, ()))
            pending.append((getattr(C, name), inner))


def unbound(K: Calculus, C: chor.Chor, free: Scope) -> Found | None:
    for node, scope in _scoped(C, {}) if K.free(C) else ():
        space = GLOBAL if isinstance(node, Variable) else node.local_space()
        mask = 1 << node.index if space == GLOBAL else K.lang.free(node.e) if space else 0
        if missing := indices(mask >> len(scope.get(space, ()))):
            name = free[space][missing[0]]
            if space == GLOBAL:
                return node.hint.offset, f"unbound variable {name}"
            owners = [l for l in scope if l != GLOBAL and name in scope[l]]
            elsewhere = f"; it is {owners[0]}'s, and must be sent" if owners else ""
            return node.hint.local_offset, f"unbound variable {name} at {space}{elsewhere}"
    return None


def ill_typed(K: Calculus, why: NoType) -> Found:
    hint, types = why.culprit.hint, map(Printer(K.lang).show, why.types)
    return hint.local_offset if why.local else hint.offset, why.problem.format(
        *types
    ) if why.types else why.problem


def _first_difference(K: Calculus, a: Any, b: Any, scope: Scope) -> list[str]:
    exact = False  # functions merge only if they are the same
    while a.head() == b.head() or (isinstance(a, Allow) and isinstance(b, Allow) and a.l == b.l):
        exact = exact or isinstance(a, FunLocal | FunGlobal)
        pairs = [(name, getattr(a, name), getattr(b, name)) for name in a.BINDS if name in b.BINDS]
        if not (clashes := [(n, x, y) for n, x, y in pairs if (x != y if exact else not K.merged(x, y))]):
            break
        if a.BINDS[clashes[0][0]]:
            scope = Printer(K.lang).bind(a, scope)[1]
        _, a, b = clashes[0]
    return [brief(Printer(K.lang, scope).show(view), 90) for view in (a, b)]


def unprojectable(K: Calculus, C: chor.Chor, free: Scope, l: Loc, why: Undefined) -> Found:
    culprit = why.culprit
    if not isinstance(culprit, chor.If):
        return culprit.hint.offset, f"{l} cannot send to itself"
    bound = next(scope for node, scope in _scoped(C, {}) if node is culprit)
    scope = {
        ours: (*bound.get(theirs, ()), *free.get(theirs, ()))
        for ours, theirs in ((LOCAL, l), (GLOBAL, GLOBAL))
    }
    then, orelse = _first_difference(K, K.epp(culprit.then, l), K.epp(culprit.orelse, l), scope)
    return culprit.hint.offset, (
        f"{l} cannot tell which branch {culprit.l} took, but acts differently in them\n"
        f"where they first differ, {l} does\n  after then:  {then}\n  after else:  {orelse}\n"
        f"to tell {l}, begin the then branch with `{culprit.l}[L] ~> {l};` "
        f"and the else branch with `{culprit.l}[R] ~> {l};`"
    )

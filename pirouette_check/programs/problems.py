"""Why a program is ill typed, in its author's names and at a place in its source."""

from collections.abc import Iterator
from difflib import get_close_matches

from ..calculus import Calculus
from ..calculus.binding import GLOBAL, Hint, Variable, indices, local_terms, nodes
from ..calculus.chor import AppGlobal, Chor, Done
from ..calculus.machinery.rules import NoType
from ..syntax.lexemes import names_in
from ..syntax.parser import written_term
from ..syntax.printer import Printer, Scope, binder_names
from ..syntax.slips import advice_on_a_name
from ..syntax.source import Problem, Source


def scoped(C: Chor) -> Iterator[tuple[Chor, Scope]]:
    """Each node, with the names that are in scope there."""
    pending: list[tuple[Chor, Scope]] = [(C, {})]
    while pending:
        C, scope = pending.pop()
        yield C, scope
        for name in reversed(list(C.BINDS)):
            inner = dict(scope)
            for space, x in zip(C.bound_in(name), binder_names(C, name), strict=False):
                inner[space] = (x, *inner.get(space, ()))
            pending.append((getattr(C, name), inner))


def _unbound_local(source: Source, node: Chor, scope: Scope, missing: list[str]) -> tuple[int, str]:
    space = node.local_space()
    text, offsets = written_term(source, node.hint.local_offset or 0)
    at, name = next(((at, word) for at, word in names_in(text) if word in missing), (0, missing[0]))
    message = f"unbound variable {name} at {space}"
    if owners := [l for l in scope if l != GLOBAL and name in scope[l]]:
        message += f"; it is {owners[0]}'s, and must be sent"
    elif near := get_close_matches(name, scope.get(space, ()), 1):
        message += f"; did you mean {near[0]}?"
    return offsets[at], message


def _unbound(K: Calculus, source: Source, C: Chor, free: Scope) -> Iterator[tuple[int, str]]:
    for node, scope in scoped(C) if K.free(C) else ():
        if isinstance(node, Variable) and (beyond := node.index - len(scope.get(GLOBAL, ()))) >= 0:
            offset = node.hint.offset or 0
            yield offset, advice_on_a_name(source.text, offset) or f"unbound variable {free[GLOBAL][beyond]}"
        for e in local_terms(node):
            space = node.local_space()
            if missing := [free[space][n] for n in indices(K.lang.free(e) >> len(scope.get(space, ())))]:
                yield _unbound_local(source, node, scope, missing)


def _local_calls(source: Source, C: Chor) -> Iterator[tuple[int, str]]:
    """`B.f(x)` reads as a call of the choreography B.f, which is never well typed."""
    for node in nodes(C):
        if isinstance(node, AppGlobal) and isinstance(node.fun, Done):
            offset = node.arg.hint.offset or 0
            if advice := advice_on_a_name(source.text, offset):
                yield node.fun.hint.offset or 0, advice


def unbound(K: Calculus, source: Source, C: Chor, free: Scope) -> Problem | None:
    found = min([*_local_calls(source, C), *_unbound(K, source, C, free)], default=None)
    return source.problem("type", *found) if found else None


def ill_typed(K: Calculus, source: Source, why: NoType) -> Problem:
    hint = getattr(why.culprit, "hint", Hint())  # a variant may blame anything
    offset = hint.local_offset if why.local and hint.local_offset is not None else hint.offset
    if why.offset is not None and offset is not None:
        offsets = written_term(source, offset)[1]
        offset = offsets[min(why.offset, len(offsets) - 1)]
    return source.problem("type", offset, why.message(Printer(K.lang).show))

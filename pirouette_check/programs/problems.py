"""Why a program is ill typed, in its author's names and at a place in its source."""

from collections.abc import Iterator
from difflib import get_close_matches
from typing import Any

from ..calculus import Calculus
from ..calculus.binding import GLOBAL, Hint, Variable, indices
from ..calculus.chor import Chor
from ..calculus.rules import NoType
from ..syntax.parser import names_in, written_term
from ..syntax.printer import Printer, Scope
from ..syntax.source import Problem, Source


def scoped(C: Chor) -> Iterator[tuple[Any, Scope]]:
    """Each node, with the names that are in scope there."""
    pending: list[tuple[Any, Scope]] = [(C, {})]
    while pending:
        yield (pair := pending.pop())
        C, scope = pair
        for name in reversed(C.BINDS):
            inner = dict(scope)
            for space, x in zip(C.bound_in(name), C.hint.names, strict=False):
                inner[space] = (x, *inner.get(space, ()))
            pending.append((getattr(C, name), inner))


def _unbound(K: Calculus, source: Source, C: Chor, free: Scope) -> Iterator[tuple[int, str]]:
    for node, scope in scoped(C) if K.free(C) else ():
        space = GLOBAL if isinstance(node, Variable) else node.local_space()
        mask = 1 << node.index if space == GLOBAL else K.lang.free(node.e) if space else 0
        if missing := [free[space][n] for n in indices(mask >> len(scope.get(space, ())))]:
            if space == GLOBAL:
                yield node.hint.offset, f"unbound variable {missing[0]}"
                continue
            text, offsets = written_term(source, node.hint.local_offset)
            at, name = next(((at, word) for at, word in names_in(text) if word in missing), (0, missing[0]))
            owners = [l for l in scope if l != GLOBAL and name in scope[l]]
            near = get_close_matches(name, scope.get(space, ()), 1)
            hint = (
                f"; it is {owners[0]}'s, and must be sent" if owners else f"; did you mean {near[0]}?" if near else ""
            )
            yield offsets[at], f"unbound variable {name} at {space}{hint}"


def unbound(K: Calculus, source: Source, C: Chor, free: Scope) -> Problem | None:
    found = min(_unbound(K, source, C, free), default=None)
    return source.problem("type", *found) if found else None


def ill_typed(K: Calculus, source: Source, why: NoType) -> Problem:
    hint = getattr(why.culprit, "hint", Hint())  # a variant may blame anything
    offset = hint.local_offset if why.local and hint.local_offset is not None else hint.offset
    if why.offset is not None and offset is not None:
        offsets = written_term(source, offset)[1]
        offset = offsets[min(why.offset, len(offsets) - 1)]
    message = why.problem.format(*map(Printer(K.lang).show, why.types)) if why.types else why.problem
    return source.problem("type", offset, message)

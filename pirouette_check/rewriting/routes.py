"""Finding and replacing the subterms of a choreography or a control program."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeVar, cast

from ..calculus.binding import Term
from ..runtime.routes import Route, part, replaced

AnyTerm = TypeVar("AnyTerm", bound=Term)
Edit = Callable[[Term], Term | None]  # gives None where it does not apply


def subterms(t: Term, route: Route = ()) -> Iterator[tuple[Route, Term]]:
    """t and everything in it, parents first."""
    yield route, t
    for name in t.BINDS:
        yield from subterms(getattr(t, name), (*route, name))


def subterm_at(t: Term, route: Route) -> Term | None:
    """None if t has no such subterm."""
    for name in route:
        if name not in t.BINDS:
            return None
        t = part(t, name)
    return t


def edited_at(t: AnyTerm, route: Route, edit: Edit) -> AnyTerm:
    """t is unchanged if it has no such subterm, or if the edit does not apply there."""
    old = subterm_at(t, route)
    new = old and edit(old)
    return replaced(t, route, new) if new else t


def within(t: AnyTerm, f: Callable[[AnyTerm], Term]) -> AnyTerm:
    """t, with f applied to each subterm of its root. If none changes it is t itself, of which much is remembered."""
    changes = {name: new for name in t.BINDS if (new := f(old := getattr(t, name))) is not old}
    return t.but(**changes) if changes else t


def rewritten(t: AnyTerm, edit: Edit) -> AnyTerm:
    """t, with every outermost node that the edit applies to replaced."""
    return cast("AnyTerm | None", edit(t)) or within(t, lambda sub: rewritten(sub, edit))


Terms = Mapping[str, Any]  # several that are edited together, such as a pair or a system

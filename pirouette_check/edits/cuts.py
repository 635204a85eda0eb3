"""Surgery on terms that knows their binding structure and no rule. Near misses and shrinking both use it."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from ..calculus import Calculus, chor, ctrl
from ..calculus.binding import GLOBAL, Loc, Term
from ..calculus.language import Expr, LocalType
from ..runtime import reflection
from .anatomy import Anatomy, Place, inside

Edit = Callable[[Any], Any]  # gives None where it does not apply
Route = tuple[str, ...]  # the fields that lead to a subterm
ARMS = {"then": "orelse", "orelse": "then"}


def within(t: Any, f: Edit) -> Any:
    return t.but(**{name: f(getattr(t, name)) for name in t.BINDS}) if t.BINDS else t


def rewritten(t: Any, edit: Edit) -> Any:
    """t, with every outermost node that `edit` applies to replaced."""
    return edit(t) or within(t, lambda sub: rewritten(sub, edit))


def routes(t: Term, route: Route = ()) -> Iterator[tuple[Route, Any]]:
    yield route, t
    for name in t.BINDS:
        yield from routes(getattr(t, name), (*route, name))


def at(t: Any, route: Route, edit: Edit) -> Any:
    if not route:
        return edit(t) or t
    return t.but(**{route[0]: at(getattr(t, route[0]), route[1:], edit)}) if route[0] in t.BINDS else t


def leaf(K: Calculus, like: Term) -> Term:
    """The simplest term of the same kind."""
    if isinstance(like, chor.Chor):
        return chor.Done(min(K.locations(like), default="A"), K.lang.true)
    return ctrl.Unit()


def hoisted(K: Calculus, t: Any, name: str) -> Any:
    """A subterm in its parent's place, with something closed for the variables that the parent bound."""
    if not t.BINDS:
        return None
    name = name if name in t.BINDS else next(iter(t.BINDS))
    sub = getattr(t, name)
    given: Any = t.arg if isinstance(t, chor.DefLocal) else t
    known = type(given) in (chor.Send, chor.Done) and not K.lang.free(given.e)
    for space in reversed(t.bound_in(name)):
        sub = K.substitute(sub, space, 0, leaf(K, t) if space == GLOBAL else given.e if known else K.lang.true)
    return sub


def told(K: Calculus, C: chor.If, locs: Iterable[Loc]) -> chor.If:
    """C, with its branch announced to each of these locations that could not otherwise follow."""
    for l in locs:
        if l != C.l and not K.merged(K.project(C.then, l), K.project(C.orelse, l)):
            both = {"then": chor.Sync(C.l, "L", l, C.then), "orelse": chor.Sync(C.l, "R", l, C.orelse)}
            # A branch that tells l already need not do so twice.
            fewer = [C.but(**{name: both[name]}) for name in both if isinstance(getattr(C, ARMS[name]), chor.Sync)]
            C = next((D for D in fewer if K.project(D, l)), None) or C.but(**both)
    return C


def occurrences(body: Anatomy, e: Expr) -> dict[LocalType, list[tuple[Place, bool]]]:
    """Where each type occurs in e: as a closed proper subterm's (True), or within an annotation (False)."""
    found: dict[LocalType, list[tuple[Place, bool]]] = {}
    terms, annotations = body.places(e)
    for place in terms[1:]:
        if not body.lang.free(place.content) and (t := body.lang.type_of((), place.content)) is not None:
            found.setdefault(t, []).append((place, True))
    for annotation in annotations:
        for place in inside(annotation.content, annotation.path, annotation.slot):
            if place.path == annotation.path or body.is_type(place.content):
                found.setdefault(place.content, []).append((place, False))
    return found


def retyped(body: Anatomy, e: Expr, changes: Iterable[tuple[Place, bool, LocalType, Expr]]) -> Expr:
    """e with, at each of some occurrences of a type, a new type or the given term of that type."""
    done: list[reflection.Path] = []
    for place, is_term, t, term in changes:
        if not any(place.path[: len(path)] == path for path in done) and (is_term or body.admits(place.slot, t)):
            e = reflection.replaced(e, place.path, term if is_term else t)
            done.append(place.path)
    return e

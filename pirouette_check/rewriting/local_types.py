"""The places at which a type occurs in a local term, and moving them to another type."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple

from ..calculus.language import Expr, LocalType, NoTerm
from ..calculus.machinery.guard import Guarded
from ..languages.grammar import Place, shape
from ..languages.specimens import grammar
from ..runtime.errors import LanguageFault, OutOfFuel
from ..runtime.reflection import parts
from ..runtime.routes import Route, is_within, replaced

REFUSALS = (LanguageFault, NoTerm, OutOfFuel)  # how a correct language may answer a malformed term


def with_part(e: Expr, route: Route, new: object) -> Expr:
    """e with another part. The user's constructors and `__hash__` may refuse it with any exception."""
    try:
        hash(changed := replaced(e, route, new))
    except Exception as error:
        raise LanguageFault(f"a term could not be built: {type(error).__name__}") from None
    return changed


class Occurrence(NamedTuple):
    place: Place
    is_term: bool  # a closed subterm that has the type; or else the type itself, within an annotation


def occurrences(lang: Guarded, e: Expr) -> dict[LocalType, list[Occurrence]]:
    found: dict[LocalType, list[Occurrence]] = {}
    terms, annotations = grammar(lang).places(e)
    for place in terms[1:]:
        if not lang.free(place.content) and (t := lang.type_of((), place.content)) is not None:
            found.setdefault(t, []).append(Occurrence(place, True))
    for annotation in annotations:
        for place in grammar(lang).inside(annotation.content, annotation.route, annotation.slot):
            if place.route == annotation.route or grammar(lang).is_type(place.content):
                found.setdefault(place.content, []).append(Occurrence(place, False))
    return found


class Move(NamedTuple):
    """An occurrence is to have the type t. `term` is one of that type, in case it is a subterm."""

    occurrence: Occurrence
    t: LocalType
    term: Expr


def retyped(lang: Guarded, e: Expr, moves: Iterable[Move]) -> Expr:
    """A move within the place of an earlier one is skipped."""
    done: list[Route] = []
    for (place, is_term), t, term in moves:
        if not any(is_within(place.route, outer) for outer in done) and (
            is_term or grammar(lang).admits(place.slot, t)
        ):
            e = with_part(e, place.route, term if is_term else t)
            done.append(place.route)
    return e


def difference(a: LocalType, b: LocalType) -> tuple[Hashable, ...] | None:
    """The constructors and components that lead to the one place where two types differ, if there is only one."""
    if shape(a) != shape(b) or len(parts(a)) != len(parts(b)):
        return ()
    unequal = [(i, x, y) for i, (x, y) in enumerate(zip(parts(a), parts(b), strict=True)) if x != y]
    if len(unequal) != 1:
        return None
    i, x, y = unequal[0]
    inner = difference(x, y)
    return None if inner is None else (shape(a), i, *inner)

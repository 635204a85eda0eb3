"""Putting the simplest terms in the place of a term, of a parent, or of free variables."""

from typing import cast

from ..calculus import Calculus, chor, ctrl
from ..calculus.binding import GLOBAL, Space, local_terms
from .routes import AnyTerm


def leaf(K: Calculus, like: AnyTerm) -> AnyTerm:
    """The simplest term of the same sort."""
    if isinstance(like, chor.Chor):
        return cast("AnyTerm", chor.Done(min(K.locations(like), default="A"), K.lang.true))
    return cast("AnyTerm", ctrl.Unit())


def hoisted(K: Calculus, t: AnyTerm, name: str) -> AnyTerm | None:
    """A subterm in its parent's place, with something closed for the variables that the parent bound.

    A.1 ~> B.x; B.(x + 2)  becomes  B.(1 + 2)
    """
    if not t.BINDS:
        return None
    if name not in t.BINDS:
        name = next(iter(t.BINDS))
    # A variable most likely stands for a local term that is at hand, as one that is received does for the message.
    at_hand = [e for node in (t, *[getattr(t, other) for other in t.BINDS if other != name]) for e in local_terms(node)]
    e = next((e for e in at_hand if not K.lang.free(e)), K.lang.true)
    sub: AnyTerm = getattr(t, name)
    for space in reversed(t.bound_in(name)):
        sub = K.substitute(sub, space, 0, leaf(K, t) if space == GLOBAL else e)
    return sub


def closed(K: Calculus, t: AnyTerm, spaces: list[Space] | None = None, kept: int = 0) -> AnyTerm:
    """t, with the simplest terms for its free variables, but for the first few of each space.

    A.y ~> B.x; X  becomes  A.true ~> B.x; A.true
    """
    for space in list(K.free(t)) if spaces is None else spaces:
        for _ in range(K.free(t).get(space, 0).bit_length() - kept):  # not until none is left: a variant may leave some
            t = K.substitute(t, space, kept, leaf(K, t) if space == GLOBAL else K.lang.true)
    return t

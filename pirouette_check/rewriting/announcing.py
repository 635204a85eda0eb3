"""Telling locations which branch was taken, wherever the calculus under test could not project without that."""

from collections.abc import Iterable, Iterator
from itertools import combinations

from ..calculus import Calculus
from ..calculus.chor import Chor, Sync
from ..calculus.machinery.forms import own_locations
from ..calculus.machinery.sorts import Loc
from .routes import within


def announced(K: Calculus, C: Chor, locs: Iterable[Loc] = ()) -> Chor:
    """C, with the announcements that these locations need, or else its own. Any form of several subterms may branch.

    if A.e then B.1 else B.2  becomes  if A.e then A[L] ~> B; B.1 else A[R] ~> B; B.2
    """
    lost = [l for l in locs or sorted(K.locations(C)) if not K.project(C, l)]
    if not lost:
        return C
    C = within(C, lambda sub: announced(K, sub, lost))
    for l in lost:
        if not K.project(C, l):
            C = next((told for told in _ways_to_tell(K, C, l) if K.project(told, l)), C)
    return C


def _ways_to_tell(K: Calculus, C: Chor, l: Loc) -> Iterator[Chor]:
    for teller in own_locations(C) or sorted(K.locations(C)):
        for first, second in combinations(C.BINDS, 2) if teller != l else ():
            left = {first: Sync(teller, "L", l, getattr(C, first))}
            right = {second: Sync(teller, "R", l, getattr(C, second))}
            # An arm that begins by telling l need not do so twice.
            if l in own_locations(getattr(C, second)):
                yield C.but(**left)
            if l in own_locations(getattr(C, first)):
                yield C.but(**right)
            yield C.but(**left, **right)

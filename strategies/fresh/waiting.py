"""Small programs whose subterms are not ready. Each waits on locations of its own, so they can finish in any order.

In the other small trees every subterm is ready at once, and a race between two of them cannot show.
"""

from collections.abc import Iterator
from contextlib import suppress
from string import ascii_uppercase

from pirouette_check.calculus.chor import Chor, Sync
from pirouette_check.calculus.machinery.forms import malformed
from pirouette_check.calculus.machinery.sorts import CHOR
from pirouette_check.claims.families import Generation
from pirouette_check.rewriting.announcing import announced
from pirouette_check.rewriting.locations import LOCATIONS
from pirouette_check.rewriting.routes import within
from pirouette_check.runtime.errors import Fault, OutOfFuel

from .small_trees import Outline, filled, outlines, some

OTHERS = [l for l in ascii_uppercase if l not in (*LOCATIONS, "L", "R", "X", "Y", "Z")]
ORDERING = {"step", "control", "system"}  # the judgments that say what may happen when


def _with_waits(generation: Generation, C: Chor, leaves: int, others: int) -> Chor:
    """A selection comes before these percentages of its leaves, and of its other subterms.

    F X  becomes  (G[L] ~> H; F) (I[L] ~> J; X)
    """
    spare = iter(OTHERS)

    def waiting(sub: Chor) -> Chor:
        waits = generation.choose.chance(others if sub.BINDS else leaves)
        sub = within(sub, waiting)
        return Sync(next(spare), "L", next(spare), sub) if waits else sub

    return within(C, waiting)


def _forks(outline: Outline) -> bool:
    return len(outline.subtrees) > 1 or any(map(_forks, outline.subtrees))


def waiting_trees(generation: Generation, most: int) -> Iterator[Chor]:
    """Under new forms or changed steps. They are projectable, since a race is between a program and its system."""
    K = generation.K
    if not (K.variant and K.variant.judgments & ORDERING):
        return
    found = outlines(K, CHOR, most)[0] or outlines(K, CHOR, most // 8, all_forms=True)[0]
    # With no fork, one subterm at most can be waiting. So those trees get less of the room.
    chosen = some(generation.choose, [outline for outline in found if _forks(outline)], most // 2)
    chosen += some(generation.choose, [outline for outline in found if not _forks(outline)], most // 20)
    for outline in chosen:
        for leaves, others in [(100, 0), (60, 30), (60, 30), (100, 0)][: max(1, most // 2 // len(chosen))]:
            (C,) = filled(generation, CHOR, outline)
            with suppress(Fault, OutOfFuel):  # the claims that make the same call will report it
                if not malformed(C := _with_waits(generation, C, leaves, others)):
                    told = announced(K, C)
                    yield from [told] if K.project_system(told, K.locations(told)) else []

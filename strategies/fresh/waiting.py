"""Small programs whose subterms are not ready. Each waits on locations of its own, so they can finish in any order.

In the other small trees every subterm is ready at once, and a race between two of them cannot show.
"""

from collections.abc import Iterator
from contextlib import suppress
from string import ascii_uppercase

from pirouette_check.calculus.chor import Chor, Sync
from pirouette_check.calculus.machinery.forms import arises_by_stepping, malformed
from pirouette_check.calculus.machinery.sorts import CHOR
from pirouette_check.claims.families import Generation
from pirouette_check.rewriting.announcing import announced
from pirouette_check.rewriting.locations import LOCATIONS
from pirouette_check.rewriting.routes import within
from pirouette_check.runtime.errors import Fault, OutOfFuel

from .small_trees import FILLINGS, filled, outlines

OTHERS = [l for l in ascii_uppercase if l not in (*LOCATIONS, "L", "R", "X", "Y", "Z")]
ORDERING = {"step", "control", "system"}  # the judgments that say what may happen when

# Percentages
ONE_WAITING = 30  # of the programs in which only one subterm can move are tried
ONE_DONE = 15  # of the others are also tried with each subterm done first, since a run tries only one order


def _with_waits(generation: Generation, C: Chor, others: int) -> Chor:
    """A selection comes before each of its leaves, and before this percentage of its other subterms.

    F X  becomes  (G[L] ~> H; F) (I[L] ~> J; X)
    """
    spare = iter(OTHERS)

    def waiting(sub: Chor) -> Chor:
        waits = not sub.BINDS or generation.choose.chance(others)
        sub = within(sub, waiting)
        return Sync(next(spare), "L", next(spare), sub) if waits else sub

    return within(C, waiting)


def _worth_trying(generation: Generation, C: Chor) -> list[Chor]:
    K = generation.K
    if not (Π := K.project_system(C, K.locations(C))):
        return []
    reducts = [reduct for _, reduct in K.steps(C) if not arises_by_stepping(reduct)]
    moves = max(len(reducts), len(K.system_steps(Π)))
    if moves > 1:
        return [C, *reducts] if generation.choose.chance(ONE_DONE) else [C]
    return [C] if moves and generation.choose.chance(ONE_WAITING) else []


def waiting_trees(generation: Generation, most: int) -> Iterator[Chor]:
    """Under new forms or changed steps. They are projectable, since a race is between a program and its system."""
    K = generation.K
    if not (K.variant and K.variant.judgments & ORDERING):
        return
    found = outlines(K, CHOR, most)[0] or outlines(K, CHOR, most // 2, all_forms=True)[0]
    for outline in found * min(FILLINGS, most // 2 // len(found) or 1) if found else ():
        (C,) = filled(generation, CHOR, outline)
        with suppress(Fault, OutOfFuel):  # the claims that make the same call will report it
            if not malformed(C := _with_waits(generation, C, generation.choose.pick((0, 0, 0, 40)))):
                yield from _worth_trying(generation, announced(K, C))

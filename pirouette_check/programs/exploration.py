"""The states that a choreography and its system reach: all of them, or enough."""

from collections.abc import Callable
from typing import NamedTuple

import attrs

from ..calculus import Calculus
from ..calculus.chor import Chor
from ..calculus.ctrl import System
from ..claims.runs import Everywhere, Reached, successors, visit
from ..runtime.errors import OutOfFuel
from .reduction import Reduction, fewest_states

Progress = Callable[[str], None]


class Explored(NamedTuple):
    paths: list[Reached]  # a shortest one to each state visited
    stopped: str  # the limit that cut the search short, if one did


def explore(
    K: Calculus,
    start: Chor | System,
    limits: Everywhere,
    reduction: Reduction | None = None,
    progress: Progress | None = None,
) -> Explored:
    paths: list[Reached] = []
    what = f"the {'system' if isinstance(start, dict) else 'choreography'}{', reduced' if reduction else ''}"
    limits = attrs.evolve(limits, follow=reduction.steps if reduction else None)
    try:
        for path in visit(K.lang, start, lambda state: successors(K, state), limits):
            paths.append(path)
            if progress:
                progress(f"exploring {what}: {len(paths):,} states")
    except OutOfFuel as why:
        return Explored(paths, str(why))
    return Explored(paths, "")


def explore_each(
    K: Calculus, starts: list[Chor | System], limits: Everywhere, reduced: bool, progress: Progress | None
) -> tuple[list[Explored], bool]:
    """The search from each start, and whether it is reduced: on request, or where all the states would not fit."""
    if K.variant:
        return [explore(K, start, limits, None, progress) for start in starts], False
    reduction = Reduction(K)
    few = [explore(K, start, limits, reduction, progress) for start in starts]
    if reduced or not reduction.pruned:
        return few, reduced
    if any(found.stopped for found in few) or fewest_states(K, starts[0], limits.max_states) > limits.max_states:
        return few, True
    every = []
    for start in starts:
        every.append(explore(K, start, limits, None, progress))
        if every[-1].stopped:
            return few, True
    return every, False

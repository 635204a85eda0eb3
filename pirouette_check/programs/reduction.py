"""Partial-order reduction: following one action at a time, where the order cannot matter.

An enabled step stays enabled until it is taken or a local step at its own location takes its place, and it
commutes with every other (X.diamond). So any run that ends can begin with some step of any one group, where a
group is the steps that move the same locations. Following one group at each state thus reaches every state
that has no step, by a path no longer: all the results, and all the deadlocks. That holds for ill-typed programs
and for loops too, since a state that some group can always leave is no end. A variant may break the argument.
"""

from collections.abc import Mapping
from math import prod
from typing import Any

from ..calculus import Calculus, label, redex
from ..calculus.chor import Chor
from ..calculus.ctrl import System
from ..claims.runs import Reached, Steps, successors

FAIR = 4  # every so many steps, it is another group's turn
PROBE = 400  # steps that `fewest_states` follows


def movers(state: Chor | System, step: tuple[Any, Any]) -> frozenset[str]:
    """The locations that a step moves. A step that all take together has none of its own."""
    L, after = step
    if isinstance(state, System):
        return frozenset(() if L == label.IOTA_SYNC else [l for l in state if state[l] is not after[l]])
    R = redex.core(L)
    if isinstance(R, redex.DefLocal | redex.AppLocal):
        return frozenset()
    return frozenset(redex.locations(R)[: 1 if isinstance(R, redex.SendE) else 2])


def groups(K: Calculus, state: Chor | System) -> Mapping[frozenset[str], Steps]:
    found: dict[frozenset[str], list[tuple[object, object]]] = {}
    for step in successors(K, state):
        found.setdefault(movers(state, step), []).append(step)
    return found


class Reduction:
    def __init__(self, K: Calculus) -> None:
        self.K = K
        self.pruned = False
        self.seen: set[object] = set()

    def steps(self, path: Reached) -> Steps:
        """The steps to follow from the end of a path."""
        self.seen.add(path.state)
        # Local work comes first, which keeps the enabled steps few.
        every = [group for _, group in sorted(groups(self.K, path.state).items(), key=lambda item: len(item[0]))]
        self.pruned |= len(every) > 1
        # So that a location that runs for ever hides no other, groups take turns, and one that loops goes last.
        moving = [group for group in every if not all(self._loops(path, after) for _, after in group)] or every
        # A choice is put off for as long as can be, so that its branches have the least to repeat.
        moving = [group for group in moving if len(group) == 1] or moving
        turn, rest = divmod(len(self.seen), FAIR)
        return moving[0 if rest else turn % len(moving)] if moving else []

    def _loops(self, path: Reached, after: object) -> bool:
        earlier = path if after in self.seen else None
        while earlier and earlier.state != after:
            earlier = earlier.previous
        return earlier is not None


def fewest_states(K: Calculus, state: Chor | System, enough: int) -> int:
    """A lower bound on the reachable states, up to about `enough`, from one run that puts off local work.

    If k groups can each take n steps on their own, then every mixture of those is a state: (n + 1) ** k.
    """
    best = 1
    for _ in range(PROBE):
        if not (found := groups(K, state)) or best > enough:
            break
        if len(found) > 2:
            best = max(best, prod(_alone(K, state, who) for who in found if who))
        state = found[max(found, key=len)][0][1]
    return best


def _alone(K: Calculus, state: Chor | System, who: frozenset[str]) -> int:
    seen = [state]
    while len(seen) < 6 and (group := groups(K, seen[-1]).get(who)) and group[0][1] not in seen:
        seen.append(group[0][1])
    return len(seen)

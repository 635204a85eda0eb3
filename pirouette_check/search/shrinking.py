"""Shrinking a case as terms, not as the random choices behind it.

That serves saved, enumerated and generated cases alike, and can make one edit to several related terms
at once. A candidate may break a premise: the statement says so, and the candidate is dropped.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from ..calculus import Calculus, binding, sorts
from ..calculus.binding import Term, local_terms
from ..calculus.chor import Type
from ..calculus.forms import annotation_fields, fields_of
from ..calculus.language import NoTerm
from ..calculus.sorts import CHOR, EXPR, LOCAL_TYPE, LOCS, SYSTEM, TERMS, TYPE
from ..claims import cases
from ..claims.cases import NUMBERS, Case
from ..runtime import reflection
from ..runtime.errors import Fault, OutOfFuel
from .candidates import Candidates

MOST_TRIES = 10_000


class Measure(NamedTuple):
    """The size of a case. The earlier fields count first."""

    nodes: int
    local_nodes: int
    parts: int
    types: int
    leaves: int  # how far the local leaves are from the simplest
    numbers: int
    locations: int


class Shrinker:
    def __init__(self, K: Calculus) -> None:
        self.K = K
        self.candidates = Candidates(K)
        self._cost = lru_cache(maxsize=None)(self._cost_of)

    def flaws(self, case: Case) -> int:
        """What makes a counterexample less persuasive: being open, ill typed, unprojectable or half present."""
        K = self.K
        parts = case.parts()
        found = sum(bool(K.free(t)) for t in case.leaves(*TERMS))
        for C in case.leaves(CHOR):
            found += K.type_of(C, parts.get("Γ"), parts.get("Δ", ())) is None
            found += K.project_system(C, K.locations(C)) is None
            found += not K.locations(C) <= parts.get("locs", K.locations(C))
        return found + sum(not x for name, sort, x in case.sorted_parts() if name == "locs" or sort == SYSTEM)

    def shrink(self, case: Case, fails: Callable[[Case], Case | None]) -> Case:
        """A smaller case that still fails. `fails` gives None, or the case at the state that failed."""
        seen: set[object] = set()
        best = self._rank(case)
        while len(seen) < MOST_TRIES:
            flaws, measure = best
            repairs = _safely(self.candidates.repairs(case)) if flaws else iter(())
            smaller = (other for other in _safely(self.candidates.smaller(case)) if self._measure(other) < measure)
            for candidate in chain(repairs, smaller):
                key = cases.identity(candidate, candidate.parts(), ())
                if key in seen or len(seen) >= MOST_TRIES:
                    continue
                seen.add(key)
                if (better := self._tried(candidate, fails)) and better[0] < best:
                    best, case = better
                    break
            else:
                break
        return case

    def _tried(self, candidate: Case, fails: Callable[[Case], Case | None]) -> tuple[tuple[int, Measure], Case] | None:
        # A candidate that a user's code cannot handle is not the failure being shrunk.
        with suppress(Fault):
            if failed := fails(candidate):
                return min([(self._rank(case), case) for case in (failed, candidate)], key=lambda pair: pair[0])
        return None

    def _rank(self, case: Case) -> tuple[int, Measure]:
        return self.flaws(case), self._measure(case)

    def _type_cost(self, t: object) -> int:
        if isinstance(t, Type):
            return 1 + sum(self._type_cost(getattr(t, name)) for name in t.FIELDS if name not in t.LOCATED)
        return 0 if t is None or t == self.K.lang.bool_type else 1 + reflection.weight(t, {})

    def _cost_of(self, t: Term) -> tuple[int, int, int]:
        """A term's local nodes, types and leaves, as `Measure` counts them."""
        annotations = [getattr(t, name) for name in annotation_fields(t)]
        members = sum(len(getattr(t, name)) for name in fields_of(t, LOCS))
        own = (0, sum(map(self._type_cost, annotations)) + members, 0)
        return _summed([own, *map(self.candidates.local.cost, local_terms(t)), *map(self._cost, t.subterms())])

    def _measure(self, case: Case) -> Measure:
        found = [pair for _, sort, part in case.sorted_parts() for pair in sorts.leaves(sort, part)]
        terms = [t for sort, t in found if sort in TERMS]
        exprs = [e for sort, e in found if sort == EXPR]
        local_nodes, types, leaves = _summed([*map(self._cost, terms), *map(self.candidates.local.cost, exprs)])
        return Measure(
            nodes=sum(map(binding.size, terms)),
            local_nodes=local_nodes,
            parts=len(found) + len(case.parts()),
            types=types + sum(self._type_cost(t) for sort, t in found if sort in (TYPE, LOCAL_TYPE)),
            leaves=leaves,
            numbers=sum(n for sort, n in found if sort in NUMBERS),
            locations=sum(ord(l[0]) for l in cases.locations(case)),
        )


def _summed(costs: list[tuple[int, int, int]]) -> tuple[int, int, int]:
    first, second, third = map(sum, zip((0, 0, 0), *costs, strict=True))
    return first, second, third


def _safely(candidates: Iterator[Case]) -> Iterator[Case]:
    """Making a candidate calls the user's code too. If that raises, we make do with what we have."""
    with suppress(Fault, NoTerm, OutOfFuel):
        yield from candidates

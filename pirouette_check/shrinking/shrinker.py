"""Shrinking a case as terms, not as the random choices behind it.

That serves saved, enumerated and generated cases alike, and can make one edit to several related terms
at once. A candidate may break a premise: the statement says so, and the candidate is dropped.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from ..calculus import Calculus
from ..calculus.language import NoTerm
from ..calculus.machinery.forms import arises_by_stepping, malformed
from ..calculus.machinery.sorts import CHOR, SYSTEM, TERMS
from ..claims import cases
from ..claims.cases import Case
from ..runtime import reflection
from ..runtime.copies import Copy
from ..runtime.errors import Fault, Hung, OutOfFuel
from ..runtime.identity import same
from ..runtime.trees import Tree
from .candidates import Candidates

MOST_TRIES = 5_000


class Rank(NamedTuple):
    """The one order on cases. The earlier fields count first."""

    flaws: int
    size: int
    length: int
    spelling: str


class Shrinker:
    """`fails` gives None, or the case at the state that failed."""

    def __init__(self, K: Calculus, fails: Callable[[Case], Case | None]) -> None:
        self.K = K
        self.fails = fails
        self.candidates = Candidates(K)
        self._tried: set[object] = set()
        self._remembered = lru_cache(maxsize=None)(self._spelt)

    def _spelling(self, x: object) -> str:
        return self._remembered(x) if isinstance(x, Tree | Copy) else self._spelt(x)

    def _spelt(self, x: object) -> str:
        """A value without its constructors' names, and with `true` and its type as short as can be."""
        if any(type(x) is type(y) and same(x, y) for y in (self.K.lang.true, self.K.lang.bool_type, None)):
            return "."
        if isinstance(x, reflection.ATOMS):
            return reflection.render(x)
        parts = sum(x.items(), ()) if isinstance(x, dict) else reflection.parts(x)
        return f"({''.join(map(self._spelling, parts))})"

    def rank(self, case: Case, flaws: int | None = None) -> Rank:
        spelling = "".join(map(self._spelt, case.parts().values()))
        flaws = self._flaws(case) if flaws is None else flaws
        return Rank(flaws, cases.size(self.K.lang, case), len(spelling), spelling)

    def _flaws(self, case: Case) -> int:
        """What makes a counterexample less persuasive: being open, ill typed, unprojectable or half present."""
        K = self.K
        parts = case.parts()
        found = sum(bool(K.free(t)) for t in case.leaves(*TERMS))
        for C in case.leaves(CHOR):
            found += K.type_of(C, *case.contexts()) is None
            found += K.project_system(C, K.locations(C)) is None
            found += not K.locations(C) <= parts.get("locs", K.locations(C))
        return found + sum(not x for name, sort, x in case.sorted_parts() if name == "locs" or sort == SYSTEM)

    def shrink(self, case: Case) -> Case:
        """A case that still fails, and that no candidate improves on. The groups of candidates take turns."""
        self._tried.clear()
        turn = 0
        with suppress(Fault, Hung):
            while len(self._tried) < MOST_TRIES:
                rank = self.rank(case)
                groups = self.candidates.smaller(case)
                better = self._first_better(self.candidates.repairs(case), rank, None) if rank.flaws else None
                for _ in groups:
                    if better := better or self._first_better(groups[turn % len(groups)], rank, rank):
                        break
                    turn = (turn + 1) % len(groups)
                if not better:
                    break
                case = better
        return case

    def _first_better(self, candidates: Iterable[Case], best: Rank, below: Rank | None) -> Case | None:
        """A candidate that a user's code cannot make, or cannot handle, is not the failure that is being shrunk."""
        with suppress(Fault, NoTerm, OutOfFuel):
            for candidate in candidates:
                key = cases.identity(candidate, candidate.parts(), ())
                if key in self._tried or (below and self.rank(candidate, below.flaws) >= below):
                    continue
                self._tried.add(key)
                with suppress(Fault):
                    is_a_start = not (malformed(candidate.parts()) or arises_by_stepping(candidate.parts()))
                    failed = self.fails(candidate) if is_a_start else None
                    if failed and self.rank(failed := min(failed, candidate, key=self.rank)) < best:
                        return failed
        return None

"""Following up the cases on which a variant differed, though the claim held."""

from collections.abc import Iterator
from contextlib import suppress

from ..calculus.language import Choices
from ..claims.cases import Case, Sample, term_size
from ..claims.counterexample import Question
from ..runtime.errors import Fault, LanguageFault
from .differences import Compared
from .shrinking import Shrinker

KEPT, CORES = 40, 4  # how many of the smallest leads are kept, and how many are shrunk


class Leads:
    def __init__(self, question: Question) -> None:
        self.claim, self.K = question.claim, Compared(question.lang, question.rules)
        self._found: list[Case] = []
        self._cores: list[Case] = []

    def add(self, case: Case) -> None:
        self._found.append(case)
        if len(self._found) > 2 * KEPT:
            self._found = sorted(self._found, key=term_size)[:KEPT]

    def _differing(self, case: Case) -> Case | None:
        self.K.afresh()
        return case if self.claim.check(self.K, case).kind != "premise unmet" and self.K.differed else None

    def variations(self, choose: Choices, attempts: int) -> Iterator[Sample]:
        """Edits of leads, and of their cores. A difference may lie where no run goes; in a core it is all there is."""
        near = self.claim.family.near
        if not (self._found and near and near.vary):
            return
        if len(self._cores) < CORES:
            with suppress(Fault):
                self._cores.append(Shrinker(self.K).shrink(choose.pick(self._found), self._differing))
                yield Sample(self._cores[-1], rough=True)
        for _ in range(attempts):
            self.K.afresh()
            with suppress(LanguageFault):
                varied = near.vary(self.K, choose, choose.pick(choose.pick((self._found, self._cores or self._found))))
                if near.accepts(self.K, varied):
                    yield Sample(varied, rough=True)

"""From the first case that fails to the counterexample that is reported."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import Any

import attrs

from ..calculus import Calculus
from ..claims import cases
from ..claims.cases import Case
from ..claims.claim import HELD
from ..claims.counterexample import Question
from ..claims.runs import Everywhere
from ..runtime.errors import Fault, LanguageFault
from .blame import blame, with_the_repair
from .shrinking import Shrinker
from .tasks import Task

SMALL = 12  # nodes. A counterexample that is larger, or has flaws, is worth another try.
# How many more cases to look through for a better failure, and how many failures to shrink.
FOR_AN_ERRATUM, OTHERWISE = (2000, 8), (1500, 4)
WHOLE: dict[str, Any] = {"nodes": None, "shard": 1, "shards": 1}


class Refutation:
    def __init__(self, task: Task) -> None:
        self.task, self.question, self.claim = task, task.question, task.question.claim
        self.K = Calculus(task.question.lang, task.question.rules)

    def _failing(self, case: Case) -> Case | None:
        """The case at the state that fails. An erratum's must be one that its repair puts right."""
        if len(self.K.memo) > 20_000:  # candidates share subterms, but not for long
            self.K.memo.clear()
        outcome = self.claim.check(self.K, case)
        if not (failed := outcome.case) or not outcome.refutation:
            return None
        if isinstance(failed.parts().get("run"), Everywhere):  # in place of every interleaving, the one that failed
            path = outcome.refutation.path
            failed = failed.but(run=tuple(step.choice for step in path.steps()) if path else ())
        if erratum := self.question.erratum:
            # The repair of a misstated claim may be a premise that rules the case out.
            accepted = ("held",) if erratum.variant else ("held", "premise unmet")
            return failed if with_the_repair(self.question, self.task.catalogue, failed).kind in accepted else None
        return failed

    def _failures(self, more: Iterator[Case]) -> Iterator[Case]:
        for case in more:
            with suppress(LanguageFault):
                if failed := self._failing(case):
                    yield failed

    def smallest(self, first: Case, more: Iterator[Case]) -> Case | None:
        shrinker, found = Shrinker(self.K), []
        look, tries = FOR_AN_ERRATUM if self.question.erratum else OTHERWISE
        for failed in islice(self._failures(chain([first], islice(more, look))), tries):
            with suppress(Fault):
                failed = shrinker.shrink(failed, self._failing)
            flaws = 0
            with suppress(Fault):
                flaws = shrinker.flaws(failed) if self.question.erratum else 0
            size = cases.size(self.K.lang, failed)
            found.append(((size > SMALL, flaws, size), failed))
            ranks = sorted(rank for rank, _ in found)
            # Some flaws are the very point, as being open is for S9. Those come back every time.
            if not ranks[0][0] and (not ranks[0][1] or ranks[1:3] == [ranks[0]] * 2):
                break
        return min(found, key=lambda pair: pair[0])[1] if found else None

    def fields(self, case: Case) -> dict[str, Any]:
        """What a result says of this counterexample."""
        question, catalogue = self.question, self.task.catalogue
        found: dict[str, Any] = {"counterexample": question.record(case, self.claim.check(self.K, case))}
        if question.erratum:
            repaired = with_the_repair(question, catalogue, case)
            excluded = f"the repaired claim rules it out ({repaired.reason})"
            found["reason"] = "the repair holds on it" if repaired is HELD else excluded
        elif not (question.premise or self.claim.is_law or self.claim.conjectured):
            with suppress(LanguageFault):
                if blamed := blame(Calculus(question.lang), self.claim, case, catalogue.laws):
                    law = Refutation(attrs.evolve(self.task, question=Question(blamed[0], question.lang), **WHOLE))
                    fields = law.fields(law.smallest(blamed[1], iter(())) or blamed[1])
                    fields |= {"verdict": "refuted", "finished": True, "cases": 1, "useful": 1, "distinct": 1}
                    fields["reason"] = f"it comes from the counterexample to {self.claim.id}"
                    found["blame"] = law.task.unfinished().model_copy(update=fields)
        return found

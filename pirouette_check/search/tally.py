"""Counting a search's cases honestly."""

from collections import Counter
from time import perf_counter
from typing import Any

from ..claims import cases
from ..claims.cases import Sample
from ..claims.claim import Outcome
from ..runtime.errors import LanguageFault
from .differences import Compared
from .tasks import Task

MOST_DISTINCT = 200_000  # remembered; past this the count stops, and memory with it


class Tally:
    def __init__(self, task: Task) -> None:
        self.task, self.claim, self.K = task, task.question.claim, Compared(task.question.lang, task.question.rules)
        self.cases = self.useful = self.out_of_fuel = self.differing = 0
        self.concluded = False
        self.distinct: set[int] = set()
        self.discards, self.sizes = Counter[str](), Counter[int]()
        self.start = perf_counter()

    def check(self, sample: Sample) -> Outcome:
        if not self.task.nodes or self.K.variant:  # enumerated programs share subterms, and so their results
            self.K.afresh()
        try:
            outcome = self.claim.check(self.K, sample.case)
        except LanguageFault:
            if not sample.rough:
                raise
            outcome = Outcome("premise unmet", "the language raised an exception on an edited term")
        self.count(sample, outcome)
        return outcome

    def count(self, sample: Sample, outcome: Outcome) -> None:
        self.cases += 1
        if outcome.kind == "premise unmet":
            self.discards[outcome.reason] += 1
        elif outcome.kind == "out of fuel":
            self.out_of_fuel += 1
        else:
            self.useful += 1
            self.concluded |= outcome.concluded
            self.differing += self.K.differed
            self.sizes[cases.size(self.K.lang, sample.case, self.claim.params)] += 1
            if not self.task.nodes and len(self.distinct) < MOST_DISTINCT:
                self.distinct.add(hash(cases.identity(sample.case, self.claim.params)))

    @property
    def seconds(self) -> float:
        return perf_counter() - self.start

    def fields(self) -> dict[str, Any]:
        return {
            "cases": self.cases,
            "useful": self.useful,
            "distinct": self.useful if self.task.nodes else len(self.distinct),
            "differing": self.differing if self.task.question.variant else None,
            "out_of_fuel": self.out_of_fuel,
            "seconds": round(self.seconds, 4),
            "discards": dict(sorted(self.discards.items())),
            "sizes": dict(sorted(self.sizes.items())),
            "rules": dict(sorted(self.K.fired.items())),
        }

"""Counting a search's cases honestly."""

from collections import Counter
from time import perf_counter

from ..calculus import binding
from ..calculus.rules import bit, named
from ..calculus.sorts import TERMS
from ..claims import cases
from ..claims.claim import Outcome
from ..claims.families import Sample
from ..claims.records import Uses
from ..runtime.errors import LanguageFault
from .differences import DIFFERED, Compared
from .tasks import Task

MOST_DISTINCT = 200_000  # remembered; past this the count stops, and memory with it


class Tally:
    def __init__(self, task: Task) -> None:
        self.task = task
        self.claim = task.question.claim
        self.variant = task.question.variant
        self.cases = 0
        self.useful = 0
        self.out_of_fuel = 0
        self.used = 0  # on any useful case
        self.distinct: set[int] = set()
        self.discards = Counter[str]()
        self._sizes = Counter[int]()
        self._masks = Counter[int]()  # the useful cases that used each
        self._forms = Counter[type]()  # the useful cases that have each
        self._described = 0
        self._traits = Counter[str]()
        self._start = perf_counter()

    def check(self, sample: Sample) -> Outcome:
        # A conjecture gets a calculus of its own, so that nothing that it does to an answer can reach another claim.
        K = Compared(sample.K.lang, sample.K.variant) if self.claim.conjectured else sample.K
        try:
            outcome = self.claim.check(K, sample.case)
        except LanguageFault:
            if not sample.maybe_malformed:
                raise
            outcome = Outcome("premise unmet", "the language raised an exception on an edited term")
        self.count(sample, outcome)
        return outcome

    def count(self, sample: Sample, outcome: Outcome) -> None:
        self.cases += 1
        if sample.traits:
            self._described += 1
            self._traits.update(sample.traits)
        if outcome.kind == "premise unmet":
            self.discards[outcome.reason] += 1
        elif outcome.kind == "out of fuel":
            self.out_of_fuel += 1
        else:
            self._count_useful(sample.case, outcome.used)

    def _count_useful(self, case: cases.Case, used: int) -> None:
        params = self.claim.params
        self.useful += 1
        self.used |= used
        self._masks[used] += 1
        self._sizes[cases.size(self.task.question.lang, case, params)] += 1
        if not self.task.nodes and len(self.distinct) < MOST_DISTINCT:
            self.distinct.add(hash(cases.identity(case, params)))
        if self.variant and self.variant.new_forms:
            self._forms.update({type(node) for t in case.leaves(*TERMS, names=params) for node in binding.nodes(t)})

    @property
    def seconds(self) -> float:
        return perf_counter() - self._start

    def _using(self, *bits: int) -> int:
        """How many useful cases used one of these."""
        wanted = sum(bits)
        return sum([count for used, count in self._masks.items() if used & wanted])

    def fields(self) -> dict[str, object]:
        variant = self.variant
        return {
            "cases": self.cases,
            "useful": self.useful,
            "distinct": self.useful if self.task.nodes else len(self.distinct),
            "differing": variant and self._using(DIFFERED),
            "out_of_fuel": self.out_of_fuel,
            "seconds": round(self.seconds, 4),
            "discards": dict(sorted(self.discards.items())),
            "sizes": dict(sorted(self._sizes.items())),
            "rules": {name: self._using(bit(name)) for name in named(self.used)},
            "traits": {name: round(count / self._described, 3) for name, count in self._traits.items()},
            "new_forms": {
                form.__name__: Uses(
                    generated=self._forms[form], stepped=self._using(*map(bit, variant.step_rules(form)))
                )
                for form in (variant.new_forms if variant else ())
                if variant and form.SORT in TERMS
            },
        }

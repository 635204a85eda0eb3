"""Counting a search's cases honestly."""

from collections import Counter
from time import perf_counter

from ..calculus import binding
from ..calculus.forms import is_new
from ..calculus.sorts import TERMS
from ..claims import cases
from ..claims.claim import Outcome
from ..claims.families import Sample
from ..reports.results import Uses
from ..runtime.errors import LanguageFault
from .differences import Compared
from .tasks import Task

MOST_DISTINCT = 200_000  # remembered; past this the count stops, and memory with it


class Tally:
    def __init__(self, task: Task) -> None:
        self.task = task
        self.claim = task.question.claim
        self.K = Compared(task.question.lang, task.question.rules)
        self.cases = 0
        self.useful = 0
        self.out_of_fuel = 0
        self.differing = 0  # useful cases on which the variant changed an answer, or that have a new form
        self.consulted = False  # whether a changed rule was ever tried
        self.concluded = False
        self.distinct: set[int] = set()
        self.discards = Counter[str]()
        self.sizes = Counter[int]()
        self._described = 0
        self._traits: dict[str, int] = {}
        self._new_forms = Counter[type]()  # useful cases that have each
        self._start = perf_counter()

    def check(self, sample: Sample) -> Outcome:
        if not self.task.nodes or self.K.variant:  # enumerated programs share subterms, and so their results
            self.K.afresh()
        try:
            outcome = self.claim.check(self.K, sample.case)
        except LanguageFault:
            if not sample.maybe_malformed:
                raise
            outcome = Outcome("premise unmet", "the language raised an exception on an edited term")
        self.count(sample, outcome)
        return outcome

    def count(self, sample: Sample, outcome: Outcome) -> None:
        self.cases += 1
        self.consulted |= bool(self.K.closeness)
        if sample.traits:
            self._described += 1
            for name, has_it in sample.traits.items():
                self._traits[name] = self._traits.get(name, 0) + has_it
        if outcome.kind == "premise unmet":
            self.discards[outcome.reason] += 1
        elif outcome.kind == "out of fuel":
            self.out_of_fuel += 1
        else:
            self._count_useful(sample.case)
            self.concluded |= outcome.concluded

    def _count_useful(self, case: cases.Case) -> None:
        params = self.claim.params
        self.useful += 1
        self.sizes[cases.size(self.K.lang, case, params)] += 1
        if not self.task.nodes and len(self.distinct) < MOST_DISTINCT:
            self.distinct.add(hash(cases.identity(case, params)))
        new_forms = []
        if self.K.variant and self.K.variant.new_forms:
            forms = {type(node) for t in case.leaves(*TERMS, names=params) for node in binding.nodes(t)}
            new_forms = list(filter(is_new, forms))
            self._new_forms.update(new_forms)
        if self.K.differed or new_forms:
            self.differing += 1

    @property
    def seconds(self) -> float:
        return perf_counter() - self._start

    def _uses(self) -> dict[str, Uses]:
        variant = self.task.question.variant
        if not variant:
            return {}
        terms = [form for form in variant.new_forms if form.SORT in TERMS]
        stepped = {form: sum(self.K.fired.get(name, 0) for name in variant.step_rules(form)) for form in terms}
        return {form.__name__: Uses(generated=self._new_forms[form], stepped=stepped[form]) for form in terms}

    def fields(self) -> dict[str, object]:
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
            "traits": {name: round(count / self._described, 3) for name, count in self._traits.items()},
            "new_forms": self._uses(),
        }

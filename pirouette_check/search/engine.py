"""A search: check one case after another, until one fails or the budget is spent."""

from collections.abc import Iterator
from functools import partial

from ..calculus import Calculus
from ..claims import cases
from ..claims.cases import Case
from ..claims.claim import Outcome
from ..claims.families import Sample
from ..reports.results import Result, Verdict
from ..runtime.calls import described
from ..runtime.depth import rare_collections, with_room_to_recur
from ..runtime.errors import Fault, Hung, InputError, LanguageFault
from ..runtime.signals import interrupts, raise_if_interrupted
from ..runtime.watchdog import watchdog
from .drawing import Drawing
from .refutation import Refutation
from .tasks import Task

MOST_INCONCLUSIVE = 30  # cases that are cut short, before the search for a refutation is given up
UNREPEATED = "it failed on this case, but did not fail a second time"


class Search:
    """Its cases come in this order: those that it was given, those that Hypothesis draws, and those of the pool."""

    def __init__(self, task: Task, drawing: Drawing | None = None) -> None:
        self.drawing = drawing or Drawing(task)
        self.task = task
        self.tally = task.tally()
        self._last = Outcome("held")

    def run(self) -> Result:
        question = self.task.question
        if reason := question.inapplicable:
            return self._result("not-applicable", reason)
        try:
            with interrupts(), watchdog(), rare_collections():
                result = with_room_to_recur(self._search)
                raise_if_interrupted()
                return result
        except (Hung, Fault, InputError) as error:
            fault = error.fault if isinstance(error, Hung) else error
            where = f"in the language {question.lang.name}, " if isinstance(fault, LanguageFault) else ""
            return self._result("inconclusive", f"{where}{fault}")
        except Exception as error:  # it is never a pass
            return self._result("inconclusive", f"the search raised {described(error)}")

    def _search(self) -> Result:
        task = self.task
        given = task.given(self.tally)
        made = task.made(self.tally)
        failed = next((sample for sample in given if self._check(sample).ends_the_search), None)
        if task.draws and not failed:
            failed = self.drawing.first_failure(self._check)
        for sample in () if failed else made:
            if self._check(sample).ends_the_search:
                failed = sample
                break
            is_late = task.seconds is not None and self.tally.seconds >= task.seconds
            if len(self.tally.inconclusive) >= (1 if is_late else MOST_INCONCLUSIVE):
                break
            if is_late:
                return task.out_of_time(self.tally, sample.case)
        if failed:
            return self._refuted(failed.case, None if failed.origin == "saved" else (later.case for later in made))
        if self.tally.inconclusive:
            first, *others = sorted(self.tally.inconclusive, key=partial(cases.size, task.question.lang))
            self._last = task.claim.tried(Calculus(task.question.lang, task.question.rules), first)
            return self._refuted(first, iter(others[:3]))
        return task.conclusion(self.tally)

    def _check(self, sample: Sample) -> Outcome:
        raise_if_interrupted()
        self._last = self.task.check(self.tally, sample)
        return self._last

    def _refuted(self, first: Case, later: Iterator[Case] | None) -> Result:
        """The counts and the time are those to the first failure. A saved one has no `later`, and is not shrunk."""
        result = self._result(self.task.verdict_on(self._last))
        refutation = Refutation(self.task, self._last.kind)
        case = refutation.smallest(first, later) if later else first
        if case and refutation.fails_every_time(case):
            return result.model_copy(update=refutation.fields(case))
        if not case and self.task.question.erratum:
            return self._result("inconclusive", "the claim fails as printed, but its repair does not hold there")
        shown = self.task.question.explain(self._last.case or first, Outcome("held"))
        advice = "A claim must depend on its case alone, and not on chance or on earlier calls"
        return self._result("inconclusive", f"{UNREPEATED}. {advice}.\n{shown}\n✗ {self._last.reason}")

    def _result(self, verdict: Verdict, reason: str = "") -> Result:
        return self.task.result(self.tally, verdict, reason)

"""The part of a search that is a Hypothesis test: `@given` a case from its family's strategy, the claim holds."""

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property

import hypothesis

from ..claims.claim import Outcome
from ..claims.families import Sample
from ..claims.wording import shown_parts
from ..languages.sampling import run_apart, sampler
from ..runtime.depth import recursion_limit
from ..runtime.errors import Fault, OutOfFuel
from ..runtime.trees import PrettyPrinter
from .tasks import Task

# Every setting is given, here or by the task. Otherwise whichever profile was loaded first would fill the gaps.
SETTINGS = hypothesis.settings(
    phases=[hypothesis.Phase.generate],  # a failure goes to our own shrinker
    database=None,
    deadline=None,
    derandomize=False,
    backend="hypothesis",
    verbosity=hypothesis.Verbosity.quiet,
    report_multiple_bugs=False,
    print_blob=False,
    suppress_health_check=list(hypothesis.HealthCheck),
)


class Drawn:
    """A sample, which Hypothesis shows as we would print it."""

    def __init__(self, task: Task, sample: Sample) -> None:
        self.sample = sample
        self._claim = task.claim

    def to_json(self) -> dict[str, str]:
        return shown_parts(self.sample.K.lang, self._claim.restrict(self.sample.case))

    def _repr_pretty_(self, printer: PrettyPrinter, cycle: bool) -> None:
        printer.text("\n".join(f"{name} = {text}" for name, text in self.to_json().items()))


def cases_of(task: Task) -> hypothesis.strategies.SearchStrategy[Drawn]:
    question = task.question
    samples = task.catalogue.strategy(task.claim.family, question.lang, question.rules)
    return samples.map(lambda sample: Drawn(task, sample))


def holds(outcome: Outcome) -> None:
    """The body of the test. A discard is an event and no rejection, so that Hypothesis counts the cases that we do."""
    if outcome.kind == "premise unmet":
        hypothesis.event(f"discarded: {outcome.reason}")
    else:
        hypothesis.event("out of fuel" if outcome.kind in ("out of fuel", "cut short") else "useful")
    if outcome.ends_the_search:
        raise AssertionError(outcome.reason)


class Drawing:
    """`test` is a task's Hypothesis test, and `first_failure` runs it."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self._check: Callable[[Sample], Outcome] | None = None  # this and the next three last for one run of the test
        self._failed: Sample | None = None
        self._ending: BaseException | None = None  # what the first example that failed raised
        self._frames = 0

    @cached_property
    def test(self) -> Callable[..., None]:
        task = self.task

        @hypothesis.seed(f"{task.seed} {task.question.name} {task.shard}")
        @hypothesis.settings(
            SETTINGS, max_examples=max(1, task.draws), observability=task.hypothesis_settings.observability
        )
        @hypothesis.given(case=cases_of(task))
        def test(case: Drawn) -> None:
            self._examine(case.sample)

        return test

    def _examine(self, sample: Sample) -> None:
        assert self._check
        if self._ending is None:  # Hypothesis runs a failing example again, and we count it once
            try:
                with recursion_limit(self._frames):
                    outcome = self._check(sample)
                self._failed = sample if outcome.ends_the_search else None
                holds(outcome)
            except BaseException as ending:
                self._ending = ending
        if self._ending:
            raise self._ending

    def first_failure(self, check: Callable[[Sample], Outcome]) -> Sample | None:
        sampler(self.task.question.lang)  # first, since it may run a Hypothesis test of its own
        self._check = check
        self._frames = sys.getrecursionlimit()
        try:
            self._run()
            if self._ending and not self._failed:
                raise self._ending
            return self._failed
        finally:
            self._check = self._failed = self._ending = None  # pytest keeps every item, and so this, to the end

    def _run(self) -> None:
        try:
            # If no case can be made, the pool goes on alone. It makes the same calls, and reports their faults.
            with suppress(Fault, OutOfFuel):
                if hypothesis.currently_in_test_context():  # one of the user's own, and those do not nest
                    run_apart(lambda: self.test(), self._frames)
                else:
                    self.test()
        except Exception as error:
            # Hypothesis takes a timeout that fires during a draw for a flaky test, and keeps it as a cause.
            causes = [inner.__cause__ for inner in getattr(error, "exceptions", ())]
            self._ending = self._ending or next((x for x in causes if x and not isinstance(x, Exception)), None)
            if self._ending is None:
                raise

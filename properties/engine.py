"""The search: try cases, count them honestly, and shrink the first that fails."""

import gc
import sys
import traceback
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from time import perf_counter

from pirouette_check.errors import InputError, LanguageFault
from pirouette_check.reports.results import Counterexample, Result, Verdict
from pirouette_check.theorems import cases
from pirouette_check.theorems.claim import HELD, Case, Outcome
from pirouette_check.theorems.shrinking import Shrinker

from . import generator, sources
from .pairing import effort
from .tasks import PERSISTENCE, Task

MOST_DISTINCT = 200_000  # remembered; past this the count stops, and memory with it
SMALL = 12  # nodes. A larger counterexample to a law or an erratum is worth another try.


@contextmanager
def _roomy() -> Iterator[None]:
    """Terms are short-lived and seldom cyclic, so frequent collection is wasted on them."""
    thresholds, depth = gc.get_threshold(), sys.getrecursionlimit()
    gc.set_threshold(100_000, 5, 5)
    sys.setrecursionlimit(max(depth, 10_000))
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
        sys.setrecursionlimit(depth)


class Search:
    def __init__(self, task: Task) -> None:
        self.task, self.question = task, task.question
        self.claim, self.lang, self.K = task.question.claim, task.question.lang, task.question.calculus()
        self.cases = self.useful = self.out_of_fuel = 0
        self.distinct: set[int] = set()
        self.discards, self.sizes = Counter[str](), Counter[int]()
        self.start = perf_counter()

    def run(self) -> Result:
        if reason := self.claim.inapplicable(self.lang):
            return self._result("not-applicable", reason)
        try:
            with self.lang.watchdog(), _roomy():
                if self.claim is generator.generator:
                    return self._generator()
                return self._exhaustive() if self.task.nodes else self._random()
        except (LanguageFault, InputError) as fault:
            return self._result("inconclusive", f"in the language {self.lang.name}, {fault}")
        except Exception as error:  # from a user's rule or conjecture, most likely. It is never a pass.
            place = traceback.extract_tb(error.__traceback__)[-1]
            where = f"{place.name} ({place.filename}, line {place.lineno})"
            return self._result("inconclusive", f"{where} raised {type(error).__name__}: {error}")

    def _try(self, case: Case) -> Outcome:
        outcome = self.claim.check(self.K, case)
        self.cases += 1
        if outcome.kind == "premise unmet":
            self.discards[outcome.reason] += 1
        elif outcome.kind == "out of fuel":
            self.out_of_fuel += 1
        else:
            self.useful += 1
            self.sizes[cases.size(self.lang, case)] += 1
            if not self.task.nodes and len(self.distinct) < MOST_DISTINCT:
                self.distinct.add(cases.identity(case))
        return outcome

    def _out_of_time(self) -> bool:
        return self.task.seconds is not None and perf_counter() - self.start >= self.task.seconds

    def _random(self) -> Result:
        profile, erratum = self.task.profile, self.question.erratum
        # A small language may have only two values, and no more distinct cases of some laws.
        least = 2 if self.claim.is_law else profile.distinct
        usual = profile.cases * effort(self.claim)
        stream = map(self.claim.restrict, chain(self.task.saved, sources.random_cases(self.task)))
        for case in stream:
            if self._try(case).refutation:
                return self._refuted(case, stream)
            enough = self.useful >= profile.useful and len(self.distinct) >= least
            if self.task.seconds is not None:
                if self._out_of_time():
                    break
            elif self.cases >= PERSISTENCE * profile.cases or (
                enough and self.cases >= usual and not erratum
            ):
                break
        if erratum:
            return self._result("inconclusive", f"no counterexample was found in {self.cases:,} cases")
        if enough:
            return self._result("held")
        discarded = "".join(f"; {n:,} discarded as: {why}" for why, n in self.discards.most_common(2))
        return self._result(
            "inconclusive",
            f"only {self.useful:,} of {self.cases:,} cases were useful and {len(self.distinct):,} distinct, "
            f"where {profile.useful} and {least} are needed{discarded}; {self.out_of_fuel:,} ran out of fuel",
        )

    def _exhaustive(self) -> Result:
        for case in map(self.claim.restrict, sources.enumerated_cases(self.task)):
            if self._out_of_time():
                done = cases.term_size(case) - 1
                return self._result(
                    "inconclusive", f"time ran out, with no counterexample up to {done} nodes"
                )
            if (outcome := self._try(case)).refutation:
                return self._refuted(self._one_run(case, outcome), iter(()))
        return self._result("held") if self.useful else self._result("inconclusive", "no program was useful")

    def _one_run(self, case: Case, outcome: Outcome) -> Case:
        """In place of every interleaving, the one that failed."""
        assert outcome.case and outcome.refutation
        if "run" not in outcome.case:
            return outcome.case
        path = outcome.refutation.path
        return {**case, "run": tuple(step.choice for step in path.steps()) if path else ()}

    def _generator(self) -> Result:
        tried = generator.sample(self.lang, self.task.seed, max(self.task.profile.cases, 200))
        problems = generator.problems(
            self.lang, tried, [case for case in tried if self._try(case) is not HELD]
        )
        return self._result("inconclusive" if problems else "held", "; ".join(problems))

    def _failing(self, case: Case) -> Case | None:
        """The case at the state that fails. An erratum's must be one that its repair puts right."""
        failed = self.claim.check(self.K, case).case
        if failed and (erratum := self.question.erratum):
            # The repair of a misstated claim may be a premise that rules the case out.
            accepted = ("held",) if erratum.variant else ("held", "premise unmet")
            return failed if self.question.repaired(failed).kind in accepted else None
        return failed

    def _refuted(self, first: Case, more: Iterator[Case]) -> Result:
        result = self._result("refuted")  # the counts and the time are those to the first failure
        case = first if self.cases <= len(self.task.saved) else self._smallest(first, more)
        if case is None:
            return self._result(
                "inconclusive", "the claim fails as printed, but its repair does not hold there"
            )
        if self.question.erratum:
            repaired = self.question.repaired(case)
            excluded = f"the repaired claim rules it out ({repaired.reason})"
            result.reason = "the repair holds on it" if repaired is HELD else excluded
        record = self.question.record(case, self.claim.check(self.K, case))
        return result.model_copy(update={"counterexample": Counterexample(**record)})

    def _smallest(self, first: Case, more: Iterator[Case]) -> Case | None:
        shrinker, found = Shrinker(self.K), []
        others = islice(more, 10_000 if self.question.erratum else 2_000 if self.claim.is_law else 0)
        for failed in islice(filter(None, map(self._failing, chain([first], others))), 10):
            found.append(shrinker.shrink(failed, self._failing))
            if cases.size(self.lang, found[-1]) <= SMALL:
                break
        return min(found, key=lambda case: cases.size(self.lang, case), default=None)

    def _result(self, verdict: Verdict, reason: str = "") -> Result:
        counts = {
            "cases": self.cases,
            "useful": self.useful,
            "distinct": self.useful if self.task.nodes else len(self.distinct),
            "out_of_fuel": self.out_of_fuel,
            "seconds": round(perf_counter() - self.start, 4),
            "discards": dict(sorted(self.discards.items())),
            "sizes": dict(sorted(self.sizes.items())),
            "rules": dict(sorted(self.K.fired.items())),
        }
        return self.task.unfinished().model_copy(
            update=counts | {"verdict": verdict, "reason": reason, "finished": True}
        )

"""A search, as a Hypothesis test. Each draw is the seed of a batch of cases."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import count
from typing import cast

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis import strategies as st

from ..claims.cases import Case, term_size
from ..claims.claim import HELD, Survey
from ..claims.families import Sample
from ..languages.sampling import sampler
from ..reports.results import Result, Verdict
from ..runtime.calls import Hung, described, watchdog
from ..runtime.depth import deep_recursion, rare_collections
from ..runtime.errors import Fault, InputError, LanguageFault
from ..runtime.signals import interrupts, raise_if_interrupted
from .pool import pool_with
from .refutation import Refutation
from .tally import Tally
from .tasks import Task

PERSISTENCE = 20  # at most so many times the profile's batches, for a search that has too few useful cases
PREMISE_PERSISTENCE = 3
FEWEST_WITHOUT_A_PREMISE = 50  # useful cases, for "no counterexample" to say anything
UNCHANGED_SHARE = 15  # percent. In a variant's extra batches, most cases on which it did not differ are skipped


class Failure(AssertionError):
    """How Hypothesis learns that a claim was refuted, or that the search was inconclusive."""


def hypothesis_test(task: Task, on_draw: Callable[[str], None]) -> Callable[[], None]:
    def test(seed: str) -> None:
        on_draw(seed)

    test.__name__ = test.__qualname__ = task.home.function
    # Thirteen bytes, since Hypothesis mixes in constants of the same length from imported source.
    seeds = st.binary(min_size=13, max_size=13).map(lambda drawn: f"{task.stream} {drawn.hex()}")
    # Every setting is given, or the user's own profile, or the one that CI=true loads, would fill gaps.
    settings = hypothesis.settings(
        max_examples=task.profile.draws,
        phases=[Phase.generate],
        database=None,
        deadline=None,
        derandomize=False,
        backend="hypothesis",
        verbosity=Verbosity.quiet,
        print_blob=False,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
    )
    return cast("Callable[[], None]", hypothesis.seed(task.stream)(settings(hypothesis.given(seed=seeds)(test))))


class Search:
    def __init__(self, task: Task) -> None:
        self.task = task
        self.claim = task.question.claim

    def run(self, task: Task | None = None) -> Result:
        """Search, perhaps with a share of time that was not known before."""
        self.task = task or self.task
        self.tally = Tally(self.task)
        self._seeds: list[str] = []  # of the batches so far
        self._surveyed: list[Case] = []
        self._ended: Result | None = None
        self._failure: BaseException | None = None
        try:
            if reason := self.task.question.inapplicable:
                return self._result("not-applicable", reason)
            with interrupts(), watchdog(), rare_collections(), suppress(Failure):
                # Before the test begins: a generator may be a strategy, and Hypothesis's tests do not nest well.
                self._attempt(self._prepare)
                if self.task.nodes:
                    self._attempt(self._enumerate)
                else:
                    self.test()
                raise_if_interrupted()
            return self._ended or self._result("inconclusive", "Hypothesis made too few draws")
        finally:  # pytest keeps its items, and so this, to the end of the run
            del self.tally, self._surveyed, self._failure

    @cached_property
    def test(self) -> Callable[[], None]:
        return hypothesis_test(self.task, lambda seed: self._attempt(lambda: self._draw(seed)))

    def _attempt(self, work: Callable[[], None]) -> None:
        """Do some of the search. Hypothesis repeats a draw that failed, and it then fails in the same way."""
        try:
            if not (self._failure or self._ended):
                with deep_recursion():  # here, since Hypothesis sets the limit for each draw
                    work()
        except Hung as hung:
            self._ended = self._faulted(hung.fault)
        except (Fault, InputError) as fault:
            self._ended = self._faulted(fault)
        except Exception as error:  # it is never a pass
            self._ended = self._result("inconclusive", f"the search raised {described(error)}")
        except BaseException as error:  # such as pytest-timeout's
            self._failure = error
        if self._ended and self._ended.verdict in ("refuted", "needed", "inconclusive"):
            self._failure = self._failure or Failure(f"{self.claim.id} is {self._ended.details}")
        if self._failure:
            raise self._failure

    def _prepare(self) -> None:
        sampler(self.task.question.lang)

    def _faulted(self, fault: Exception) -> Result:
        where = f"in the language {self.task.question.lang.name}, " if isinstance(fault, LanguageFault) else ""
        return self._result("inconclusive", f"{where}{fault}")

    # Batches

    def _draw(self, seed: str) -> None:
        discards = self.tally.discards.copy()
        out_of_fuel = self.tally.out_of_fuel
        for case in () if self._seeds else self.task.saved:
            if self.tally.check(Sample(case)).refutation:
                return self._refuted(case, shrink=False)
        self._check(self._batch(seed))
        if len(self._seeds) == self.task.profile.draws:
            while not self._ended and self._wants_more():
                self._check(self._batch())
            self._ended = self._ended or self._conclusion()
        for reason in self.tally.discards - discards:
            hypothesis.event(f"some cases discarded: {reason}")
        if self.tally.out_of_fuel > out_of_fuel:
            hypothesis.event("some cases discarded: out of fuel")

    def _batch(self, seed: str | None = None) -> Iterable[Sample]:
        """The next one. Beyond the last draw, the earlier draws seed one batch after another."""
        n = len(self._seeds)
        self._seeds.append(seed or f"{self._seeds[n % self.task.profile.draws]} {n}")
        if self._out_of_time():
            return []
        for_the_variant = self.task.question.variant and self.tally.consulted and not self.claim.conjectured
        extra = for_the_variant and n >= self.task.usual_batches and self._has_enough()
        pool, number = pool_with(self.task.recipe, self._seeds)
        return pool.samples(self.claim.family, number, UNCHANGED_SHARE if extra else 100)

    def _check(self, samples: Iterable[Sample]) -> None:
        for sample in samples:
            raise_if_interrupted()
            if self.claim.survey:
                self._surveyed.append(sample.case)
                self.tally.count(sample, HELD)
            elif self.tally.check(sample).refutation:
                return self._refuted(sample.case)
            if self._out_of_time():
                return

    def _wants_more(self) -> bool:
        question = self.task.question
        profile = self.task.profile
        done = len(self._seeds)
        if self.task.seconds is not None:
            return not self._out_of_time()
        if question.premise:
            return self.tally.useful < FEWEST_WITHOUT_A_PREMISE and done < PREMISE_PERSISTENCE * profile.draws
        if question.erratum or not self._has_enough():
            return done < PERSISTENCE * profile.draws
        in_question = self.claim.conjectured or self.tally.consulted
        return done < max(self.task.usual_batches, profile.effort_in_question * profile.draws if in_question else 0)

    def _out_of_time(self) -> bool:
        return self.task.seconds is not None and self.tally.seconds >= self.task.seconds

    # Verdicts

    @property
    def _distinct_needed(self) -> int:
        """A small language may have only two values, and no more distinct cases of some laws."""
        return 2 if self.claim.is_law else self.task.profile.distinct

    def _has_enough(self) -> bool:
        return self.tally.useful >= self.task.profile.useful and len(self.tally.distinct) >= self._distinct_needed

    def _conclusion(self) -> Result:
        tally = self.tally
        if self.claim.survey:
            problems, warnings, forms = cast("Survey", self.claim.statement(tally.K, self._surveyed))
            verdict: Verdict = "inconclusive" if problems else "held"
            return self._result(verdict, "; ".join(problems), warnings=warnings, forms=forms)
        if self.task.question.erratum:
            return self._result("inconclusive", f"no counterexample was found in {tally.cases:,} cases")
        if self.task.question.premise:
            return self._result("no-counterexample", too_few=tally.useful < FEWEST_WITHOUT_A_PREMISE)
        if self._has_enough():
            silent = f"{self.claim.id} held, but no case reached a conclusion: an `expect`, `assert` or `return`"
            return self._result("held", warnings=[] if tally.concluded else [silent])
        discarded = "".join(f"; {n:,} discarded as: {why}" for why, n in tally.discards.most_common(2))
        return self._result(
            "inconclusive",
            f"only {tally.useful:,} of {tally.cases:,} cases were useful and {len(tally.distinct):,} distinct, "
            f"where {self.task.profile.useful} and {self._distinct_needed} are needed{discarded}; "
            f"{tally.out_of_fuel:,} ran out of fuel",
        )

    def _enumerate(self) -> None:
        task = self.task
        assert task.nodes
        for case in task.catalogue.enumerate(task.question.lang, task.nodes, task.shard, task.shards):
            raise_if_interrupted()
            if self._out_of_time():
                reason = f"time ran out, with no counterexample up to {term_size(case) - 1} nodes"
                self._ended = self._result("inconclusive", reason)
                return
            if self.tally.check(Sample(case)).refutation:
                return self._refuted(case)
        self._ended = (
            self._result("held") if self.tally.useful else self._result("inconclusive", "no program was useful")
        )

    def _later_cases(self) -> Iterator[Case]:
        """For a better counterexample than the first. They follow from the batch that it was in."""
        seeds = list(self._seeds)
        for n in count(len(seeds)) if seeds else ():
            pool, number = pool_with(self.task.recipe, seeds)
            yield from (sample.case for sample in pool.samples(self.claim.family, number, 100))
            if n > len(self._seeds) + PERSISTENCE:
                return
            seeds.append(f"{seeds[0]} again {n}")

    def _refuted(self, first: Case, shrink: bool = True) -> None:
        """The counts and the time are those to the first failure."""
        result = self._result("needed" if self.task.question.premise else "refuted")
        refutation = Refutation(self.task)
        case = refutation.smallest(first, self._later_cases()) if shrink else first
        if case is None:
            self._ended = self._result("inconclusive", "the claim fails as printed, but its repair does not hold there")
        else:
            self._ended = result.model_copy(update=refutation.fields(case))

    def _result(self, verdict: Verdict, reason: str = "", **fields: object) -> Result:
        fields |= self.tally.fields() | {"verdict": verdict, "reason": reason, "finished": True}
        return self.task.unfinished().model_copy(update=fields)

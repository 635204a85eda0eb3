"""A search, as a Hypothesis test. Each draw stands for a batch of cases and their near misses."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import count
from typing import Any

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis import strategies as st

from ..claims import cases
from ..claims.cases import Case, Sample
from ..claims.claim import HELD
from ..claims.runs import Everywhere
from ..languages import AUDITED, BUILT_IN
from ..languages.sampling import Seeded
from ..reports.results import Result, Verdict
from ..runtime.calls import Hung, described, watchdog
from ..runtime.depth import deep_recursion, rare_collections
from ..runtime.errors import Fault, InputError, LanguageFault
from ..runtime.signals import interrupts, raise_if_interrupted
from . import batches
from .batches import Draw
from .leads import Leads
from .refutation import Refutation
from .tally import Tally
from .tasks import Task

# At most how many times its usual cases a search tries, while it has too few useful ones.
PERSISTENCE, PREMISE_PERSISTENCE = 40, 3
# Under a variant: how many times the usual edits are tried in search of a difference, and for each ordinary
# case, how many further edits of the cases that showed one.
HUNT, VARIATIONS = 8, 3
EXPLORED = Everywhere(60, 200)  # for a small case on which the variant differs, in place of its one run
# The rules are the same over every language, and the built-in ones share their code. So only AUDITED, a user's own
# laws, a variant and a conjecture get all their near misses. The other searches get this share of them.
SPARING = 0.25


FEWEST_WITHOUT_A_PREMISE = 50  # useful cases, for "no counterexample" to say anything


class Failure(AssertionError):
    """How Hypothesis learns that a claim was refuted, or that the search was inconclusive."""


class Search:
    def __init__(self, task: Task) -> None:
        self.task = task
        self.claim, self.lang, self.family = task.question.claim, task.question.lang, task.question.claim.family
        self.own = self.claim.is_law and self.lang.name not in BUILT_IN
        effort = self.family.effort * (task.profile.own if self.own and self.family.near else 1)
        self.batch = task.profile.cases * effort // task.profile.draws

    def run(self, task: Task | None = None) -> Result:
        """Search, perhaps with a share of time that was not known before."""
        self.task = task or self.task
        self.tally, self.drawn = Tally(self.task), 0
        self._leads = Leads(self.task.question)
        self._surveyed: list[Case] = []
        self._ended: Result | None = None
        self._failure: BaseException | None = None
        try:
            if reason := self.claim.inapplicable(self.lang):
                return self._result("not-applicable", reason)
            with interrupts(), watchdog(), rare_collections(), suppress(Failure):
                self._attempt(self._enumerate) if self.task.nodes else self.test()
                raise_if_interrupted()
            return self._ended or self._result("inconclusive", "Hypothesis made too few draws")
        finally:  # pytest keeps its items, and so this, to the end of the run
            del self.tally, self._leads, self._surveyed, self._failure

    @cached_property
    def test(self) -> Callable[[], None]:
        def test(cases: Draw) -> None:
            self._attempt(lambda: self._draw(cases))

        test.__name__ = test.__qualname__ = self.task.home.function
        # The claim is no part of the seed, so that the clauses over one family share their cases.
        seed = f"{self.task.seed} {self.family.name} {self.lang.name} {self.task.shard}"
        # Thirteen bytes, since Hypothesis mixes in constants of the same length from imported source.
        draws = st.binary(min_size=13, max_size=13).map(lambda b: Draw(self.family, self.lang, f"{seed} {b.hex()}"))
        # Every setting is given, or the user's own profile, or the one that CI=true loads, would fill gaps.
        settings = hypothesis.settings(
            max_examples=self.task.profile.draws,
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
        found: Callable[[], None] = hypothesis.seed(seed)(settings(hypothesis.given(cases=draws)(test)))
        return found

    def _attempt(self, work: Callable[[], None]) -> None:
        """Do some of the search. Hypothesis repeats a draw that failed, and it then fails in the same way."""
        try:
            if not (self._failure or self._ended):
                with deep_recursion():
                    work()
        except Hung as hung:
            self._ended = self._result("inconclusive", self._described(hung.fault))
        except (Fault, InputError) as fault:
            self._ended = self._result("inconclusive", self._described(fault))
        except Exception as error:  # it is never a pass
            self._ended = self._result("inconclusive", f"the search raised {described(error)}")
        except BaseException as error:  # such as pytest-timeout's
            self._failure = error
        if self._ended and self._ended.verdict in ("refuted", "needed", "inconclusive"):
            self._failure = self._failure or Failure(f"{self.claim.id} is {self._ended.details}")
        if self._failure:
            raise self._failure

    def _described(self, fault: Exception) -> str:
        return f"in the language {self.lang.name}, {fault}" if isinstance(fault, LanguageFault) else str(fault)

    def _draw(self, draw: Draw) -> None:
        tally, self.drawn = self.tally, self.drawn + 1
        discards, out_of_fuel = tally.discards.copy(), tally.out_of_fuel
        saved = self.task.saved if self.drawn == 1 else ()
        for case in saved:
            if tally.check(Sample(case)).refutation:
                return self._refuted(case, None)
        for sample in self._samples(draw):
            raise_if_interrupted()
            if self.claim.survey:
                self._surveyed.append(sample.case)
                tally.count(sample, HELD)
            elif failed := self._failing(sample):
                self._refuted(failed, draw)
                break
        for reason in [*(tally.discards - discards), *["out of fuel"] * (tally.out_of_fuel > out_of_fuel)]:
            hypothesis.event(f"some cases discarded: {reason}")
        if self.drawn == self.task.profile.draws and not self._ended:
            self._conclude()

    def _failing(self, sample: Sample) -> Case | None:
        if self.tally.check(sample).refutation:
            return sample.case
        if self.tally.K.differed and self.task.question.variant:
            self._leads.add(sample.case)
            if "run" in self.claim.reads and self.tally.differing <= self.task.profile.useful:
                with suppress(LanguageFault):
                    if self.claim.check(self.tally.K, explored := sample.case.but(run=EXPLORED)).refutation:
                        return explored
        return None

    def _enough(self, share: float) -> bool:
        profile = self.task.profile
        return self.tally.useful >= share * profile.useful and len(self.tally.distinct) >= share * self._least

    @property
    def _least(self) -> int:
        """A small language may have only two values, and no more distinct cases of some laws."""
        return 2 if self.claim.is_law else self.task.profile.distinct

    def _out_of_time(self, share: float = 1) -> bool:
        return self.task.seconds is not None and self.tally.seconds >= share * self.task.seconds

    def _samples(self, draw: Draw) -> Iterator[Sample]:
        """One batch and its near misses, and then more while the search is behind its quota."""
        question, share = self.task.question, self.drawn / self.task.profile.draws
        timed = self.task.seconds is not None
        rounds = max(1, (PREMISE_PERSISTENCE if question.premise else PERSISTENCE) // self.family.effort)
        for round in count() if timed else range(rounds):
            if self._out_of_time(share) or (round and not (timed or question.erratum) and self._enough(share)):
                return
            for sample in self._round(draw.again(round), near=not round or timed or bool(question.erratum)):
                yield sample
                if self._out_of_time(share):
                    return

    def _round(self, draw: Draw, near: bool) -> Iterator[Sample]:
        yield from batches.ordinary(draw, self.batch)
        question, edits, K = self.task.question, self.family.near, self.tally.K
        if not (near and edits) or question.premise:  # the edits that are accepted meet the premises
            return
        full = self.lang.name == AUDITED or self.own or question.rules or self.claim.conjectured
        attempts = round(edits.attempts * self.batch * (1 if full else SPARING))
        yield from batches.near_misses(draw, question.rules, attempts)
        if question.variant and K.consulted:
            yield from batches.near_misses(draw, question.variant, HUNT * attempts, self.batch // 2)
            yield from self._leads.variations(Seeded(f"{draw.seed} variations"), VARIATIONS * self.batch)

    def _conclude(self) -> None:
        tally, question, profile = self.tally, self.task.question, self.task.profile
        if self.claim.survey:
            problems, fields = self.claim.statement(tally.K, self._surveyed)
            self._ended = self._result("inconclusive" if problems else "held", "; ".join(problems), **fields)
        elif question.erratum:
            self._ended = self._result("inconclusive", f"no counterexample was found in {tally.cases:,} cases")
        elif question.premise:
            self._ended = self._result("no-counterexample", too_few=tally.useful < FEWEST_WITHOUT_A_PREMISE)
        elif self._enough(1):
            silent = f"{self.claim.id} held, but no case reached a conclusion: an `expect`, `assert` or `return`"
            self._ended = self._result("held", warnings=[] if tally.concluded else [silent])
        else:
            discarded = "".join(f"; {n:,} discarded as: {why}" for why, n in tally.discards.most_common(2))
            self._ended = self._result(
                "inconclusive",
                f"only {tally.useful:,} of {tally.cases:,} cases were useful and {len(tally.distinct):,} distinct, "
                f"where {profile.useful} and {self._least} are needed{discarded}; "
                f"{tally.out_of_fuel:,} ran out of fuel",
            )

    def _enumerate(self) -> None:
        task = self.task
        for case in task.catalogue.enumerate(self.lang, task.nodes, task.shard, task.shards):
            raise_if_interrupted()
            if self._out_of_time():
                reason = f"time ran out, with no counterexample up to {cases.term_size(case) - 1} nodes"
                self._ended = self._result("inconclusive", reason)
                return
            if self.tally.check(Sample(case)).refutation:
                return self._refuted(case, Draw(self.family, self.lang, ""))
        self._ended = self._result(*(("held",) if self.tally.useful else ("inconclusive", "no program was useful")))

    def _refuted(self, first: Case, draw: Draw | None) -> None:
        """A saved case, which has no draw, is reported as it is."""
        # The counts and the time are those to the first failure.
        result, refutation = self._result("needed" if self.task.question.premise else "refuted"), Refutation(self.task)
        near = bool(self.task.question.variant)  # which may fail on nothing else
        more = (s.case for n in count() for s in self._round(draw.again(n), near)) if draw else iter(())
        if (case := refutation.smallest(first, more) if draw else first) is None:
            self._ended = self._result("inconclusive", "the claim fails as printed, but its repair does not hold there")
        else:
            self._ended = result.model_copy(update=refutation.fields(case))

    def _result(self, verdict: Verdict, reason: str = "", **fields: Any) -> Result:
        fields |= self.tally.fields() | {"verdict": verdict, "reason": reason, "finished": True}
        return self.task.unfinished().model_copy(update=fields)

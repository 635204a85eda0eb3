"""The kinds of search other than a theorem's: each with its budget, its cases, its failures and its verdict."""

from collections.abc import Iterator, Sequence
from math import ceil
from typing import cast

import attrs

from ..calculus.machinery.sorts import SYSTEM
from ..claims.cases import Case, term_size
from ..claims.catalogue import Catalogue, Erratum, Home
from ..claims.claim import NO_CONCLUSION, Claim, Outcome, Survey
from ..claims.counterexample import Question
from ..claims.families import Sample
from ..reports.results import Result, Verdict
from .blame import with_the_repair
from .budgets import PATIENCE, PROFILES, Budget, Profile
from .differences import Compared
from .tally import Tally
from .tasks import Task

NEVER_FALSE = (
    "it returned a truthy value on some cases, and None, which concludes nothing, on others. If the value is what "
    "you hope for, write `return ... is not None`; if it is a witness, write expect(False, message, found=...)"
)
NEVER_CONCLUDED = (
    "no case reached a conclusion, which is a call of `expect` that ran, or a returned value. Write `expect(x)` for "
    "`assert x`, and `expect(not bad)` for `if bad: expect(False)`. If you have, nothing reaches that line"
)
ENOUGH_FOR_A_PREMISE = 50  # cases that fail it alone


def _never_concluded(tally: Tally) -> bool:
    return "concluded" not in tally.conduct and tally.discards[NO_CONCLUSION] > 0


class ConjectureTask(Task):
    """A user's claim. It has had no other test, so it gets the thorough number of batches."""

    @property
    def _usual(self) -> float:
        return max(self.claim.family.effort * self.profile.batches, self._thorough)

    @property
    def suspects(self) -> Sequence[Claim]:
        return ()

    def wants_more(self, tally: Tally) -> bool:
        return super().wants_more(tally) and not _never_concluded(tally)

    def conclusion(self, tally: Tally) -> Result:
        if {"returned None", "returned a value"} <= tally.conduct:
            return self.result(tally, "inconclusive", NEVER_FALSE)
        if _never_concluded(tally):
            return self.result(tally, "inconclusive", NEVER_CONCLUDED)
        return super().conclusion(tally)


class ErratumTask(Task):
    """A claim or a rule as it was printed, which is expected to fail where its repair does not."""

    IS_SHARED_OUT = False
    WANTS_NO_FLAWS = True

    @property
    def erratum(self) -> Erratum:
        return cast("Erratum", self.question.erratum)

    @property
    def home(self) -> Home:
        return self.catalogue.home(self.erratum.id)

    @property
    def _usual(self) -> float:
        return PATIENCE * self.profile.batches

    @property
    def suspects(self) -> Sequence[Claim]:
        return ()

    def accepts(self, failed: Case) -> bool:
        if not all(failed.of_sort(SYSTEM).values()):  # a system with no location would persuade nobody
            return False
        # The repair of a misstated claim may be a premise that rules the case out.
        accepted = ("held",) if self.erratum.variant else ("held", "premise unmet")
        return with_the_repair(self.question, self.catalogue, failed).kind in accepted

    def remark(self, counterexample: Case) -> str:
        repaired = with_the_repair(self.question, self.catalogue, counterexample)
        if repaired.kind == "held":
            return "the repair holds on it"
        return f"the repaired claim rules it out ({repaired.reason})"

    def conclusion(self, tally: Tally) -> Result:
        return self.result(tally, "inconclusive", f"no counterexample was found in {tally.cases:,} cases")

    def unfinished(self) -> Result:
        return super().unfinished().model_copy(update={"id": self.erratum.id, "unstated": self.claim.without})


class PremiseTask(Task):
    """A claim on the cases that fail one premise alone. A failure shows that the premise is needed."""

    ON_FAILURE = "needed"
    IS_SHARED_OUT = False

    @property
    def budget(self) -> Budget:
        batches = self.profile.batches
        usual = batches / 5 if self.is_a_repeat else batches * min(self.claim.family.effort, 1)
        return Budget(ceil(usual), in_question=0, most=2 * batches, useful=ENOUGH_FOR_A_PREMISE, distinct=0)

    @property
    def suspects(self) -> Sequence[Claim]:
        return ()

    def conclusion(self, tally: Tally) -> Result:
        return self.result(tally, "no-counterexample", too_few=not self.has_enough(tally))

    def unfinished(self) -> Result:
        return super().unfinished().model_copy(update={"premise": self.claim.without})


@attrs.frozen(slots=False)
class ExhaustiveTask(Task):
    """A claim on every closed, well-typed program up to a size."""

    nodes: int = attrs.field(kw_only=True)

    @property
    def _bound(self) -> str:
        return f"-upto{self.nodes}"

    @property
    def takes_programs(self) -> bool:
        return False

    @property
    def suspects(self) -> Sequence[Claim]:
        return () if self.claim.conjectured else super().suspects

    @property
    def draws(self) -> int:
        return 0

    def made(self, tally: Tally) -> Iterator[Sample]:
        K = Compared(self.question.lang, self.question.rules)
        return (Sample(K, case) for case in self.catalogue.enumerate(K, self.nodes, self.shard, self.shards))

    def tally(self) -> Tally:
        return Tally(self.question, all_distinct=True)

    def conclusion(self, tally: Tally) -> Result:
        return (
            self.result(tally, "held") if tally.useful else self.result(tally, "inconclusive", "no program was useful")
        )

    def out_of_time(self, tally: Tally, last: Case) -> Result:
        reason = f"time ran out, with no counterexample up to {term_size(last) - 1} nodes"
        return self.result(tally, "inconclusive", reason, too_few=True)

    def unfinished(self) -> Result:
        return super().unfinished().model_copy(update={"nodes": self.nodes})


class SurveyTask(Task):
    """A claim about all the cases together, such as that the generator gives every kind of term."""

    IS_SHARED_OUT = False

    @property
    def has_full_effort(self) -> bool:
        return not self.is_a_repeat

    def check(self, tally: Tally, sample: Sample) -> Outcome:
        tally.kept.append(sample.case)
        return tally.count(sample, Outcome("held"))

    def conclusion(self, tally: Tally) -> Result:
        problems, warnings, forms = cast("Survey", self.claim.statement(Compared(self.question.lang), tally.kept))
        verdict: Verdict = "inconclusive" if problems else "held"
        return self.result(tally, verdict, "; ".join(problems), warnings=warnings, forms=forms)


def task_for(catalogue: Catalogue, question: Question, profile: Profile = PROFILES["default"], seed: int = 0) -> Task:
    """The random search for an answer to this question."""
    kinds = {
        ErratumTask: question.erratum,
        PremiseTask: question.premise,
        SurveyTask: question.claim.survey,
        ConjectureTask: question.claim.conjectured,
    }
    return next((kind for kind, fits in kinds.items() if fits), Task)(catalogue, question, profile, seed)

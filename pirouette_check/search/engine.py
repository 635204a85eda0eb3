"""A search: check one case after another, until one fails or the budget is spent."""

from collections.abc import Iterator, Sequence
from itertools import chain, count
from typing import cast

from ..claims.cases import Case, term_size
from ..claims.claim import Outcome, Survey
from ..claims.families import Sample
from ..claims.runs import Everywhere
from ..reports.results import Result, Verdict
from ..runtime.calls import described
from ..runtime.depth import deep_recursion, rare_collections
from ..runtime.errors import Fault, InputError, LanguageFault
from ..runtime.signals import interrupts, raise_if_interrupted
from ..runtime.watchdog import Hung, watchdog
from . import pool
from .differences import CONSULTED, Compared
from .refutation import Refutation
from .tally import Tally
from .tasks import Task

OWN_STATES = 1000  # of each of a user's programs are visited, before any run is left to chance


class Search:
    def __init__(self, task: Task) -> None:
        self.task = task
        self.question = task.question
        self.claim = task.question.claim
        self.budget = task.budget
        self.tally = Tally(task)

    def run(self) -> Result:
        if reason := self.question.inapplicable:
            return self._result("not-applicable", reason)
        try:
            with interrupts(), watchdog(), rare_collections(), deep_recursion():
                return self._survey() if self.claim.survey else self._search()
        except (Hung, Fault, InputError) as error:
            fault = error.fault if isinstance(error, Hung) else error
            where = f"in the language {self.question.lang.name}, " if isinstance(fault, LanguageFault) else ""
            return self._result("inconclusive", f"{where}{fault}")
        except Exception as error:  # it is never a pass
            return self._result("inconclusive", f"the search raised {described(error)}")

    def _search(self) -> Result:
        task = self.task
        K = Compared(self.question.lang, self.question.rules)
        for case in () if task.nodes else task.saved:
            if self.tally.check(Sample(K, case)).refutation:
                return self._refuted(case, None)
        if task.nodes:
            samples: Iterator[Sample] = (
                Sample(K, case) for case in task.catalogue.enumerate(K, task.nodes, task.shard, task.shards)
            )
        else:
            own = [task.catalogue.whole(C, K.locations(C), Everywhere(OWN_STATES)) for C in task.programs]
            samples = chain([Sample(K, case) for case in own if self.claim.about_programs], self._samples())
        for sample in samples:
            raise_if_interrupted()
            if self.tally.check(sample).refutation:
                return self._refuted(sample.case, (later.case for later in samples))
            if task.seconds is not None and self.tally.seconds >= task.seconds:
                if task.nodes:
                    reason = f"time ran out, with no counterexample up to {term_size(sample.case) - 1} nodes"
                    return self._result("inconclusive", reason)
                break
        return self._conclusion()

    def _samples(self) -> Iterator[Sample]:
        budget = self.budget
        for n in count():
            if self.task.seconds is not None or n < budget.usual or (n < budget.most and not self._has_enough()):
                yield from pool.samples(self.task.recipe, self.claim.family, n)
            elif n < budget.in_question and self.tally.used & CONSULTED:
                yield from pool.samples(self.task.recipe, self.claim.family, n, sparse=True)
            else:
                return

    def _has_enough(self) -> bool:
        return self.tally.useful >= self.budget.useful and len(self.tally.distinct) >= self.budget.distinct

    # Verdicts

    def _survey(self) -> Result:
        found = []
        for sample in self._samples():
            self.tally.count(sample, Outcome("held"))
            found.append(sample.case)
        problems, warnings, forms = cast("Survey", self.claim.statement(Compared(self.question.lang), found))
        return self._result("inconclusive" if problems else "held", "; ".join(problems), warnings=warnings, forms=forms)

    def _conclusion(self) -> Result:
        tally = self.tally
        if self.task.nodes:
            return self._result("held") if tally.useful else self._result("inconclusive", "no program was useful")
        if self.question.erratum:
            return self._result("inconclusive", f"no counterexample was found in {tally.cases:,} cases")
        if self.question.premise:
            return self._result("no-counterexample", too_few=not self._has_enough())
        if {"returned None", "returned a term"} <= tally.conduct:
            reason = "it returned a term or a type on some cases, and None, which concludes nothing, on others"
            return self._result("inconclusive", f"{reason}; write `return ... is not None`")
        if reason := tally.untested:
            return self._result("inconclusive", reason)
        if self._has_enough():
            silent = f"{self.claim.id} held, but no case reached a conclusion: an `expect`, `assert` or `return`"
            return self._result(
                "held", warnings=[] if "concluded" in tally.conduct or not self.claim.conjectured else [silent]
            )
        discarded = "".join(f"; {n:,} discarded as: {why}" for why, n in tally.discards.most_common(2))
        return self._result(
            "inconclusive",
            f"only {tally.useful:,} of {tally.cases:,} cases were useful and {len(tally.distinct):,} distinct, "
            f"where {self.budget.useful} and {self.budget.distinct} are needed{discarded}; "
            f"{tally.out_of_fuel:,} ran out of fuel",
        )

    def _refuted(self, first: Case, later: Iterator[Case] | None) -> Result:
        """The counts and the time are those to the first failure. A saved one has no `later`, and is not shrunk."""
        result = self._result("needed" if self.question.premise else "refuted")
        refutation = Refutation(self.task)
        if not (case := refutation.smallest(first, later) if later else first):
            return self._result("inconclusive", "the claim fails as printed, but its repair does not hold there")
        return result.model_copy(update=refutation.fields(case))

    def _result(self, verdict: Verdict, reason: str = "", warnings: Sequence[str] = (), **fields: object) -> Result:
        fields |= self.tally.fields() | {"verdict": verdict, "reason": reason, "finished": True}
        fields["warnings"] = [*warnings, *self.tally.warnings]
        return self.task.unfinished().model_copy(update=fields)

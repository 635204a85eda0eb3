"""From the first case that fails to the counterexample that is reported."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice

from ..calculus import Calculus
from ..calculus.machinery.forms import arises_by_stepping
from ..calculus.machinery.rules import Rule
from ..calculus.machinery.signatures import judgment_of
from ..claims import cases
from ..claims.cases import Case
from ..claims.claim import Claim
from ..claims.counterexample import Question
from ..claims.runs import Everywhere, Reached
from ..reports.results import Result
from ..runtime.errors import Fault, Hung, LanguageFault
from ..shrinking.shrinker import Shrinker
from .blame import blame
from .tasks import Task

SMALL = 12  # nodes. A counterexample that is larger, or has flaws, is worth another try
LOOKED_THROUGH = 400  # more cases at each try, for a failure that is small to begin with
TRIES = 6
REPEATS = 5  # of the counterexample, in case the claim fails only by chance


class _Forgiving(Calculus):
    """A rule that crashes refuses. So a case that crashes can be taken apart, to make smaller ones."""

    @staticmethod
    def around(name: str, rule: Rule) -> Rule:
        def forgiven(*args: object) -> object:
            with suppress(Fault):
                return rule(*args)
            return None

        return forgiven if judgment_of(name).subjects and name != "redex.System" else rule


class Refutation:
    def __init__(self, task: Task, kind: str = "refuted") -> None:
        """A smaller case must have the same `kind` of outcome."""
        self.kind = kind
        self.task = task
        self.question = task.question
        self.claim = task.question.claim
        task.question.lang.forget_terms()
        self.K = Calculus(task.question.lang, task.question.rules)

    def _failing(self, case: Case) -> Case | None:
        """The case at the state that fails. None if there is none that the task accepts."""
        if len(self.K.memo) > 20_000:  # candidates share subterms, but not for long
            self.K.memo.clear()
        outcome = self.claim.tried(self.K, case)
        if not (outcome.kind == self.kind and outcome.case and outcome.refutation):
            return None
        failed = outcome.case
        if isinstance(failed.parts().get("run"), Everywhere):  # in place of every interleaving, the one that failed
            path = outcome.refutation.path
            failed = failed.but(run=tuple(step.choice for step in path.steps()) if path else ())
        if self.claim.along and arises_by_stepping(failed.parts()) and outcome.refutation.path:
            failed = self._from_an_earlier_state(case, outcome.refutation.path)
        return failed if self.task.accepts(failed) else None

    def _from_an_earlier_state(self, case: Case, path: Reached) -> Case:
        """The last one that a user could have written, and the run from there."""
        run: list[int] = []
        while path.previous and arises_by_stepping(path.state):
            run.insert(0, path.choice)
            path = path.previous
        case = self.claim.restrict(case)
        names = self.claim.along.names if self.claim.along else ()
        return case.but(
            run=tuple(run), **{name: x for name, x in zip(names, path.state, strict=True) if name in case.parts()}
        )

    def _smallest_failure(self, candidates: Iterable[Case]) -> Case | None:
        found: list[Case] = []
        with suppress(Fault, Hung):  # in making more cases; the earlier failures stand
            for n, case in enumerate(candidates):
                with suppress(Fault):
                    found += filter(None, [self._failing(case)])
                # Shrinking keeps the reason for a failure, and another may need fewer nodes. So settle only slowly.
                if any(self._size(failed) <= min(SMALL, 4 + n // 20) for failed in found):
                    break
        return min(found, key=self._size, default=None)

    def _size(self, case: Case) -> int:
        return cases.size(self.K.lang, case)

    def smallest(self, first: Case, more: Iterator[Case]) -> Case | None:
        K = _Forgiving(self.K.lang, self.K.variant) if self.kind == "crashed" else self.K
        shrinker = Shrinker(K, self._failing)

        def rank(case: Case) -> tuple[bool, int, int]:
            return (
                self._size(case) > SMALL,
                shrinker.rank(case).flaws if self.task.WANTS_NO_FLAWS else 0,
                self._size(case),
            )

        found: list[Case] = []
        more = chain([first], more)
        for _ in range(TRIES):
            if failed := self._smallest_failure(islice(more, LOOKED_THROUGH)):
                found.append(shrinker.shrink(failed))
                is_large, flaws, _ = best = min(ranks := list(map(rank, found)))
                # Some flaws are the very point, as being open is for S9. Those come back every time.
                if not is_large and (not flaws or ranks.count(best) >= 2):
                    break
        return min(found, key=rank, default=None)

    def fails_every_time(self, case: Case) -> bool:
        return all(self.claim.tried(self.K, case).kind == self.kind for _ in range(REPEATS))

    def fields(self, case: Case) -> dict[str, object]:
        """What a result says of this counterexample."""
        outcome = self.claim.tried(self.K, case)
        found: dict[str, object] = {"counterexample": self.question.record(case, outcome), "reason": outcome.reason}
        if self.kind != "refuted":
            return found
        found["reason"] = self.task.remark(case)
        with suppress(LanguageFault, Hung):
            if self.task.suspects and (blamed := blame(self.K, self.claim, case, self.task.suspects)):
                found["blame"] = self._row_for(*blamed)
        return found

    def _row_for(self, law: Claim, case: Case) -> Result:
        task = Task(self.task.catalogue, Question(law, self.question.lang), self.task.profile, self.task.seed)
        refutation = Refutation(task)
        fields = refutation.fields(refutation.smallest(case, iter(())) or case)
        fields |= {"verdict": "refuted", "finished": True, "cases": 1, "useful": 1, "distinct": 1}
        fields["reason"] = f"it comes from the counterexample to {self.claim.id}"
        return task.unfinished().model_copy(update=fields)

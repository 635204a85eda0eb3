"""What to search, and how hard."""

from typing import NamedTuple

import attrs

from pirouette_check.reports.diagnosis import GENERATOR
from pirouette_check.reports.results import UNFINISHED, Result
from pirouette_check.theorems.claim import Case
from pirouette_check.theorems.counterexample import Question


class Profile(NamedTuple):
    """A search tries `cases`, and up to PERSISTENCE times as many while it has too few useful ones."""

    cases: int
    useful: int
    distinct: int
    drawn: int  # of the cases, those that Hypothesis draws


PERSISTENCE = 40
PROFILES = {
    "quick": Profile(60, 25, 12, 2),
    "default": Profile(500, 200, 100, 8),
    "deep": Profile(10_000, 2_000, 500, 200),
}


@attrs.frozen
class Task:
    question: Question
    profile: Profile = PROFILES["default"]
    seed: int = 0
    shard: int = 1
    shards: int = 1
    nodes: int | None = None  # search exhaustively, up to this size
    seconds: float | None = None  # search for this long, whatever the profile's number of cases
    saved: tuple[Case, ...] = ()  # earlier counterexamples, to try first

    def unfinished(self) -> Result:
        return Result(
            id=self.question.erratum.id if self.question.erratum else None,
            claim=self.question.claim.id,
            language=self.question.lang.name,
            verdict="inconclusive",
            reason=UNFINISHED,
            finished=False,
            seed=self.seed,
            shard=self.shard,
            shards=self.shards,
            nodes=self.nodes,
        )

    @property
    def open_ended(self) -> bool:
        """Whether more time or more shards would tell us more. An erratum's search ends when it is found."""
        question = self.question
        return not (
            question.erratum or question.claim.id == GENERATOR or question.claim.inapplicable(question.lang)
        )

    @property
    def name(self) -> str:
        bound = f"-upto{self.nodes}" if self.nodes else ""
        return self.question.name + bound + (f"-{self.shard}of{self.shards}" if self.shards > 1 else "")

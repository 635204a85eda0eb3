"""What to search, and how hard."""

from typing import NamedTuple

import attrs

from ..claims.cases import Case
from ..claims.catalogue import CONJECTURES, Catalogue, Home
from ..claims.counterexample import Question
from ..reports.results import UNFINISHED, Result
from ..runtime.errors import InputError


class Profile(NamedTuple):
    """A search tries `cases` and their near misses, and goes on while it has too few useful ones."""

    cases: int
    useful: int
    distinct: int
    draws: int  # of Hypothesis's, which share the cases evenly
    own: int  # how many times the cases go to the laws of a user's language, if they have near misses


PROFILES = {
    "quick": Profile(60, 25, 12, 3, 4),
    "default": Profile(500, 200, 100, 10, 2),
    "deep": Profile(10_000, 2_000, 500, 200, 1),
}


def profile_named(name: str) -> Profile:
    if name not in PROFILES:
        raise InputError(f"there is no profile {name!r}; the profiles are {', '.join(PROFILES)}")
    return PROFILES[name]


@attrs.frozen
class Task:
    catalogue: Catalogue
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
            premise=self.question.premise,
            unstated=self.question.claim.without if self.question.erratum else None,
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
        """Whether it takes a share of the budget and of the shards. A search for an expected failure does not."""
        question, claim = self.question, self.question.claim
        return not (question.erratum or question.premise or claim.survey or claim.inapplicable(question.lang))

    @property
    def home(self) -> Home:
        return self.catalogue.homes.get((self.question.erratum or self.question.claim).id, CONJECTURES)

    @property
    def name(self) -> str:
        bound = f"-upto{self.nodes}" if self.nodes else ""
        return self.question.name + bound + (f"-{self.shard}of{self.shards}" if self.shards > 1 else "")

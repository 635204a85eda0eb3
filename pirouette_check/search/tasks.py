"""What to search, and how hard."""

from typing import NamedTuple

import attrs

from ..claims.cases import Case
from ..claims.catalogue import CONJECTURES, Catalogue, Home
from ..claims.counterexample import Question
from ..languages import AUDITED, BUILT_IN
from ..reports.results import UNFINISHED, Result
from ..runtime.errors import InputError
from .pool import Recipe


class Profile(NamedTuple):
    draws: int  # of Hypothesis's, each of which seeds a batch
    fresh: int  # subjects in a batch, beside the edited ones
    useful: int  # cases that a claim needs, to hold
    distinct: int
    effort_in_question: int  # times the batches, for a conjecture or for a claim that a variant can change


PROFILES = {
    "quick": Profile(3, 20, 25, 12, 3),
    "default": Profile(10, 50, 200, 100, 5),
    "deep": Profile(100, 50, 2_000, 500, 3),
}
FEWER_EDITS = 8  # a search that is not thorough has half the fresh subjects, and so many times fewer edits for each
FEWEST_LOCAL = 20  # fresh terms in a batch. With fewer, some form of a language would seem never to be generated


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
        question = self.question
        return Result(
            id=question.erratum.id if question.erratum else None,
            claim=question.claim.id,
            premise=question.premise,
            unstated=question.claim.without if question.erratum else None,
            language=question.lang.name,
            family=question.claim.family.name,
            verdict="inconclusive",
            reason=UNFINISHED,
            finished=False,
            seed=self.seed,
            shard=self.shard,
            shards=self.shards,
            nodes=self.nodes,
        )

    @property
    def thorough(self) -> bool:
        """The rules are the same over every language, and the built-in languages share their code.

        So the full number of edits goes to the rules over one language, and to whatever is the user's own.
        """
        question = self.question
        if question.claim.conjectured:
            return True
        if question.claim.family.subjects.local:
            return question.lang.raw not in BUILT_IN.values()
        return question.lang.name == AUDITED or question.rules is not None

    @property
    def recipe(self) -> Recipe:
        subjects = self.question.claim.family.subjects
        variant = None if subjects.local else self.question.rules
        fresh = self.profile.fresh
        if self.thorough:
            return Recipe(subjects, self.question.lang, variant, fresh, fresh * subjects.edits)
        fresh = max(fresh // 2, FEWEST_LOCAL) if subjects.local else fresh // 2
        return Recipe(subjects, self.question.lang, variant, fresh, fresh * subjects.edits // FEWER_EDITS)

    @property
    def usual_batches(self) -> int:
        return self.profile.draws * (self.question.claim.family.effort if self.thorough else 1)

    @property
    def stream(self) -> str:
        """What Hypothesis is seeded with. The claim is no part of it, so that all claims draw alike."""
        return f"{self.seed} {self.question.lang.name} {self.shard}"

    @property
    def open_ended(self) -> bool:
        """Whether it takes a share of the budget and of the shards. A search for an expected failure does not."""
        question = self.question
        return not (question.erratum or question.premise or question.claim.survey or question.inapplicable)

    @property
    def home(self) -> Home:
        return self.catalogue.homes.get((self.question.erratum or self.question.claim).id, CONJECTURES)

    @property
    def name(self) -> str:
        bound = f"-upto{self.nodes}" if self.nodes else ""
        shard = f"-{self.shard}of{self.shards}" if self.shards > 1 else ""
        return self.question.name + bound + shard

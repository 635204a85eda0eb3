"""What to search, and how hard."""

from math import ceil
from typing import NamedTuple

import attrs

from ..calculus.chor import Chor
from ..claims.cases import Case
from ..claims.catalogue import Catalogue, Home
from ..claims.counterexample import Question
from ..languages import AUDITED, BUILT_IN
from ..reports.results import UNFINISHED, Result
from ..runtime.errors import InputError
from .pool import Recipe


class Profile(NamedTuple):
    batches: int
    thorough: int  # batches for a conjecture, or for a claim in which a variant's rule has a say
    small_trees: int  # at most. It bounds all that a search begins with
    useful: int  # cases that a claim needs, to hold
    distinct: int


PROFILES = {
    "quick": Profile(6, 18, 400, 25, 12),
    "default": Profile(42, 190, 4_000, 200, 100),
    "deep": Profile(500, 1_500, 40_000, 2_000, 500),
}


class Budget(NamedTuple):
    """How hard one search tries, in batches."""

    usual: int
    in_question: int  # if a variant's rule has a say in the claim. Those beyond the usual are sparse
    most: int  # while it has too few useful cases, or too few distinct ones
    useful: int
    distinct: int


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
    programs: tuple[Chor, ...] = ()  # the user's own, if the claim is about programs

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
    def is_a_repeat(self) -> bool:
        """The rules are the same over every language, and the built-in languages share their code.

        So the full effort goes to the rules over one language, and to whatever is the user's own.
        """
        question = self.question
        if question.claim.family.subjects.local:
            return question.lang.raw in BUILT_IN.values()
        return question.lang.name != AUDITED and not question.variant

    @property
    def budget(self) -> Budget:
        claim = self.question.claim
        batches, thorough, _, useful, distinct = self.profile
        if self.question.variant and self.question.variant.new_forms:  # the small trees take about that long
            thorough -= batches // 2
        usual = claim.family.effort * batches
        if self.question.erratum:
            usual = 20 * batches
        elif self.question.premise:
            return Budget(ceil(batches / 5 if self.is_a_repeat else min(usual, batches)), 0, 2 * batches, 50, 0)
        elif claim.conjectured:
            usual = max(usual, thorough)
        elif self.is_a_repeat:
            usual = batches / 8
        # A small language may have only two values, and no more distinct cases of some laws.
        return Budget(ceil(usual), thorough, 20 * batches, useful, 2 if claim.is_law else distinct)

    @property
    def recipe(self) -> Recipe:
        """The claim is no part of the seed, so that all claims can share their cases."""
        question = self.question
        seed = f"{self.seed} {question.lang.name} {self.shard}"
        small_trees = 0 if self.is_a_repeat else self.profile.small_trees
        return Recipe(question.claim.family.subjects, question.lang, question.rules, seed, self.programs, small_trees)

    @property
    def open_ended(self) -> bool:
        """Whether it takes a share of the budget and of the shards. A search for an expected failure does not."""
        question = self.question
        return not (question.erratum or question.premise or question.claim.survey or question.inapplicable)

    @property
    def takes_programs(self) -> bool:
        question = self.question
        return self.open_ended and not self.nodes and question.claim.family.subjects is self.catalogue.programs.subjects

    @property
    def home(self) -> Home:
        return self.catalogue.home((self.question.erratum or self.question.claim).id)

    @property
    def name(self) -> str:
        bound = f"-upto{self.nodes}" if self.nodes else ""
        shard = f"-{self.shard}of{self.shards}" if self.shards > 1 else ""
        return self.question.name + bound + shard

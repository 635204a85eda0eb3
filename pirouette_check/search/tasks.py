"""One search to make. `Task` is that of a theorem or a law, and kinds.py says how each other kind differs from it."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import count
from math import ceil
from typing import ClassVar, NamedTuple

import attrs
import hypothesis

from ..calculus import Calculus
from ..calculus.chor import Chor
from ..claims.cases import Case
from ..claims.catalogue import Catalogue, Home
from ..claims.claim import LANGUAGE_CRASHED, Claim, Outcome
from ..claims.counterexample import Question
from ..claims.families import Generation, Sample
from ..claims.runs import Everywhere
from ..languages import AUDITED, BUILT_IN
from ..languages.choices import Seeded
from ..reports.results import UNFINISHED, Result, Verdict
from ..rewriting.sites import Draft
from ..runtime.trees import PrettyPrinter
from . import pool
from .batches import Recipe
from .budgets import PATIENCE, PROFILES, REPEAT, Budget, Profile
from .differences import CONSULTED, Compared
from .tally import Tally

OWN_STATES = 1000  # of each of a user's programs are visited, before any run is left to chance
OWN_STEPS = 10_000  # of the one run that is followed to its end, where there are more states


class OwnProgram(NamedTuple):
    file: str
    C: Chor


@attrs.frozen(slots=False)
class Task:
    catalogue: Catalogue
    question: Question
    profile: Profile = PROFILES["default"]
    seed: int = 0
    shard: int = 1
    shards: int = 1
    seconds: float | None = None  # search for this long, whatever the profile's number of cases
    saved: tuple[Case, ...] = ()  # earlier counterexamples, to try first
    programs: tuple[OwnProgram, ...] = ()  # if the claim is about programs
    hypothesis_profile: str | None = None  # if one was named. It sets the number of draws
    twin: int = 0  # how many earlier tasks of its run would otherwise have its name
    progress: Callable[[str], None] = attrs.field(default=lambda doing: None, eq=False)

    ON_FAILURE: ClassVar[Verdict] = "refuted"
    IS_SHARED_OUT: ClassVar[bool] = True  # whether it takes a share of the budget and of the shards
    WANTS_NO_FLAWS: ClassVar[bool] = False  # whether to try again for a counterexample that is closed and well typed

    @property
    def claim(self) -> Claim:
        return self.question.claim

    @property
    def home(self) -> Home:
        return self.catalogue.home(self.claim.id)

    @property
    def name(self) -> str:
        shard = f"-{self.shard}of{self.shards}" if self.shards > 1 else ""
        twin = f"~{self.twin + 1}" if self.twin else ""  # no other part of a name has a ~
        return self.question.name + self._bound + shard + twin

    def _repr_pretty_(self, printer: PrettyPrinter, cycle: bool) -> None:
        """For Hypothesis, which would otherwise print the whole catalogue."""
        printer.text(self.name)

    @cached_property
    def files(self) -> dict[str, int]:
        """The position of each of the user's programs."""
        return {own.file: n for n, own in enumerate(self.programs)}

    @property
    def _bound(self) -> str:
        return ""

    @property
    def open_ended(self) -> bool:
        return self.IS_SHARED_OUT and not self.question.inapplicable

    @property
    def takes_programs(self) -> bool:
        return self.open_ended and self.claim.family.subjects is self.catalogue.programs.subjects

    # Its budget

    @property
    def is_a_repeat(self) -> bool:
        """The rules are the same over every language, and the built-in languages share their code.

        So the full effort goes to the rules over one language, and to whatever is the user's own.
        """
        question = self.question
        if self.claim.family.subjects.local:
            return question.lang.name in BUILT_IN
        return question.lang.name != AUDITED and not question.variant

    @property
    def has_full_effort(self) -> bool:
        return self.IS_SHARED_OUT and not self.is_a_repeat

    @property
    def draws(self) -> int:
        if self.hypothesis_profile:
            return int(self.hypothesis_settings.max_examples)
        return self.profile.draws if self.has_full_effort else self.profile.fewer_draws

    @property
    def hypothesis_settings(self) -> hypothesis.settings:
        return hypothesis.settings.get_profile(self.hypothesis_profile or "default")

    @property
    def _has_new_forms(self) -> bool:
        return bool(self.question.variant and self.question.variant.new_forms)

    @property
    def _thorough(self) -> int:
        small_trees = self.profile.batches // 2 if self._has_new_forms else 0  # they take about that long
        return self.profile.thorough - small_trees

    @property
    def _in_question(self) -> int:
        """Most subjects hold a new form, if there is one. Then no batch is sparse, and a costly family gets fewer."""
        return ceil(self._thorough * min(1, self.claim.family.effort)) if self._has_new_forms else self._thorough

    @property
    def _usual(self) -> float:
        return self.profile.batches * (1 / REPEAT if self.is_a_repeat else self.claim.family.effort)

    @property
    def budget(self) -> Budget:
        profile = self.profile
        distinct = 2 if self.claim.is_law else profile.distinct  # a small language may have only two values
        return Budget(ceil(self._usual), self._in_question, PATIENCE * profile.batches, profile.useful, distinct)

    def has_enough(self, tally: Tally) -> bool:
        return tally.useful >= self.budget.useful and tally.distinct >= self.budget.distinct

    def wants_more(self, tally: Tally) -> bool:
        """Past the usual number of batches."""
        return not self.has_enough(tally)

    # Its cases

    @property
    def recipe(self) -> Recipe:
        """The claim is no part of the seed, so that all claims can share their cases."""
        question = self.question
        seed = f"{self.seed} {question.lang.name} {self.shard}"
        small_trees = 0 if self.is_a_repeat else self.profile.small_trees
        programs = tuple([own.C for own in self.programs])
        subjects = self.claim.family.subjects
        return Recipe(subjects, question.lang, question.rules, seed, programs, small_trees, self.profile.batches - 1)

    def given(self, tally: Tally) -> Iterator[Sample]:
        """The saved cases and the user's own programs. No limit of time cuts these short."""
        question = self.question
        recipe = self.recipe
        yield from (Sample(Compared(question.lang, question.rules), case, origin="saved") for case in self.saved)
        for own in self._each_program("checking"):
            tally.programs_read += 1
            K = Compared(question.lang, question.rules)
            if self.claim.about_programs:
                yield Sample(K, self.catalogue.whole(own.C, K.locations(own.C), Everywhere(OWN_STATES)), file=own.file)
                if own.file in tally.cut_short:
                    one_run = Everywhere(OWN_STEPS, one_run=True)
                    yield Sample(K, self.catalogue.whole(own.C, K.locations(own.C), one_run), file=own.file)
            else:
                yield from pool.samples_of(recipe, self.claim.family, [Draft(K, {"C": own.C})])

    def _each_program(self, doing: str) -> Iterator[OwnProgram]:
        for number, own in enumerate(self.programs, 1):
            self.progress(f"{self.name}: {doing} {own.file}, program {number:,} of {len(self.programs):,}")
            yield own

    def made(self, tally: Tally) -> Iterator[Sample]:
        """Those of our own making."""
        recipe = self.recipe
        for own in self._each_program("trying the neighbours of"):
            generation = Generation(Calculus(recipe.lang, recipe.variant), Seeded(recipe.seed))
            neighbours = recipe.subjects.neighbours(generation, Draft(generation.K, {"C": own.C}))
            yield from pool.samples_of(recipe, self.claim.family, neighbours)
            tally.neighbourhoods_read += 1
        budget = self.budget
        for n in count():
            if self.seconds is not None or n < budget.usual or (n < budget.most and self.wants_more(tally)):
                yield from pool.samples(recipe, self.claim.family, n)
            elif n < budget.in_question and tally.used & CONSULTED:
                yield from pool.samples(recipe, self.claim.family, n, sparse=True)
            else:
                return

    def tally(self) -> Tally:
        return Tally(self.question)

    def check(self, tally: Tally, sample: Sample) -> Outcome:
        return tally.check(sample)

    # The failures that it accepts

    def verdict_on(self, failure: Outcome) -> Verdict:
        """A crash of a rule or of a conjecture says nothing of the claim."""
        if failure.kind == "refuted":
            return self.ON_FAILURE
        is_the_languages = failure.reason.startswith(LANGUAGE_CRASHED)
        return "refuted" if is_the_languages and not self.question.erratum else "inconclusive"

    def accepts(self, failed: Case) -> bool:
        return True

    def remark(self, counterexample: Case) -> str:
        return ""

    @property
    def suspects(self) -> Sequence[Claim]:
        """The laws that may be to blame for a failure."""
        return () if self.claim.is_law else self.catalogue.laws

    # Its verdict, if no case fails

    def conclusion(self, tally: Tally) -> Result:
        if tally.unended:
            return self.result(tally, "inconclusive", f"no run of {tally.unended[0]} could be followed to its end")
        if reason := tally.untested:
            return self.result(tally, "inconclusive", reason)
        if self.has_enough(tally):
            return self.result(tally, "held")
        discarded = "".join(f"; {n:,} discarded as: {why}" for why, n in tally.discards.most_common(2))
        return self.result(
            tally,
            "inconclusive",
            f"only {tally.useful:,} of {tally.cases:,} cases were useful and {tally.distinct:,} distinct, "
            f"where {self.budget.useful} and {self.budget.distinct} are needed{discarded}; "
            f"{tally.out_of_fuel:,} ran out of fuel",
            too_few=True,
        )

    def out_of_time(self, tally: Tally, last: Case) -> Result:
        for own in self.programs[tally.neighbourhoods_read :]:
            tally.cut_short.setdefault(own.file, "the budget ran out before all its neighbours were tried")
        return self.conclusion(tally)

    def unfinished(self) -> Result:
        return Result(
            claim=self.claim.id,
            language=self.question.lang.name,
            family=self.claim.family.name,
            verdict="inconclusive",
            reason=UNFINISHED,
            finished=False,
            seed=self.seed,
            shard=self.shard,
            shards=self.shards,
        )

    def result(self, tally: Tally, verdict: Verdict, reason: str = "", **fields: object) -> Result:
        found = tally.fields() | {"verdict": verdict, "reason": reason, "finished": True}
        return self.unfinished().model_copy(update=found | fields)

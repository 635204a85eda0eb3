"""Some subjects of a pool, and the cases that each family builds on them."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from ..calculus import Variant
from ..calculus.chor import Chor
from ..calculus.language import NoTerm
from ..calculus.machinery.forms import malformed
from ..calculus.machinery.guard import Guarded
from ..claims.crashes import is_excused
from ..claims.families import Accepted, Family, Generation, Sample, Subjects
from ..claims.wording import with_its_terms
from ..languages.choices import Seeded
from ..runtime.errors import Fault, OutOfFuel
from .differences import Compared

LISTED = 100  # subjects in each batch of those that are listed, and not random
DESCRIBED = 10  # one subject in so many has the qualities of its case worked out
Purpose = Literal["any", "nearest misses", "races"]


class Recipe(NamedTuple):
    """All that decides a pool's content."""

    subjects: Subjects[object]
    lang: Guarded
    variant: Variant | None
    seed: str
    programs: tuple[Chor, ...] = ()  # the user's own
    small_trees: int = 0  # at most
    nearest_misses_in: int = 0  # the round that has them


class Pooled(NamedTuple):
    subject: object
    differs: bool


class Batch:
    """Some subjects, and the calculus that made them. It goes on to check their cases, and so does much only once."""

    def __init__(self, recipe: Recipe, seed: str) -> None:
        self.K = Compared(recipe.lang, recipe.variant)
        self.seed = seed
        self.subjects: list[Pooled] = []
        self.made_with = 0  # answers that were found in making them. They come first in the memo, and serve any family
        self.remembered = 0  # answers in all, when it was last read
        self.purpose: Purpose = "any"
        self.accepted: Accepted = frozenset()
        self._samples: dict[tuple[Family, bool], list[Sample]] = {}

    def keep_answers(self, most: int) -> None:
        """The earliest ones. Its cases stay, since they take little room and long to build."""
        memo = self.K.memo
        for _ in range(len(memo) - max(most, 0)):
            memo.popitem()
        self.K.repaired.memo.clear()
        self.remembered = len(memo)
        self.made_with = min(self.made_with, len(memo))

    def forget_its_cases(self) -> None:
        self._samples.clear()
        self.keep_answers(self.made_with)

    def samples(self, family: Family, sparse: bool = False) -> list[Sample]:
        if self.purpose == "races" and not family.races:
            return []
        if (family, sparse) not in self._samples:
            self._samples[family, sparse] = list(self._built(family, sparse))
        return self._samples[family, sparse]

    def _built(self, family: Family, sparse: bool) -> Iterator[Sample]:
        generation = Generation(self.K, Seeded(f"{self.seed} {family.name}"))
        generation.is_pointed = self.purpose != "any"
        for subject, differs in self.subjects:
            if sparse and not differs and generation.choose.below(family.subjects.sparse):
                continue
            try:
                if (case := family.build(generation, subject)) and not malformed(case.parts()):
                    described = family.qualities and not generation.choose.below(DESCRIBED)
                    qualities = family.qualities(self.K, case) if family.qualities and described else None
                    yield Sample(self.K, case, qualities, self.accepted)
            except (NoTerm, OutOfFuel):
                pass
            except Fault as fault:
                if not is_excused(self.K.lang, fault):
                    raise with_its_terms(fault, self.K.lang, getattr(subject, "terms", {})) from None

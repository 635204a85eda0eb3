"""The subjects that did something new, which are edited further. It is the idea of FuzzChick.

A pool grows in batches, each from a seed of its own. It hears from no claim, so every claim over a language and a
variant can share it, and no result depends on which claims are selected or on which worker runs them.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from ..calculus import Calculus, Variant
from ..calculus.chor import Chor
from ..calculus.language import Choices, NoTerm
from ..calculus.machinery.forms import malformed
from ..calculus.machinery.guard import Guarded
from ..claims.families import Accepted, Family, Feature, Generation, Queue, Sample, Subjects
from ..claims.wording import with_its_terms
from ..languages.sampling import Seeded, asked_again
from ..rewriting.sites import Draft
from ..runtime.caching import Memo
from ..runtime.errors import Fault, LanguageFault, OutOfFuel
from .differences import ANSWERED, DIFFERED, Compared

FRESH = 10  # subjects in a batch, before the edited ones
OPENING = 100  # subjects in each of the batches that a pool begins with
FRESH_EDITED = 15  # percent of edits start from one of those, whatever it did
OWN_EDITED = 25  # percent of edits start from one of the user's own programs, if there are any
LIFETIME = 500  # batches, after which a long search begins a new pool
REMEMBERED = 60  # batches whose calculus keeps its answers for the next claim. Later ones would fill the memory
DESCRIBED = 10  # one subject in so many has the qualities of its case worked out

# A queue's share of the edits is its weight, times this. So most go to what came nearest to a variant's change:
# the subjects on which a changed rule gave another answer, and then those on which it gave any.
FAVOUR = {"differed": 15, "answered": 3, "untouched": 1}


class Recipe(NamedTuple):
    """All that decides a pool's content."""

    subjects: Subjects[object]
    lang: Guarded
    variant: Variant | None
    seed: str
    programs: tuple[Chor, ...] = ()  # the user's own
    small_trees: int = 0  # at most


class Pooled(NamedTuple):
    subject: object
    maybe_malformed: bool
    differs: bool


class _Smallest:
    """The smallest subject that has each feature."""

    def __init__(self) -> None:
        self.features: list[Feature] = []
        self.smallest: dict[Feature, tuple[int, object]] = {}

    def offer(self, subject: object, size: int, features: list[Feature]) -> None:
        for feature in features:
            if feature not in self.smallest:
                self.features.append(feature)
            elif self.smallest[feature][0] < size:  # one of the same size takes over, so that the pool keeps moving
                continue
            self.smallest[feature] = (size, subject)

    def pick(self, choose: Choices) -> object:
        few = [self.smallest[choose.pick(self.features)] for _ in range(3)]
        return min(few, key=lambda entry: entry[0])[1]


class Batch:
    """Some subjects, and the calculus that made them. It goes on to check their cases, and so does much only once."""

    def __init__(self, recipe: Recipe, seed: str) -> None:
        self.K = Compared(recipe.lang, recipe.variant)
        self.seed = seed
        self.subjects: list[Pooled] = []
        self.shared: Memo = {}  # the answers found in making them. Each family's memo begins as a copy
        self.accepted: Accepted = frozenset()
        self._samples: dict[tuple[Family, bool], list[Sample]] = {}  # of one family, whose clauses come in a row

    def samples(self, family: Family, sparse: bool = False) -> list[Sample]:
        if (family, sparse) not in self._samples:
            self.K.memo = self.shared.copy()
            self._samples = {(family, sparse): list(self._built(family, sparse))}
        return self._samples[family, sparse]

    def _built(self, family: Family, sparse: bool) -> Iterator[Sample]:
        generation = Generation(self.K, Seeded(f"{self.seed} {family.name}"))
        for subject, generation.maybe_malformed, differs in self.subjects:
            if sparse and not differs and generation.choose.below(family.subjects.sparse):
                continue
            try:
                if (case := family.build(generation, subject)) and not malformed(case.parts()):
                    described = family.qualities and not generation.choose.below(DESCRIBED)
                    qualities = family.qualities(self.K, case) if family.qualities and described else None
                    yield Sample(self.K, case, generation.maybe_malformed, qualities, self.accepted)
            except (NoTerm, OutOfFuel):
                pass
            except Fault as fault:
                if not (generation.maybe_malformed and isinstance(fault, LanguageFault)):
                    raise with_its_terms(fault, self.K.lang, getattr(subject, "terms", {})) from None


class Pool:
    def __init__(self, recipe: Recipe, lifetime: int) -> None:
        self.recipe = recipe
        self.batches: list[Batch] = []
        self._seed = f"{recipe.seed} {lifetime}"
        self._queues = defaultdict[tuple[Queue, str], _Smallest](_Smallest)  # by kind, and by nearness
        generation = Generation(Calculus(recipe.lang, recipe.variant), Seeded(self._seed))
        self._own = [Draft(generation.K, {"C": C}) for C in recipe.programs]
        first = [*self._own, *recipe.subjects.first(generation, recipe.programs, recipe.small_trees)]
        self.opening = [first[i : i + OPENING] for i in range(0, len(first), OPENING)]

    def grow(self) -> None:
        """By one batch. The first few hold what the search begins with."""
        batch = Batch(self.recipe, f"{self._seed} {len(self.batches)}")
        generation = Generation(batch.K, Seeded(batch.seed))
        if len(self.batches) < len(self.opening):
            for subject in self.opening[len(self.batches)]:
                self._admit(batch, generation, subject, False)
        else:
            self._fill(batch, generation)
        batch.shared = batch.K.memo
        self.batches.append(batch)

    def _fill(self, batch: Batch, generation: Generation) -> None:
        subjects = self.recipe.subjects
        choose = generation.choose
        fresh = [asked_again(subjects.fresh, generation) for _ in range(FRESH)]
        for subject in [*fresh, choose.pick(self._own)] if self._own else fresh:  # for another run of the user's
            self._admit(batch, generation, subject, False)
        queues = [held for (queue, near), held in self._queues.items() for _ in range(queue.weight * FAVOUR[near])]

        def picked() -> object:
            if self._own and choose.chance(OWN_EDITED):
                return choose.pick(self._own)
            return choose.pick(fresh) if choose.chance(FRESH_EDITED) or not queues else choose.pick(queues).pick(choose)

        for _ in range(FRESH * subjects.edits):
            with suppress(Fault, NoTerm, OutOfFuel):
                for new in subjects.edited(generation, picked()):
                    self._admit(batch, generation, new, True)

    def _admit(self, batch: Batch, generation: Generation, subject: object, edited: bool) -> None:
        K = batch.K
        K.used = 0
        maybe_malformed = True
        with suppress(Fault, OutOfFuel):  # the claims that make the same call will report it
            features, size, queue, maybe_malformed, accepted = self.recipe.subjects.observed(generation, subject)
            batch.accepted |= accepted
            if features:
                nearness = "differed" if K.used & DIFFERED else "answered" if K.used & ANSWERED else "untouched"
                self._queues[queue, nearness].offer(subject, size, features)
        batch.subjects.append(Pooled(subject, edited and maybe_malformed, bool(K.used & DIFFERED)))


_pool = lru_cache(maxsize=1)(Pool)  # searches that share one come in a row


def samples(recipe: Recipe, family: Family, n: int, sparse: bool = False) -> Iterator[Sample]:
    """A family's cases from batch n. Batch 0 comes after the opening."""
    lifetime, position = divmod(n, LIFETIME)
    pool = _pool(recipe, lifetime)
    last = len(pool.opening) + position
    for i in range(last if position else 0, last + 1):
        is_new = len(pool.batches) <= i
        try:
            while len(pool.batches) <= i:
                pool.grow()
        except BaseException:
            _pool.cache_clear()  # its queues hold a part of a batch, which a later search must not build on
            raise
        batch = pool.batches[i]
        yield from batch.samples(family, sparse)
        batch.K.repaired.memo.clear()
        # Of a sparse batch, only the answers about the few subjects that are read are worth their memory.
        if n >= (3 * REMEMBERED if sparse and not is_new else REMEMBERED):
            batch.K.memo.clear()
            batch.shared.clear()

"""The subjects that did something new, which are edited further. It is the idea of FuzzChick.

A pool grows in rounds. Each has a random batch, from a seed of its own. Before it, the first round has what the search
begins with and the nearest misses of a variant's rules. One later round has those of every rule.

A pool hears from no claim, so every claim over a language and a variant can share it, and no result depends on which
claims are selected or on which worker runs them.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from itertools import chain, count, islice
from typing import NamedTuple

from ..calculus import RULES, Calculus, Variant
from ..calculus.chor import Chor
from ..calculus.language import Choices, NoTerm
from ..calculus.machinery.forms import malformed
from ..calculus.machinery.guard import Guarded
from ..claims.crashes import is_excused
from ..claims.families import Accepted, Family, Feature, Generation, Queue, Sample, Subjects
from ..claims.wording import with_its_terms
from ..languages.choices import Seeded, asked_again
from ..rewriting.sites import Draft
from ..runtime.caching import Memo
from ..runtime.errors import Fault, OutOfFuel
from .differences import ANSWERED, DIFFERED, Compared

FRESH = 10  # subjects in a batch, before the edited ones
LISTED = 100  # subjects in each batch of those that are listed, and not random
FRESH_EDITED = 15  # percent of edits start from one of those, whatever it did
OWN_EDITED = 25  # percent of edits start from one of the user's own programs, if there are any
LIFETIME = 500  # batches, after which a long search begins a new pool
MOST_REMEMBERED = 700_000  # answers that a pool's batches keep for the next claim. More would fill the memory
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
    nearest_misses_in: int = 0  # the round that has them


class Pooled(NamedTuple):
    subject: object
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
        self.remembered = 0  # answers in all, when it was last read
        self.is_pointed = False  # whether it holds nearest misses
        self.accepted: Accepted = frozenset()
        self._samples: dict[tuple[Family, bool], list[Sample]] = {}  # of one family, whose clauses come in a row

    def forget(self) -> None:
        self.K.memo.clear()
        self.shared.clear()
        self._samples.clear()
        self.remembered = 0

    def samples(self, family: Family, sparse: bool = False) -> list[Sample]:
        if (family, sparse) not in self._samples:
            self.K.memo = self.shared.copy()
            self._samples = {(family, sparse): list(self._built(family, sparse))}
        return self._samples[family, sparse]

    def _built(self, family: Family, sparse: bool) -> Iterator[Sample]:
        generation = Generation(self.K, Seeded(f"{self.seed} {family.name}"))
        generation.is_pointed = self.is_pointed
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


class Pool:
    def __init__(self, recipe: Recipe, lifetime: int) -> None:
        self._rounds: list[list[Batch]] = [[]]  # the last is not yet whole
        self._growth = _Growth(recipe, lifetime, self._rounds).turns()
        self._remembered = 0

    def round(self, n: int) -> Iterator[Batch]:
        """No batch is made before it is asked for."""
        for i in count():
            while len(self._rounds) <= n + 1 and (len(self._rounds) <= n or len(self._rounds[n]) <= i):
                next(self._growth)
            if i == len(self._rounds[n]):
                return
            yield self._rounds[n][i]

    def was_read(self, batch: Batch) -> None:
        """The batches that were read first keep their answers, since every claim reads those."""
        batch.K.repaired.memo.clear()
        self._remembered -= batch.remembered
        batch.remembered = len(batch.K.memo)
        if self._remembered + batch.remembered > MOST_REMEMBERED:
            batch.forget()
        self._remembered += batch.remembered


class _Growth:
    """What fills a pool's rounds. It does not refer to the pool, which is thus freed as soon as it is dropped."""

    def __init__(self, recipe: Recipe, lifetime: int, rounds: list[list[Batch]]) -> None:
        self.recipe = recipe
        self._seed = f"{recipe.seed} {lifetime}"
        self._queues = defaultdict[tuple[Queue, str], _Smallest](_Smallest)  # by kind, and by nearness
        K = Calculus(recipe.lang, recipe.variant)
        self._own = [Draft(K, {"C": C}) for C in recipe.programs]
        self._rounds = rounds

    def turns(self) -> Iterator[None]:
        """Each turn adds one batch."""
        for n in count():
            generation = Generation(Calculus(self.recipe.lang, self.recipe.variant), Seeded(f"{self._seed} {n} listed"))
            for position, listed in enumerate(map(iter, self._lists(generation, n))):
                while subjects := list(islice(listed, LISTED)):
                    with self._batch(f"{n} {len(self._rounds[n])}") as (batch, observing):
                        batch.is_pointed = bool(n or position)
                        for subject in subjects:
                            self._admit(batch, observing, subject)
                    generation.K.memo.clear()  # the subjects hold on to that calculus
                    yield
            with self._batch(str(n)) as (batch, generation):
                self._fill(batch, generation)
            self._rounds.append([])
            yield

    @contextmanager
    def _batch(self, name: str) -> Iterator[tuple[Batch, Generation]]:
        batch = Batch(self.recipe, f"{self._seed} {name}")
        yield batch, Generation(batch.K, Seeded(batch.seed))
        batch.shared = batch.K.memo
        self._rounds[-1].append(batch)

    def _lists(self, generation: Generation, n: int) -> Iterator[Iterable[object]]:
        """What comes before the random batch of round n. Each list is in the pool before the next is made."""
        recipe = self.recipe
        if n == 0:
            yield chain(self._own, recipe.subjects.first(generation, recipe.small_trees))
        changed = set(recipe.variant.rules if recipe.variant else ())
        for rules in [changed, set(RULES) - changed] if n == recipe.nearest_misses_in else [changed] if n == 0 else []:
            # The misses of one rule may be the first subjects to fire another.
            while recipe.small_trees and (smallest := self._smallest_to_fire(rules)):
                rules -= smallest.keys()
                yield recipe.subjects.nearest_misses(generation, smallest, recipe.small_trees)

    def _smallest_to_fire(self, rules: Collection[str]) -> dict[str, object]:
        exemplary = [held.smallest for (queue, _), held in self._queues.items() if queue.is_exemplary]
        entries = [(*held[rule], rule) for rule in sorted(rules) for held in exemplary if rule in held]
        return {rule: subject for _, subject, rule in sorted(entries, key=lambda entry: -entry[0])}

    def _fill(self, batch: Batch, generation: Generation) -> None:
        subjects = self.recipe.subjects
        choose = generation.choose
        fresh = [asked_again(subjects.fresh, generation) for _ in range(FRESH)]
        for subject in [*fresh, choose.pick(self._own)] if self._own else fresh:  # for another run of the user's
            self._admit(batch, generation, subject)
        queues = [held for (queue, near), held in self._queues.items() for _ in range(queue.weight * FAVOUR[near])]

        def picked() -> object:
            if self._own and choose.chance(OWN_EDITED):
                return choose.pick(self._own)
            return choose.pick(fresh) if choose.chance(FRESH_EDITED) or not queues else choose.pick(queues).pick(choose)

        for _ in range(FRESH * subjects.edits):
            with suppress(Fault, NoTerm, OutOfFuel):
                for new in subjects.edited(generation, picked()):
                    self._admit(batch, generation, new)

    def _admit(self, batch: Batch, generation: Generation, subject: object) -> None:
        K = batch.K
        K.used = 0
        with suppress(Fault, OutOfFuel):  # the claims that make the same call will report it
            features, size, queue, accepted = self.recipe.subjects.observed(generation, subject)
            batch.accepted |= accepted
            if features:
                nearness = "differed" if K.used & DIFFERED else "answered" if K.used & ANSWERED else "untouched"
                self._queues[queue, nearness].offer(subject, size, features)
        batch.subjects.append(Pooled(subject, bool(K.used & DIFFERED)))


_pool = lru_cache(maxsize=1)(Pool)  # searches that share one come in a row


def forget_the_pool() -> None:
    _pool.cache_clear()


def samples(recipe: Recipe, family: Family, n: int, sparse: bool = False) -> Iterator[Sample]:
    """A family's cases from round n."""
    lifetime, position = divmod(n, LIFETIME)
    pool = _pool(recipe, lifetime)
    batches = pool.round(position)
    while True:
        try:
            batch = next(batches, None)
        except BaseException:
            forget_the_pool()  # its queues hold a part of a batch, which a later search must not build on
            raise
        if batch is None:
            return
        yield from batch.samples(family, sparse)
        pool.was_read(batch)


def samples_of(recipe: Recipe, family: Family, listed: Iterable[object]) -> Iterator[Sample]:
    """A family's cases from subjects that stay out of the pool, since there may be too many to keep."""
    subjects = iter(listed)
    for n in count():
        batch = Batch(recipe, f"{recipe.seed} apart {n}")
        batch.subjects = [Pooled(subject, False) for subject in islice(subjects, LISTED)]
        if not batch.subjects:
            return
        yield from batch.samples(family)

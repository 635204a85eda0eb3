"""The subjects that did something new, which are edited further. It is the idea of FuzzChick.

A pool grows in batches, each from a seed of its own. It hears from no claim, so every claim over a language and a
variant can share it, and no result depends on which claims are selected or on which worker runs them.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import count, islice
from typing import Generic, NamedTuple, TypeVar

from ..calculus import Variant
from ..calculus.guard import Guarded
from ..calculus.language import Choices, NoTerm
from ..claims.families import Family, Feature, Generation, Observation, Sample, Subjects
from ..languages.sampling import Seeded, asked_again
from ..runtime.errors import Fault, OutOfFuel
from .differences import Closeness, Compared

T = TypeVar("T")

# A group's weight is multiplied by this, so that most edits are of what came nearest to a variant's change.
PREFERENCE = {
    Closeness.UNTOUCHED: 1,
    Closeness.CONSULTED: 1,
    Closeness.ANSWERED: 3,
    Closeness.DIFFERED: 15,
    Closeness.LASTED: 30,
}
LIFETIME = 100  # batches, after which a long search begins a new pool
MOST_SUBJECTS = 40_000  # in all the pools that a process keeps
DESCRIBED = 8  # one sample in so many has its traits worked out


class Recipe(NamedTuple):
    """All that decides a pool's content, but for the seeds."""

    subjects: Subjects[object]
    lang: Guarded
    variant: Variant | None
    fresh: int  # subjects in each batch
    edits: int


class Pooled(NamedTuple):
    subject: object
    edited: bool
    maybe_malformed: bool
    differs: bool


class _Group:
    def __init__(self, weight: int) -> None:
        self.weight = weight
        self.features: list[Feature] = []
        self.smallest: dict[Feature, tuple[int, object]] = {}  # for each feature, a size and a subject

    def offer(self, subject: object, size: int, features: Sequence[Feature]) -> None:
        for feature in features:
            if feature not in self.smallest:
                self.features.append(feature)
            elif self.smallest[feature][0] < size:  # one of the same size takes over, so that the pool keeps moving
                continue
            self.smallest[feature] = (size, subject)

    def pick(self, choose: Choices) -> object:
        few = [self.smallest[choose.pick(self.features)] for _ in range(3)]
        return min(few, key=lambda entry: entry[0])[1]


class _OnDemand(Generic[T]):
    """Items that are made when first read, and then kept. So an early failure does not wait for a whole batch."""

    def __init__(self, source: Iterator[T]) -> None:
        self.made: list[T] = []
        self._source = source

    def __iter__(self) -> Iterator[T]:
        for n in count():
            if n == len(self.made):
                try:
                    self.made += islice(self._source, 1)
                except BaseException:
                    _pools.clear()  # or a later search would take what was cut short for the whole
                    raise
            if n == len(self.made):
                return
            yield self.made[n]


class Pool:
    def __init__(self, recipe: Recipe) -> None:
        self.recipe = recipe
        self.seeds: list[str] = []
        self.batches: list[_OnDemand[Pooled]] = []
        self._K = Compared(recipe.lang, recipe.variant)
        self._groups: dict[object, _Group] = {}
        self._latest = _Group(recipe.subjects.fresh_weight)  # this batch's fresh subjects, whatever they did
        self._by_weight = [self._latest] * self._latest.weight  # each group, as many times as its weight
        self._samples: dict[tuple[int, int], _OnDemand[Sample]] = {}  # of one family, whose clauses come in a row
        self._family: Family | None = None

    def grow(self, seed: str) -> None:
        if self.batches:
            list(self.batches[-1])  # the next builds on all of it
        self.seeds.append(seed)
        self.batches.append(_OnDemand(self._batch(seed)))

    def _batch(self, seed: str) -> Iterator[Pooled]:
        subjects, lang, variant, fresh, edits = self.recipe
        generation = Generation(lang, Seeded(seed), variant)
        choose = generation.choose
        self._latest.features = list(range(fresh))
        for n in range(fresh):
            subject = asked_again(subjects.fresh, generation)
            self._latest.smallest[n] = (0, subject)
            yield self._admitted(subject, choose, False)
        for _ in range(edits if self._groups else 0):
            subject, donor = (choose.pick(self._by_weight).pick(choose) for _ in range(2))
            with suppress(Fault, NoTerm, OutOfFuel):
                for new in subjects.edited(generation, subject, donor):
                    yield self._admitted(new, choose, True)

    @property
    def size(self) -> int:
        return sum(len(batch.made) for batch in self.batches)

    def _admitted(self, subject: object, choose: Choices, edited: bool) -> Pooled:
        K = self._K
        K.afresh()
        subjects = self.recipe.subjects
        try:
            seen = subjects.observed(K, choose, subject)
            features = [*seen.features, *sorted(K.differences)]
            lasted = K.differed and subjects.ends_elsewhere and subjects.ends_elsewhere(K, choose, subject)
        except (Fault, OutOfFuel):  # the claims that make the same call will report it
            return Pooled(subject, edited, edited, K.differed)
        if features:
            self._group(seen, Closeness.LASTED if lasted else K.closeness).offer(subject, seen.size, features)
        return Pooled(subject, edited, edited and seen.maybe_malformed, K.differed)

    def _group(self, seen: Observation, closeness: Closeness) -> _Group:
        key = seen.group, closeness
        if key not in self._groups:
            group = self._groups[key] = _Group(seen.weight * PREFERENCE[closeness])
            self._by_weight += [group] * group.weight
        return self._groups[key]

    def samples(self, family: Family, n: int, share: int) -> Iterable[Sample]:
        """A family's cases from batch n: all on which the variant differs, and `share` percent of the rest."""
        if family is not self._family:
            self._family = family
            self._samples = {}
        if (n, share) not in self._samples:
            self._samples[n, share] = _OnDemand(self._build(family, n, share))
        return self._samples[n, share]

    def _build(self, family: Family, n: int, share: int) -> Iterator[Sample]:
        lang = self.recipe.lang
        variant = self.recipe.variant
        generation = Generation(lang, Seeded(f"{self.seeds[n]} {family.name}"), variant)
        built = 0
        for subject, edited, maybe_malformed, differs in self.batches[n]:
            if not (differs or generation.choose.chance(share * family.share // 100 if edited else share)):
                continue
            generation.maybe_malformed = maybe_malformed
            try:
                case = family.build(generation, subject)
            except (NoTerm, OutOfFuel):
                continue
            except Fault:
                if not generation.maybe_malformed:
                    raise
                continue
            if case is not None:
                traits = None
                if family.traits and built % DESCRIBED == n % DESCRIBED:
                    with suppress(Fault, OutOfFuel):
                        traits = family.traits(lang, variant, case)
                built += 1
                yield Sample(case, generation.maybe_malformed, traits)


_pools: dict[tuple[Recipe, str], Pool] = {}  # by their first seed, the least recently used first


def pool_with(recipe: Recipe, seeds: Sequence[str]) -> tuple[Pool, int]:
    """The pool whose last batch so far comes from the last of these seeds, and that batch's number in it."""
    n = (len(seeds) - 1) % LIFETIME
    own = list(seeds[-n - 1 :])
    key = recipe, own[0]
    pool = _pools.pop(key, None)
    if pool is None or pool.seeds[: n + 1] != own[: len(pool.seeds)]:
        pool = Pool(recipe)
    for seed in own[len(pool.seeds) :]:
        pool.grow(seed)
    while _pools and sum(kept.size for kept in (pool, *_pools.values())) > MOST_SUBJECTS:
        del _pools[next(iter(_pools))]
    _pools[key] = pool
    return pool, n

"""The batches that claims share, and the answers that are remembered from one claim to the next.

A pool hears from no claim, so every claim over a language and a variant can share it, and no result depends on which
claims are selected or on which worker runs them.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain, count, islice

from ..claims.families import Family, Sample
from .batches import LISTED, Batch, Pooled, Recipe
from .growth import Growth

LIFETIME = 500  # batches, after which a long search begins a new pool
MOST_REMEMBERED = 2_500_000  # answers that a pool's batches keep for the next claim. More would fill the memory


class Pool:
    def __init__(self, recipe: Recipe, lifetime: int) -> None:
        self._rounds: list[list[Batch]] = [[]]  # the last is not yet whole
        self._growth = Growth(recipe, lifetime, self._rounds).turns()
        self._family: Family | None = None  # that is being read
        self._remembered = 0

    def round(self, n: int) -> Iterator[Batch]:
        """No batch is made before it is asked for."""
        for i in count():
            while len(self._rounds) <= n + 1 and (len(self._rounds) <= n or len(self._rounds[n]) <= i):
                next(self._growth)
            if i == len(self._rounds[n]):
                return
            yield self._rounds[n][i]

    def turn_to(self, family: Family) -> None:
        """A family's claims come in a row, so what was kept for another will not be asked for again."""
        if family is not self._family:
            self._family = family
            batches = list(chain.from_iterable(self._rounds))
            for batch in batches:
                batch.forget_its_cases()
            self._remembered = sum(batch.remembered for batch in batches)

    def was_read(self, batch: Batch) -> None:
        """The batches that were read first keep their answers, since every claim reads those."""
        others = self._remembered - batch.remembered
        batch.keep_answers(MOST_REMEMBERED - others)
        self._remembered = others + batch.remembered


_pool = lru_cache(maxsize=1)(Pool)  # searches that share one come in a row


def forget_the_pool() -> None:
    _pool.cache_clear()


def samples(recipe: Recipe, family: Family, n: int, sparse: bool = False) -> Iterator[Sample]:
    """A family's cases from round n."""
    lifetime, position = divmod(n, LIFETIME)
    pool = _pool(recipe, lifetime)
    batches = pool.round(position)
    while True:
        pool.turn_to(family)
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

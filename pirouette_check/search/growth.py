"""The subjects that did something new, which are edited further. It is the idea of FuzzChick.

A pool grows in rounds. Each has a random batch, from a seed of its own. Before it, the first round has what the search
begins with, the races, and the nearest misses of a variant's rules. One later round has those of every rule.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain, count, islice

from ..calculus import RULES, Calculus
from ..calculus.language import Choices, NoTerm
from ..claims.families import Feature, Generation, Queue
from ..languages.choices import Seeded, asked_again
from ..rewriting.sites import Draft
from ..runtime.errors import Fault, OutOfFuel
from .batches import LISTED, Batch, Pooled, Purpose, Recipe
from .differences import ANSWERED, DIFFERED

FRESH = 10  # subjects in a batch, before the edited ones
FRESH_EDITED = 15  # percent of edits start from one of those, whatever it did
OWN_EDITED = 25  # percent of edits start from one of the user's own programs, if there are any

# A queue's share of the edits is its weight, times this. So most go to what came nearest to a variant's change:
# the subjects on which a changed rule gave another answer, and then those on which it gave any.
FAVOUR = {"differed": 15, "answered": 3, "untouched": 1}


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


class Growth:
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
            for purpose, given in self._lists(generation, n):
                listed = iter(given)
                while subjects := list(islice(listed, LISTED)):
                    with self._batch(f"{n} {len(self._rounds[n])}") as (batch, observing):
                        batch.purpose = purpose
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
        batch.made_with = len(batch.K.memo)
        self._rounds[-1].append(batch)

    def _lists(self, generation: Generation, n: int) -> Iterator[tuple[Purpose, Iterable[object]]]:
        """What comes before the random batch of round n. Each list is in the pool before the next is made."""
        recipe = self.recipe
        if n == 0:
            yield "any", chain(self._own, recipe.subjects.first(generation, recipe.small_trees))
            yield "races", recipe.subjects.races(generation, recipe.small_trees)
        changed = set(recipe.variant.rules if recipe.variant else ())
        for rules in [changed, set(RULES) - changed] if n == recipe.nearest_misses_in else [changed] if n == 0 else []:
            # The misses of one rule may be the first subjects to fire another.
            while recipe.small_trees and (smallest := self._smallest_to_fire(rules)):
                rules -= smallest.keys()
                yield "nearest misses", recipe.subjects.nearest_misses(generation, smallest, recipe.small_trees)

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
        if batch.purpose == "races":  # few claims read them, and none is the smallest to do anything
            batch.subjects.append(Pooled(subject, False))
            return
        K.used = 0
        with suppress(Fault, OutOfFuel):  # the claims that make the same call will report it
            features, size, queue, accepted = self.recipe.subjects.observed(generation, subject)
            batch.accepted |= accepted
            if features:
                nearness = "differed" if K.used & DIFFERED else "answered" if K.used & ANSWERED else "untouched"
                self._queues[queue, nearness].offer(subject, size, features)
        batch.subjects.append(Pooled(subject, bool(K.used & DIFFERED)))

"""Where a search gets its cases."""

from collections.abc import Iterator

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity

import pirouette_strategies
from pirouette_check.local.guard import Seeded
from pirouette_check.theorems.claim import Case, program_case
from pirouette_check.theorems.runs import Everywhere
from pirouette_strategies.exhaustive import LOCATIONS, Enumerator
from pirouette_strategies.families import FAMILIES

from .pairing import family_of
from .tasks import Task

MOST_KNOWN = 30_000  # states that an exhaustive search remembers; forgetting costs only time


def _drawn(task: Task, seed: str) -> list[Case]:
    found: list[Case] = []

    # Every setting is given, or the user's own profile, or the one that CI=true loads, would fill gaps.
    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=task.profile.drawn,
        phases=[Phase.generate],
        database=None,
        deadline=None,
        derandomize=False,
        backend="hypothesis",
        verbosity=Verbosity.quiet,
        print_blob=False,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
    )
    @hypothesis.given(pirouette_strategies.cases(task.question.lang, family_of(task.question.claim)))
    def collect(case: Case) -> None:
        found.append(case)

    collect()
    return found


def random_cases(task: Task) -> Iterator[Case]:
    """Hypothesis draws the first few, which it makes small. A seeded stream gives the rest, far faster."""
    seed = f"{task.seed} {task.question.name} {task.shard}"
    yield from _drawn(task, seed)
    family, choose = FAMILIES[family_of(task.question.claim)], Seeded(seed)
    while True:
        yield family(task.question.lang, choose)


def enumerated_cases(task: Task) -> Iterator[Case]:
    """This shard's share of the programs, smallest first."""
    known: set[object] = set()
    enumerator, run, locs = Enumerator(task.question.lang), Everywhere(200, 100, known), frozenset(LOCATIONS)
    for size in range(1, (task.nodes or 0) + 1):
        for i, C in enumerate(enumerator.programs(size)):
            # Neighbours share subterms and states, so a shard takes them in blocks.
            if i // 4 ** (size - 1) % task.shards != task.shard - 1:
                continue
            if len(known) > MOST_KNOWN:
                known.clear()
            yield program_case(C, locs, run)

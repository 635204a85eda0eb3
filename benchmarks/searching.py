"""What the benchmarks share: a search as a default run makes it, several at once, and tables."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from pirouette_check.calculus import Variant
from pirouette_check.calculus.guard import guard
from pirouette_check.claims.claim import Claim
from pirouette_check.claims.counterexample import Question
from pirouette_check.languages import BUILT_IN
from pirouette_check.reports.results import Result
from pirouette_check.search.engine import Search
from pirouette_check.search.tasks import PROFILES, Task
from pirouette_properties.catalogue import CATALOGUE
from pirouette_strategies.counters import counters

SEEDS = [0, 1, 2, 3, 4]  # --seeds shortens it


class Unshrunk(Search):
    def _refuted(self, first, shrink=True):
        self._ended = self._result("refuted")


def search(
    claim: Claim | str,
    variant: Variant | None = None,
    seed: int = 0,
    *,
    language=BUILT_IN["miniml"],
    profile: str = "default",
    shrink: bool = False,
    seconds: float | None = None,
) -> Result:
    claim = CATALOGUE.claims[claim] if isinstance(claim, str) else CATALOGUE.adopt(claim)
    question = Question(claim, guard(language), None, variant)
    task = Task(CATALOGUE, question, PROFILES[profile], seed, seconds=seconds)
    return Search(task).run() if shrink else Unshrunk(task).run()


def _gathered(jobs: list, results: Iterable) -> dict:
    found = {}
    for job, result in zip(jobs, results, strict=True):
        print(job, result, flush=True)
        found[job] = result
    return found


def in_parallel(measure: Callable, jobs: Iterable) -> dict:
    """Each job's result, which is also printed as it comes."""
    jobs = list(jobs)
    with ProcessPoolExecutor() as pool:
        return _gathered(jobs, pool.map(measure, jobs))


def in_new_processes(measure: Callable, jobs: Iterable) -> dict:
    """The same, for jobs that alter the built-in rules or the search. Each has a process to itself."""
    jobs = list(jobs)
    counters(guard(BUILT_IN["miniml"]))  # once, for them all
    with get_context("fork").Pool(maxtasksperchild=1) as pool:
        return _gathered(jobs, pool.imap(measure, jobs))


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """In Markdown."""
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, cells)) + " |" for cells in lines)

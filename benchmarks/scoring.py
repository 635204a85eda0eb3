"""Search for every planted fault once under each seed, unshrunk, as a default run would."""

from collections.abc import Sequence
from multiprocessing import get_context
from time import process_time

from benchmarks import rows
from pirouette_check.calculus.machinery.guard import guard
from pirouette_check.languages import AUDITED, BUILT_IN
from pirouette_check.languages.specimens import specimens
from planted.catalogue import FAULTS
from planted.searching import search


def _searched(job: tuple[int, int]) -> dict[str, object]:
    number, seed = job
    fault = FAULTS[number]
    start = process_time()
    result = fault.search(seed)
    return {
        "set": fault.set,
        "fault": fault.name,
        "claim": fault.claim,
        "seed": seed,
        "outcome": result.verdict,
        "cases": result.cases,
        "processor seconds": round(process_time() - start, 2),
    }


def score(seeds: Sequence[int], only: str = "") -> None:
    """The new rows replace those of the same searches, and those of any other commit but the baseline."""
    commit = rows.commit()
    jobs = [(n, seed) for seed in seeds for n, fault in enumerate(FAULTS) if only in f"{fault.set}: {fault.name}"]
    # Every process then shares what was learnt about the language.
    assert specimens(guard(BUILT_IN[AUDITED])).types
    assert search("L.subst-var", profile="quick").drawn  # and Hypothesis's scan of the imported modules
    new = []
    with get_context("fork").Pool(maxtasksperchild=1) as pool:
        for row in pool.imap(_searched, jobs):
            new.append(row | {"commit": commit})
            print(*row.values(), sep=" ¦ ", flush=True)

    def key(row: dict) -> tuple:
        return row["commit"], str(row["seed"]), row["set"], row["fault"]

    kept = [row for row in rows.read("faults") if row["commit"] in (rows.BASELINE, commit)]
    rows.write("faults", list({key(row): row for row in [*kept, *new]}.values()))

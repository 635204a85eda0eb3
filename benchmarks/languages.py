"""Which law a default run names for each broken language."""

from concurrent.futures import ProcessPoolExecutor

from pirouette_check.reports.results import Result
from pirouette_check.theorems import CLAIMS
from pirouette_properties import search

from .broken import FAULTS, Lists
from .mutation import SEEDS


def first_broken(fault: str, seed: int) -> Result | None:
    """The law that a report leads with: the first that is refuted."""
    language = Lists(fault)
    results = (search(id, language, seed=seed) for id in CLAIMS if id.startswith("L."))
    return next((result for result in results if result.verdict == "refuted"), None)


def languages() -> tuple[str, bool]:
    rows, right = ["| fault | law named | largest counterexample |\n|---|---|--:|"], True
    with ProcessPoolExecutor() as pool:
        for fault, laws in FAULTS.items():
            found = list(pool.map(first_broken, [fault] * len(SEEDS), SEEDS))
            named = {result.claim if result else "none" for result in found}
            size = max(r.counterexample.size if r and r.counterexample else 0 for r in found)
            right = right and named <= set(laws.split() or ["none"]) and size <= 12
            rows.append(f"| {fault} | {', '.join(sorted(named))} | {size or ''} |")
            print(rows[-1], flush=True)
    return "\n".join(rows), right

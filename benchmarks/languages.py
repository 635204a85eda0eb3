"""Which law is blamed for each fault in two local languages, at the quick and at the default profile."""

from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import cache

from pirouette_check.reports.results import Result
from pirouette_properties import search
from pirouette_properties.catalogue import CATALOGUE

from . import broken, rich
from .mutation import SEEDS

LAWS = [law.id for law in CATALOGUE.laws]
LIKELY = sorted(LAWS, key=lambda id: id not in ("L.preservation", "L.progress"))


def first_broken(language, seed: int, profile: str = "default", laws=LAWS) -> Result | None:
    results = (search(id, language, seed=seed, profile=profile) for id in laws)
    return next((result for result in results if result.verdict == "refuted"), None)


def _fate(job: tuple[type, str]) -> dict[str, list[Result | None]]:
    """For each profile, a refuted law under each seed. Any will do, so the likeliest are tried first."""
    language = cache(job[0])(job[1])
    return {
        profile: [first_broken(language, seed, profile, LIKELY) for seed in SEEDS] for profile in ("quick", "default")
    }


def languages() -> tuple[str, bool]:
    groups = {
        "`rich`, plain faults": [(rich.Rich, fault) for fault in rich.PLAIN],
        "`rich`, a comparison that ignores part of a type": [(rich.Rich, fault) for fault in rich.SUBTLE],
        "`lists`": [(broken.Lists, fault) for fault, laws in broken.FAULTS.items() if laws],
    }
    rows = [
        "| faults | number | caught by `quick` | by the default | largest | laws blamed |\n|---|--:|--:|--:|--:|---|"
    ]
    caught, missed = [], []
    with ProcessPoolExecutor() as pool:
        for name, jobs in groups.items():
            fates = list(pool.map(_fate, jobs))
            found = [r for fate in fates for r in fate["default"] if r]
            caught.append([sum(all(fate[profile]) for fate in fates) for profile in ("quick", "default")])
            laws = ", ".join(law for law, _ in Counter(r.claim for r in found).most_common())
            largest = max(r.counterexample.size for r in found)
            rows.append(f"| {name} | {len(jobs)} | {caught[-1][0]} | {caught[-1][1]} | {largest} | {laws} |")
            for (_, fault), fate in zip(jobs, fates, strict=True):
                counts = {profile: sum(map(bool, results)) for profile, results in fate.items()}
                print(fault, counts, flush=True)
                if counts["default"] < len(SEEDS) or (counts["quick"] < len(SEEDS) and fault not in rich.SUBTLE):
                    missed.append(f"{fault} ({counts['quick']} and {counts['default']})")
    rows += [f"\nMissed under some seed, with the seeds of 5 that each profile caught: {'; '.join(missed)}."] * bool(
        missed
    )
    share = (caught[0][1] + caught[1][1]) / len(rich.PLAIN + rich.SUBTLE)
    return "\n".join(rows), caught[0][0] == len(rich.PLAIN) and share >= 0.95

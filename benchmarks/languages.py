"""Which law is blamed for each fault in several local languages, at the quick and at the default profile."""

from collections import Counter
from functools import cache
from typing import NamedTuple

from pirouette_check import load_language
from pirouette_check.reports.results import Result
from pirouette_properties.catalogue import CATALOGUE
from tests.inputs import records

from . import broken, labels, rich, system_f
from .scale import RELEASED
from .searching import SEEDS, in_parallel, search, table

LAWS = [law.id for law in CATALOGUE.laws]
LIKELY = sorted(LAWS, key=lambda id: id not in ("L.preservation", "L.progress"))


@cache
def _records(bug: str):
    """That file reads its bug from a global, so the language is good until this is called with another."""
    records.BUG = bug
    return records.Records()


GROUPS = {
    "`rich`, plain faults": (rich.Rich, rich.PLAIN),
    "`rich`, a comparison that ignores part of a type": (rich.Rich, rich.SUBTLE),
    "`lists`": (broken.Lists, [fault for fault, laws in broken.FAULTS.items() if laws]),
    "System F": (system_f.SystemF, system_f.FAULTS),
    "`labels`": (labels.Labels, labels.FAULTS),
    "`records`": (_records, ["duplicate_labels", "nonexhaustive"]),
}


class Fate(NamedTuple):
    """The law that is refuted under each seed that catches the fault."""

    quick: list[str]
    default: list[str]
    size: int  # of the first seed's counterexample


def first_broken(language, seed: int, profile: str = "default", laws=LAWS, shrink: bool = True) -> Result | None:
    for law in laws:
        result = search(law, None, seed, language=language, profile=profile, shrink=shrink)
        if result.verdict == "refuted":
            return result
        if result.verdict == "inconclusive" and law != "L.generator":
            print(f"{result.name} under seed {seed} is {result.sentence}", flush=True)
    return None


def _fate(job: tuple[str, str]) -> Fate:
    """Any law will do, so the likeliest are tried first."""
    group, fault = job
    language = GROUPS[group][0](fault)
    laws = list(LIKELY)
    found: dict[str, list[Result]] = {"default": [], "quick": []}
    for profile, results in found.items():
        for seed in SEEDS:
            if result := first_broken(language, seed, profile, laws, shrink=profile == "default" and not results):
                results.append(result)
                laws.sort(key=lambda law: law != result.claim)
        if results:  # `quick` need not try again the laws that the default had no cause to blame
            laws = list(dict.fromkeys([*(r.claim for r in results), *LIKELY[:2]]))
    size = found["default"][0].counterexample.size if found["default"] else 0
    return Fate([r.claim for r in found["quick"]], [r.claim for r in found["default"]], size)


def languages() -> tuple[str, bool]:
    fates = in_parallel(_fate, [(group, fault) for group, (_, faults) in GROUPS.items() for fault in faults])
    rows = []
    shares = {}
    for group in GROUPS:
        own = [fate for job, fate in fates.items() if job[0] == group]
        quick = sum(len(fate.quick) == len(SEEDS) for fate in own)
        default = sum(len(fate.default) == len(SEEDS) for fate in own)
        laws = Counter(law for fate in own for law in fate.default)
        blamed = ", ".join(law for law, _ in laws.most_common())
        rows.append([group, len(own), quick, default, max(fate.size for fate in own), blamed])
        shares[group] = quick / len(own), default / len(own)
    lines = [table(["faults", "number", "caught by `quick`", "by the default", "largest", "laws blamed"], rows)]
    missed = [
        f"{fault} ({len(fate.quick)} and {len(fate.default)})"
        for (_, fault), fate in fates.items()
        if len(fate.default) < len(SEEDS) or (len(fate.quick) < len(SEEDS) and fault not in rich.SUBTLE)
    ]
    if missed:
        lines += ["", f"Missed under some seed, with the seeds of 5 that each profile caught: {'; '.join(missed)}."]
    met = all(default >= 0.95 for _, default in shares.values())
    met = met and shares["`rich`, plain faults"][0] == 1 and min(shares["System F"][0], shares["`labels`"][0]) >= 0.8
    return "\n".join(lines), met


CORRECT = {
    "rich": lambda: rich.LANGUAGE,
    "lists": broken.Lists,
    "System F": lambda: system_f.LANGUAGE,
    "labels": lambda: labels.LANGUAGE,
    "records": lambda: _records(""),
    "the starter of 0.1": lambda: load_language(f"{RELEASED}/0.1/starter.py:LANGUAGE"),
    "the starter of 0.2": lambda: load_language(f"{RELEASED}/0.2/starter.py:LANGUAGE"),
}


def _not_held(name: str) -> list[str]:
    language = CORRECT[name]()
    results = [search(law, None, seed, language=language, profile="quick") for seed in range(10) for law in LAWS]
    return [f"{r.claim} under seed {r.seed} is {r.sentence}" for r in results if r.verdict != "held"]


def correct() -> tuple[str, bool]:
    failures = [f"- {name}: {text}" for name, texts in in_parallel(_not_held, CORRECT).items() for text in texts]
    runs = len(CORRECT) * len(LAWS) * 10
    return "\n".join([f"{runs - len(failures):,} of {runs:,} searches held.", *failures]), not failures

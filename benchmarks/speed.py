"""Useful cases per second, and the time to find a bug, beside the PLT Redex model. One process at a time."""

import json
import subprocess
from math import inf
from pathlib import Path
from statistics import median

from .mutants import REDEX_BUGS
from .searching import SEEDS, search, table

MODEL = Path(__file__).with_name("pirouette.rkt")
PROPERTIES = {"T1": "preservation", "T9": "completeness", "T12": "deadlock-freedom"}
CAP = 40  # seconds, for Redex to find a bug


def redex(claim: str, seconds: int, seed: int, *options: str) -> dict:
    command = ["racket", MODEL, "--property", PROPERTIES[claim], "--seconds", str(seconds), "--seed", str(seed)]
    return json.loads(subprocess.run([*command, *options], capture_output=True, text=True).stdout)


def throughput(seconds: int = 20) -> tuple[str, bool]:
    rows = []
    ratios = {}
    for seed, (claim, name) in enumerate(PROPERTIES.items(), 1):  # a seed each, or the later would reuse the pool
        theirs = redex(claim, seconds, seed)
        ours = search(claim, None, seed, seconds=seconds)
        their_rate = theirs["useful"] / theirs["seconds"]
        our_rate = ours.distinct / ours.seconds
        ratios[claim] = our_rate / their_rate
        rates = [f"{their_rate:,.0f}", theirs["median_size"], f"{our_rate:,.0f}", ours.median_size]
        rows.append([f"{name} ({claim})", *rates, f"{ratios[claim]:.1f}"])
    header = ["property", "Redex, useful/s", "its median size", "ours, distinct useful/s", "our median size", "ratio"]
    return table(header, rows), ratios["T12"] >= 12


def bugs() -> tuple[str, bool]:
    rows = []
    their_sum = our_sum = misses = 0
    for mutant, claim in REDEX_BUGS.items():
        runs = [redex(claim, CAP, seed + 1, "--bug", mutant.name, "--generator", "hinted") for seed in SEEDS]
        theirs = [run["seconds_to_failure"] if run["found"] else CAP for run in runs]
        results = [search(claim, mutant.variant(), seed) for seed in SEEDS]
        ours = [result.seconds if result.verdict == "refuted" else inf for result in results]
        their_sum += median(theirs)
        our_sum += median(ours)
        misses += ours.count(inf)
        rows.append(
            [mutant.name, claim, f"{median(theirs):.2f}", theirs.count(CAP), f"{median(ours):.2f}", ours.count(inf)]
        )
    rows.append(["sum of the medians", "", f"{their_sum:.2f}", "", f"{our_sum:.2f}", ""])
    header = ["bug", "claim", "Redex hinted, s", "its misses", "ours, s", "our misses"]
    return table(header, rows), not misses and 5 * our_sum <= their_sum

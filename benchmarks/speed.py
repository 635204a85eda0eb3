"""Useful cases per second, and the time to find a bug, beside the PLT Redex model. One process at a time."""

import json
import subprocess
from math import inf
from pathlib import Path
from statistics import median
from typing import Any

from .mutants import REDEX_BUGS
from .mutation import SEEDS, search

PROPERTIES = {"T1": "preservation", "T9": "completeness", "T12": "deadlock-freedom"}
CAP = 40  # seconds, for Redex to find a bug


def redex(model: Path, claim: str, seconds: int, seed: int, *options: str) -> Any:
    command = ["racket", model, "--property", PROPERTIES[claim], "--seconds", str(seconds), "--seed", str(seed)]
    return json.loads(subprocess.run([*command, *options], capture_output=True, text=True).stdout)


def throughput(model: Path, seconds: int = 20) -> tuple[str, bool]:
    rows = ["| property | Redex, useful/s | its median size | ours, distinct useful/s | our median size | ratio |"]
    rows, met = [*rows, "|---|--:|--:|--:|--:|--:|"], True
    for claim, name in PROPERTIES.items():
        theirs = redex(model, claim, seconds, 1)
        ours = search(claim, None, 1, seconds=seconds)
        rate, rival = ours.distinct / ours.seconds, theirs["useful"] / theirs["seconds"]
        met = met and ours.verdict == "held" and rate >= 5 * rival and (ours.median_size or 0) >= 10
        cells = f"{rival:,.0f} | {theirs['median_size']} | {rate:,.0f} | {ours.median_size} | {rate / rival:.1f}"
        rows.append(f"| {name} ({claim}) | {cells} |")
    return "\n".join(rows), met


def bugs(model: Path) -> tuple[str, bool]:
    rows = ["| bug | claim | Redex hinted, s | its misses | ours, s | our misses |\n|---|---|--:|--:|--:|--:|"]
    their_sum = our_sum = misses = 0
    for mutant, claim in REDEX_BUGS.items():
        runs = [redex(model, claim, CAP, seed + 1, "--bug", mutant.name, "--generator", "hinted") for seed in SEEDS]
        theirs = [run["seconds_to_failure"] if run["found"] else CAP for run in runs]
        results = [search(claim, mutant.variant(), seed) for seed in SEEDS]
        ours = [result.seconds if result.verdict == "refuted" else inf for result in results]
        their_sum, our_sum, misses = (
            their_sum + median(theirs),
            our_sum + median(ours),
            misses + ours.count(inf),
        )
        cells = f"{median(theirs):.3f} | {theirs.count(CAP)} | {median(ours):.3f} | {ours.count(inf)}"
        rows.append(f"| {mutant.name} | {claim} | {cells} |")
    rows.append(f"| sum of the medians | | {their_sum:.3f} | | {our_sum:.3f} | |")
    return "\n".join(rows), not misses and 5 * our_sum <= their_sum

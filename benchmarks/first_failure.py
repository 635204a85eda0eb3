"""The time to the first failure on the Redex model's six bugs, beside Redex. One process at a time."""

import json
import subprocess
from time import perf_counter

from benchmarks import rows
from benchmarks.speed import MODEL, PROPERTIES
from pirouette_check.calculus.machinery.guard import guard
from pirouette_check.languages import AUDITED, BUILT_IN
from pirouette_check.languages.specimens import specimens
from planted.mutants import REDEX_BUGS
from planted.searching import search

SEEDS = range(5)
MOST_SECONDS = 20


def measure() -> None:
    # Start-up is timed on neither side. Ours is the imports, Hypothesis's scan of them, and a sample of the language.
    assert search("T1", profile="quick").verdict == "held" and specimens(guard(BUILT_IN[AUDITED])).types
    found = []
    for bug, claim in REDEX_BUGS.items():
        for seed in SEEDS:
            options = {"property": PROPERTIES[claim], "bug": bug.name, "generator": "hinted", "seed": seed}
            words = [word for name, value in options.items() for word in (f"--{name}", str(value))]
            command = ["racket", MODEL, "--seconds", str(MOST_SECONDS), *words]
            theirs = json.loads(subprocess.check_output(command, text=True, stderr=subprocess.DEVNULL))
            variant = bug.variant()
            start = perf_counter()
            ours = search(claim, variant, seed)
            seconds = perf_counter() - start
            assert ours.verdict == "refuted"
            found.append(
                {
                    "bug": bug.name,
                    "seed": seed,
                    "Redex found it": theirs["found"],
                    "Redex's seconds": max(theirs["seconds"], 0.001),  # it reports whole milliseconds
                    "our seconds": round(seconds, 4),
                    "our cases": ours.cases,
                }
            )
            print(*found[-1].values(), sep=" ¦ ", flush=True)
    rows.write("first-failure", found)

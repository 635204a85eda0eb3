"""Useful cases per second, beside the PLT Redex model. One process at a time."""

import json
import subprocess
from pathlib import Path

from benchmarks import rows
from planted.searching import search

MODEL = Path(__file__).with_name("pirouette.rkt")
PROPERTIES = {"T1": "preservation", "T9": "completeness", "T12": "deadlock-freedom"}
SECONDS = 20


def measure() -> None:
    found = []
    for seed, (claim, name) in enumerate(PROPERTIES.items(), 1):  # a seed each, or the later would reuse the pool
        command = ["racket", MODEL, "--property", name, "--seconds", str(SECONDS), "--seed", str(seed)]
        theirs = json.loads(subprocess.check_output(command, text=True))
        ours = search(claim, None, seed, seconds=SECONDS)
        found.append(
            {
                "claim": claim,
                "property": name,
                "Redex's rate": round(theirs["useful"] / theirs["seconds"], 1),
                "Redex's median size": theirs["median_size"],
                "our rate": round(ours.distinct / ours.seconds, 1),
                "our median size": ours.median_size,
            }
        )
    rows.write("redex", found)

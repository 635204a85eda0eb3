"""What an audit costs and finds, beside the last release."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import rows
from benchmarks.commands import cost
from pirouette_check.reports.reading import read

AUDITS = {
    "default": ([], (0,)),
    "pairs": (["--lang=miniml", "--variant=pairs.py:VARIANT"], (0,)),
}


def _audited(name: str, seed: int, python: str) -> tuple[dict[str, object], dict[str, str]]:
    """A row, and the verdict of each search."""
    with TemporaryDirectory() as folder:
        # The baseline's own example, since today's may use what that release lacks.
        pairs = subprocess.check_output(["git", "show", f"{rows.BASELINE}:examples/pairs.py"], cwd=rows.ROOT)
        Path(folder, "pairs.py").write_bytes(pairs)
        spent = cost(folder, "audit", "--out=.", "-n2", f"--seed={seed}", *AUDITS[name][0], python=python)
        report = read(Path(folder))
    row = {
        "audit": name,
        "seed": seed,
        **spent,
        "searches": len(report.rows),
        "distinct": sum(row.distinct for row in report.rows),
        "largest erratum": max((row.counterexample.size for row in report.errata if row.counterexample), default=0),
    }
    print(row, report.headline, flush=True)
    return row, {row.name: row.verdict for row in report.rows}


def measure(baseline: str) -> None:
    """`baseline` is a Python that has the last release installed. Both run at once, so that they see one machine."""
    found = []
    for name, (_, seeds) in AUDITS.items():
        for seed in seeds:
            with ThreadPoolExecutor() as both:
                (then, before), (now, after) = both.map(partial(_audited, name, seed), (baseline, sys.executable))
            changed = [f"{search} is {after.get(search)}" for search in before if before[search] != after.get(search)]
            found += [
                then | {"other verdicts": "", "commit": rows.BASELINE},
                now | {"other verdicts": "; ".join(changed)},
            ]
    rows.write("audits", found)

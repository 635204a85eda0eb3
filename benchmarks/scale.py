"""Whole commands, timed from outside: the default audit, campaigns, exhaustive search and large programs."""

import os
import subprocess
import sys
from math import inf
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import NamedTuple

from pirouette_check.reports.reading import read
from pirouette_check.reports.report import Report

ROOT = Path(__file__).parent.parent
RELEASED = ROOT / "tests/released"


class Cost(NamedTuple):
    status: int
    seconds: float
    megabytes: float  # the peak of the largest process
    processor: float  # seconds, in all processes

    def __str__(self) -> str:
        return f"{self.seconds:.1f} | {self.megabytes:.0f}"


def command(folder: str, *args: str, python: str = sys.executable) -> Cost:
    start, quiet = perf_counter(), {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    apart = ["-E"] * (python != sys.executable)  # or PYTHONPATH could hand it this release's code
    process = subprocess.Popen([python, *apart, "-m", "pirouette_check", *args], cwd=folder, **quiet)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode, unit = os.waitstatus_to_exitcode(status), 1 << (20 if sys.platform == "darwin" else 10)
    return Cost(process.returncode, perf_counter() - start, usage.ru_maxrss / unit, usage.ru_utime + usage.ru_stime)


def audit(options: str, python: str = sys.executable) -> tuple[Cost, Report]:
    with TemporaryDirectory() as folder:
        return command(folder, "audit", "--out=.", *options.split(), python=python), read(Path(folder))


def _span(numbers, form: str = ",.0f") -> str:
    return " to ".join(dict.fromkeys(format(f(numbers), form) for f in (min, max)))


def seeds() -> tuple[str, bool]:
    costs, reports = zip(*[_told(*audit(f"-n2 --seed={seed}")) for seed in range(10)], strict=True)
    clauses = [r for report in reports for r in report.results if r.claim[0] != "L" and r.verdict == "held"]
    largest = max(r.counterexample.size if r.counterexample else 99 for report in reports for r in report.errata)
    needed = [sum(r.verdict == "needed" for r in report.premises) for report in reports]
    green, seconds = sum(report.passed for report in reports), [cost.seconds for cost in costs]
    text = (
        f"{green} of 10 are green, in {_span(seconds)} s and at most {max(c.megabytes for c in costs):.0f} MB. "
        f"No clause has under {min(r.useful for r in clauses)} useful cases or {min(r.distinct for r in clauses)} "
        f"distinct ones. The largest counterexample to an erratum has {largest} nodes. "
        f"Of {len(reports[0].premises)} premises, {_span(needed)} are shown to be needed."
    )
    return text, green == 10 and max(seconds) <= 120 and max(c.megabytes for c in costs) <= 1024 and largest <= 12


def _told(cost: Cost, report: Report) -> tuple[Cost, Report]:
    odd = [r for r in report.rows if not r.expected or (r.id and r.counterexample.size > 12)]
    spare = [r.name for r in report.premises if r.verdict != "needed" and "typed" not in r.premise]
    print(report.headline, cost, spare, *[f"{r.name} {r.details}" for r in odd], sep="\n", flush=True)
    return cost, report


def release(old: Path) -> tuple[str, bool]:
    """`old` is a Python that has release 0.1 installed."""
    rows = ["| audit | 0.1, processor s | now | ratio | 0.1, useful cases | now | verdicts that differ |"]
    rows, met = [*rows, "|---|--:|--:|--:|--:|--:|--:|"], True
    starter = f"--lang={Path(__file__).parent.parent}/tests/released/0.1/starter.py:LANGUAGE --profile=quick"
    for name, options, most in (("default", "", 1), ("`quick`, on the starter", starter, 1.5)):
        runs = [[audit(f"-n2 --seed={n} {options}", str(python)) for python in (old, sys.executable)] for n in range(3)]
        then, now = (sum(run[i][0].processor for run in runs) / 3 for i in (0, 1))
        pairs = [(r, new[r.name]) for a, b in runs for new in [{r.name: r for r in b[1].rows}] for r in a[1].rows]
        useful = " | ".join(f"{sum(pair[i].useful for pair in pairs if not pair[0].id) // 3:,}" for i in (0, 1))
        differ = sum(a.verdict != b.verdict for a, b in pairs)
        rows.append(f"| {name} | {then:.1f} | {now:.1f} | {now / then:.2f} | {useful} | {differ} of {len(pairs):,} |")
        met = met and now <= most * then and not differ
    return "\n".join(rows), met


def campaigns() -> tuple[str, bool]:
    rows, found = ["| workers | budget, s | cases | wall time, s | MB |\n|--:|--:|--:|--:|--:|"], []
    for count, budget in ((1, 30), (2, 30), (2, 300)):
        cost, report = audit(f"--lang=miniml --only=T9 -n{count} --shards={count} --budget={budget}")
        found.append((report.results[0].cases, cost))
        rows.append(f"| {count} | {budget} | {found[-1][0]:,} | {cost} |")
    work, memory = found[1][0] / found[0][0], found[2][1].megabytes / found[1][1].megabytes
    rows.append(
        f"\nTwo workers do {work:.2f} times the work of one. Ten times as long takes {memory:.2f} times the memory."
    )
    return "\n".join(rows), work >= 1.7 and memory <= 2 and not any(cost.status for _, cost in found)


def exhaustive() -> tuple[str, bool]:
    rows, met = ["| claim | 4 nodes, s | MB | 5 nodes, s | MB |\n|---|--:|--:|--:|--:|"], True
    for claim in ("T1", "T9", "T12"):
        runs = [audit(f"--lang=miniml --only={claim} --profile=quick -n2 --shards=2 --exhaustive={n}") for n in (4, 5)]
        rows.append(f"| {claim} | {runs[0][0]} | {runs[1][0]} |")
        met = met and all(not cost.status and cost.seconds <= 60 for cost, _ in runs)
    counts = " and ".join(f"{report.exhaustive[0].cases:,}" for _, report in runs)
    return "\n".join([*rows, f"\nThere are {counts} programs."]), met


def workers(n: int) -> str:
    jobs = [f"Boss.{i} ~> W{i}.job;" for i in range(n)] + [f"W{i}.(job * job + 1) ~> Boss.r{i};" for i in range(n)]
    return "\n".join([*jobs, f"Boss.({' + '.join(f'r{i}' for i in range(n))})"])


def programs() -> tuple[str, bool]:
    ring = "A.0 ~> B.x; " + "B.(x + 1) ~> C.x; C.(x + 1) ~> A.x; A.(x + 1) ~> B.x; " * 333 + "B.x"
    texts = {"1,000 sends round a ring, each adding one": (ring, 10, 500), "30 workers": (workers(30), 5, 300)}
    texts |= {f"{n} workers": (workers(n), inf, inf) for n in (100, 300)}
    rows, met = ["| program | s | MB |\n|---|--:|--:|"], True
    with TemporaryDirectory() as folder:
        for name, (text, seconds, megabytes) in texts.items():
            Path(folder, "program.chor").write_text(text)
            cost = command(folder, "check", "program.chor")
            rows.append(f"| {name} | {cost} |")
            met = met and not cost.status and cost.seconds < seconds and cost.megabytes < megabytes
    return "\n".join(rows), met

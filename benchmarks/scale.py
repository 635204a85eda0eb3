"""Whole commands, timed from outside: the default audit, campaigns, exhaustive search and a long program."""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import NamedTuple

from pirouette_check.reports.report import Report, read


class Cost(NamedTuple):
    status: int
    seconds: float
    megabytes: float  # the peak of the largest process

    def __str__(self) -> str:
        return f"{self.seconds:.1f} | {self.megabytes:.0f}"


def command(folder: str, *args: str) -> Cost:
    start = perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", "pirouette_check", *args],
        cwd=folder,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return Cost(
        process.returncode,
        perf_counter() - start,
        usage.ru_maxrss / (1 << (20 if sys.platform == "darwin" else 10)),
    )


def audit(options: str) -> tuple[Cost, Report]:
    with TemporaryDirectory() as folder:
        return command(folder, "audit", "--out=.", *options.split()), read(Path(folder))


def seeds() -> tuple[str, bool]:
    rows = ["| seed | outcome | s | MB | fewest useful | fewest distinct | largest erratum |"]
    rows, met = [*rows, "|--:|---|--:|--:|--:|--:|--:|"], True
    for seed in range(10):
        cost, report = audit(f"-n2 --seed={seed}")
        clauses = [r for r in report.results if not r.claim.startswith("L.") and r.verdict != "not-applicable"]
        largest = max(r.counterexample.size if r.counterexample else 0 for r in report.errata)
        met = met and report.passed and cost.seconds <= 120 and cost.megabytes <= 1024 and largest <= 12
        fewest = f"{min(r.useful for r in clauses)} | {min(r.distinct for r in clauses)}"
        rows.append(f"| {seed} | {report.headline} | {cost} | {fewest} | {largest} |")
        print(rows[-1], *[r.details for r in report.rows if not r.expected], sep="\n", flush=True)
    return "\n".join(rows), met


def campaigns() -> tuple[str, bool]:
    rows, found = ["| workers | budget, s | cases | wall time, s | MB |\n|--:|--:|--:|--:|--:|"], []
    for workers, budget in ((1, 30), (2, 30), (2, 300)):
        cost, report = audit(f"--lang=miniml --only=T9 -n{workers} --shards={workers} --budget={budget}")
        found.append((report.results[0].cases, cost))
        rows.append(f"| {workers} | {budget} | {found[-1][0]:,} | {cost} |")
    work, memory = found[1][0] / found[0][0], found[2][1].megabytes / found[1][1].megabytes
    rows.append(
        f"\nTwo workers do {work:.2f} times the work of one. Ten times as long takes {memory:.2f} times the memory."
    )
    return "\n".join(rows), work >= 1.7 and memory <= 2 and not any(cost.status for _, cost in found)


def exhaustive() -> tuple[str, bool]:
    rows, met = ["| claim | nodes | outcome | s | MB |\n|---|--:|---|--:|--:|"], True
    for claim in ("T1", "T9", "T12"):
        for nodes in (4, 5):
            cost, report = audit(f"--lang=miniml --only={claim} --profile=quick -n2 --shards=2 --exhaustive={nodes}")
            outcome = report.exhaustive[0].sentence
            rows.append(f"| {claim} | {nodes} | {outcome} | {cost} |")
            print(rows[-1], flush=True)
            met = met and not cost.status and cost.seconds <= 60
    return "\n".join(rows), met


def chain() -> tuple[str, bool]:
    programs = {
        "1,000 sends, passing one value back and forth": "A.0 ~> B.x; "
        + "B.x ~> A.x; A.x ~> B.x; " * 499
        + "B.x ~> A.x; A.x",
        "1,000 sends round a ring, each adding one": "A.0 ~> B.x; "
        + "B.(x + 1) ~> C.x; C.(x + 1) ~> A.x; A.(x + 1) ~> B.x; " * 333
        + "B.x",
        "1,000 sends of constants": "".join(f"A.{i} ~> B.x{i}; " for i in range(1000)) + "B.x0",
    }
    rows, met = ["| program | s | MB |\n|---|--:|--:|"], True
    with TemporaryDirectory() as folder:
        for name, text in programs.items():
            Path(folder, "chain.chor").write_text(text)
            cost = command(folder, "check", "chain.chor")
            rows.append(f"| {name} | {cost} |")
            met = met and not cost.status and cost.seconds < 10 and cost.megabytes < 500
    return "\n".join(rows), met

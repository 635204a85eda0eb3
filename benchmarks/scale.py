"""Whole commands, timed from outside: the default audit, campaigns, exhaustive search and large programs."""

import os
import subprocess
import sys
from functools import cache
from math import inf
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import NamedTuple

from pirouette_check.reports.reading import read
from pirouette_check.reports.report import Report

from .searching import table

ROOT = Path(__file__).parent.parent
RELEASED = ROOT / "tests/released"
MEGABYTE = 1 << (20 if sys.platform == "darwin" else 10)  # in the unit of ru_maxrss


class Cost(NamedTuple):
    status: int
    seconds: float
    megabytes: float  # the peak of the largest process
    processor: float  # seconds, in all processes

    @property
    def cells(self) -> list[str]:
        return [f"{self.seconds:.1f}", f"{self.megabytes:.0f}"]


class Audited(NamedTuple):
    cost: Cost
    report: Report


def command(folder: str, *args: str, python: str = sys.executable) -> Cost:
    flags = [] if python == sys.executable else ["-E"]  # or PYTHONPATH could hand it this release's code
    start = perf_counter()
    process = subprocess.Popen(
        [python, *flags, "-m", "pirouette_check", *args],
        cwd=folder,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return Cost(process.returncode, perf_counter() - start, usage.ru_maxrss / MEGABYTE, usage.ru_utime + usage.ru_stime)


@cache  # `seeds` and `release` share some runs
def audit(options: str, python: str = sys.executable) -> Audited:
    with TemporaryDirectory() as folder:
        cost = command(folder, "audit", "--out=.", *options.split(), python=python)
        report = read(Path(folder))
    odd = [row for row in report.rows if not row.expected or (row.id and row.counterexample.size > 12)]
    print(options, report.headline, cost, *[f"{row.name} {row.sentence}" for row in odd], sep="\n  ", flush=True)
    return Audited(cost, report)


def _span(numbers: list) -> str:
    return " to ".join(dict.fromkeys(f"{x:,.0f}" for x in (min(numbers), max(numbers))))


def seeds() -> tuple[str, bool]:
    costs, reports = zip(*[audit(f"-n2 --seed={seed}") for seed in range(10)], strict=True)
    clauses = [r for report in reports for r in report.results if r.claim[0] != "L" and r.verdict == "held"]
    largest = max(r.counterexample.size if r.counterexample else inf for report in reports for r in report.errata)
    needed = [sum(r.verdict == "needed" for r in report.premises) for report in reports]
    green = sum(report.passed for report in reports)
    megabytes = max(cost.megabytes for cost in costs)
    text = (
        f"{green} of 10 are green, in {_span([cost.seconds for cost in costs])} s and at most {megabytes:.0f} MB. "
        f"No clause has under {min(r.useful for r in clauses)} useful cases or {min(r.distinct for r in clauses)} "
        f"distinct ones. The largest counterexample to an erratum has {largest} nodes. "
        f"Of {len(reports[0].premises)} premises, {_span(needed)} are shown to be needed."
    )
    return text, green == 10 and megabytes <= 1024 and largest <= 12


class Comparison(NamedTuple):
    name: str
    options: str
    seeds: int
    most: float  # times the old release's processor time
    same_verdicts: bool = True


COMPARISONS = [
    Comparison("default", "", 2, 1),
    Comparison("`quick`, on the starter", f"--lang={RELEASED}/0.2/starter.py:LANGUAGE --profile=quick", 3, 1.3),
    Comparison(
        "`miniml`, under a variant", f"--lang=miniml --variant={ROOT}/tests/inputs/rules.py:ANY_PAYLOAD", 1, 2.5, False
    ),
]


def release(old: Path) -> tuple[str, bool]:
    """`old` is a Python that has release 0.2 installed."""
    rows = []
    met = True
    for name, options, count, most, same_verdicts in COMPARISONS:
        then = now = 0.0
        pairs = []
        for seed in range(count):
            before = audit(f"-n2 --seed={seed} {options}", str(old))
            after = audit(f"-n2 --seed={seed} {options}".strip())
            then += before.cost.processor / count
            now += after.cost.processor / count
            by_name = {row.name: row for row in after.report.rows}
            pairs += [(row, by_name[row.name]) for row in before.report.rows]
        differ = [f"{a.name} was {a.verdict}, and is {b.verdict}" for a, b in pairs if a.verdict != b.verdict]
        print(*differ, sep="\n")
        rows.append([name, f"{then:.1f}", f"{now:.1f}", f"{now / then:.2f}", f"{len(differ)} of {len(pairs):,}"])
        met = met and now <= most * then and not (differ and same_verdicts)
    return table(["audit", "0.2, processor s", "now", "ratio", "verdicts that differ"], rows), met


def campaigns() -> tuple[str, bool]:
    settings = [(1, 10), (2, 10), (2, 100)]
    runs = [
        audit(f"--lang=miniml --only=T9 -n{count} --shards={count} --budget={budget}") for count, budget in settings
    ]
    cases = [run.report.results[0].cases for run in runs]
    rows = [[*setting, f"{n:,}", *run.cost.cells] for setting, n, run in zip(settings, cases, runs, strict=True)]
    work = cases[1] / cases[0]
    memory = runs[2].cost.megabytes / runs[1].cost.megabytes
    text = (
        f"{table(['workers', 'budget, s', 'cases', 'wall time, s', 'MB'], rows)}\n\n"
        f"Two workers do {work:.2f} times the work of one. Ten times as long takes {memory:.2f} times the memory."
    )
    return text, work >= 1.7 and memory <= 2 and not any(run.cost.status for run in runs)


def exhaustive() -> tuple[str, bool]:
    runs = {n: audit(f"--lang=miniml --only=T12 --profile=quick -n2 --shards=2 --exhaustive={n}") for n in (4, 5)}
    rows = [[n, f"{run.report.exhaustive[0].cases:,}", *run.cost.cells] for n, run in runs.items()]
    met = all(not run.cost.status and run.cost.seconds <= 60 for run in runs.values())
    return table(["nodes", "programs", "s", "MB"], rows), met


def workers(n: int) -> str:
    jobs = [f"Boss.{i} ~> W{i}.job;" for i in range(n)] + [f"W{i}.(job * job + 1) ~> Boss.r{i};" for i in range(n)]
    return "\n".join([*jobs, f"Boss.({' + '.join(f'r{i}' for i in range(n))})"])


class Large(NamedTuple):
    name: str
    text: str
    seconds: float
    megabytes: float


RING = "A.0 ~> B.x; " + "B.(x + 1) ~> C.x; C.(x + 1) ~> A.x; A.(x + 1) ~> B.x; " * 333 + "B.x"
LARGE = [
    Large("1,000 sends round a ring, each adding one", RING, 10, 500),
    Large("30 workers", workers(30), 5, 300),
    *(Large(f"{n} workers", workers(n), inf, 2000) for n in (100, 300, 500)),
    Large("800 KB of `A.(1+1+…)`", "A.(1" + "+1" * 400_000 + ")", 3, 2000),
    Large("800 KB of one list", "A.([1" + ",1" * 400_000 + "])", 3, 2000),
    Large("800 KB of `X X X …`", "X " * 400_000, 3, 2000),
]


def programs() -> tuple[str, bool]:
    rows = []
    met = True
    with TemporaryDirectory() as folder:
        for name, text, seconds, megabytes in LARGE:
            Path(folder, "program.chor").write_text(text)
            cost = command(folder, "check", "program.chor")
            rows.append([name, ("checked", "stopped at a limit", "refused")[cost.status], *cost.cells])
            met = met and cost.seconds < seconds and cost.megabytes < megabytes
    return table(["program", "outcome", "s", "MB"], rows), met

"""The raw measurements: a CSV file for each benchmark, in reports/benchmark/. The page is drawn from them."""

import csv
import subprocess
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).parent.parent
FOLDER = ROOT / "reports/benchmark"
BASELINE = "ea87a9a"  # the last release, which the figures are set beside
SOURCE = ("pirouette_check", "properties", "strategies")
Row = dict[str, str]


def commit() -> str:
    """The last one that changed the product, with a + if the product has changed since."""

    def git(*args: str) -> str:
        return subprocess.check_output(["git", *args], cwd=ROOT, text=True).strip()

    if not git("diff", "--name-only", BASELINE, "--", *SOURCE):
        return BASELINE
    return git("log", "-1", "--format=%h", "--", *SOURCE) + ("+" if git("status", "--porcelain", *SOURCE) else "")


def read(name: str) -> list[Row]:
    path = FOLDER / f"{name}.csv"
    if not path.exists():
        return []
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def write(name: str, rows: Sequence[dict[str, object]]) -> None:
    """A row that names no commit was measured on this one."""
    this = commit()
    rows = [row | {"commit": row.get("commit", this)} for row in rows]
    FOLDER.mkdir(exist_ok=True)
    with (FOLDER / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)

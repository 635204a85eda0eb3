"""Drawing reports/benchmark.md from the rows."""

import ast
import os
import platform
import re
import tokenize
from collections import defaultdict
from pathlib import Path
from statistics import geometric_mean

import jinja2

from benchmarks import rows
from pirouette_check.reports.report import versions
from planted.mutants import SURVIVORS


def machine() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    software = ", ".join(f"{name} {version}" for name, version in versions().items())
    return f"{os.cpu_count()} cores, {model[1] if model else platform.machine()}, {platform.system()}; {software}"


def tokens() -> int:
    """The names, operators and numbers of the source, outside its import statements."""
    count = 0
    for path in (path for folder in rows.SOURCE for path in (rows.ROOT / folder).rglob("*.py")):
        imports = [
            node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.Import | ast.ImportFrom)
        ]
        skipped = {line for node in imports for line in range(node.lineno, node.end_lineno + 1)}
        with path.open("rb") as file:
            kinds = [token.type for token in tokenize.tokenize(file.readline) if token.start[0] not in skipped]
        count += sum(kind in (tokenize.NAME, tokenize.OP, tokenize.NUMBER) for kind in kinds)
    return count


def draw() -> None:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["n"] = lambda number: f"{float(number):,.0f}"
    environment.filters["total"] = lambda found, column: sum(float(row[column]) for row in found)
    environment.filters["geometric_mean"] = lambda found, column: geometric_mean(float(row[column]) for row in found)
    environment.filters["now"] = lambda found: [row for row in found if row["commit"] != rows.BASELINE]
    environment.filters["then"] = lambda found: [row for row in found if row["commit"] == rows.BASELINE]
    environment.filters["refuted"] = lambda found: sum(row["outcome"] == "refuted" for row in found)
    survivors = defaultdict(list)
    for name, reason in SURVIVORS.items():
        survivors[reason].append(name)
    text = environment.get_template("page.md.jinja").render(
        read=rows.read, baseline=rows.BASELINE, machine=machine(), tokens=tokens(), survivors=survivors
    )
    (rows.ROOT / "reports/benchmark.md").write_text(text, "utf-8")

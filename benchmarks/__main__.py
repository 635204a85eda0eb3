"""Measure, and rewrite those sections of reports/benchmark.md."""

import argparse
import os
import platform
import re
import shutil
import subprocess
import sys
from datetime import date
from multiprocessing import set_start_method
from pathlib import Path

from pirouette_check.reports.report import versions

from . import ablation, extensions, languages, mutation, reach, scale, shrinking, speed
from .searching import SEEDS

REPORT = Path(__file__).parent.parent / "reports/benchmark.md"
SECTIONS = {
    "seeds": scale.seeds,
    "release": scale.release,
    "unplanned": reach.unplanned,
    "ablation": ablation.ablation,
    "extensions": extensions.extensions,
    "extended": extensions.correct,
    "correct": languages.correct,
    "throughput": speed.throughput,
    "bugs": speed.bugs,
    "campaigns": scale.campaigns,
    "exhaustive": scale.exhaustive,
    "programs": scale.programs,
    "strategies": shrinking.strategies,
    "lenient": mutation.lenient,
    "languages": languages.languages,
    "mutation": mutation.mutation,
}
BESIDE_REDEX = ("throughput", "bugs")


def machine() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    software = [f"{name} {version}" for name, version in versions().items()]
    if shutil.which("racket"):
        software.append("Racket " + subprocess.check_output(["racket", "-e", "(display (version))"], text=True))
    processor = model[1] if model else platform.machine()
    return f"{date.today()}: {os.cpu_count()} cores, {processor}, {platform.system()}; {', '.join(software)}."


def put(name: str, text: str) -> None:
    """The prose around each marked place is kept."""
    place = re.compile(f"(<!-- {name} -->\n).*?(<!-- end -->)", re.DOTALL)
    REPORT.write_text(place.sub(lambda m: f"{m[1]}{text}\n{m[2]}", REPORT.read_text("utf-8"), 1), "utf-8")


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("sections", nargs="+", choices=SECTIONS)
    parser.add_argument("--old", type=Path, metavar="PYTHON", help="a Python that has release 0.2 installed")
    parser.add_argument("--seeds", type=int, choices=range(1, 6), default=5, help="for each fault; the default is 5")
    args = parser.parse_args()
    del SEEDS[args.seeds :]
    set_start_method("fork")  # so that the workers see that
    if set(BESIDE_REDEX) & set(args.sections) and not shutil.which("racket"):
        parser.error("throughput and bugs need `racket`")
    if "release" in args.sections and not args.old:
        parser.error("release needs --old")
    status = 0
    for name in args.sections:
        text, met = scale.release(args.old) if name == "release" else SECTIONS[name]()
        text += f"\n\nThe target is {'met' if met else 'missed'}."
        print(f"## {name}\n{text}", flush=True)
        put(name, text)
        put("machine", machine())
        if not met:
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())

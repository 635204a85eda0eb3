"""The options and the output that several commands share."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

from rich.console import Console
from typer import Option

from ..reports import terminal
from ..reports.report import Report
from ..runtime import watchdog

SPEC = "an installed name, package.module:OBJECT or path/to/file.py:OBJECT"
Lang = Annotated[str | None, Option(metavar="SPEC", help=f"The local language: {SPEC}.")]
Seed = Annotated[int, Option(metavar="N", help="The same seed gives the same outcome.")]
Out = Annotated[Path, Option(metavar="DIR", help="Where the reports go.")]
MaxStates = Annotated[int, Option(min=1, metavar="N", help="Stop exploring after this many states.")]
Conjectures = Annotated[
    list[str] | None, Option(metavar="SPEC", help="A conjecture, or a list of them, as file.py:OBJECT.")
]
Replacement = Annotated[list[str] | None, Option(metavar="SPEC", help="A variant, as file.py:OBJECT. Repeatable.")]
CallTimeout = Annotated[
    float, Option(metavar="SECONDS", callback=watchdog.allow, help="How long one call of your own code may take.")
]
Verbose = Annotated[bool, Option("--verbose", "-v", help="Show every claim, erratum and premise.")]
LATEST = Path("reports/latest")


def print_summary(report: Report, out: Path, verbose: bool, notes: Sequence[str]) -> None:
    console = Console()
    colour = console.color_system is not None and not console.no_color
    print(terminal.summary(report, out / "counterexamples", verbose, notes, colour))

"""`check` on large programs."""

from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import rows
from benchmarks.commands import cost
from planted.large_programs import LARGE


def measure() -> None:
    found = []
    with TemporaryDirectory() as folder:
        for name, text in LARGE.items():
            Path(folder, "program.chor").write_text(text)
            found.append({"program": name, **cost(folder, "check", "program.chor")})
    rows.write("programs", found)

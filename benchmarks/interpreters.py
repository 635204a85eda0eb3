"""What the laws cost on one language: as a subclass of `Language`, and through `interpreter`."""

from tempfile import TemporaryDirectory

from benchmarks import rows
from benchmarks.commands import cost


def measure() -> None:
    found = []
    for name in ("SUBCLASS", "INTERPRETER"):
        with TemporaryDirectory() as folder:
            options = f"--lang=planted.interpreters.rich:{name}", "--only=L", "-n1", f"--corpus={folder}/saved"
            found.append({"as": name.lower(), **cost(str(rows.ROOT), "audit", f"--out={folder}", *options)})
    rows.write("interpreters", found)

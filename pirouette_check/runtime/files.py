"""Writing files, so that none is ever seen half written."""

import os
import re
from collections.abc import Mapping
from pathlib import Path

from .errors import InputError

UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")  # in XML, or in UTF-8


def write_files(folder: Path, files: Mapping[str, str]) -> None:
    """Write every file under a spare name, and only then move them all into place."""
    spare = {name: folder / f"{name}.{os.getpid()}.tmp" for name in files}
    try:
        for name, text in files.items():
            spare[name].parent.mkdir(parents=True, exist_ok=True)
            spare[name].write_text(UNWRITABLE.sub(lambda c: f"\\u{ord(c[0]):04x}", text), encoding="utf-8")
        for name in files:
            spare[name].replace(folder / name)
    except OSError as error:
        for path in filter(Path.exists, spare.values()):
            path.unlink()
        raise InputError(f"{folder}: cannot write there: {error.strerror}") from None

"""When a worker dies in a search, which call it was in. Each worker leaves its last words in a file."""

import faulthandler
import os
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pytest

from ..runtime import watchdog
from .settings import worker_input

FILE = "pirouette_last_words"  # where a worker finds its file's path


def assign_a_file(node: Any) -> None:
    folder = TemporaryDirectory()
    node.config.add_cleanup(folder.cleanup)
    node.workerinput[FILE] = os.path.join(folder.name, "last-words")


def prepare(config: pytest.Config) -> None:
    """In a process that is no worker, or is on another machine, the words go to stderr, past pytest's capture."""
    watchdog.last_words = os.dup(2)
    with suppress(KeyError, OSError):
        watchdog.last_words = os.open(str(worker_input(config)[FILE]), os.O_WRONLY | os.O_CREAT)
        faulthandler.enable(watchdog.last_words)


def cause(node: Any) -> str | None:
    with suppress(OSError):
        return watchdog.cause_of_death(Path(node.workerinput[FILE]).read_text(errors="replace"))
    return None

"""When a worker dies in a search, which call it was in. Each worker leaves its last words in a file."""

import faulthandler
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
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


@contextmanager
def last_words(config: pytest.Config, stderr: int) -> Iterator[None]:
    """While one of our items runs. In a process that is no worker, or is on another machine, the words go to stderr."""
    with ExitStack() as afterwards:
        afterwards.callback(setattr, watchdog, "last_words", watchdog.last_words)
        watchdog.last_words = stderr
        with suppress(KeyError, OSError):
            watchdog.last_words = afterwards.enter_context(open(str(worker_input(config)[FILE]), "w")).fileno()
            # Python does not say where the handler wrote before. pytest's own writes to stderr.
            afterwards.callback(
                partial(faulthandler.enable, stderr) if faulthandler.is_enabled() else faulthandler.disable
            )
            faulthandler.enable(watchdog.last_words)
        yield


def cause(node: Any) -> str | None:
    with suppress(OSError):
        return watchdog.cause_of_death(Path(node.workerinput[FILE]).read_text(errors="replace"))
    return None

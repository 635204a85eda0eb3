"""Room for rules that recurse on terms nested thousands deep."""

import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import nullcontext
from typing import TypeVar

from ..languages import BUILT_IN
from ..local.guard import Guarded

T = TypeVar("T")
FRAMES, BYTES = 200_000, 512 << 20  # only the pages that are touched take memory


def deep(lang: Guarded | None, f: Callable[[], T]) -> T:
    """f(), on a thread with a large stack."""
    future: Future[T] = Future()

    def work() -> None:
        try:
            future.set_result(f())
        except BaseException as error:
            future.set_exception(error)

    frames, size = sys.getrecursionlimit(), threading.stack_size(BYTES)
    sys.setrecursionlimit(max(frames, FRAMES))
    try:
        threading.Thread(target=work, daemon=True).start()
        # A built-in language always returns, though it may be slow on a huge term.
        with nullcontext() if lang is None or lang.name in BUILT_IN else lang.watchdog():
            return future.result()
    finally:
        threading.stack_size(size)
        if future.done():  # lowering the limit under a thread that is still deep can abort Python
            sys.setrecursionlimit(frames)

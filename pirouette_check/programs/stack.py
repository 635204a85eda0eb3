"""Room for rules that recurse on terms nested thousands deep."""

import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import nullcontext
from typing import TypeVar

from ..calculus.errors import Fault
from ..search.room import roomy
from ..search.watchdog import Hung, watchdog

T = TypeVar("T")
FRAMES, BYTES = 200_000, 512 << 20  # only the pages that are touched take memory


def deep(f: Callable[[], T], watch: bool = True) -> T:
    """f(), on a thread with a large stack. With `watch`, a user's code that hangs is given up on."""
    future: Future[T] = Future()

    def work() -> None:
        try:
            future.set_result(f())
        except BaseException as error:
            future.set_exception(error)

    frames, size = sys.getrecursionlimit(), threading.stack_size(BYTES)
    sys.setrecursionlimit(max(frames, FRAMES))
    try:
        (thread := threading.Thread(target=work, daemon=True)).start()
        threading.stack_size(size)
        with roomy(), watchdog(thread) if watch else nullcontext():
            return future.result()
    except Hung as hung:
        raise Fault(str(hung)) from None
    finally:
        threading.stack_size(size)
        if future.done():  # lowering the limit under a thread that is still deep can abort Python
            sys.setrecursionlimit(frames)

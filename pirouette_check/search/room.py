"""The interpreter's settings for work on many short-lived, deeply nested terms."""

import gc
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

T = TypeVar("T")
DEPTH = 10_000


@contextmanager
def roomy() -> Iterator[None]:
    """Terms are short-lived and seldom cyclic, so frequent collection is wasted on them."""
    thresholds, depth = gc.get_threshold(), sys.getrecursionlimit()
    gc.set_threshold(100_000, 10, 10)
    sys.setrecursionlimit(max(depth, DEPTH))
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
        sys.setrecursionlimit(depth)


def spacious(work: Callable[[], T]) -> T:
    return work()


# CPython keeps frames in 16 kB chunks, and maps and unmaps one whenever a recursion crosses an edge. A huge frame
# gets a chunk to match, with room left for all that it calls.
spacious.__code__ = spacious.__code__.replace(co_stacksize=1 << 16)

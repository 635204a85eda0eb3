"""A ceiling on the memory that one piece of work may take."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

MOST_BYTES = 1700 << 20  # beyond what the process had before, so that the whole stays under 2 GB
_ceiling: ContextVar[int | None] = ContextVar("ceiling", default=None)


class OutOfMemory(BaseException):
    """It is not an Exception, so that no handler takes it for a step that cannot be taken."""

    def __str__(self) -> str:
        return f"it needs more than {MOST_BYTES >> 20:,} MB of memory, which is the limit"


def _in_use() -> int:
    import psutil  # here, since only the commands on programs need it

    return psutil.Process().memory_info().rss


@contextmanager
def limited_memory() -> Iterator[None]:
    token = _ceiling.set(_in_use() + MOST_BYTES)
    try:
        yield
    finally:
        _ceiling.reset(token)


def check_memory() -> None:
    """Called now and then by whatever keeps what it computes."""
    if (ceiling := _ceiling.get()) and _in_use() > ceiling:
        raise OutOfMemory

"""The interpreter's settings for work on many short-lived, deeply nested terms."""

import gc
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from typing import Generic, TypeVar

from .errors import Hung
from .signals import on_main_thread
from .watchdog import watchdog

T = TypeVar("T")
V = TypeVar("V", int, tuple[int, int, int])
FRAMES = 10_000
DEEP_FRAMES = 80_000
FRAME_BYTES = 3 << 10  # enough for one, even if it recurs through a C function such as `sorted`
UNLIMITED = 1 << 62
_lock = threading.Lock()


class _Setting(Generic[V]):
    """A setting of the whole process, which several threads may want raised at once."""

    def __init__(self, read: Callable[[], V], write: Callable[[V], object]) -> None:
        self._read: Callable[[], V] = read
        self._write: Callable[[V], object] = write
        self._wanted: list[V] = []  # the original first

    @contextmanager
    def at_least(self, value: V) -> Iterator[None]:
        with _lock:
            if not self._wanted[1:]:
                self._wanted = [self._read()]
            self._wanted.append(value)
            self._write(max(self._wanted))
        try:
            yield
        finally:
            with _lock:
                self._wanted.remove(value)
                self._write(max(self._wanted))


_recursion_limit = _Setting(sys.getrecursionlimit, sys.setrecursionlimit)
_gc_thresholds = _Setting(gc.get_threshold, lambda thresholds: gc.set_threshold(*thresholds))


def _limit_the_stack(size: int | None = None) -> int:
    """The limit on the main thread's stack, once it has been set to this size or as near as the system allows."""
    with suppress(ImportError, ValueError, OSError):
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_STACK)
        if size and soft != resource.RLIM_INFINITY:
            resource.setrlimit(
                resource.RLIMIT_STACK, (size if hard == resource.RLIM_INFINITY else min(size, hard), hard)
            )
        soft, _ = resource.getrlimit(resource.RLIMIT_STACK)
        return UNLIMITED if soft == resource.RLIM_INFINITY else soft
    return 0


_stack_limit = _Setting(_limit_the_stack, _limit_the_stack)


def with_room_to_recur(f: Callable[[], T]) -> T:
    """f(), with as many frames as the stack has room for. Only the main thread's stack can be made to grow."""
    if not on_main_thread():
        return on_deep_stack(f, watch=False, frames=FRAMES)
    with _stack_limit.at_least(2 * FRAMES * FRAME_BYTES):
        frames = min(FRAMES, _limit_the_stack() // FRAME_BYTES)
        with _recursion_limit.at_least(frames):
            return f()


def rare_collections() -> AbstractContextManager[None]:
    """A search makes next to no cyclic garbage, so a collection would mostly walk the terms that it has cached."""
    return _gc_thresholds.at_least((1_000_000, 50, 10))


def on_deep_stack(f: Callable[[], T], watch: bool = True, frames: int = DEEP_FRAMES) -> T:
    """f(), on a thread with a large stack. With `watch`, a user's code that hangs is given up on."""
    future: Future[T] = Future()

    def work() -> None:
        try:
            # Raised and restored by this thread: lowering the limit under one that is deep can abort Python.
            with _recursion_limit.at_least(frames):
                result = f()
        except BaseException as error:
            future.set_exception(error)
        else:
            future.set_result(result)

    thread = threading.Thread(target=work, daemon=True)
    with rare_collections():
        with _lock:
            usual = threading.stack_size(DEEP_FRAMES * FRAME_BYTES)  # under Windows's 256 MB, and mostly never touched
            try:
                thread.start()
            finally:
                threading.stack_size(usual)
        try:
            with watchdog(thread) if watch else nullcontext():
                return future.result()
        except Hung as hung:
            raise hung.fault from None


@contextmanager
def recursion_limit(frames: int) -> Iterator[None]:
    """Within a Hypothesis test, which lowers the limit and expects to find its own again."""
    theirs = sys.getrecursionlimit()
    sys.setrecursionlimit(max(theirs, frames))
    try:
        yield
    finally:
        sys.setrecursionlimit(theirs)

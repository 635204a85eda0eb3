"""Stopping a user's code that hangs, and making sure of Ctrl-C. Neither touches a timer or SIGALRM."""

import gc
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

from ..calculus.guard import called, watched

TICK = 0.1  # seconds between looks
PATIENCE = {"the conjecture": 10.0, "": 5.0}  # seconds for one call, by the start of its name
IMPATIENCE = 0.3  # for code that has hung before
_WATCHED = watched("", print).__code__
_hung: set[object] = set()
_interrupted = threading.Event()


class Hung(BaseException):
    """Not an Exception, so that the user's own handlers let it through."""


@contextmanager
def _uncollected() -> Iterator[None]:
    """Python 3.11 can crash if it collects, and so switches threads, while it makes an object for another's frame."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


@_uncollected()
def _calls(thread: int) -> list[FrameType]:
    """The watched calls that a thread is in, innermost first."""
    found, frame = [], sys._current_frames().get(thread)
    while frame:
        found += [frame] if frame.f_code is _WATCHED else []
        frame = frame.f_back
    return found


@_uncollected()
def _locals(frame: FrameType) -> dict[str, Any]:
    return dict(frame.f_locals)


@contextmanager
def watchdog(thread: threading.Thread | None = None) -> Iterator[None]:
    """Raise Hung here if one watched call lasts too long, on this thread or the given one. Needs Unix."""
    here = threading.current_thread()
    if not hasattr(signal, "pthread_kill") or here is not threading.main_thread():
        yield
        return
    done, culprits = threading.Event(), list[str]()

    def look() -> None:
        waited: dict[FrameType, float] = {}
        while not done.wait(TICK):
            waited = {frame: waited.get(frame, -TICK) + TICK for frame in _calls((thread or here).ident or 0)}
            for frame, seconds in waited.items():
                if seconds >= IMPATIENCE and "args" in (call := _locals(frame)):
                    patience = next(s for start, s in PATIENCE.items() if call["name"].startswith(start))
                    if call["f"] in _hung or seconds >= patience:
                        _hung.add(call["f"])
                        culprits.append(called(call["name"], call["args"]))
                        signal.pthread_kill(here.ident or 0, signal.SIGVTALRM)
                        waited = {}
                        break

    def stop(*_: object) -> None:
        if culprits and not done.is_set():
            raise Hung(f"{culprits.pop()} did not return, and was stopped")

    handler, watcher = signal.signal(signal.SIGVTALRM, stop), threading.Thread(target=look, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        done.set()
        watcher.join()
        signal.signal(signal.SIGVTALRM, handler)


@contextmanager
def interrupts() -> Iterator[threading.Event]:
    """Note each interrupt as well as raising it: Python drops one that is raised in a `gc` callback."""

    def note(*args: Any) -> None:
        _interrupted.set()
        raise KeyboardInterrupt

    main = threading.current_thread() is threading.main_thread()
    ours = [s for s in (signal.SIGINT, signal.SIGTERM) if main and signal.getsignal(s) is signal.default_int_handler]
    for s in ours:
        signal.signal(s, note)
    try:
        yield _interrupted
    finally:
        for s in ours:
            signal.signal(s, signal.default_int_handler)
        if ours:
            _interrupted.clear()


def heed_interrupt() -> None:
    if _interrupted.is_set():
        raise KeyboardInterrupt

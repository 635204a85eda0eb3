"""Ctrl-C and SIGTERM. Each is noted as well as raised, since Python drops what a `gc` callback raises."""

import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

_interrupted = threading.Event()
_depth = 0  # of nested `interrupts` blocks


def on_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


@contextmanager
def handling(signals: Iterable[signal.Signals], handler: Callable[..., None]) -> Iterator[None]:
    previous = {number: signal.signal(number, handler) for number in signals}
    try:
        yield
    finally:
        for number, old in previous.items():
            signal.signal(number, old)


def _note(*_: object) -> None:
    _interrupted.set()


def _note_and_raise(*_: object) -> None:
    _interrupted.set()
    raise KeyboardInterrupt


@contextmanager
def interrupts(*, sigterm: bool = False, deferred: bool = False) -> Iterator[None]:
    """Make sure of Ctrl-C, and with `sigterm` treat that signal alike. A `deferred` one is only noted.

    A signal that is ignored, or that has a handler of someone else's, is left alone.
    """
    global _depth
    if not on_main_thread():
        yield
        return
    replaceable: list[object] = [signal.default_int_handler, _note, _note_and_raise]
    if sigterm:
        replaceable.append(signal.SIG_DFL)
    signals = [number for number in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(number) in replaceable]
    _depth += 1
    try:
        with handling(signals, _note if deferred else _note_and_raise):
            yield
    finally:
        _depth -= 1
        if not _depth:
            _interrupted.clear()


def was_interrupted() -> bool:
    return _interrupted.is_set()


def raise_if_interrupted() -> None:
    if _interrupted.is_set():
        raise KeyboardInterrupt

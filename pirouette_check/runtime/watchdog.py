"""Stopping a call of a user's code that does not return. It needs Unix, and leaves SIGALRM to the user's own timeouts.

A thread watches the calls, and has a signal raise Hung in the one that is overdue. A call in C that takes no notice of
signals can only be ended with its process, which first writes down where it was.
"""

import faulthandler
import re
import signal
import sys
import threading
import traceback
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from math import inf

from .calls import RUNNING, Call, called, innermost, places
from .errors import Fault, InputError
from .signals import handling, on_main_thread

DEFAULT_LIMIT = 5.0  # seconds, for one call
POLL_INTERVAL = 0.1
TICK = 0.02  # a signal this often lets the watching thread run, even within a regular expression
ADVICE = "if it is only slow, allow it longer with --call-timeout SECONDS"

time_limit = DEFAULT_LIMIT
last_words = 2  # the file descriptor that a process which is ended writes to
_hangs = Counter[tuple[object, str]]()  # of each function, on each input


class Hung(BaseException):
    """A call did not return. It is not an Exception, so that the user's own handlers let it through."""

    def __init__(self, fault: Fault) -> None:
        self.fault = fault


def allow(seconds: float) -> float:
    """Set the limit on one call, for this process."""
    global time_limit
    if not 0 < seconds < inf:
        raise InputError(f"the option call-timeout should be a positive number, but it is {seconds}")
    if seconds != time_limit:
        _hangs.clear()
    time_limit = seconds
    return seconds


def _overdue(thread: int, calls: list[Call], seconds: dict[int, float]) -> Fault | None:
    """The very call that has hung twice is not waited for again, since every search may begin with it."""
    for call in reversed(calls):
        function, args = call
        limit = time_limit * function.slowness
        if seconds[id(call)] >= (POLL_INTERVAL if _hangs else limit):
            text = called(function.name, args)
            if seconds[id(call)] >= limit or _hangs[function.code, text] >= 2:
                _hangs[function.code, text] += 1
                where = innermost(places(traceback.walk_stack(sys._current_frames()[thread])))
                fault: Fault = function.fault(f"{text} did not return in {limit:g} s, and was stopped{where}; {ADVICE}")
                return fault
    return None


@contextmanager
def watchdog(thread: threading.Thread | None = None) -> Iterator[None]:
    """Raise Hung here if one watched call lasts too long, on this thread or the given one."""
    if not (hasattr(signal, "pthread_kill") and on_main_thread()):
        yield
        return
    here = threading.get_ident()
    watched = (thread and thread.ident) or here
    done = threading.Event()
    faults: list[Fault] = []
    patience = min(2 * time_limit + 10, 1e6)
    may_end = signal.getsignal(signal.SIGPROF) == signal.SIG_DFL  # or a profiler has that signal

    def watch() -> None:
        seconds: dict[int, float] = {}
        calls: list[Call] = []
        ignored = 0.0
        while not done.wait(POLL_INTERVAL):
            ignored = ignored + POLL_INTERVAL if faults else 0
            if may_end:  # this runs out only if the thread is locked out, and counts no time spent suspended
                signal.setitimer(signal.ITIMER_PROF, patience)
                if ignored > patience:
                    signal.pthread_kill(here, signal.SIGPROF)
            calls = list(RUNNING[watched])  # held until the next look, so that no new call takes an old one's address
            seconds = {id(call): seconds.get(id(call), -POLL_INTERVAL) + POLL_INTERVAL for call in calls}
            if not faults and (fault := _overdue(watched, calls, seconds)):
                faults.append(fault)
                seconds = {}
                signal.pthread_kill(here, signal.SIGVTALRM)

    def stop(*_: object) -> None:
        if faults and not done.is_set():
            raise Hung(faults.pop())

    watcher = threading.Thread(target=watch, daemon=True)
    with handling([signal.SIGVTALRM], stop):
        if may_end:
            faulthandler.register(signal.SIGPROF, last_words, chain=True)
            signal.setitimer(signal.ITIMER_PROF, patience)
        outer_tick = signal.setitimer(signal.ITIMER_VIRTUAL, TICK, TICK)
        watcher.start()
        try:
            yield
        finally:
            done.set()
            signal.setitimer(signal.ITIMER_VIRTUAL, *outer_tick)
            watcher.join()
            if may_end:
                signal.setitimer(signal.ITIMER_PROF, 0)


def cause_of_death(words: str) -> str | None:
    """From a process's last words, in which its main thread comes last."""
    where = innermost(re.findall(r'File "(.*)", line (\d+) in (.*)', words.rpartition("most recent call first")[2]))
    what = "crashed Python, as by overflowing the C stack" if "Fatal" in words else f"did not return; {ADVICE}"
    return f"a call{where} {what}" if where else None

"""Stopping a call of a user's code that does not return. It needs Unix, and leaves SIGALRM to the user's own timeouts.

A thread times the calls. There are four cases:

| the call | what happens | in |
| is overdue | SIGVTALRM raises Hung in it | `_interrupt_if_overdue` |
| goes on after that, or never sees the signal | the thread sends SIGPROF | `_end_the_process_if_ignored` |
| is C code that keeps the thread from running | a timer runs out, and sends SIGPROF | `_end_the_process_in` |
| waits in a debugger | its clock stops | `_is_being_debugged` |

SIGPROF writes down the stack, and ends the process.
"""

import faulthandler
import re
import signal
import sys
import threading
import traceback
from collections import Counter
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from math import inf

from .calls import RUNNING, STOPPED, Running, called, innermost, places
from .errors import Fault, Hung, InputError
from .signals import handling, on_main_thread

DEFAULT_LIMIT = 5.0  # seconds, for one call
GRACE = 10.0  # seconds beyond twice the limit, before a call that cannot be stopped ends the process
POLL_INTERVAL = 0.1
TICK = 0.02  # a signal this often lets the watching thread run, even within a regular expression
DEBUGGERS = ("bdb", "pdb", "_pydevd_bundle")  # while one of these modules is on the stack, the clock stops
ADVICE = "if it is only slow, allow it longer with --call-timeout SECONDS"

time_limit = DEFAULT_LIMIT
last_words = 2  # the file descriptor that a process which is ended writes to
_hangs = Counter[tuple[object, str]]()  # of each function, on each input


def allow(seconds: float) -> float:
    """Set the limit on one call, as a run begins."""
    global time_limit
    if not 0 < seconds < inf:
        raise InputError(f"the option call-timeout should be a positive number, but it is {seconds}")
    _hangs.clear()
    time_limit = seconds
    return seconds


class _Watchdog:
    """It is made on the main thread, which gets its signals, and watches the calls of the thread `watched`."""

    def __init__(self, watched: int) -> None:
        self.watched = watched
        self.main = threading.get_ident()
        self.done = threading.Event()
        self.due: Fault | None = None  # that is yet to be raised
        self.calls: list[Running] = []  # held until the next look, so that no new call takes an old one's address
        self.seconds: dict[int, float] = {}  # that each of those has taken
        self.ignored = 0.0  # seconds, since a call should have stopped
        self.patience = min(2 * time_limit + GRACE, 1e6)  # seconds, before the process is ended
        self.is_nested = bool(signal.getitimer(signal.ITIMER_VIRTUAL)[1])
        self.may_end_the_process = signal.getsignal(signal.SIGPROF) == signal.SIG_DFL  # or a profiler has that signal

    @contextmanager
    def on_duty(self) -> Iterator[None]:
        thread = threading.Thread(target=self._watch, daemon=True)
        with handling([signal.SIGVTALRM], self._stop_the_call):
            if self.may_end_the_process:
                faulthandler.register(signal.SIGPROF, last_words, chain=True)
            self._end_the_process_in(self.patience)
            outer_tick = signal.setitimer(signal.ITIMER_VIRTUAL, TICK, TICK)
            thread.start()
            try:
                yield
            finally:
                self.done.set()
                signal.setitimer(signal.ITIMER_VIRTUAL, *outer_tick)
                thread.join()
                self._end_the_process_in(0)
                if self.may_end_the_process and not self.is_nested:
                    faulthandler.unregister(signal.SIGPROF)

    def _end_the_process_in(self, seconds: float) -> None:
        """0 is never. The timer counts no time spent suspended."""
        if self.may_end_the_process:
            signal.setitimer(signal.ITIMER_PROF, seconds)

    def _stop_the_call(self, *_: object) -> None:
        if self.due and not self.done.is_set():
            fault, self.due = self.due, None
            hung = Hung(fault)
            STOPPED.update({id(call): (call, hung) for call in RUNNING[self.watched]})
            raise hung

    def _watch(self) -> None:
        while not self.done.wait(POLL_INTERVAL):
            self._end_the_process_in(self.patience)
            if not self._is_being_debugged():
                self._end_the_process_if_ignored()
                self._interrupt_if_overdue()

    def _end_the_process_if_ignored(self) -> None:
        is_swallowed = self.watched == self.main and any(id(call) in STOPPED for call in self.calls)
        self.ignored = self.ignored + POLL_INTERVAL if self.due or is_swallowed else 0
        if self.may_end_the_process and self.ignored > self.patience:
            signal.pthread_kill(self.main, signal.SIGPROF)

    def _interrupt_if_overdue(self) -> None:
        calls = list(RUNNING[self.watched])
        self.seconds = {id(call): self.seconds.get(id(call), -POLL_INTERVAL) + POLL_INTERVAL for call in calls}
        self.calls = calls
        if not self.due and (fault := self._overdue()):
            self.due = fault
            self.seconds = {}
            signal.pthread_kill(self.main, signal.SIGVTALRM)

    def _is_being_debugged(self) -> bool:
        frame = sys._current_frames().get(self.watched)
        modules = [str(each.f_globals.get("__name__")) for each, _ in traceback.walk_stack(frame)] if frame else []
        return any(name.partition(".")[0] in DEBUGGERS for name in modules)

    def _overdue(self) -> Fault | None:
        """The very call that has hung twice is not waited for again, since every search may begin with it."""
        for call in reversed(self.calls):
            function, args = call
            limit = time_limit * function.slowness
            if self.seconds[id(call)] >= (POLL_INTERVAL if _hangs else limit):
                text = called(function.name, args)
                if self.seconds[id(call)] >= limit or _hangs[function.code, text] >= 2:
                    _hangs[function.code, text] += 1
                    where = innermost(places(traceback.walk_stack(sys._current_frames()[self.watched])))
                    what = f"{text} did not return in {limit:g} s, and was stopped{where}; {ADVICE}"
                    fault: Fault = function.fault(what)
                    return fault
        return None


def watchdog(thread: threading.Thread | None = None) -> AbstractContextManager[None]:
    """Raise Hung here if one watched call lasts too long, on this thread or the given one."""
    if not (hasattr(signal, "pthread_kill") and on_main_thread()):
        return nullcontext()
    return _Watchdog((thread and thread.ident) or threading.get_ident()).on_duty()


def cause_of_death(words: str) -> str | None:
    """From a process's last words, in which its main thread comes last."""
    where = innermost(re.findall(r'File "(.*)", line (\d+) in (.*)', words.rpartition("most recent call first")[2]))
    what = "crashed Python, as by overflowing the C stack" if "Fatal" in words else f"did not return; {ADVICE}"
    return f"a call{where} {what}" if where else None

"""Calling a user's code, so that a crash, a hang or an unusable result is pinned on the call."""

import signal
import threading
import traceback
from collections import defaultdict
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple, TypeVar, cast

from . import reflection
from .errors import Fault, LanguageFault, OutOfFuel
from .signals import handling, on_main_thread

F = TypeVar("F", bound=Callable[..., object])
Exceptions = tuple[type[BaseException], ...]

TIME_LIMIT = 5.0  # seconds, for one call
TIME_LIMIT_AFTER_A_HANG = 0.3  # for a function that has hung before
POLL_INTERVAL = 0.1
PACKAGE = str(Path(__file__).parent.parent)


class Hung(BaseException):
    """A call did not return. It is not an Exception, so that the user's own handlers let it through."""

    def __init__(self, fault: Fault) -> None:
        self.fault = fault


class _Function(NamedTuple):
    name: str
    code: Callable[..., object]
    fault: type[Fault]
    slowness: float


_Call = tuple[_Function, tuple[object, ...]]
_running: defaultdict[int, list[_Call]] = defaultdict(list)  # for each thread, the outermost first
_have_hung: set[Callable[..., object]] = set()


def watched(
    name: str,
    f: F,
    problem: Callable[[object], str | None] | None = None,
    passing: Exceptions = (),
    fault: type[Fault] = LanguageFault,
    slowness: float = 1,
) -> F:
    """A user's function, which now raises `fault` if it crashes, or if there is a `problem` with its result.

    The exceptions in `passing` are its own way to answer. It may take `slowness` times the TIME_LIMIT.
    """
    function = _Function(name, f, fault, slowness)
    passing = (Fault, OutOfFuel, *passing)

    def watched_call(*args: object) -> object:
        calls = _running[threading.get_ident()]
        calls.append((function, args))
        try:
            result = f(*args)
            why = problem(result) if problem else None
        except passing:
            raise
        except (Exception, SystemExit) as error:
            why = f"raised {described(error)}"
        finally:
            calls.pop()
        if why is None:
            return result
        raise fault(f"{called(name, args)} {why}")

    return cast("F", watched_call)


def described(error: BaseException) -> str:
    """An exception, and the innermost place in the user's code, or else in ours."""
    places = list(traceback.extract_tb(error.__traceback__))
    places = [place for place in places if not place.filename.startswith(PACKAGE)] or places
    where = f" ({places[-1].filename}, line {places[-1].lineno})" if places else ""
    if isinstance(error, SystemExit):
        return f"SystemExit, by calling sys.exit({error.code!r}){where}"
    return f"{type(error).__name__}: {error}{where}"


def called(name: str, args: Sequence[object]) -> str:
    return f"{name}({', '.join(map(brief, args))})"


def brief(argument: object) -> str:
    if callable(argument):
        return "<function>"
    try:
        text = reflection.render(argument)
    except RecursionError:
        text = "<a deeply nested term>"
    return text if len(text) <= 300 else text[:300] + "…"


def unevaluated(answer: object) -> str | None:
    """What an answer is and what to write instead, if it has yet to be computed, and so is always truthy."""
    if answer is True or answer is False:
        return None
    if isinstance(answer, Awaitable | AsyncIterator):
        if close := getattr(answer, "close", None):
            close()  # or Python warns that it was never awaited
        return "a coroutine, which never runs; write `def` in place of `async def`"
    if isinstance(answer, Iterator):
        return "a generator, which is always truthy; write all(...) or any(...) round it, or `return` for `yield`"
    return None


def not_a_truth_value(answer: object) -> str | None:
    """The same, for an answer that should be yes or no."""
    if answer is True or answer is False:
        return None
    if callable(answer):
        return "a function, which is always truthy; call it"
    if type(answer) is list and all(type(item) is bool for item in answer) and False in answer:
        return "a list of Booleans, which is truthy whatever they are; write all(...) or any(...) round it"
    return unevaluated(answer)


def yes_or_no(result: object) -> str | None:
    """The `problem` of a function that should answer yes or no."""
    what = not_a_truth_value(result)
    return what and f"should return True or False, but returned {what}"


def _overdue(calls: list[_Call], seconds: dict[int, float]) -> Fault | None:
    for call in reversed(calls):
        function, args = call
        limit = TIME_LIMIT_AFTER_A_HANG if function.code in _have_hung else TIME_LIMIT * function.slowness
        if seconds[id(call)] >= limit:
            _have_hung.add(function.code)
            fault: Fault = function.fault(f"{called(function.name, args)} did not return, and was stopped")
            return fault
    return None


@contextmanager
def watchdog(thread: threading.Thread | None = None) -> Iterator[None]:
    """Raise Hung here if one watched call lasts too long, on this thread or the given one.

    It needs Unix. It uses no timer and not SIGALRM, which belong to the user's own timeouts.
    """
    if not (hasattr(signal, "pthread_kill") and on_main_thread()):
        yield
        return
    here = threading.get_ident()
    running = _running[(thread and thread.ident) or here]
    done = threading.Event()
    faults: list[Fault] = []

    def watch() -> None:
        seconds: dict[int, float] = {}
        calls: list[_Call] = []
        while not done.wait(POLL_INTERVAL):
            calls = list(running)  # held until the next look, so that no new call takes an old one's address
            seconds = {id(call): seconds.get(id(call), -POLL_INTERVAL) + POLL_INTERVAL for call in calls}
            if fault := _overdue(calls, seconds):
                faults.append(fault)
                seconds = {}
                signal.pthread_kill(here, signal.SIGVTALRM)

    def stop(*_: object) -> None:
        if faults and not done.is_set():
            raise Hung(faults.pop())

    watcher = threading.Thread(target=watch, daemon=True)
    with handling([signal.SIGVTALRM], stop):
        watcher.start()
        try:
            yield
        finally:
            done.set()
            watcher.join()

"""Calling a user's code, so that a crash or an unusable result is pinned on the call."""

import os
import sys
import sysconfig
import threading
import traceback
from collections import defaultdict
from collections.abc import AsyncIterator, Awaitable, Callable, Iterable, Iterator, Sequence
from pathlib import Path
from types import FrameType
from typing import NamedTuple, TypeVar, cast

from . import reflection
from .errors import Crash, DeclarationError, Fault, Hung, LanguageFault, OutOfFuel
from .trees import Tree

F = TypeVar("F", bound=Callable[..., object])
Exceptions = tuple[type[BaseException], ...]

PACKAGE = f"{Path(__file__).parent.parent}{os.sep}"
OTHERS = (PACKAGE, sysconfig.get_path("stdlib") + os.sep)


class Function(NamedTuple):
    name: str
    code: Callable[..., object]
    fault: type[Fault]
    slowness: float


Running = tuple[Function, tuple[object, ...]]
RUNNING: defaultdict[int, list[Running]] = defaultdict(list)  # for each thread, the outermost first
STOPPED: dict[int, tuple[Running, Hung]] = {}  # by identity, those that a hang is to end, whatever they catch


def pytest_outcomes() -> Exceptions:
    """What `pytest.skip` and `pytest.xfail` raise. They are no Exceptions."""
    pytest = sys.modules.get("pytest")
    return (pytest.skip.Exception, pytest.xfail.Exception) if pytest else ()


def watched(
    name: str,
    f: F,
    problem: Callable[[object], str | None] | None = None,
    passing: Exceptions = (),
    fault: type[Fault] = LanguageFault,
    slowness: float = 1,
) -> F:
    """A user's function, which now raises `fault` if it crashes, or if there is a `problem` with its result.

    The exceptions in `passing` are its own way to answer. It may take `slowness` times the limit on a call.
    """
    function = Function(name, f, fault, slowness)
    passing = (Fault, OutOfFuel, DeclarationError, *passing)

    def watched_call(*args: object) -> object:
        calls = RUNNING[threading.get_ident()]
        calls.append(call := (function, args))
        try:
            result = f(*args)
            why = problem(result) if problem else None
        except passing:
            raise
        except (Exception, SystemExit) as error:
            why = f"raised {described(error)}"
        except pytest_outcomes() as outcome:
            raise fault(f"{name} called pytest.skip or pytest.xfail, and so tested nothing: {outcome}") from None
        finally:
            calls.pop()
            if STOPPED and id(call) in STOPPED:
                raise STOPPED.pop(id(call))[1]
        if why is None:
            return result
        raise fault(f"{called(name, args)} {why}", Crash(name, args))

    return cast("F", watched_call)


def innermost(places: Iterable[tuple[str, object, str]]) -> str:
    """Of some files, lines and functions, the innermost first: the first that is the user's and has a name."""
    ranked = sorted(places, key=lambda place: (place[0].startswith(OTHERS), place[2].startswith("<")))
    return " ({}, line {}, in {})".format(*ranked[0]) if ranked else ""


def places(frames: Iterable[tuple[FrameType, int]]) -> list[tuple[str, int, str]]:
    return [(frame.f_code.co_filename, line, frame.f_code.co_name) for frame, line in frames]


def described(error: BaseException) -> str:
    where = innermost(reversed(places(traceback.walk_tb(error.__traceback__))))
    if isinstance(error, SystemExit):
        return f"SystemExit, by calling sys.exit({error.code!r}){where}"
    return f"{type(error).__name__}: {error}{where}"


def called(name: str, args: Sequence[object]) -> str:
    return f"{name}({', '.join(map(brief, args))})"


def brief(argument: object) -> str:
    if callable(argument) and not isinstance(argument, type):
        return "<function>"
    try:
        text = reflection.render(argument)
    except RecursionError:
        text = "<a deeply nested term>"
    return text if len(text) <= 300 else text[:300] + "…"


def unevaluated(answer: object) -> str | None:
    """What an answer is and what to write instead, if it has yet to be computed, and so is always truthy."""
    if isinstance(answer, Awaitable | AsyncIterator):
        if close := getattr(answer, "close", None):
            close()  # or Python warns that it was never awaited
        return "a coroutine, which never runs; write `def` in place of `async def`"
    if isinstance(answer, Iterator):
        return "a generator, which is always truthy; write all(...) or any(...) round it, or `return` for `yield`"
    return None


def not_a_truth_value(answer: object) -> str | None:
    """The same, for an answer that should be yes or no."""
    if answer is True or answer is False or answer is None or isinstance(answer, Tree):  # for speed
        return None
    if callable(answer):
        return "a function, which is always truthy; call it"
    if type(answer) is list and answer and type(answer[0]) is bool and False in answer:
        return "a list of Booleans, which is truthy whatever they are; write all(...) or any(...) round it"
    return None if isinstance(answer, (list, dict, tuple, frozenset)) else unevaluated(answer)


def yes_or_no(result: object) -> str | None:
    """The `problem` of a function that should answer yes or no."""
    what = not_a_truth_value(result)
    return what and f"should return True or False, but returned {what}"

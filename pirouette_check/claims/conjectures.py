"""Calling a user's conjecture, which may state its conclusion with `expect`, `assert` or `return`."""

import linecache
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from functools import partial
from types import FrameType, TracebackType
from typing import cast

from ..calculus import Calculus
from ..calculus.machinery.forms import Form, mentioned
from ..calculus.machinery.guard import Guarded
from ..languages.anatomy import anatomy
from ..runtime.calls import PACKAGE, not_a_truth_value, pytest_outcomes, watched
from ..runtime.errors import Fault
from ..runtime.reflection import tag
from .assertions import assertions_of
from .statements import Refuted, Unmet, current_trial, expect

MESSAGE = "a message, which is always truthy; write expect(condition, message)"
OPTIMIZED = "it has an `assert`, which `python -O` skips; run without -O, or use `expect`"


def _is_a_message(lang: Guarded, args: Mapping[str, object], text: str) -> bool:
    """Any string is one, unless it is empty, a side, a location of the case, or may be a local term or type."""
    known = anatomy(lang)
    if text in ("", "L", "R") or known.is_own(text) or any(type(t) is str and " " in t for t in known.seen_types):
        return False
    return text not in {l for part in args.values() for l in _locations(part)}


def _locations(part: object) -> Iterable[object]:
    if isinstance(part, Form):
        return mentioned(part)
    if isinstance(part, Mapping):
        return [*part, *(l for inner in part.values() for l in _locations(inner))]
    return part if isinstance(part, frozenset) else [part]


def _objection(lang: Guarded, args: Mapping[str, object], answer: object) -> str | None:
    """Why this is no condition. A tuple is a fair one where it may be a local type or term, or a sequence of them."""
    known = anatomy(lang)
    if type(answer) is str and _is_a_message(lang, args, answer):
        return MESSAGE
    bare = type(answer) is tuple and not (tag(answer) and known.is_own(answer)) and not all(map(known.is_own, answer))
    if bare and any(isinstance(item, bool | list | set | None) for item in cast("tuple[object, ...]", answer)):
        return "a tuple, which is truthy whatever it holds; write expect(condition, message), or `and` for a comma"
    return not_a_truth_value(answer)


def _refutation(error: AssertionError, where: TracebackType | None) -> Refuted | None:
    """None if the assertion is one of our own, and so no conclusion of the user's."""
    frame, line = list(traceback.walk_tb(where))[-1]
    file = frame.f_code.co_filename
    if file.startswith(PACKAGE):
        return None
    what = str(error).partition("\n")[0] or "an `assert` fails"
    source = linecache.getline(file, line).strip()
    return Refuted(what, {f"line {line}": source} if source else {}, current_trial().path)


@contextmanager
def _noting_assertions(files: set[str]) -> Iterator[None]:
    """Note a failed `assert` in these files as it is raised, before a handler can swallow it."""

    def within_a_call(frame: FrameType, event: str, raised: object) -> Callable[..., object]:
        match raised:
            case (_, AssertionError() as error, TracebackType() as where) if event == "exception":
                trial = current_trial()
                trial.ending = trial.ending or _refutation(error, where)
        return within_a_call

    previous = sys.gettrace()
    sys.settrace(lambda frame, *_: within_a_call if frame.f_code.co_filename in files else None)  # type: ignore[arg-type]
    try:
        yield
    finally:
        sys.settrace(previous)


def _own(part: object) -> object:
    """A context or a system can be changed in place, and other claims read the same case."""
    return type(part)(part) if isinstance(part, dict) else part


class Conjecture:
    """The function, wrapped so that it ends as a built-in statement does."""

    def __init__(self, id: str, statement: Callable[..., object]) -> None:
        self._name = f"the conjecture {id}"
        self._statement = statement
        self._watched = watched(self._name, self._judged, None, (Unmet, Refuted), Fault, slowness=2)
        self._assertions = assertions_of(statement)

    def __call__(self, K: Calculus, args: Mapping[str, object]) -> None:
        if self._assertions.exist and sys.flags.optimize:
            raise Fault(f"{self._name} cannot be tested: {OPTIMIZED}")
        if texts := self._assertions.always_true:
            raise Fault(f"in {self._name}, `{texts[0]}` cannot fail; write `assert condition, message`")
        trial = current_trial()
        trial.objection = partial(_objection, K.lang, args)
        if self._assertions.exist:
            trial.conduct.add("concluded")
        try:
            self._watched(K, args)
        except Exception:
            if trial.ending is None:
                raise
        if isinstance(trial.ending, Fault):
            raise Fault(f"in {self._name}, {trial.ending}")
        if trial.ending:
            raise trial.ending

    def _judged(self, K: Calculus, args: Mapping[str, object]) -> None:
        files = self._assertions.swallowed_in  # tracing is slow, so it is kept for these
        try:
            with _noting_assertions(files) if files else nullcontext():
                answer = self._statement(K, **{name: _own(part) for name, part in args.items()})
        except AssertionError as error:
            raise _refutation(error, error.__traceback__) or error from None
        except pytest_outcomes():
            raise  # xfail is a kind of fail
        except getattr(getattr(sys.modules.get("pytest"), "fail", None), "Exception", ()) as failure:
            raise Refuted(str(failure) or "it called pytest.fail", {}, current_trial().path) from None
        if what := current_trial().objection(answer):
            raise Fault(f"{self._name} returned {what}")
        if answer is None:
            current_trial().conduct.add("returned None")
        else:
            if answer is not True:
                current_trial().conduct.add("returned a value")
            expect(answer, "it returned " + ("False" if answer is False else "a false value"))

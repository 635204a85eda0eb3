"""Calling a user's conjecture, so that it ends as a built-in statement does."""

import linecache
import sys
import traceback
from collections.abc import Callable, Mapping
from functools import partial

from ..calculus import Calculus
from ..runtime.calls import PACKAGE, pytest_outcomes, watched
from ..runtime.errors import Fault
from .conditions import objection
from .statements import Refuted, Unmet, current_trial, expect


def _refutation(error: AssertionError) -> Refuted | None:
    """None if the assertion is one of our own."""
    frame, line = list(traceback.walk_tb(error.__traceback__))[-1]
    file = frame.f_code.co_filename
    if file.startswith(PACKAGE):
        return None
    what = str(error).partition("\n")[0] or "an `assert` fails"
    source = linecache.getline(file, line).strip()
    return Refuted(what, {f"line {line}": source} if source else {}, current_trial().path)


def _is_a_timeout(failure: BaseException) -> bool:
    """pytest-timeout calls `pytest.fail` from its signal handler, in whatever code is running."""
    frames = traceback.walk_tb(failure.__traceback__)
    return any(frame.f_globals.get("__name__") == "pytest_timeout" for frame, _ in frames)


def _own(part: object) -> object:
    """A context or a system can be changed in place, and other claims read the same case."""
    return type(part)(part) if isinstance(part, dict) else part


class Conjecture:
    def __init__(self, id: str, statement: Callable[..., object]) -> None:
        self._name = f"the conjecture {id}"
        self._statement = statement
        self._watched = watched(self._name, self._judged, None, (Unmet, Refuted), Fault, slowness=2)

    def __call__(self, K: Calculus, args: Mapping[str, object]) -> None:
        trial = current_trial()
        trial.objection = partial(objection, K.lang, args)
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
        trial = current_trial()
        try:
            answer = self._statement(K, **{name: _own(part) for name, part in args.items()})
        except AssertionError as error:
            raise _refutation(error) or error from None
        except pytest_outcomes():
            raise  # xfail is a kind of fail
        except getattr(getattr(sys.modules.get("pytest"), "fail", None), "Exception", ()) as failure:
            if _is_a_timeout(failure):
                raise
            raise Refuted(str(failure) or "it called pytest.fail", {}, trial.path) from None
        if what := trial.objection(answer):
            raise Fault(f"{self._name} returned {what}")
        if answer is None:
            trial.conduct.add("returned None")
        else:
            if answer is not True:
                trial.conduct.add("returned a value")
            expect(answer, "it returned " + ("False" if answer is False else "a false value"))

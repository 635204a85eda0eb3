"""Calling a user's conjecture, which may state its conclusion with `expect`, `assert` or `return`."""

import ast
import inspect
import linecache
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from functools import partial
from textwrap import dedent
from types import FrameType, FunctionType, TracebackType
from typing import cast

from ..calculus import Calculus
from ..calculus.ctrl import System
from ..calculus.machinery.forms import Form
from ..calculus.machinery.guard import Guarded
from ..languages.anatomy import anatomy
from ..runtime.calls import PACKAGE, not_a_truth_value, watched
from ..runtime.errors import Fault
from ..runtime.reflection import tag
from .statements import Refuted, Unmet, current_trial, expect

MESSAGE = "a message, which is always truthy; write expect(condition, message)"
OPTIMIZED = "it has an `assert`, which `python -O` skips; run without -O, or use `expect`"


def _helpers(statement: object) -> list[FunctionType]:
    """The statement, and the user's functions that it names, directly or not."""
    found: list[FunctionType] = []
    pending = [statement]
    while pending:
        f = pending.pop()
        f = getattr(f, "func", getattr(f, "__func__", f))  # a partial, or a method
        if not isinstance(f, FunctionType) or f in found or f.__code__.co_filename.startswith(PACKAGE):
            continue
        found.append(f)
        scope = {**f.__globals__, **inspect.getclosurevars(f).nonlocals}
        for node in ast.walk(_syntax(f)):
            if isinstance(node, ast.Name):
                pending.append(scope.get(node.id))
            elif isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
                pending.append(inspect.getattr_static(scope.get(node.value.id), node.attr, None))
        pending.append(getattr(f, "__wrapped__", None))
    return found


def _syntax(f: FunctionType) -> ast.AST:
    try:
        return ast.parse(dedent(inspect.getsource(f.__code__)))
    except (OSError, SyntaxError):  # it was typed at a prompt, or is a lambda within a longer line
        return ast.Module([], [])


def _has_assert(syntax: ast.AST) -> bool:
    return any(isinstance(node, ast.Assert) for node in ast.walk(syntax))


def _asserts_a_text(node: ast.AST) -> bool:
    """As `assert (condition, "message")` and `assert "message", condition` do."""
    match node:
        case ast.Assert(ast.Tuple([_, *_]) | ast.Constant(str()) | ast.JoinedStr()):
            return True
    return False


def _objection(lang: Guarded, answer: object) -> str | None:
    """A string or a tuple is a fair condition where it may be a local type or term, or a sequence of them."""
    known = anatomy(lang)
    if type(answer) is str and " " in answer and not any(" " in t for t in known.seen_types if isinstance(t, str)):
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
        syntax = [(f.__code__.co_filename, _syntax(f)) for f in _helpers(statement)]
        self._texts = [ast.unparse(node) for _, tree in syntax for node in ast.walk(tree) if _asserts_a_text(node)]
        self._asserts = any(_has_assert(tree) for _, tree in syntax)
        # Tracing is slow, so it is kept for a conjecture that has both an `assert` and a way to swallow one.
        handles = any(isinstance(node, ast.Try | ast.With) for _, tree in syntax for node in ast.walk(tree))
        self._traced = {file for file, tree in syntax if handles and _has_assert(tree)}

    def __call__(self, K: Calculus, args: Mapping[str, object]) -> None:
        if self._asserts and sys.flags.optimize:
            raise Fault(f"{self._name} cannot be tested: {OPTIMIZED}")
        if self._texts:
            raise Fault(f"in {self._name}, `{self._texts[0]}` cannot fail; write `assert condition, message`")
        trial = current_trial()
        trial.objection = partial(_objection, K.lang)
        if self._asserts:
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
        try:
            with _noting_assertions(self._traced) if self._traced else nullcontext():
                answer = self._statement(K, **{name: _own(part) for name, part in args.items()})
        except AssertionError as error:
            raise _refutation(error, error.__traceback__) or error from None
        except getattr(getattr(sys.modules.get("pytest"), "fail", None), "Exception", ()) as failure:
            raise Refuted(str(failure) or "it called pytest.fail", {}, current_trial().path) from None
        is_a_word = type(answer) is str and answer.isidentifier() and not anatomy(K.lang).is_own(answer)
        if what := MESSAGE if is_a_word else _objection(K.lang, answer):
            raise Fault(f"{self._name} returned {what}")
        if answer is None:
            current_trial().conduct.add("returned None")
        else:
            if isinstance(answer, Form | System) or (answer is not True and anatomy(K.lang).is_own(answer)):
                current_trial().conduct.add("returned a term")
            expect(answer, "it returned " + ("False" if answer is False else "a false value"))

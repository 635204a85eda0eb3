"""A local language as the calculus calls it: cached, with any crash pinned on a method and its input."""

import traceback
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from typing import Any, TypeVar, cast

from . import reflection
from .errors import Fault, LanguageFault
from .language import Choices, Expr, IllTyped, Language, LocalContext, LocalType

F = TypeVar("F", bound=Callable[..., Any])
Passing = type[Exception] | tuple[type[Exception], ...]
MOST_STEPS = 1000  # of one term; more suggests a generator that never ends
SPARE_NAMES = 64  # for `show`, in case a broken language is wrong about its free variables


def watched(
    name: str,
    f: F,
    problem: Callable[[Any], str | None] | None = None,
    passing: Passing = (),
    fault: type[Fault] = LanguageFault,
) -> F:
    """A user's function, which now raises `fault` if it crashes or if there is a `problem` with its result.

    The watchdog finds these calls on the stack, and reads `name` and `args` there.
    """

    def watched_call(*args: Any) -> Any:
        try:
            result = f(*args)
            if problem is None or (why := problem(result)) is None:
                return result
        except Fault:
            raise
        except Exception as error:
            # Hypothesis steers a draw by raising through the code that asked for it.
            if isinstance(error, passing) or type(error).__name__ == "UnsatisfiedAssumption":
                raise
            why = f"raised {described(error)}"
        raise fault(f"{called(name, args)} {why}")

    return cast(F, watched_call)


def described(error: Exception) -> str:
    """An exception, and the innermost place that is not ours."""
    ours = __file__.rpartition("calculus")[0] + "calculus"
    places = [p for p in traceback.extract_tb(error.__traceback__) if not p.filename.startswith(ours)]
    where = f" ({places[-1].filename}, line {places[-1].lineno})" if places else ""
    return f"{type(error).__name__}: {error}{where}"


def called(name: str, args: Sequence[object]) -> str:
    return f"{name}({', '.join(map(brief, args))})"


def brief(argument: Any) -> str:
    if isinstance(argument, Choices) or hasattr(argument, "fired"):
        return "choose" if isinstance(argument, Choices) else "K"
    try:
        text = "<function>" if callable(argument) else reflection.render(argument)
    except RecursionError:
        text = "<a deeply nested term>"
    return text if len(text) <= 300 else text[:300] + "…"


def _unusable(result: object) -> str | None:
    if result is None:
        return "returned None"
    try:
        hash(result)
    except TypeError as error:
        return f"returned {brief(result)}, but terms and types must be hashable ({error})"
    return None


def _not_text(result: object) -> str | None:
    return None if isinstance(result, str) else f"returned {brief(result)}, but should return a string"


class Guarded:
    def __init__(self, language: Language) -> None:
        self.raw, self.name, self.traits = language, language.name, frozenset(language.traits)
        self.true, self.false, self.bool_type = language.true, language.false, language.bool_type
        cached = lru_cache(maxsize=1 << 13)  # by equality, since local terms are of the user's own classes
        self.var = cached(watched("var", language.var, _unusable))
        self.substitute = watched("substitute", language.substitute, _unusable)
        self.rename = watched("rename", language.rename, _unusable)
        self.is_value = cached(watched("is_value", language.is_value))
        self.steps = cached(watched("steps", self._steps))
        self.free = cached(watched("free_variables", self._free))
        self.infer = cached(watched("type_of", self._infer, _unusable))
        self.typings = watched("typings", self._typings)
        self.generate = watched("generate", language.generate, _unusable)
        self.generate_type = watched("generate_type", language.generate_type, _unusable)
        self.form_of = watched("form_of", language.form_of, _not_text)
        self.strict_show = watched("show", language.show, _not_text)
        self.strict_show_type = watched("show_type", language.show_type, _not_text)
        self.parse = watched("parse", language.parse, _unusable, ValueError)
        self.parse_type = watched("parse_type", language.parse_type, _unusable, ValueError)

    def type_of(self, γ: LocalContext, e: Expr) -> LocalType | None:
        t = self.infer(γ, e)
        return None if isinstance(t, IllTyped) else t

    def show(self, e: Expr, names: Sequence[str]) -> str:
        """e as text. It never fails, so that no finding is lost in the telling."""
        with suppress(LanguageFault):
            return self.strict_show(e, names)
        with suppress(LanguageFault):
            return self.strict_show(e, [*names, *(f"y{n}" for n in range(len(names), len(names) + SPARE_NAMES))])
        return reflection.render(e)

    def show_type(self, t: LocalType) -> str:
        with suppress(LanguageFault):
            return self.strict_show_type(t)
        return reflection.render(t)

    def text(self, e: Expr) -> str:
        """e on its own, where free variable n is called yn."""
        count = SPARE_NAMES
        with suppress(LanguageFault):
            count = self.free(e).bit_length()
        return self.show(e, [f"y{n}" for n in range(count)])

    def _infer(self, γ: LocalContext, e: Expr) -> LocalType | IllTyped:
        try:
            t = self.raw.type_of(γ, e)
        except IllTyped as why:
            return why.with_traceback(None)
        return IllTyped("it has no type") if t is None else t

    def _typings(self, γ: LocalContext, e: Expr) -> list[LocalType]:
        try:
            return list(self.raw.typings(γ, e))
        except IllTyped:
            return []

    def _steps(self, e: Expr) -> tuple[Expr, ...]:
        found = list(dict.fromkeys(islice(self.raw.steps(e), MOST_STEPS + 1)))
        if len(found) > MOST_STEPS:
            raise ValueError(f"more than {MOST_STEPS} steps")
        # A set's order differs from process to process, and a seed must not.
        return tuple(sorted(found, key=reflection.render) if len(found) > 1 else found)

    def _free(self, e: Expr) -> int:
        """FV(e) as a bit mask."""
        mask = 0
        for n in self.raw.free_variables(e):
            mask |= 1 << n
        return mask


_GUARDS: dict[int, Guarded] = {}  # by identity, since a language need not be hashable


def guard(language: Language | Guarded) -> Guarded:
    if isinstance(language, Guarded):
        return language
    if id(language) not in _GUARDS:
        _GUARDS[id(language)] = Guarded(language)
    return _GUARDS[id(language)]

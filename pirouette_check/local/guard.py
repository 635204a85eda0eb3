"""A local language as the calculus calls it: cached, with crashes and hangs pinned on a method."""

import signal
import threading
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property, lru_cache
from itertools import islice
from random import Random
from typing import Any, ParamSpec, TypeVar

from ..errors import LanguageFault
from . import reflection
from .language import Choices, Expr, IllTyped, Language, LocalContext, LocalType

P = ParamSpec("P")
T = TypeVar("T")
MOST_STEPS = 1000  # of one term; more suggests a generator that never ends
TICK = 0.1  # seconds between the watchdog's looks
HUNG = "did not return, and was stopped"


class Seeded(Choices):
    """Choices from a seeded pseudo-random stream."""

    def __init__(self, seed: int | str) -> None:
        self.random = Random(seed).random

    def below(self, n: int) -> int:
        return int(self.random() * n)

    def pick(self, options: Sequence[T]) -> T:
        return options[int(self.random() * len(options))]

    def chance(self, percent: int) -> bool:
        return self.random() * 100 < percent


class _Hung(BaseException):
    """Not an Exception, so that the language's own handlers let it through."""


class Guarded:
    def __init__(self, language: Language) -> None:
        self.raw, self.name, self.traits = language, language.name, frozenset(language.traits)
        self.true, self.false, self.bool_type = language.true, language.false, language.bool_type
        self.patience = 5.0  # seconds
        self._call: tuple[str, tuple[object, ...]] | None = None

        watch, cached = self._watch, lru_cache(maxsize=1 << 12)
        self.var = cached(watch("var", language.var, term=True))
        self.substitute = watch("substitute", language.substitute, term=True)
        self.rename = watch("rename", language.rename, term=True)
        self.is_value = cached(watch("is_value", language.is_value))
        self.steps = cached(watch("steps", self._steps, term=True))
        self.free = cached(watch("free_variables", self._free))
        self.infer = cached(watch("type_of", self._infer, term=True))
        self.weight = cached(lambda e: reflection.weight(e, {}))
        self.subterms = lru_cache(maxsize=256)(self._subterms)
        self.typings = watch("typings", self._typings)
        self.generate = watch("generate", language.generate, term=True)
        self.generate_type = watch("generate_type", language.generate_type, term=True)
        self.show = watch("show", language.show)
        self.show_type = watch("show_type", language.show_type)
        self.parse = watch("parse", language.parse, term=True, parses=True)
        self.parse_type = watch("parse_type", language.parse_type, term=True, parses=True)

    def type_of(self, γ: LocalContext, e: Expr) -> LocalType | None:
        t = self.infer(γ, e)
        return None if isinstance(t, IllTyped) else t

    def text(self, e: Expr) -> str:
        """e on its own, where free variable n is called yn."""
        return self.show(e, [f"y{n}" for n in range(self.free(e).bit_length())])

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

    def _watch(
        self, method: str, f: Callable[P, T], term: bool = False, parses: bool = False
    ) -> Callable[P, T]:
        def watched(*args: P.args, **kwargs: P.kwargs) -> T:
            outer, self._call = self._call, (method, args)
            try:
                result = f(*args, **kwargs)
                if not term or (problem := _unusable(result)) is None:
                    return result
            except _Hung:
                problem = HUNG
                self.patience = 0.3  # the next hang is no longer a surprise
            except LanguageFault:
                raise
            except Exception as error:
                if (parses and isinstance(error, ValueError)) or _from_choices(error):
                    raise
                place = traceback.extract_tb(error.__traceback__)[-1]
                where = "" if place.filename == __file__ else f" ({place.filename}, line {place.lineno})"
                problem = f"raised {type(error).__name__}: {error}{where}"
            finally:
                self._call = outer
            raise LanguageFault(method, ", ".join(map(_brief, args)), problem)

        return watched

    @contextmanager
    def watchdog(self) -> Iterator[None]:
        """Stop any one call to the language that outlasts our patience. Needs Unix signals."""
        if not hasattr(signal, "setitimer") or threading.current_thread() is not threading.main_thread():
            yield
            return
        last, waited = self._call, 0.0

        def look(*_: object) -> None:
            nonlocal last, waited
            last, waited = self._call, waited + TICK if self._call is last else 0.0
            if last is not None and waited >= self.patience:
                waited = 0.0
                raise _Hung

        handler = signal.signal(signal.SIGALRM, look)
        timer = signal.setitimer(signal.ITIMER_REAL, TICK, TICK)
        try:
            yield
        except _Hung:  # the call is on another thread
            assert last
            raise LanguageFault(last[0], ", ".join(map(_brief, last[1])), HUNG) from None
        finally:
            signal.setitimer(signal.ITIMER_REAL, *timer)
            signal.signal(signal.SIGALRM, handler)

    @cached_property
    def specimens(self) -> list[tuple[LocalContext, LocalType, Expr]]:
        """A fixed sample of what the generator gives, small requests first."""
        choose, found = Seeded(0), []
        for i in range(400):
            γ = tuple(self.generate_type(choose) for _ in range(choose.below(4)))
            t = choose.pick([self.generate_type(choose), self.bool_type, *γ])
            found.append((γ, t, self.generate(choose, γ, t, 1 + i // 40)))
        return found

    @cached_property
    def _kinds(self) -> frozenset[object]:
        roots = [self.true, self.false, self.var(0), *(e for _, _, e in self.specimens)]
        with suppress(LanguageFault):  # the laws about steps report it; the others can do without
            roots += [reduct for e in roots for reduct in self.steps(e)]
        return frozenset(reflection.kind(e) for e in roots if not isinstance(e, reflection.ATOMS))

    def _subterms(self, e: Expr) -> list[tuple[Expr, Callable[[Expr], Expr]]]:
        """e and its subterms, each with the function that replaces it."""
        kinds = self._kinds
        return [(x, put) for x, put in reflection.positions(e) if x is e or reflection.kind(x) in kinds]

    def size(self, e: Expr) -> int:
        return len(self.subterms(e))


def _unusable(result: object) -> str | None:
    if result is None:
        return "returned None"
    try:
        hash(result)
    except TypeError as error:
        return f"returned {_brief(result)}, but terms and types must be hashable ({error})"
    return None


def _from_choices(error: Exception) -> bool:
    """Hypothesis steers a draw by raising through the generator that asked for it."""
    return type(error).__module__.startswith("hypothesis")


def _brief(argument: Any) -> str:
    if isinstance(argument, Choices):
        return "choose"
    try:
        text = "<function>" if callable(argument) else reflection.render(argument)
    except RecursionError:
        text = "<a deeply nested term>"
    return text if len(text) <= 300 else text[:300] + "…"


_GUARDS: dict[int, Guarded] = {}  # by identity, since a language need not be hashable


def guard(language: Language | Guarded) -> Guarded:
    if isinstance(language, Guarded):
        return language
    if id(language) not in _GUARDS:
        _GUARDS[id(language)] = Guarded(language)
    return _GUARDS[id(language)]

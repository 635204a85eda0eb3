"""A local language as the rules call it: cached, with any crash pinned on a method and its input."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from itertools import islice
from typing import TypeVar, cast

from ...runtime import reflection
from ...runtime.caching import Memo
from ...runtime.calls import brief, called, unevaluated, watched, yes_or_no
from ...runtime.copies import Copy
from ...runtime.errors import DeclarationError, Hung, LanguageFault
from ...runtime.identity import exact, same
from ..language import Expr, IllTyped, Language, LocalContext, LocalType, NoTerm

L = TypeVar("L", bound=Language)
F = TypeVar("F", bound=Callable[..., object])
MOST_ANSWERS = 1 << 13  # that are cached, of each method
NO_TYPE = "it has no type"  # the reason, where a language gives none
USE_INTERPRETER = "pirouette_check.interpreter takes any classes"
MOST_STEPS = 1000  # of one term; more suggests a generator that never ends
SPARE_NAMES = 64  # for `show`, in case a broken language is wrong about its free variables


def _unusable(result: object) -> str | None:
    if result is None:
        return "returned None"
    if hasattr(result, "send") and (what := unevaluated(result)):
        return f"returned {what}"
    try:
        hash(result)
    except TypeError as error:
        return f"returned {brief(result)}, but terms and types must be hashable ({error}); {USE_INTERPRETER}"
    return None


def _unusable_unless_none(result: object) -> str | None:
    return None if result is None else _unusable(result)


def _not_text(result: object) -> str | None:
    return None if isinstance(result, str) else f"returned {brief(result)}, but should return a string"


def _remembering(f: F) -> F:
    """A cache that does not rely on the user's `==`: an answer serves only the very terms that it was found for."""
    remembered = lru_cache(maxsize=MOST_ANSWERS)(lambda *args: (args, f(*args)))

    def recalled(*args: object) -> object:
        known, answer = remembered(*args)
        for old, new in zip(known, args, strict=True):
            if old is not new and exact(old) != exact(new):
                return f(*args)
        return answer

    return cast("F", recalled)


def _leaving_its_terms(name: str, f: F) -> F:
    """A term that changes would change in every case and cache that holds it."""

    def checked(*args: object) -> object:
        before = hash(args)
        answer = f(*args)
        if hash(args) != before:
            raise DeclarationError(
                f"`{name}` changed its argument, which is now {called(name, args)}. The terms of a Language must "
                "not change. Make a new one, or use pirouette_check.interpreter, which gives each call a copy"
            )
        return answer

    return cast("F", checked)


class Guarded:
    """All that is learnt about a language is kept here, and so lasts as long as the run that made this."""

    same = staticmethod(same)

    def __init__(self, language: Language, is_built_in: bool = False) -> None:
        self.raw = language = language._for_one_run()
        self.is_built_in = is_built_in
        self.has_our_terms = is_built_in or isinstance(language.true, Copy)  # they never change, and `==` is right
        self.name = language.name
        self.memo: Memo = {}
        self.traits = frozenset(language.traits)
        self.true = language.true
        self.false = language.false
        self.bool_type = language.bool_type
        self.substitute = self._watched("substitute", language.substitute, _unusable)
        self.rename = self._watched("rename", language.rename, _unusable)
        self.forget_terms()
        self.typings = watched("typings", self._typings)
        self.generate = watched("generate", language.generate, _unusable_unless_none, (NoTerm,))
        self.generate_type = watched("generate_type", language.generate_type, _unusable_unless_none, (NoTerm,))
        self.form_of = watched("form_of", language.form_of, _not_text)
        self.strict_show = watched("show", language.show, _not_text)
        self.strict_show_type = watched("show_type", language.show_type, _not_text)
        self.parse = watched("parse", language.parse, _unusable, (ValueError,))
        self.parse_type = watched("parse_type", language.parse_type, _unusable, (ValueError,))

    def _watched(self, name: str, f: F, problem: Callable[[object], str | None] | None = None) -> F:
        return watched(name, f if self.has_our_terms else _leaving_its_terms(name, f), problem)

    def _cached(self, f: F) -> F:
        return cast("F", lru_cache(maxsize=MOST_ANSWERS)(f)) if self.has_our_terms else _remembering(f)

    def forget_terms(self) -> None:
        """An equal term may have other names, and another place in its source, than one that was cached."""
        self.var = lru_cache(maxsize=None)(watched("var", self.raw.var, _unusable))
        self.is_value = self._cached(self._watched("is_value", self.raw.is_value, yes_or_no))
        self.steps = self._cached(self._watched("steps", partial(self._steps, self.raw)))
        self.free = self._cached(watched("free_variables", self._free))
        self.infer = self._cached(self._watched("type_of", self._infer, _unusable))

    def type_of(self, γ: LocalContext, e: Expr) -> LocalType | None:
        t = self.infer(γ, e)
        return None if isinstance(t, IllTyped) else t

    def show(self, e: Expr, names: Sequence[str]) -> str:
        """e as text. It never fails, so that no finding is lost for want of a printer."""
        with suppress(LanguageFault, Hung):
            return self.strict_show(e, names)
        with suppress(LanguageFault, Hung):
            return self.strict_show(e, [*names, *(f"y{n}" for n in range(len(names), len(names) + SPARE_NAMES))])
        return reflection.render(e)

    def show_type(self, t: LocalType) -> str:
        with suppress(LanguageFault, Hung):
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
            why.__context__ = why.__cause__ = None  # a cached answer should hold no frames
            return why.with_traceback(None)
        return IllTyped(NO_TYPE) if t is None else t

    def _typings(self, γ: LocalContext, e: Expr) -> list[LocalType]:
        try:
            return list(self.raw.typings(γ, e))
        except IllTyped:
            return []

    def steps_again(self, e: Expr) -> tuple[Expr, ...]:
        """Whatever it gave before."""
        return self._watched("steps", partial(self._steps, self.raw._for_one_run()))(e)

    def _steps(self, language: Language, e: Expr) -> tuple[Expr, ...]:
        reducts = list(islice(language.steps(e), MOST_STEPS + 1))
        if len(reducts) > MOST_STEPS:
            raise ValueError(f"more than {MOST_STEPS} steps")
        if why := _unusable(tuple(reducts)):
            raise TypeError(f"it {why}")
        if len(reducts) > 1:  # a set's order differs from process to process, and a seed's cases must not
            reducts.sort(key=reflection.render)
        return tuple([e for i, e in enumerate(reducts) if not any(same(e, earlier) for earlier in reducts[:i])])

    def _free(self, e: Expr) -> int:
        """FV(e) as a bit mask."""
        mask = 0
        for n in self.raw.free_variables(e):
            mask |= 1 << n
        return mask


_BUILT_IN: dict[int, Guarded] = {}  # by identity, since a language need not be hashable


def built_in(language: L) -> L:
    """Only a language of our own, which nobody changes, keeps one guard for the whole process."""
    _BUILT_IN[id(language)] = Guarded(language, is_built_in=True)
    return language


def guard(language: Language | Guarded) -> Guarded:
    return language if isinstance(language, Guarded) else _BUILT_IN.get(id(language)) or Guarded(language)

"""A local language as the rules call it: cached, with any crash pinned on a method and its input."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from typing import TypeVar

from ...runtime import reflection
from ...runtime.caching import Memo
from ...runtime.calls import brief, unevaluated, watched, yes_or_no
from ...runtime.errors import Hung, LanguageFault
from ..language import Expr, IllTyped, Language, LocalContext, LocalType, NoTerm

L = TypeVar("L", bound=Language)
NO_TYPE = "it has no type"  # the reason, where a language gives none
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
        return f"returned {brief(result)}, but terms and types must be hashable ({error})"
    return None


def _unusable_unless_none(result: object) -> str | None:
    return None if result is None else _unusable(result)


def _not_text(result: object) -> str | None:
    return None if isinstance(result, str) else f"returned {brief(result)}, but should return a string"


class Guarded:
    """All that is learnt about a language is kept here, and so lasts as long as the run that made this."""

    def __init__(self, language: Language) -> None:
        self.raw = language
        self.name = language.name
        self.memo: Memo = {}
        self.traits = frozenset(language.traits)
        self.true = language.true
        self.false = language.false
        self.bool_type = language.bool_type
        cached = lru_cache(maxsize=1 << 13)  # by equality, since local terms are of the user's own classes
        self.var = cached(watched("var", language.var, _unusable))
        self.substitute = watched("substitute", language.substitute, _unusable)
        self.rename = watched("rename", language.rename, _unusable)
        self.is_value = cached(watched("is_value", language.is_value, yes_or_no))
        self.steps = cached(watched("steps", self._steps))
        self.free = cached(watched("free_variables", self._free))
        self.infer = cached(watched("type_of", self._infer, _unusable))
        self.typings = watched("typings", self._typings)
        self.generate = watched("generate", language.generate, _unusable_unless_none, (NoTerm,))
        self.generate_type = watched("generate_type", language.generate_type, _unusable_unless_none, (NoTerm,))
        self.form_of = watched("form_of", language.form_of, _not_text)
        self.strict_show = watched("show", language.show, _not_text)
        self.strict_show_type = watched("show_type", language.show_type, _not_text)
        self.parse = watched("parse", language.parse, _unusable, (ValueError,))
        self.parse_type = watched("parse_type", language.parse_type, _unusable, (ValueError,))

    def forget_terms(self) -> None:
        """An equal term may have other names, and another place in its source, than one that was cached."""
        for method in (self.var, self.is_value, self.steps, self.free, self.infer):
            method.cache_clear()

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
            return why.with_traceback(None)
        return IllTyped(NO_TYPE) if t is None else t

    def _typings(self, γ: LocalContext, e: Expr) -> list[LocalType]:
        try:
            return list(self.raw.typings(γ, e))
        except IllTyped:
            return []

    def _steps(self, e: Expr) -> tuple[Expr, ...]:
        reducts = list(islice(self.raw.steps(e), MOST_STEPS + 1))
        if len(reducts) > MOST_STEPS:
            raise ValueError(f"more than {MOST_STEPS} steps")
        reducts = list(dict.fromkeys(reducts))
        if len(reducts) > 1:  # a set's order differs from process to process, and a seed's cases must not
            reducts.sort(key=reflection.render)
        return tuple(reducts)

    def _free(self, e: Expr) -> int:
        """FV(e) as a bit mask."""
        mask = 0
        for n in self.raw.free_variables(e):
            mask |= 1 << n
        return mask


_BUILT_IN: dict[int, Guarded] = {}  # by identity, since a language need not be hashable


def built_in(language: L) -> L:
    """Only a language of our own, which nobody changes, keeps one guard for the whole process."""
    _BUILT_IN[id(language)] = Guarded(language)
    return language


def is_built_in(lang: Guarded) -> bool:
    return id(lang.raw) in _BUILT_IN


def guard(language: Language | Guarded) -> Guarded:
    return language if isinstance(language, Guarded) else _BUILT_IN.get(id(language)) or Guarded(language)

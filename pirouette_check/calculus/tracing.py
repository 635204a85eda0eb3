"""A calculus that notes each call of a rule, beneath the call that led to it."""

from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import attrs

from .guard import Guarded
from .judgments import Calculus
from .rules import Rule
from .variants import Variant

T = TypeVar("T")


@attrs.define(eq=False)
class Call:
    name: str
    args: tuple[Any, ...]
    premises: list["Call"] = attrs.Factory(list)
    answer: Any = None  # it stays None if the rule raises


class Traced(Calculus):
    def __init__(self, lang: Guarded, variant: Variant | None = None) -> None:
        super().__init__(lang, variant)
        self.calls: list[Call] = []  # the outermost; or while a rule runs, its own

    @staticmethod
    def around(name: str, rule: Rule) -> Rule:
        def traced(K: Traced, *args: object) -> object:
            siblings = K.calls
            siblings.append(call := Call(name, args))
            K.calls = call.premises
            try:
                call.answer = rule(K, *args)
                return call.answer
            finally:
                K.calls = siblings

        return traced

    def _remembered(self, key: object, find: Callable[..., T], about: object, a: object, b: object = None) -> T:
        """A remembered answer brings its calls with it."""
        if key in self.memo:
            self.calls += self.memo[key][1]
        else:
            first = len(self.calls)
            self.memo[key] = find(about, a, b), self.calls[first:], a, b
        answer: T = self.memo[key][0]
        return answer


def within(calls: list[Call]) -> Iterator[Call]:
    """These calls and all beneath them, each once."""
    found = dict.fromkeys(pending := list(calls))
    for call in pending:
        yield call
        pending += [premise for premise in call.premises if premise not in found]
        found |= dict.fromkeys(call.premises)


def deepest_refusal(calls: list[Call]) -> Call | None:
    """If the last of these calls refused: the call beneath it, or itself, that refused of its own accord."""
    if not calls or calls[-1].answer:
        return None
    return deepest_refusal(calls[-1].premises) or calls[-1]

"""A calculus that notes each call of a rule beneath the call that led to it; and derivations."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from copy import copy
from typing import Any, NamedTuple, TypeVar

import attrs

from ...runtime.errors import Fault
from ...runtime.trees import values
from ..ctrl import Control, System
from ..judgments import Calculus
from .guard import Guarded
from .rules import NoType, Rule, Undefined
from .signatures import judgment_name
from .variants import Variant

T = TypeVar("T")
MOST_PREMISES = 200  # that are tried, for one rule of a derivation


@attrs.define(eq=False)
class Call:
    name: str
    args: tuple[Any, ...]
    rule: Rule = print
    premises: list["Call"] = attrs.Factory(list)
    answer: Any = None  # it stays None if the rule raises
    why: NoType | None = None

    @property
    def judgment(self) -> str:
        return judgment_name(self.name)

    @property
    def conclusions(self) -> list[Any]:
        return self.answer if isinstance(self.answer, list) else [self.answer] if self.answer else []


class Conclusion(NamedTuple):
    """One thing that a call derives."""

    call: Call
    derived: object
    is_pinned: bool  # whether it is about this very term, and not an equal one, as another location's may be

    def is_drawn_by(self, call: Call, derived: object) -> bool:
        if self.is_pinned and call.args[0] is not self.call.args[0]:
            return False
        return (call.name, call.args, derived) == (self.call.name, self.call.args, self.derived)


class Traced(Calculus):
    """It draws none of the conclusions that it is `lacking`."""

    def __init__(self, lang: Guarded, variant: Variant | None = None, lacking: Sequence[Conclusion] = ()) -> None:
        super().__init__(lang, variant)
        self.lacking = lacking
        self.calls: list[Call] = []  # the outermost; or while a rule runs, its own

    @staticmethod
    def around(name: str, rule: Rule) -> Rule:
        return lambda K, *args: K.called(Call(name, args, rule)).answer

    def called(self, call: Call) -> Call:
        siblings = self.calls
        siblings.append(call)
        self.calls = call.premises
        try:
            call.answer = call.rule(self, *call.args)
        except NoType as why:
            call.why = copy(why)  # without its traceback, whose frames hold this call
            raise
        finally:
            self.calls = siblings
        if self.lacking:
            kept = [x for x in call.conclusions if not any(lacked.is_drawn_by(call, x) for lacked in self.lacking)]
            call.answer = kept if isinstance(call.answer, list) else next(iter(kept), None)
        return call

    def _remembered(self, key: object, find: Callable[..., T], about: object, a: object, b: object = None) -> T:
        """A remembered answer brings its calls with it."""
        if key in self.memo:
            self.calls += self.memo[key][1]
        else:
            first = len(self.calls)
            self.memo[key] = find(about, a, b), self.calls[first:], a, b
        answer: T = self.memo[key][0]
        return answer

    def merge(self, E1: Control, E2: Control) -> Control:
        if not self._tables["merge"][type(E1), type(E2)]:
            self.calls.append(Call("merge", (E1, E2)))  # there is no rule to refuse them
        return super().merge(E1, E2)


def refusals(calls: list[Call]) -> list[Call]:
    """The last of these calls if it refused, and so on down, to the one that refused of its own accord."""
    return [calls[-1], *refusals(calls[-1].premises)] if calls and not calls[-1].answer else []


class Derivation(NamedTuple):
    call: Call
    conclusion: Any
    premises: list["Derivation"]


def derivation(K: Calculus, call: Call, conclusion: object) -> Derivation:
    """A rule does not say which premises it used. So each is taken away, and counts if the conclusion goes too."""
    spared: list[Conclusion] = []
    needed = []
    subject = call.args[0]
    parts = list(subject.values() if isinstance(subject, System) else values(subject))  # the same at each call
    asked = [(premise, x) for premise in dict.fromkeys(call.premises) for x in premise.conclusions]
    for premise, x in [(premise, x) for premise, x in asked if premise.judgment != "binding"][:MOST_PREMISES]:
        lacking = [*spared, Conclusion(premise, x, any(part is premise.args[0] for part in parts))]
        again = Call(call.name, call.args, call.rule)
        with suppress(NoType, Undefined, Fault):
            Traced(K.lang, K.variant, lacking).called(again)
        if conclusion in again.conclusions:
            spared = lacking
        else:
            needed.append(derivation(K, premise, x))
    return Derivation(call, conclusion, needed)

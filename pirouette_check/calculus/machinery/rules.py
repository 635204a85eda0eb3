"""The register of the calculus's named rules, and the two ways in which a rule refuses."""

import re
from collections.abc import Callable, Mapping
from itertools import count
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from ..chor import Chor

Rule = Callable[..., Any]
Forms = tuple[type, ...]
F = TypeVar("F", bound=Rule)

_RULES: dict[str, Rule] = {}
RULES: Mapping[str, Rule] = MappingProxyType(_RULES)  # by "judgment.Name"
FORMS: dict[str, Forms] = {}  # those that each rule is tried on


class Undefined(Exception):
    """A merge or projection is undefined."""

    culprit: "Chor | None" = None  # the innermost choreography that has no projection


class NoType(Exception):
    """Why `culprit` is ill typed; `types` fill the {} of `problem`.

    `local` blames the culprit's local term, and `offset` a place in that term's text.
    """

    def __init__(
        self, culprit: object, problem: str, *types: object, local: bool = False, offset: int | None = None
    ) -> None:
        self.culprit = culprit
        self.problem = problem
        self.types = types
        self.local = local
        self.offset = offset

    def message(self, show: Callable[[object], str]) -> str:
        """Only {} and {0} are filled. The text is the user's, and may have other braces, as a new form does."""
        turns = count()

        def filled(hole: re.Match[str]) -> str:
            n = int(hole[1]) if hole[1] else next(turns)
            return show(self.types[n]) if n < len(self.types) else hole[0]

        return re.sub(r"\{(\d{0,3})\}", filled, str(self.problem))


def rule(judgment: str, *forms: type, name: str = "") -> Callable[[F], F]:
    """Register a function as the rule `judgment.Name`, tried on terms of the given forms."""

    def register(f: F) -> F:
        full = f"{judgment}.{name or f.__name__}"
        _RULES[full] = f
        FORMS[full] = forms
        return f

    return register


_BITS: dict[str, int] = {}  # of the rules
_POSITIONS = count()


def new_bit() -> int:
    """In the mask `K.used`. That holds what happened within the rules, since a remembered answer must replay it."""
    return 1 << next(_POSITIONS)


def bit(name: str) -> int:
    """That this rule derived something."""
    return _BITS.get(name) or _BITS.setdefault(name, new_bit())


def named(mask: int) -> list[str]:
    """The rules in a mask, in an order that is the same in every process."""
    return sorted([name for name, own in _BITS.items() if mask & own])

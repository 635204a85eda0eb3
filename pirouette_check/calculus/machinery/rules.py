"""The register of the calculus's named rules, and the two ways in which a rule refuses."""

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, TypeVar

from ...runtime.caching import per_class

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


def rule(judgment: str, *forms: type, name: str = "") -> Callable[[F], F]:
    """Register a function as the rule `judgment.Name`, tried on terms of the given forms."""

    def register(f: F) -> F:
        full = f"{judgment}.{name or f.__name__}"
        _RULES[full] = f
        FORMS[full] = forms
        return f

    return register


_BITS: dict[str, int] = {}


def bit(name: str) -> int:
    """In the mask `K.used`: a rule's own, or that of anything else that is worth noting there."""
    return _BITS.setdefault(name, 1 << len(_BITS))


@per_class
def form_bit(form: type, what: str = "") -> int:
    """In the same mask: that a variant's new form occurred, or that it got an answer from a judgment."""
    return bit(f"{form.__name__} {what}")


def named(mask: int) -> list[str]:
    """The rules in a mask, in an order that is the same in every process."""
    return sorted([name for name, own in _BITS.items() if mask & own and "." in name])

"""The register of the calculus's named rules, and variants that replace some of them."""

from collections.abc import Callable, Mapping
from difflib import get_close_matches
from importlib import import_module
from typing import Any, TypeVar

import attrs

from .errors import InputError

Rule = Callable[..., Any]
F = TypeVar("F", bound=Rule)

RULES: dict[str, tuple[tuple[type, ...], Rule]] = {}  # "judgment.Rule": the forms it is for, and its code


class Undefined(Exception):
    """A merge or projection is undefined. `views` are the control programs that first differ."""

    def __init__(self, *views: Any) -> None:
        self.views = views
        self.culprit: Any = None  # the innermost choreography that has no projection


def rule(judgment: str, *forms: type, name: str = "") -> Callable[[F], F]:
    """Register a function as the rule `judgment.Name`, tried on terms of the given forms."""

    def register(f: F) -> F:
        RULES[f"{judgment}.{name or f.__name__}"] = forms, f
        return f

    return register


@attrs.frozen
class Variant:
    """The calculus with some rules replaced."""

    name: str
    rules: Mapping[str, Rule] = attrs.field()

    @rules.validator
    def _known(self, _: object, rules: Mapping[str, Rule]) -> None:
        import_module(".calculus", __package__)  # which registers the rules
        for name in rules:
            if name not in RULES:
                near = ", ".join(get_close_matches(name, RULES, cutoff=0.3))
                raise InputError(
                    f"there is no rule {name!r}; the nearest are {near or 'in docs/paper-map.md'}"
                )


def variant(name: str) -> Callable[[Rule], Variant]:
    """Decorate a function to get the variant in which it replaces the rule `name`."""
    return lambda f: Variant(f.__name__, {name: f})

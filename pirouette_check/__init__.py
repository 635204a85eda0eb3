"""Property-based checking of the metatheory of Pirouette choreographies."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .calculus import Calculus
    from .errors import InputError
    from .local.language import Choices, IllTyped, Language
    from .local.loading import load_language
    from .programs.program import Program
    from .rules import Variant, variant
    from .syntax.printer import show
    from .theorems.claim import assume, conjecture, expect

__all__ = [
    "Calculus",
    "Choices",
    "IllTyped",
    "InputError",
    "Language",
    "Program",
    "Variant",
    "assume",
    "conjecture",
    "expect",
    "load_language",
    "show",
    "variant",
]
_HOMES = "errors rules local.language local.loading calculus syntax.printer theorems.claim programs.program"


def __getattr__(name: str) -> Any:
    """Names load on first use, since pytest imports this package in every run, wanted or not."""
    for home in _HOMES.split() if name in __all__ else ():
        if hasattr(module := import_module(f".{home}", __name__), name):
            return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

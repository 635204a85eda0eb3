"""Property-based checking of the metatheory of Pirouette choreographies."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .calculus import RULES, Calculus, Variant
    from .calculus.language import Choices, IllTyped, Language, NoTerm
    from .calculus.machinery.rules import NoType, Undefined
    from .calculus.machinery.variants import variant
    from .claims.claim import conjecture
    from .claims.restatements import withdrawn
    from .claims.statements import along, assume, eventually, expect, premise
    from .languages.interpreters.declaration import interpreter
    from .languages.loading import load_language
    from .programs.program import Program
    from .runtime.errors import InputError
    from .syntax.printer import show

__all__ = [
    "RULES",
    "Calculus",
    "Choices",
    "IllTyped",
    "InputError",
    "Language",
    "NoTerm",
    "NoType",
    "Program",
    "Undefined",
    "Variant",
    "along",
    "assume",
    "conjecture",
    "eventually",
    "expect",
    "interpreter",
    "load_language",
    "premise",
    "show",
    "variant",
    "withdrawn",
]
_HOMES = {
    "runtime.errors": ["InputError"],
    "calculus": ["RULES", "Calculus", "Variant"],
    "calculus.language": ["Choices", "IllTyped", "Language", "NoTerm"],
    "calculus.machinery.rules": ["NoType", "Undefined"],
    "calculus.machinery.variants": ["variant"],
    "languages.interpreters.declaration": ["interpreter"],
    "languages.loading": ["load_language"],
    "syntax.printer": ["show"],
    "claims.statements": ["along", "assume", "eventually", "expect", "premise"],
    "claims.restatements": ["withdrawn"],
    "claims.claim": ["conjecture"],
    "programs.program": ["Program"],
}


def __getattr__(name: str) -> object:
    """Names load on first use, since pytest imports this package in every run, wanted or not."""
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f".{home}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

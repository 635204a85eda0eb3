"""Property-based checking of the metatheory of Pirouette choreographies."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .calculus import RULES, Calculus, Variant
    from .calculus.language import Choices, IllTyped, Language
    from .calculus.rules import NoType, Undefined
    from .calculus.variants import variant
    from .languages.loading import load_language
    from .programs.program import Program
    from .runtime.errors import InputError
    from .search.claim import conjecture
    from .search.statements import along, assume, expect, premise
    from .syntax.printer import show

__all__ = [
    "RULES",
    "Calculus",
    "Choices",
    "IllTyped",
    "InputError",
    "Language",
    "NoType",
    "Program",
    "Undefined",
    "Variant",
    "along",
    "assume",
    "conjecture",
    "expect",
    "load_language",
    "premise",
    "show",
    "variant",
]
_HOMES = (
    "runtime.errors calculus calculus.variants calculus.language languages.loading syntax.printer search.statements"
)
_HOMES += " search.claim programs.program"


def __getattr__(name: str) -> Any:
    """Names load on first use, since pytest imports this package in every run, wanted or not."""
    for home in _HOMES.split() if name in __all__ else ():
        if hasattr(module := import_module(f".{home}", __name__), name):
            return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


class _Moved:
    """An import hook. Variants for release 0.1 had to import the core by paths that have since changed."""

    NOW = (
        {"choreographies.terms": "chor", "choreographies.redices": "redex", "control.terms": "ctrl"}
        | {"control.labels": "label", "control.semantics": "control_semantics", "projection.terms": "projection"}
        | {"projection.redices": "redex_projection"}
    )
    FOLDERS = ("choreographies", "control", "projection", "local")

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        package, _dot, old = name.partition(".")
        if package == __name__ and old.split(".")[0] in (*self.FOLDERS, "binding", "errors", "rules", "trees"):
            return ModuleSpec(name, self, is_package=old in self.FOLDERS)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if (old := module.__name__.partition(".")[2]) not in self.FOLDERS:
            new = self.NOW.get(old, old.rpartition(".")[2])
            sys.modules[module.__name__] = import_module(f".calculus.{new}", __name__)


sys.meta_path.append(_Moved())

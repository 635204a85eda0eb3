"""The constructors that a variant's rules build with. docs/variants.md lists their fields."""

from .calculus import chor, ctrl, label, redex
from .calculus.binding import GLOBAL, LOCAL
from .calculus.typing_rules import bind

__all__ = ["GLOBAL", "LOCAL", "bind", "chor", "ctrl", "label", "redex"]

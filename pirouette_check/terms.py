"""What a variant's rules build with, and what declares a new form. See docs/variants.md and docs/forms.md."""

from .calculus import chor, ctrl, label, redex
from .calculus.binding import nodes
from .calculus.language import Expr, LocalType
from .calculus.machinery.forms import GLOBAL, LOCAL, fields, form
from .calculus.machinery.sorts import Loc, Locs, Side
from .calculus.typing_rules import bind

__all__ = [
    "GLOBAL",
    "LOCAL",
    "Expr",
    "Loc",
    "LocalType",
    "Locs",
    "Side",
    "bind",
    "chor",
    "ctrl",
    "fields",
    "form",
    "label",
    "nodes",
    "redex",
]

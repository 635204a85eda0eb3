"""The paper's definitions. docs/paper-map.md says which file holds each."""

# Importing a module registers its rules. These come in the paper's order.
# isort: off
from . import semantics, weak_semantics, typing_rules, equivalence, equivalence_semantics  # noqa: F401
from . import control_semantics, systems, merge, less_nondeterminism, projection, redex_projection  # noqa: F401

# isort: on
from .judgments import Calculus
from .machinery.rules import RULES
from .machinery.variants import Variant

__all__ = ["RULES", "Calculus", "Variant"]

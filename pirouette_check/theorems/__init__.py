"""The paper's claims, each a plain function of a case, apart from any way of finding cases."""

from . import control, equivalence, laws, projection, typing_theorems
from .claim import Claim

_ALL = [
    claim
    for module in (laws, typing_theorems, equivalence, projection, control)
    for claim in vars(module).values()
    if isinstance(claim, Claim)
]
# Laws first, the most basic at the head; then the clauses in the paper's order.
CLAIMS = {c.id: c for c in sorted(_ALL, key=lambda c: 0 if c.is_law else c.line)}

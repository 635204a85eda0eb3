"""Shortcuts for a long program, whose successive states share most of their nodes."""

from ..calculus import Calculus, label, semantics, systems
from ..calculus.binding import GLOBAL, size
from ..calculus.chor import Chor, Delta, Gamma, Type
from ..calculus.ctrl import Control, System
from ..calculus.judgments import EMPTY
from ..calculus.machinery.rules import Rule

MOST_BLOCKED = 16  # a larger block set seldom recurs, and keeping them all takes cubic space
MOST_REDUCT_NODES = 6_000_000  # that are remembered. Each of n steps may rebuild n nodes, in each of n states


def _comm(K: Calculus, Π: System) -> systems.Steps:
    """Comm, on each location and the one that it waits for. Offering it everyone's value takes cubic time."""
    firsts = [(label.core(l), loc) for loc, E in Π.items() for l, _ in K.control_steps(E, K.lang.true)]
    pairs = sorted({(l.l, loc) for l, loc in firsts if isinstance(l, label.Recv) and l.l in Π})
    return [(L, Π.updated(two)) for pair in pairs for L, two in systems.Comm(K, System({l: Π[l] for l in pair}))]


class Sharing(Calculus):
    """It takes strengthening and reflexivity for granted, so neither a search nor a variant may use it."""

    _reduct_nodes = 0

    @staticmethod
    def around(name: str, rule: Rule) -> Rule:
        return _comm if name == "system.Comm" else rule

    def steps(self, C: Chor, B: semantics.Blocked = EMPTY) -> semantics.Steps:
        if len(B) > MOST_BLOCKED:
            return self._all(self._tables["step"], C, B)
        known = len(self.memo)
        steps = super().steps(C, B)
        if not B and len(self.memo) != known:
            self._reduct_nodes += len(steps) * size(C)
            if self._reduct_nodes > MOST_REDUCT_NODES:
                self.memo.clear()
                self._reduct_nodes = 0
        return steps

    def infer(self, C: Chor, Γ: Gamma, Δ: Delta) -> Type:
        free = self.free(C)
        reached = {l: Γ[l][: mask.bit_length()] for l, mask in free.items() if l in Γ}
        return super().infer(C, reached, Δ[: free.get(GLOBAL, 0).bit_length()])

    def equivalent(self, C1: Chor, C2: Chor) -> bool:
        return C1 is C2 or super().equivalent(C1, C2)

    def less_nd(self, E1: Control, E2: Control) -> bool:
        return E1 is E2 or super().less_nd(E1, E2)

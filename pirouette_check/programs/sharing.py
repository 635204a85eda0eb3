"""Shortcuts for a long program, whose successive states share most of their nodes."""

from ..calculus import Calculus
from ..calculus.binding import GLOBAL
from ..calculus.chor import Chor, Delta, Gamma, Type
from ..calculus.ctrl import Control


class Sharing(Calculus):
    """It takes strengthening and reflexivity for granted, so neither a search nor a variant may use it."""

    def infer(self, C: Chor, Γ: Gamma, Δ: Delta) -> Type:
        free = self.free(C)
        reached = {l: Γ[l][: mask.bit_length()] for l, mask in free.items() if l in Γ}
        return super().infer(C, reached, Δ[: free.get(GLOBAL, 0).bit_length()])

    def equivalent(self, C1: Chor, C2: Chor) -> bool:
        return C1 is C2 or super().equivalent(C1, C2)

    def less_nd(self, E1: Control, E2: Control) -> bool:
        return E1 is E2 or super().less_nd(E1, E2)

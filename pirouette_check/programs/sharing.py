"""Shortcuts for a long program, whose successive states share most of their nodes."""

from ..binding import GLOBAL
from ..calculus import Calculus
from ..choreographies.terms import Chor, Delta, Gamma, Type


class Sharing(Calculus):
    """It takes strengthening and the reflexivity of ≡ for granted, so the searches must not use it."""

    def infer(self, C: Chor, Γ: Gamma, Δ: Delta) -> Type:
        free = self.free(C)
        reached = {l: Γ[l][: mask.bit_length()] for l, mask in free.items() if l in Γ}
        return super().infer(C, reached, Δ[: free.get(GLOBAL, 0).bit_length()])

    def equivalent(self, C1: Chor, C2: Chor) -> bool:
        return C1 is C2 or super().equivalent(C1, C2)

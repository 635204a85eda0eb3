"""`let X := C1 in C2` stands for (fun F(X : τ1) : τ2 := C2) C1. Here the two types are worked out."""

from ..calculus import Calculus, Variant
from ..calculus.binding import local_terms
from ..calculus.chor import AppGlobal, Chor, Delta, Gamma, Type
from ..calculus.machinery.guard import Guarded
from ..runtime.errors import OutOfFuel
from ..runtime.reflection import bulk
from ..syntax.printer import is_naming
from .routes import within

LARGEST_TYPE = 20_000


class Naming(Calculus):
    """Types a program as it was written, and notes the annotations that each `let` needs."""

    def __init__(self, lang: Guarded, variant: Variant | None) -> None:
        super().__init__(lang, variant)
        self._types: dict[int, dict[str, Type]] = {}

    def infer(self, C: Chor, Γ: Gamma, Δ: Delta) -> Type:
        for e in local_terms(C):  # a pair of pairs of ... is small to hold, but too large to print or to compare
            if bulk(self.lang.type_of(Γ.get(C.local_space(), ()), e), {}) > LARGEST_TYPE:
                raise OutOfFuel(f"a local type has more than {LARGEST_TYPE:,} nodes, which is the limit")
        if not (isinstance(C, AppGlobal) and is_naming(C)):
            return super().infer(C, Γ, Δ)
        param = self.infer(C.arg, Γ, Δ)
        result = self.infer(C.fun.subterms()[0], Γ, (param, param, *Δ))  # F has no name, so its type is never asked
        self._types[id(C.fun)] = {"param": param, "result": result}
        return result

    def annotated(self, C: Chor) -> Chor:
        """C, once it has been typed, with the annotations that were found."""
        return within(C, self.annotated).but(**self._types.get(id(C), {})) if self._types else C

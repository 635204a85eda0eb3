"""Making a cut-down choreography closed and well typed again, while keeping as much of its shape as can be.

It knows the paper's forms. A new form is kept if it has a suitable type as it stands, and is replaced otherwise.
"""

from typing import TypeVar, cast

from ..calculus import Calculus, binding, chor
from ..calculus.binding import GLOBAL
from ..calculus.chor import At, Chor, Delta, Gamma, GlobalArrow, LocalArrow, Type
from ..calculus.language import Expr, LocalType, NoTerm
from ..calculus.sorts import Loc
from ..calculus.typing_rules import bind
from ..languages.anatomy import anatomy
from .cuts import hoisted
from .inhabitants import inhabitant

Arrow = LocalArrow | GlobalArrow
A = TypeVar("A", LocalArrow, GlobalArrow)
OPEN = cast("Type", None)  # in the place of a wanted type, or of its result: any type will do


def _agrees(wanted: Type, τ: Type) -> bool:
    if isinstance(wanted, Arrow) and type(τ) is type(wanted):
        return wanted.but(result=τ.result) == τ and _agrees(wanted.result, τ.result)
    return wanted is OPEN or wanted == τ


def _declared(fun: Chor, Δ: Delta, arrow: type[A]) -> A | None:
    τ = Δ[fun.index] if isinstance(fun, chor.Var) and fun.index < len(Δ) else None
    return τ if isinstance(τ, arrow) else None


class Mender:
    """Raises NoTerm if it needs a term of a type that seems to have none."""

    def __init__(self, K: Calculus, home: Loc = "A") -> None:
        self.K = K
        self.lang = K.lang
        self.simplest = At(home, K.lang.bool_type)

    def _expr(self, Γ: Gamma, l: Loc, e: Expr, wanted: LocalType = None) -> tuple[Expr, LocalType]:
        t = self.lang.type_of(Γ.get(l, ()), e)
        if t is not None and wanted in (None, t):
            return e, t
        t = self.lang.bool_type if wanted is None else wanted
        return anatomy(self.lang).least(t), t

    def _settled(self, wanted: Type) -> Type:
        if isinstance(wanted, Arrow):
            return wanted.but(result=self._settled(wanted.result))
        return self.simplest if wanted is OPEN else wanted

    def typed(self, C: Chor, Γ: Gamma, Δ: Delta, wanted: Type = OPEN) -> tuple[Chor, Type]:
        """A term like C that has a wanted type, and that type. Annotations follow the terms."""
        match C:
            case chor.Done() if wanted is OPEN:
                e, t = self._expr(Γ, C.l, C.e)
                return chor.Done(C.l, e), At(C.l, t)
            case chor.Done() if isinstance(wanted, At):
                return chor.Done(wanted.l, self._expr(Γ, wanted.l, C.e, wanted.t)[0]), wanted
            case chor.Send() | chor.Sync() if C.l1 == C.l2:
                return self.typed(hoisted(self.K, cast("Chor", C), "body") or C.body, Γ, Δ, wanted)
            case chor.Sync():
                body, τ = self.typed(C.body, Γ, Δ, wanted)
                return C.but(body=body), τ
            case chor.Send():
                e, t = self._expr(Γ, C.l1, C.e)
                body, τ = self.typed(C.body, bind(Γ, C.l2, t), Δ, wanted)
                return C.but(e=e, body=body), τ
            case chor.If():
                larger, smaller = sorted(C.BINDS, key=lambda name: -binding.size(getattr(C, name)))
                first, τ = self.typed(getattr(C, larger), Γ, Δ, wanted)
                second, _ = self.typed(getattr(C, smaller), Γ, Δ, τ)
                guard, _ = self._expr(Γ, C.l, C.e, self.lang.bool_type)
                return C.but(e=guard, **{larger: first, smaller: second}), τ
            case chor.DefLocal():
                arg, bound = self.typed(C.arg, Γ, Δ)
                if not (isinstance(bound, At) and bound.l == C.l):
                    bound = At(C.l, self.lang.bool_type)
                    arg, _ = self.typed(arg, Γ, Δ, bound)
                body, τ = self.typed(C.body, bind(Γ, C.l, bound.t), Δ, wanted)
                return C.but(arg=arg, body=body), τ
            case chor.FunLocal() if wanted is OPEN:
                t = self.lang.bool_type if C.param is None else C.param
                return self._function(C, Γ, Δ, LocalArrow(C.l, t, OPEN))
            case chor.FunGlobal() if wanted is OPEN:
                return self._function(C, Γ, Δ, GlobalArrow(C.param or self.simplest, OPEN))
            case chor.FunLocal() if isinstance(wanted, LocalArrow):
                return self._function(C, Γ, Δ, wanted)
            case chor.FunGlobal() if isinstance(wanted, GlobalArrow):
                return self._function(C, Γ, Δ, wanted)
            case chor.AppLocal():
                local = _declared(C.fun, Δ, LocalArrow)
                l = local.l if local else C.l
                e, t = self._expr(Γ, l, C.e, local.t if local else None)
                fun, τ = self.typed(C.fun, Γ, Δ, LocalArrow(l, t, wanted))
                return chor.AppLocal(l, fun, e), cast("Arrow", τ).result
            case chor.AppGlobal():
                known = _declared(C.fun, Δ, GlobalArrow)
                arg, param = self.typed(C.arg, Γ, Δ, known.param if known else OPEN)
                fun, τ = self.typed(C.fun, Γ, Δ, GlobalArrow(param, wanted))
                return chor.AppGlobal(fun, arg), cast("Arrow", τ).result
        if (own := self.K.type_of(C, Γ, Δ)) and _agrees(wanted, own):
            return C, own
        τ = self._settled(wanted)
        if not (least := inhabitant(self.K, τ)):
            raise NoTerm
        return least, τ

    def _function(self, C: chor.FunLocal | chor.FunGlobal, Γ: Gamma, Δ: Delta, wanted: Arrow) -> tuple[Chor, Type]:
        result = wanted.result
        own_index = C.bound_in("body").count(GLOBAL) - 1
        if self.K.free(C.body).get(GLOBAL, 0) >> own_index & 1:  # F's type is needed before the body's
            result = C.result if C.result and _agrees(result, C.result) else self._settled(result)
        Δ = (wanted.but(result=self._settled(result)), *Δ)
        if isinstance(wanted, LocalArrow):
            body, result = self.typed(C.body, bind(Γ, wanted.l, wanted.t), Δ, result)
            return chor.FunLocal(wanted.l, body, wanted.t, result), wanted.but(result=result)
        body, result = self.typed(C.body, Γ, (wanted.param, *Δ), result)
        return chor.FunGlobal(body, wanted.param, result), wanted.but(result=result)

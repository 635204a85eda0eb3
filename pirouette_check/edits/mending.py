"""Making a cut-down choreography closed and well typed again, while keeping as much of its shape as can be."""

from typing import Any

from ..calculus import Calculus, binding, chor
from ..calculus.binding import GLOBAL, Loc
from ..calculus.chor import At, Chor, Delta, Gamma, GlobalArrow, LocalArrow
from ..calculus.language import Expr, LocalType
from ..calculus.typing_rules import bind
from .anatomy import anatomy
from .cuts import hoisted, told, within

Wanted = Any  # a type, in which None, or None for a result, is any type
ANY: Wanted = None


def _agrees(wanted: Wanted, τ: Any) -> bool:
    if wanted is None or isinstance(wanted, At) or type(wanted) is not type(τ):
        return wanted in (None, τ)
    *given, result = type(wanted).VALUES(τ)
    *asked, rest = type(wanted).VALUES(wanted)
    return asked == given and _agrees(rest, result)


class Mender:
    def __init__(self, K: Calculus, home: Loc = "A") -> None:
        self.K, self.lang, self.simplest = K, K.lang, At(home, K.lang.bool_type)

    def _expr(self, Γ: Gamma, l: Loc, e: Expr, wanted: LocalType = None) -> tuple[Expr, LocalType]:
        if (t := self.lang.type_of(Γ.get(l, ()), e)) is not None and wanted in (None, t):
            return e, t
        t = self.lang.bool_type if wanted is None else wanted
        return anatomy(self.lang).least(t), t

    def _least(self, wanted: Wanted) -> tuple[Chor, Any]:
        if wanted is None or isinstance(wanted, At):
            τ = wanted or self.simplest
            return chor.Done(τ.l, anatomy(self.lang).least(τ.t)), τ
        body, result = self._least(wanted.result)
        if isinstance(wanted, LocalArrow):
            return chor.FunLocal(wanted.l, body, wanted.t, result), LocalArrow(wanted.l, wanted.t, result)
        return chor.FunGlobal(body, wanted.param, result), GlobalArrow(wanted.param, result)

    def typed(self, C: Any, Γ: Gamma, Δ: Delta, wanted: Wanted = None) -> tuple[Chor, Any]:
        """A term like C that has a wanted type, and that type. Annotations follow the terms."""
        match C:
            case chor.Var(X) if len(Δ) > X and _agrees(wanted, Δ[X]):
                return C, Δ[X]
            case chor.Done() if wanted is None or isinstance(wanted, At):
                l = wanted.l if wanted else C.l
                e, t = self._expr(Γ, l, C.e, wanted and wanted.t)
                return chor.Done(l, e), At(l, t)
            case chor.Send() | chor.Sync() if C.l1 == C.l2:
                return self.typed(hoisted(self.K, C, "body"), Γ, Δ, wanted)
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
                arms = {larger: first, smaller: self.typed(getattr(C, smaller), Γ, Δ, τ)[0]}
                return C.but(e=self._expr(Γ, C.l, C.e, self.lang.bool_type)[0], **arms), τ
            case chor.DefLocal():
                arg, bound = self.typed(C.arg, Γ, Δ)
                if not (isinstance(bound, At) and bound.l == C.l):
                    arg, bound = self.typed(arg, Γ, Δ, At(C.l, self.lang.bool_type))
                body, τ = self.typed(C.body, bind(Γ, C.l, bound.t), Δ, wanted)
                return C.but(arg=arg, body=body), τ
            case chor.FunLocal() if wanted is None or isinstance(wanted, LocalArrow):
                t = self.lang.bool_type if C.param is None else C.param
                return self._function(C, Γ, Δ, wanted or LocalArrow(C.l, t, ANY))
            case chor.FunGlobal() if wanted is None or isinstance(wanted, GlobalArrow):
                return self._function(C, Γ, Δ, wanted or GlobalArrow(C.param or self.simplest, ANY))
            case chor.AppLocal():
                known = self._declared(C.fun, Δ, LocalArrow)
                e, t = self._expr(Γ, l := known.l if known else C.l, C.e, known and known.t)
                fun, τ = self.typed(C.fun, Γ, Δ, LocalArrow(l, t, wanted))
                return chor.AppLocal(l, fun, e), τ.result
            case chor.AppGlobal():
                known = self._declared(C.fun, Δ, GlobalArrow)
                arg, param = self.typed(C.arg, Γ, Δ, known and known.param)
                fun, τ = self.typed(C.fun, Γ, Δ, GlobalArrow(param, wanted))
                return chor.AppGlobal(fun, arg), τ.result
        return self._least(wanted)

    def _declared(self, fun: Chor, Δ: Delta, arrow: type) -> Any:
        fits = isinstance(fun, chor.Var) and fun.index < len(Δ) and isinstance(Δ[fun.index], arrow)
        return Δ[fun.index] if fits else None  # type: ignore[attr-defined]

    def _function(self, C: Any, Γ: Gamma, Δ: Delta, wanted: Any) -> tuple[Chor, Any]:
        *given, result = type(wanted).VALUES(wanted)
        local = isinstance(wanted, LocalArrow)
        if self.K.free(C.body).get(GLOBAL, 0) >> (not local) & 1:  # F's type is needed before the body's
            result = C.result if C.result and _agrees(result, C.result) else self._least(result)[1]
        Δ = (type(wanted)(*given, self._least(result)[1]), *Δ)
        contexts = (bind(Γ, wanted.l, wanted.t), Δ) if local else (Γ, (wanted.param, *Δ))
        body, result = self.typed(C.body, *contexts, result)
        fun = chor.FunLocal(wanted.l, body, wanted.t, result) if local else chor.FunGlobal(body, given[0], result)
        return fun, type(wanted)(*given, result)

    def projectable(self, C: Any, locs: frozenset[Loc]) -> Any:
        C = within(C, lambda sub: self.projectable(sub, locs))
        return told(self.K, C, sorted(locs)) if isinstance(C, chor.If) else C

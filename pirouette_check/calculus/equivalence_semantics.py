"""The equivalence-based semantics (appendix A.4). A rule returns reducts, which stand for their ≡ classes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import chor
from .binding import GLOBAL
from .chor import Chor
from .machinery.rules import rule

if TYPE_CHECKING:
    from .judgments import Calculus


@rule("equiv-step")
def EquivStep(K: Calculus, C: Chor) -> list[Chor]:
    """The other rules see only the root, so the fronts of C are all the equivalents that matter."""
    return [reduct for front in K.fronts(C)[1:] for reduct in K.root_steps(front)]


@rule("equiv-step", chor.Done)
def DoneE(K: Calculus, C: chor.Done) -> list[Chor]:
    return [C.but(e=e) for e in K.lang.steps(C.e)]


@rule("equiv-step", chor.Send)
def SendE(K: Calculus, C: chor.Send) -> list[Chor]:
    return [C.but(e=e) for e in K.lang.steps(C.e)] if C.l1 != C.l2 else []


@rule("equiv-step", chor.Send)
def SendV(K: Calculus, C: chor.Send) -> list[Chor]:
    return [K.substitute(C.body, C.l2, 0, C.e)] if K.lang.is_value(C.e) and C.l1 != C.l2 else []


@rule("equiv-step", chor.If)
def IfE(K: Calculus, C: chor.If) -> list[Chor]:
    return [C.but(e=e) for e in K.lang.steps(C.e)]


@rule("equiv-step", chor.If)
def IfTrue(K: Calculus, C: chor.If) -> list[Chor]:
    return [C.then] if K.lang.same(C.e, K.lang.true) else []


@rule("equiv-step", chor.If)
def IfFalse(K: Calculus, C: chor.If) -> list[Chor]:
    return [C.orelse] if K.lang.same(C.e, K.lang.false) else []


@rule("equiv-step", chor.Sync)
def Sync(K: Calculus, C: chor.Sync) -> list[Chor]:
    return [C.body] if C.l1 != C.l2 else []


@rule("equiv-step", chor.DefLocal)
def DefLocalArg(K: Calculus, C: chor.DefLocal) -> list[Chor]:
    return [C.but(arg=arg) for arg in K.equiv_steps(C.arg)]


@rule("equiv-step", chor.DefLocal)
def DefLocal(K: Calculus, C: chor.DefLocal) -> list[Chor]:
    if isinstance(C.arg, chor.Done) and C.arg.l == C.l and K.lang.is_value(C.arg.e):
        return [K.substitute(C.body, C.l, 0, C.arg.e)]
    return []


@rule("equiv-step", chor.AppLocal)
def AppLocalFun(K: Calculus, C: chor.AppLocal) -> list[Chor]:
    return [C.but(fun=fun) for fun in K.equiv_steps(C.fun)]


@rule("equiv-step", chor.AppLocal)
def AppLocalArg(K: Calculus, C: chor.AppLocal) -> list[Chor]:
    return [C.but(e=e) for e in K.lang.steps(C.e)]


@rule("equiv-step", chor.AppLocal)
def AppLocal(K: Calculus, C: chor.AppLocal) -> list[Chor]:  # F is substituted: erratum R6
    if isinstance(C.fun, chor.FunLocal) and C.fun.l == C.l and K.lang.is_value(C.e):
        return [K.call(C.fun, C.l, C.e)]
    return []


@rule("equiv-step", chor.AppGlobal)
def AppGlobalFun(K: Calculus, C: chor.AppGlobal) -> list[Chor]:
    return [C.but(fun=fun) for fun in K.equiv_steps(C.fun)]


@rule("equiv-step", chor.AppGlobal)
def AppGlobalArg(K: Calculus, C: chor.AppGlobal) -> list[Chor]:
    return [C.but(arg=arg) for arg in K.equiv_steps(C.arg)]


@rule("equiv-step", chor.AppGlobal)
def AppGlobal(K: Calculus, C: chor.AppGlobal) -> list[Chor]:  # V for X, the function for F: erratum R6
    if isinstance(C.fun, chor.FunGlobal) and K.is_value(C.arg):
        return [K.call(C.fun, GLOBAL, C.arg)]
    return []

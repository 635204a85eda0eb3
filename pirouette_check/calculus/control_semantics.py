"""The semantics of control programs (appendix D). A rule returns the (label, reduct) pairs that it derives.

A receive accepts any value, so the caller says which one is on offer: `v`, or None for none.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import ctrl, label
from .binding import GLOBAL, LOCAL
from .label import IOTA, IOTA_SYNC
from .language import Expr
from .machinery.rules import rule

if TYPE_CHECKING:
    from .judgments import Calculus

Steps = list[tuple[label.Label, ctrl.Control]]


@rule("control", ctrl.Ret, name="RetE")
@rule("control", ctrl.If, name="IfE")
@rule("control", ctrl.Send, name="SendE")
@rule("control", ctrl.AppLocal, name="AppLocalArg")
def local_step(K: Calculus, E: ctrl.Ret | ctrl.If | ctrl.Send | ctrl.AppLocal, v: Expr) -> Steps:
    return [(IOTA, E.but(e=e)) for e in K.lang.steps(E.e)]


@rule("control", ctrl.If)
def IfTrue(K: Calculus, E: ctrl.If, v: Expr) -> Steps:
    return [(IOTA, E.then)] if K.lang.same(E.e, K.lang.true) else []


@rule("control", ctrl.If)
def IfFalse(K: Calculus, E: ctrl.If, v: Expr) -> Steps:
    return [(IOTA, E.orelse)] if K.lang.same(E.e, K.lang.false) else []


@rule("control", ctrl.Send)
def SendV(K: Calculus, E: ctrl.Send, v: Expr) -> Steps:
    return [(label.Send(E.e, E.l), E.body)] if K.lang.is_value(E.e) else []


@rule("control", ctrl.Recv)
def RecvV(K: Calculus, E: ctrl.Recv, v: Expr) -> Steps:
    if v is not None and K.lang.is_value(v):
        return [(label.Recv(E.l, v), K.substitute(E.body, LOCAL, 0, v))]
    return []


@rule("control", ctrl.Choose)
def Choose(K: Calculus, E: ctrl.Choose, v: Expr) -> Steps:
    return [(label.Choose(E.d, E.l), E.body)]


@rule("control", ctrl.AllowL, ctrl.AllowLR)
def AllowChoiceL(K: Calculus, E: ctrl.AllowL | ctrl.AllowLR, v: Expr) -> Steps:
    return [(label.Allow(E.l, "L"), E.left)]


@rule("control", ctrl.AllowR, ctrl.AllowLR)
def AllowChoiceR(K: Calculus, E: ctrl.AllowR | ctrl.AllowLR, v: Expr) -> Steps:
    return [(label.Allow(E.l, "R"), E.right)]


@rule("control", ctrl.LetRet, name="LetRetArg")
@rule("control", ctrl.AppGlobal, name="AppGlobalArg")
def step_in_argument(K: Calculus, E: ctrl.LetRet | ctrl.AppGlobal, v: Expr) -> Steps:
    return [(label.Arg(l), E.but(arg=arg)) for l, arg in K.control_steps(E.arg, v)]


@rule("control", ctrl.AppLocal, name="AppLocalFun")
@rule("control", ctrl.AppGlobal, name="AppGlobalFun")
def step_in_function(K: Calculus, E: ctrl.AppLocal | ctrl.AppGlobal, v: Expr) -> Steps:
    return [(label.Fun(l), E.but(fun=fun)) for l, fun in K.control_steps(E.fun, v)]


@rule("control", ctrl.LetRet)
def LetRet(K: Calculus, E: ctrl.LetRet, v: Expr) -> Steps:
    if isinstance(E.arg, ctrl.Ret) and K.lang.is_value(E.arg.e):
        return [(IOTA_SYNC, K.substitute(E.body, LOCAL, 0, E.arg.e))]
    return []


@rule("control", ctrl.AppLocal)
def AppLocal(K: Calculus, E: ctrl.AppLocal, v: Expr) -> Steps:  # F is substituted: erratum R3
    if isinstance(E.fun, ctrl.FunLocal) and K.lang.is_value(E.e):
        return [(IOTA_SYNC, K.call(E.fun, LOCAL, E.e))]
    return []


@rule("control", ctrl.AppGlobal)
def AppGlobal(K: Calculus, E: ctrl.AppGlobal, v: Expr) -> Steps:  # F is substituted: erratum R3
    if isinstance(E.fun, ctrl.FunGlobal) and K.is_value(E.arg):
        return [(IOTA_SYNC, K.call(E.fun, GLOBAL, E.arg))]
    return []


@rule("value")
def Control(K: Calculus, E: ctrl.Control) -> bool:
    """(), ret(v), or a closed function. The paper leaves this implicit; it mirrors the choreography values."""
    if isinstance(E, ctrl.Ret):
        return K.lang.is_value(E.e)
    return isinstance(E, ctrl.Unit) or (isinstance(E, ctrl.FunLocal | ctrl.FunGlobal) and not K.free(E))

"""E1 ≤ND E2 (appendix F), from its own rules and not through merge."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import ctrl
from .ctrl import AllowL, AllowLR, AllowR, Control
from .machinery.rules import rule

if TYPE_CHECKING:
    from .judgments import Calculus


@rule("nd", ctrl.Var, ctrl.Var, name="Var")
@rule("nd", ctrl.Unit, ctrl.Unit, name="Unit")
@rule("nd", ctrl.Ret, ctrl.Ret, name="Ret")
@rule("nd", ctrl.FunLocal, ctrl.FunLocal, name="FunLocal")
@rule("nd", ctrl.FunGlobal, ctrl.FunGlobal, name="FunGlobal")
def only_itself(K: Calculus, a: Control, b: Control) -> bool:
    return a == b


@rule("nd", ctrl.If, ctrl.If)
def If(K: Calculus, a: ctrl.If, b: ctrl.If) -> bool:
    return K.lang.same(a.e, b.e) and K.less_nd(a.then, b.then) and K.less_nd(a.orelse, b.orelse)


@rule("nd", ctrl.Send, ctrl.Send)
def Send(K: Calculus, a: ctrl.Send, b: ctrl.Send) -> bool:
    return K.lang.same(a.e, b.e) and a.l == b.l and K.less_nd(a.body, b.body)


@rule("nd", ctrl.Recv, ctrl.Recv)
def Recv(K: Calculus, a: ctrl.Recv, b: ctrl.Recv) -> bool:
    return a.l == b.l and K.less_nd(a.body, b.body)


@rule("nd", ctrl.Choose, ctrl.Choose)
def Choose(K: Calculus, a: ctrl.Choose, b: ctrl.Choose) -> bool:
    return a.d == b.d and a.l == b.l and K.less_nd(a.body, b.body)


@rule("nd", AllowL, AllowL, name="L_L")
@rule("nd", AllowL, AllowLR, name="L_LR")
def left_branch(K: Calculus, a: AllowL, b: AllowL | AllowLR) -> bool:
    return a.l == b.l and K.less_nd(a.left, b.left)


@rule("nd", AllowR, AllowR, name="R_R")
@rule("nd", AllowR, AllowLR, name="R_LR")
def right_branch(K: Calculus, a: AllowR, b: AllowR | AllowLR) -> bool:
    return a.l == b.l and K.less_nd(a.right, b.right)


@rule("nd", AllowLR, AllowLR)
def LR_LR(K: Calculus, a: AllowLR, b: AllowLR) -> bool:
    return a.l == b.l and K.less_nd(a.left, b.left) and K.less_nd(a.right, b.right)


@rule("nd", ctrl.LetRet, ctrl.LetRet)
def LetRet(K: Calculus, a: ctrl.LetRet, b: ctrl.LetRet) -> bool:
    return K.less_nd(a.arg, b.arg) and K.less_nd(a.body, b.body)


@rule("nd", ctrl.AppLocal, ctrl.AppLocal)
def AppLocal(K: Calculus, a: ctrl.AppLocal, b: ctrl.AppLocal) -> bool:
    return K.lang.same(a.e, b.e) and K.less_nd(a.fun, b.fun)


@rule("nd", ctrl.AppGlobal, ctrl.AppGlobal)
def AppGlobal(K: Calculus, a: ctrl.AppGlobal, b: ctrl.AppGlobal) -> bool:
    return K.less_nd(a.fun, b.fun) and K.less_nd(a.arg, b.arg)

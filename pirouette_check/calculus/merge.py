"""Merge, E1 ⊔ E2 (appendix E). A rule returns the merge, or None; `K.merge` raises Undefined."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import ctrl
from .ctrl import AllowL, AllowLR, AllowR, Control
from .machinery.rules import rule

if TYPE_CHECKING:
    from .judgments import Calculus


@rule("merge", ctrl.Var, ctrl.Var, name="Var")
@rule("merge", ctrl.Unit, ctrl.Unit, name="Unit")
@rule("merge", ctrl.Ret, ctrl.Ret, name="Ret")
@rule("merge", ctrl.FunLocal, ctrl.FunLocal, name="FunLocal")
@rule("merge", ctrl.FunGlobal, ctrl.FunGlobal, name="FunGlobal")
def only_with_itself(K: Calculus, a: Control, b: Control) -> Control | None:
    return a if a == b else None


@rule("merge", ctrl.If, ctrl.If)
def If(K: Calculus, a: ctrl.If, b: ctrl.If) -> Control | None:
    return a.but(then=K.merge(a.then, b.then), orelse=K.merge(a.orelse, b.orelse)) if K.lang.same(a.e, b.e) else None


@rule("merge", ctrl.Send, ctrl.Send)
def Send(K: Calculus, a: ctrl.Send, b: ctrl.Send) -> Control | None:
    return a.but(body=K.merge(a.body, b.body)) if K.lang.same(a.e, b.e) and a.l == b.l else None


@rule("merge", ctrl.Recv, ctrl.Recv)
def Recv(K: Calculus, a: ctrl.Recv, b: ctrl.Recv) -> Control | None:
    return a.but(body=K.merge(a.body, b.body)) if a.l == b.l else None


@rule("merge", ctrl.Choose, ctrl.Choose)
def Choose(K: Calculus, a: ctrl.Choose, b: ctrl.Choose) -> Control | None:
    return a.but(body=K.merge(a.body, b.body)) if a.d == b.d and a.l == b.l else None


@rule("merge", AllowL, AllowL)
def L_L(K: Calculus, a: AllowL, b: AllowL) -> Control | None:
    return AllowL(a.l, K.merge(a.left, b.left)) if a.l == b.l else None


@rule("merge", AllowL, AllowR)
def L_R(K: Calculus, a: AllowL, b: AllowR) -> Control | None:
    return AllowLR(a.l, a.left, b.right) if a.l == b.l else None


@rule("merge", AllowL, AllowLR)
def L_LR(K: Calculus, a: AllowL, b: AllowLR) -> Control | None:
    return AllowLR(a.l, K.merge(a.left, b.left), b.right) if a.l == b.l else None


@rule("merge", AllowR, AllowL)
def R_L(K: Calculus, a: AllowR, b: AllowL) -> Control | None:
    return AllowLR(a.l, b.left, a.right) if a.l == b.l else None


@rule("merge", AllowR, AllowR)
def R_R(K: Calculus, a: AllowR, b: AllowR) -> Control | None:
    return AllowR(a.l, K.merge(a.right, b.right)) if a.l == b.l else None


@rule("merge", AllowR, AllowLR)
def R_LR(K: Calculus, a: AllowR, b: AllowLR) -> Control | None:
    return AllowLR(a.l, b.left, K.merge(a.right, b.right)) if a.l == b.l else None


@rule("merge", AllowLR, AllowL)
def LR_L(K: Calculus, a: AllowLR, b: AllowL) -> Control | None:
    return AllowLR(a.l, K.merge(a.left, b.left), a.right) if a.l == b.l else None


@rule("merge", AllowLR, AllowR)
def LR_R(K: Calculus, a: AllowLR, b: AllowR) -> Control | None:
    return AllowLR(a.l, a.left, K.merge(a.right, b.right)) if a.l == b.l else None


@rule("merge", AllowLR, AllowLR)
def LR_LR(K: Calculus, a: AllowLR, b: AllowLR) -> Control | None:
    return AllowLR(a.l, K.merge(a.left, b.left), K.merge(a.right, b.right)) if a.l == b.l else None


@rule("merge", ctrl.LetRet, ctrl.LetRet)
def LetRet(K: Calculus, a: ctrl.LetRet, b: ctrl.LetRet) -> Control | None:
    return a.but(arg=K.merge(a.arg, b.arg), body=K.merge(a.body, b.body))


@rule("merge", ctrl.AppLocal, ctrl.AppLocal)
def AppLocal(K: Calculus, a: ctrl.AppLocal, b: ctrl.AppLocal) -> Control | None:
    return a.but(fun=K.merge(a.fun, b.fun)) if K.lang.same(a.e, b.e) else None


@rule("merge", ctrl.AppGlobal, ctrl.AppGlobal)
def AppGlobal(K: Calculus, a: ctrl.AppGlobal, b: ctrl.AppGlobal) -> Control | None:
    return a.but(fun=K.merge(a.fun, b.fun), arg=K.merge(a.arg, b.arg))

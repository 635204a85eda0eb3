"""⟦C⟧l (section 5.3). A rule returns the control program, or raises Undefined."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import chor, ctrl
from .binding import GLOBAL, Hint
from .ctrl import Control
from .machinery.rules import Undefined, rule
from .machinery.sorts import Loc, Locs

if TYPE_CHECKING:
    from .judgments import Calculus


@rule("project", chor.Done)
def Done(K: Calculus, C: chor.Done, l: Loc) -> Control:
    return ctrl.Ret(C.e) if l == C.l else ctrl.Unit()


@rule("project", chor.Var)
def Var(K: Calculus, C: chor.Var, l: Loc) -> Control:
    return ctrl.Var(C.index, hint=C.hint)


@rule("project", chor.Send)
def Send(K: Calculus, C: chor.Send, l: Loc) -> Control:
    if l == C.l1 == C.l2:
        raise Undefined
    body = K.epp(C.body, l)
    if l == C.l1:
        return ctrl.Send(C.e, C.l2, body)
    return ctrl.Recv(C.l1, body, hint=C.hint) if l == C.l2 else body


@rule("project", chor.If)
def If(K: Calculus, C: chor.If, l: Loc) -> Control:
    then, orelse = K.epp(C.then, l), K.epp(C.orelse, l)
    return ctrl.If(C.e, then, orelse) if l == C.l else K.merge(then, orelse)


@rule("project", chor.Sync)
def Sync(K: Calculus, C: chor.Sync, l: Loc) -> Control:
    if l == C.l1 == C.l2:
        raise Undefined
    body = K.epp(C.body, l)
    if l == C.l1:
        return ctrl.Choose(C.d, C.l2, body)
    if l == C.l2:
        return ctrl.AllowL(C.l1, body) if C.d == "L" else ctrl.AllowR(C.l1, body)
    return body


@rule("project", chor.DefLocal)
def DefLocal(K: Calculus, C: chor.DefLocal, l: Loc) -> Control:
    arg, body = K.epp(C.arg, l), K.epp(C.body, l)
    if l == C.l:
        return ctrl.LetRet(arg, body, hint=C.hint)
    return ctrl.AppGlobal(ctrl.FunGlobal(K.shift(body, GLOBAL, 2)), arg)  # F and X are fresh


@rule("project", chor.FunLocal)
def FunLocal(K: Calculus, C: chor.FunLocal, l: Loc) -> Control:
    body = K.epp(C.body, l)
    if l == C.l:
        return ctrl.FunLocal(body, hint=C.hint)
    return ctrl.FunGlobal(K.shift(body, GLOBAL, 1), hint=Hint(C.hint.names[:1]))  # X is fresh


@rule("project", chor.AppLocal)
def AppLocal(K: Calculus, C: chor.AppLocal, l: Loc) -> Control:
    fun = K.epp(C.fun, l)
    return ctrl.AppLocal(fun, C.e) if l == C.l else ctrl.AppGlobal(fun, ctrl.Unit())


@rule("project", chor.FunGlobal)
def FunGlobal(K: Calculus, C: chor.FunGlobal, l: Loc) -> Control:
    return ctrl.FunGlobal(K.epp(C.body, l), hint=C.hint)


@rule("project", chor.AppGlobal)
def AppGlobal(K: Calculus, C: chor.AppGlobal, l: Loc) -> Control:
    return ctrl.AppGlobal(K.epp(C.fun, l), K.epp(C.arg, l))


@rule("epp")
def System(K: Calculus, C: chor.Chor, locs: Locs) -> ctrl.System:
    """⟦C⟧𝔏"""
    return ctrl.System([(l, K.epp(C, l)) for l in sorted(locs)])

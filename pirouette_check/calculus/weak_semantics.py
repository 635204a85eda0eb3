"""The weak block-set semantics (appendix A.3).

Most rules read as in semantics.py. They are written out again so that T5 compares independent definitions.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import chor, redex
from .binding import GLOBAL
from .machinery.rules import rule
from .semantics import Blocked, Steps

if TYPE_CHECKING:
    from .judgments import Calculus


@rule("weak", chor.Done)
def DoneE(K: Calculus, C: chor.Done, B: Blocked) -> Steps:
    if not B:
        return [(redex.Done(C.l, C.e, e), C.but(e=e)) for e in K.lang.steps(C.e)]
    return []


@rule("weak", chor.Send)
def SendE(K: Calculus, C: chor.Send, B: Blocked) -> Steps:
    if C.l1 not in B and C.l2 not in B and C.l1 != C.l2:
        return [(redex.SendE(C.l1, C.e, e, C.l2), C.but(e=e)) for e in K.lang.steps(C.e)]
    return []


@rule("weak", chor.Send)
def SendV(K: Calculus, C: chor.Send, B: Blocked) -> Steps:
    if C.l1 not in B and C.l2 not in B and K.lang.is_value(C.e) and C.l1 != C.l2:
        return [(redex.SendV(C.l1, C.e, C.l2), K.substitute(C.body, C.l2, 0, C.e))]
    return []


@rule("weak", chor.Send)
def SendI(K: Calculus, C: chor.Send, B: Blocked) -> Steps:
    return [(R, C.but(body=body)) for R, body in K.weak_steps(C.body, B | {C.l1, C.l2})]


@rule("weak", chor.If)
def IfE(K: Calculus, C: chor.If, B: Blocked) -> Steps:
    if C.l not in B:
        return [(redex.IfE(C.l, C.e, e), C.but(e=e)) for e in K.lang.steps(C.e)]
    return []


@rule("weak", chor.If)
def IfT(K: Calculus, C: chor.If, B: Blocked) -> Steps:
    return [(redex.IfT(C.l), C.then)] if C.l not in B and K.lang.same(C.e, K.lang.true) else []


@rule("weak", chor.If)
def IfF(K: Calculus, C: chor.If, B: Blocked) -> Steps:  # with its own redex: erratum R4
    return [(redex.IfF(C.l), C.orelse)] if C.l not in B and K.lang.same(C.e, K.lang.false) else []


@rule("weak", chor.If)
def IfI(K: Calculus, C: chor.If, B: Blocked) -> Steps:
    return [
        (R1, C.but(then=then, orelse=orelse))
        for R1, then in K.weak_steps(C.then, B | {C.l})
        for R2, orelse in K.weak_steps(C.orelse, B | {C.l})
        if R1 == R2
    ]


@rule("weak", chor.DefLocal)
def DefLocalI(K: Calculus, C: chor.DefLocal, B: Blocked) -> Steps:
    return [(redex.Arg(R), C.but(arg=arg)) for R, arg in K.weak_steps(C.arg, B)] if not B else []


@rule("weak", chor.DefLocal)
def DefLocal(K: Calculus, C: chor.DefLocal, B: Blocked) -> Steps:
    if not B and isinstance(C.arg, chor.Done) and C.arg.l == C.l and K.lang.is_value(C.arg.e):
        return [(redex.DefLocal(C.l, C.arg.e), K.substitute(C.body, C.l, 0, C.arg.e))]
    return []


@rule("weak", chor.AppLocal)
def AppLocalFun(K: Calculus, C: chor.AppLocal, B: Blocked) -> Steps:
    return [(redex.Fun(R), C.but(fun=fun)) for R, fun in K.weak_steps(C.fun, B)] if not B else []


@rule("weak", chor.AppLocal)
def AppLocalArg(K: Calculus, C: chor.AppLocal, B: Blocked) -> Steps:
    if not B:
        return [(redex.AppLocalE(C.l, C.e, e), C.but(e=e)) for e in K.lang.steps(C.e)]
    return []


@rule("weak", chor.AppLocal)
def AppLocal(K: Calculus, C: chor.AppLocal, B: Blocked) -> Steps:
    if not B and isinstance(C.fun, chor.FunLocal) and C.fun.l == C.l and K.lang.is_value(C.e):
        return [(redex.AppLocal(C.l, C.e), K.call(C.fun, C.l, C.e))]
    return []


@rule("weak", chor.AppGlobal)
def AppGlobalFun(K: Calculus, C: chor.AppGlobal, B: Blocked) -> Steps:
    return [(redex.Fun(R), C.but(fun=fun)) for R, fun in K.weak_steps(C.fun, B)] if not B else []


@rule("weak", chor.AppGlobal)
def AppGlobalArg(K: Calculus, C: chor.AppGlobal, B: Blocked) -> Steps:
    return [(redex.Arg(R), C.but(arg=arg)) for R, arg in K.weak_steps(C.arg, B)] if not B else []


@rule("weak", chor.AppGlobal)
def AppGlobal(K: Calculus, C: chor.AppGlobal, B: Blocked) -> Steps:
    if not B and isinstance(C.fun, chor.FunGlobal) and K.is_value(C.arg):
        return [(redex.AppGlobal(), K.call(C.fun, GLOBAL, C.arg))]
    return []


@rule("weak", chor.Sync)
def Sync(K: Calculus, C: chor.Sync, B: Blocked) -> Steps:  # with its own redex: erratum R5
    if C.l1 not in B and C.l2 not in B and C.l1 != C.l2:
        return [(redex.Sync(C.l1, C.d, C.l2), C.body)]
    return []


@rule("weak", chor.Sync)
def SyncI(K: Calculus, C: chor.Sync, B: Blocked) -> Steps:
    return [(R, C.but(body=body)) for R, body in K.weak_steps(C.body, B | {C.l1, C.l2})]

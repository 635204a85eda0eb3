"""Γ; Δ ⊢ C : τ (appendix B). A rule returns τ, or raises NoType."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import chor
from .chor import At, Chor, Delta, Gamma, GlobalArrow, LocalArrow, Type
from .language import IllTyped, LocalType
from .machinery.rules import NoType, rule
from .machinery.sorts import Loc

if TYPE_CHECKING:
    from .judgments import Calculus


def bind(Γ: Gamma, l: Loc, t: LocalType) -> Gamma:
    """Γ, l.x : t"""
    return {**Γ, l: (t, *Γ.get(l, ()))}


def local_type(K: Calculus, C: chor.Done | chor.Send | chor.If | chor.AppLocal, Γ: Gamma, l: Loc) -> LocalType:
    """The t such that Γ|l ⊢ C.e : t."""
    t = K.lang.infer(Γ.get(l, ()), C.e)
    if isinstance(t, IllTyped):
        raise NoType(C, str(t), local=True, offset=getattr(t, "offset", None))
    return t


def same(culprit: Chor, what: str, expected: Type, actual: Type, local: bool = False) -> None:
    if expected != actual:
        raise NoType(culprit, what + ": expected type {}, but it has type {}", expected, actual, local=local)


def apart(C: chor.Send | chor.Sync) -> None:
    if C.l1 == C.l2:
        raise NoType(C, f"{C.l1} cannot send to itself")


def signature(C: chor.FunLocal | chor.FunGlobal) -> tuple[LocalType | Type, Type]:
    if C.param is None or C.result is None:
        missing = "parameter" if C.param is None else "result"
        raise NoType(C, f"this function needs a type annotation on its {missing}")
    return C.param, C.result


@rule("type", chor.Done)
def Done(K: Calculus, C: chor.Done, Γ: Gamma, Δ: Delta) -> Type:
    return At(C.l, local_type(K, C, Γ, C.l))


@rule("type", chor.Var)
def Var(K: Calculus, C: chor.Var, Γ: Gamma, Δ: Delta) -> Type:
    if C.index >= len(Δ):
        raise NoType(C, " ".join(["unbound variable", *C.hint.names]))
    return Δ[C.index]


@rule("type", chor.Send)
def Send(K: Calculus, C: chor.Send, Γ: Gamma, Δ: Delta) -> Type:
    apart(C)
    return K.infer(C.body, bind(Γ, C.l2, local_type(K, C, Γ, C.l1)), Δ)


@rule("type", chor.Sync)
def Sync(K: Calculus, C: chor.Sync, Γ: Gamma, Δ: Delta) -> Type:
    apart(C)
    return K.infer(C.body, Γ, Δ)


@rule("type", chor.If)
def If(K: Calculus, C: chor.If, Γ: Gamma, Δ: Delta) -> Type:
    same(C, "the condition", At(C.l, K.lang.bool_type), At(C.l, local_type(K, C, Γ, C.l)), local=True)
    τ = K.infer(C.then, Γ, Δ)
    same(C.orelse, "the else branch", τ, K.infer(C.orelse, Γ, Δ))
    return τ


@rule("type", chor.DefLocal)
def DefLocal(K: Calculus, C: chor.DefLocal, Γ: Gamma, Δ: Delta) -> Type:
    τ = K.infer(C.arg, Γ, Δ)
    if not isinstance(τ, At) or τ.l != C.l:
        raise NoType(C.arg, f"expected a type at {C.l}, but it has type {{}}", τ)
    return K.infer(C.body, bind(Γ, C.l, τ.t), Δ)


@rule("type", chor.FunLocal)
def FunLocal(K: Calculus, C: chor.FunLocal, Γ: Gamma, Δ: Delta) -> Type:
    τ = LocalArrow(C.l, *signature(C))
    same(C.body, "the function's body", τ.result, K.infer(C.body, bind(Γ, C.l, τ.t), (τ, *Δ)))
    return τ


@rule("type", chor.FunGlobal)
def FunGlobal(K: Calculus, C: chor.FunGlobal, Γ: Gamma, Δ: Delta) -> Type:
    τ = GlobalArrow(*signature(C))
    same(C.body, "the function's body", τ.result, K.infer(C.body, Γ, (τ.param, τ, *Δ)))
    return τ


@rule("type", chor.AppLocal)
def AppLocal(K: Calculus, C: chor.AppLocal, Γ: Gamma, Δ: Delta) -> Type:
    τ = K.infer(C.fun, Γ, Δ)
    if not isinstance(τ, LocalArrow):
        raise NoType(C.fun, f"expected a local function ({C.l}._ -> _), but it has type {{}}", τ)
    same(C, "the argument", At(τ.l, τ.t), At(C.l, local_type(K, C, Γ, C.l)), local=True)
    return τ.result


@rule("type", chor.AppGlobal)
def AppGlobal(K: Calculus, C: chor.AppGlobal, Γ: Gamma, Δ: Delta) -> Type:
    τ = K.infer(C.fun, Γ, Δ)
    if not isinstance(τ, GlobalArrow):
        raise NoType(C.fun, "expected a global function (_ => _), but it has type {}", τ)
    same(C.arg, "the argument", τ.param, K.infer(C.arg, Γ, Δ))
    return τ.result

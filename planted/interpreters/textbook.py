"""A textbook's typed λ-calculus with sums and `fix`: named tuples, de Bruijn indices, and a small step."""

from __future__ import annotations

from typing import NamedTuple

from pirouette_check import interpreter


class TyBool(NamedTuple):
    pass


class TyNat(NamedTuple):
    pass


class TyArr(NamedTuple):
    dom: Ty
    cod: Ty


class TySum(NamedTuple):
    left: Ty
    right: Ty


class TmVar(NamedTuple):
    info: object
    index: int


class TmBool(NamedTuple):
    info: object
    value: bool


class TmZero(NamedTuple):
    info: object


class TmSucc(NamedTuple):
    info: object
    arg: Term


class TmPred(NamedTuple):
    info: object
    arg: Term


class TmIsZero(NamedTuple):
    info: object
    arg: Term


class TmIf(NamedTuple):
    info: object
    cond: Term
    then: Term
    other: Term


class TmAbs(NamedTuple):
    info: object
    name: str
    ty: Ty
    body: Term


class TmApp(NamedTuple):
    info: object
    fun: Term
    arg: Term


class TmFix(NamedTuple):
    info: object
    arg: Term


class TmInj(NamedTuple):
    info: object
    is_left: bool
    arg: Term
    ty: Ty


class TmCase(NamedTuple):
    info: object
    arg: Term
    left: Term
    right: Term


Ty = TyBool | TyNat | TyArr | TySum
Term = TmVar | TmBool | TmZero | TmSucc | TmPred | TmIsZero | TmIf | TmAbs | TmApp | TmFix | TmInj | TmCase


class NoRuleApplies(Exception):
    pass


class TypeMismatch(Exception):
    pass


def walk(on_var, c, t):
    match t:
        case TmVar():
            return on_var(c, t)
        case TmSucc() | TmPred() | TmIsZero() | TmFix() | TmInj():
            return t._replace(arg=walk(on_var, c, t.arg))
        case TmIf(fi, a, b, d):
            return TmIf(fi, walk(on_var, c, a), walk(on_var, c, b), walk(on_var, c, d))
        case TmAbs():
            return t._replace(body=walk(on_var, c + 1, t.body))
        case TmApp(fi, f, a):
            return TmApp(fi, walk(on_var, c, f), walk(on_var, c, a))
        case TmCase(fi, a, l, r):
            return TmCase(fi, walk(on_var, c, a), walk(on_var, c + 1, l), walk(on_var, c + 1, r))
    return t


def shift(d, t):
    return walk(lambda c, v: v._replace(index=v.index + d) if v.index >= c else v, 0, t)


def subst_top(s, t):
    return shift(-1, walk(lambda c, v: shift(c + 1, s) if v.index == c else v, 0, t))


def is_numeric(t):
    return isinstance(t, TmZero) or (isinstance(t, TmSucc) and is_numeric(t.arg))


def is_val(t):
    return isinstance(t, TmBool | TmAbs) or is_numeric(t) or (isinstance(t, TmInj) and is_val(t.arg))


def eval1(t):
    match t:
        case TmIf(_, TmBool(_, b), then, other):
            return then if b else other
        case TmIf():
            return t._replace(cond=eval1(t.cond))
        case TmApp(_, TmAbs() as f, v) if is_val(v):
            return subst_top(v, f.body)
        case TmApp(_, f, a) if is_val(f):
            return t._replace(arg=eval1(a))
        case TmApp():
            return t._replace(fun=eval1(t.fun))
        case TmPred(_, TmZero() as zero):
            return zero
        case TmPred(_, TmSucc(_, n)) if is_numeric(n):
            return n
        case TmIsZero(fi, n) if is_numeric(n):
            return TmBool(fi, isinstance(n, TmZero))
        case TmFix(_, TmAbs() as f):
            return subst_top(t, f.body)
        case TmCase(_, TmInj(_, is_left, v, _), l, r) if is_val(v):
            return subst_top(v, l if is_left else r)
        case TmSucc() | TmPred() | TmIsZero() | TmFix() | TmInj() | TmCase():
            return t._replace(arg=eval1(t.arg))
    raise NoRuleApplies


def equal(s, t):
    return type(s) is type(t) and all(map(equal, s, t))


def demand(ok, why):
    if not ok:
        raise TypeMismatch(why)


def typeof(ctx, t):
    match t:
        case TmVar(_, i):
            demand(i < len(ctx), "variable lookup failure")
            return ctx[i]
        case TmBool():
            return TyBool()
        case TmZero():
            return TyNat()
        case TmSucc() | TmPred() | TmIsZero():
            demand(isinstance(typeof(ctx, t.arg), TyNat), "the argument is not a number")
            return TyBool() if isinstance(t, TmIsZero) else TyNat()
        case TmIf(_, a, b, c):
            demand(isinstance(typeof(ctx, a), TyBool), "the guard is not a Boolean")
            demand(equal(ty := typeof(ctx, b), typeof(ctx, c)), "the arms differ")
            return ty
        case TmAbs(_, _, ty, body):
            return TyArr(ty, typeof([ty, *ctx], body))
        case TmApp(_, f, a):
            demand(isinstance(ty := typeof(ctx, f), TyArr), "an arrow type was expected")
            demand(equal(ty.dom, typeof(ctx, a)), "the parameter's type differs")
            return ty.cod
        case TmFix(_, f):
            demand(isinstance(ty := typeof(ctx, f), TyArr) and equal(ty.dom, ty.cod), "no fixed point")
            return ty.cod
        case TmInj(_, is_left, a, ty):
            demand(isinstance(ty, TySum) and equal(ty.left if is_left else ty.right, typeof(ctx, a)), "a bad injection")
            return ty
        case TmCase(_, a, l, r):
            demand(isinstance(ty := typeof(ctx, a), TySum), "a sum was expected")
            demand(equal(result := typeof([ty.left, *ctx], l), typeof([ty.right, *ctx], r)), "the cases differ")
            return result


LANGUAGE = interpreter(
    "textbook",
    terms=Term,
    types=Ty,
    variable=TmVar,
    true=TmBool(None, True),
    false=TmBool(None, False),
    binders={TmAbs: {"body": 1}, TmCase: {"left": 1, "right": 1}},
    hints=["info", "name"],
    type_of=lambda t, ctx: typeof(ctx, t),
    rejects=TypeMismatch,
    step=eval1,
    stops=NoRuleApplies,
    is_value=is_val,
)

"""Simple types for the terms of terms.py."""

from ...calculus.language import IllTyped, LocalContext
from . import terms as t
from .semantics import ARITHMETIC, EQUALITY, LAZY
from .terms import Arrow, List, Option, Product, Term, Type


def show_type(ty: Type, level: int = 0) -> str:
    match ty:
        case Arrow(param, result):
            own, text = 0, f"{show_type(param, 1)} -> {show_type(result)}"
        case Product(first, second):
            own, text = 1, f"{show_type(first, 2)} * {show_type(second, 1)}"
        case Option(content) | List(content):
            own, text = 2, f"{show_type(content, 2)} {type(ty).__name__.lower()}"
        case _:
            own, text = 2, str(ty)
    return f"({text})" if own < level else text


def _fault(e: Term, why: str) -> IllTyped:
    error = IllTyped(why)
    error.offset = getattr(e, "offset", None)
    return error


def _mismatch(e: Term, what: str, expected: str, actual: Type) -> IllTyped:
    return _fault(e, f"{what}: expected {expected}, but it has type {show_type(actual)}")


def _check(Γ: LocalContext, e: Term, expected: Type, what: str) -> None:
    if (actual := type_of(Γ, e)) != expected:
        raise _mismatch(e, what, f"type {show_type(expected)}", actual)


def _shaped(Γ: LocalContext, e: Term, shape: type, what: str) -> Type:
    if not isinstance(actual := type_of(Γ, e), shape):
        names = {Arrow: "a function", Product: "a pair", Option: "an option", List: "a list", str: "a base type"}
        raise _mismatch(e, what, names[shape], actual)
    return actual


def _given(e: Term, ty: Type, example: str) -> Type:
    if ty is None:
        raise _fault(e, f"a type annotation is needed, as in {example}")
    return ty


def type_of(Γ: LocalContext, e: Term) -> Type:
    match e:
        case t.Const():
            return e.t
        case t.Var():
            if e.index >= len(Γ):
                raise _fault(e, "unbound variable")
            return Γ[e.index]
        case t.Binary():
            return _binary(Γ, e)
        case t.Fun():
            return Arrow(_given(e, e.param, "fun (x : int) => ..."), type_of((e.param, *Γ), e.body))
        case t.If():
            _check(Γ, e.condition, "bool", "the condition")
            _check(Γ, e.orelse, ty := type_of(Γ, e.then), "the else branch")
            return ty
        case t.Rec(body, param, result):
            ty = Arrow(*[_given(e, part, "rec f (x : int) : int => ...") for part in (param, result)])
            _check((param, ty, *Γ), body, result, "the function's body")
            return ty
        case t.Let(arg, body):
            return type_of((type_of(Γ, arg), *Γ), body)
        case t.Nothing(content):
            return Option(_given(e, content, "(None[int])"))
        case t.Nil(content):
            return List(_given(e, content, "[: int] or [x, y : int]"))
        case t.Unary(arg, "Some"):
            return Option(type_of(Γ, arg))
        case t.Unary(arg, "not"):
            _check(Γ, arg, "bool", "the argument of not")
        case t.Unary(arg, op):
            ty = _shaped(Γ, arg, Product, f"the argument of {op}")
            return ty.first if op == "fst" else ty.second
        case t.Match(arg, none, some):
            ty = _shaped(Γ, arg, Option, "the subject of match")
            _check((ty.content, *Γ), some, result := type_of(Γ, none), "the Some branch")
            return result
        case t.MatchList(arg, nil, cons):
            ty = _shaped(Γ, arg, List, "the subject of match")
            _check((ty, ty.content, *Γ), cons, result := type_of(Γ, nil), "the :: branch")
            return result
    return "bool"  # not, and flip


def _binary(Γ: LocalContext, e: t.Binary) -> Type:
    if e.op == ",":
        return Product(type_of(Γ, e.left), type_of(Γ, e.right))
    if e.op == " ":
        ty = _shaped(Γ, e.left, Arrow, "the applied term")
        _check(Γ, e.right, ty.param, "the argument")
        return ty.result
    if e.op == "::":
        ty = _shaped(Γ, e.right, List, "the right operand of ::")
        _check(Γ, e.left, ty.content, "this element of the list")
        return ty
    if e.op in EQUALITY:
        operand = _shaped(Γ, e.left, str, f"the left operand of {e.op}")
    else:
        _check(Γ, e.left, operand := "bool" if e.op in LAZY else "int", f"the left operand of {e.op}")
    _check(Γ, e.right, operand, f"the right operand of {e.op}")
    return "int" if e.op in ARITHMETIC else "bool"

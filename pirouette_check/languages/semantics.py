"""Call-by-value steps, left to right, and simple types, for the terms of terms.py."""

from collections.abc import Callable

from ..local.language import IllTyped, LocalContext
from .notation import show_type
from .terms import (
    FALSE,
    TRUE,
    Arrow,
    Binary,
    Const,
    Flip,
    Fun,
    If,
    Let,
    Match,
    Nothing,
    Option,
    Product,
    Rec,
    Term,
    Type,
    Unary,
    Var,
    free,
    instantiate,
)

ARITHMETIC: dict[str, Callable[[int, int], int]] = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": lambda a, b: a // b if b else 0,  # total, for the sake of progress
}


def is_value(e: Term) -> bool:
    if isinstance(e, Binary):
        return e.op == "," and is_value(e.left) and is_value(e.right)
    if isinstance(e, Unary):
        return e.op == "Some" and is_value(e.arg)
    return isinstance(e, Const | Nothing) or (isinstance(e, Fun | Rec) and not free(e))


def steps(e: Term) -> list[Term]:
    if e.BINDS and not isinstance(e, Fun | Rec):
        parts = type(e).parts(e)
        make: Callable[..., Term] = type(e)
        for i in range(2 if isinstance(e, Binary) else 1):
            if not is_value(parts[i]):
                return [make(*parts[:i], reduct, *parts[i + 1 :]) for reduct in steps(parts[i])]
    match e:
        case Binary(Const("int", a), Const("int", b), op) if op in ARITHMETIC:
            return [Const("int", ARITHMETIC[op](a, b))]
        case Binary(Const("int", a), Const("int", b), "<"):
            return [TRUE if a < b else FALSE]
        case Binary(Const() as left, Const() as right, "="):
            return [TRUE if left == right else FALSE]
        case Binary(Fun(body), arg, " ") | Let(arg, body):
            return [instantiate(body, arg)]
        case Binary(Rec(body) as fun, arg, " "):
            return [instantiate(body, arg, fun)]
        case If(Const("bool", holds), then, orelse):
            return [then if holds else orelse]
        case Unary(Binary(first, second, ","), "fst" | "snd" as op):
            return [first if op == "fst" else second]
        case Match(Nothing(), none, _):
            return [none]
        case Match(Unary(content, "Some"), _, some):
            return [instantiate(some, content)]
        case Flip():
            return [TRUE, FALSE]
    return []


def _mismatch(what: str, expected: str, actual: Type) -> IllTyped:
    return IllTyped(f"{what}: expected {expected}, but it has type {show_type(actual)}")


def _check(Γ: LocalContext, e: Term, expected: Type, what: str) -> None:
    if (actual := type_of(Γ, e)) != expected:
        raise _mismatch(what, f"type {show_type(expected)}", actual)


def _given(t: Type, where: str) -> Type:
    if t is None:
        raise IllTyped(f"a type annotation is needed, as in {where}")
    return t


def type_of(Γ: LocalContext, e: Term) -> Type:
    match e:
        case Const():
            return e.t
        case Var():
            if e.index >= len(Γ):
                raise IllTyped("unbound variable")
            return Γ[e.index]
        case Binary():
            return _binary(Γ, e)
        case If(guard, then, orelse):
            _check(Γ, guard, "bool", "the guard")
            _check(Γ, orelse, t := type_of(Γ, then), "the else branch")
            return t
        case Fun(body, param):
            return Arrow(_given(param, "fun (x : int) => ..."), type_of((param, *Γ), body))
        case Rec(body, param, result):
            t = Arrow(*[_given(t, "rec f (x : int) : int => ...") for t in (param, result)])
            _check((param, t, *Γ), body, result, "the function's body")
            return t
        case Let(arg, body):
            return type_of((type_of(Γ, arg), *Γ), body)
        case Nothing(content):
            return Option(_given(content, "(None[int])"))
        case Unary(arg, "Some"):
            return Option(type_of(Γ, arg))
        case Unary(arg, op):
            if not isinstance(t := type_of(Γ, arg), Product):
                raise _mismatch(f"the argument of {op}", "a pair", t)
            return t.first if op == "fst" else t.second
        case Match(arg, none, some):
            if not isinstance(t := type_of(Γ, arg), Option):
                raise _mismatch("the subject of match", "an option", t)
            _check((t.content, *Γ), some, result := type_of(Γ, none), "the Some branch")
            return result
    return "bool"  # flip


def _binary(Γ: LocalContext, e: Binary) -> Type:
    left = type_of(Γ, e.left)
    if e.op == ",":
        return Product(left, type_of(Γ, e.right))
    if e.op == " ":
        if not isinstance(left, Arrow):
            raise _mismatch("the applied term", "a function", left)
        _check(Γ, e.right, left.param, "the argument")
        return left.result
    if left != "int" and (e.op != "=" or not isinstance(left, str)):
        raise _mismatch(f"the left operand of {e.op}", "a base type" if e.op == "=" else "type int", left)
    _check(Γ, e.right, left, f"the right operand of {e.op}")
    return "int" if e.op in ARITHMETIC else "bool"

"""NAME: an ordinary type checker and evaluator, and the one call that makes them a local language for Pirouette.

Test it with:  pirouette-check audit --lang NAME.py:LANGUAGE
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from pirouette_check import interpreter


@dataclass
class Arrow:
    param: Type
    result: Type


Type = str | Arrow  # the strings are "bool" and "int"


class Expr:
    """A subclass is a form of the language. Annotate its fields, and terms are built from it."""


@dataclass
class Var(Expr):
    name: str


@dataclass
class Lit(Expr):
    value: bool | int


@dataclass
class Less(Expr):
    left: Expr
    right: Expr


@dataclass
class If(Expr):
    test: Expr
    then: Expr
    orelse: Expr


@dataclass
class Lam(Expr):
    x: str
    param: Type
    body: Expr


@dataclass
class App(Expr):
    fun: Expr
    arg: Expr


@dataclass
class Closure:
    lam: Lam
    env: dict[str, Any]


def check(e: Expr, env: dict[str, Type]) -> Type | None:
    """The type of e, or None. It could also raise an exception of your own: name that in `rejects=`."""
    match e:
        case Var(name):
            return env.get(name)
        case Lit(value):
            return "bool" if isinstance(value, bool) else "int"
        case Less(left, right) if check(left, env) == check(right, env) == "int":
            return "bool"
        case If(test, then, orelse) if check(test, env) == "bool":
            t = check(then, env)
            return t if t == check(orelse, env) else None
        case Lam(x, param, body):
            result = check(body, {**env, x: param})
            return result and Arrow(param, result)
        case App(fun, arg):
            t = check(fun, env)
            return t.result if isinstance(t, Arrow) and t.param == check(arg, env) else None
    return None


def run(e: Expr, env: dict[str, Any]) -> Any:
    """The result of a well-typed term: a Boolean, a number or a closure."""
    match e:
        case Var(name):
            return env[name]
        case Lit(value):
            return value
        case Less(left, right):
            return run(left, env) < run(right, env)
        case If(test, then, orelse):
            return run(then if run(test, env) else orelse, env)
        case Lam():
            return Closure(e, env)
        case App(fun, arg):
            f = run(fun, env)
            return run(f.lam.body, {**f.env, f.lam.x: run(arg, env)})


LANGUAGE = interpreter(
    "NAME",
    terms=Expr,
    types=["bool", "int", Arrow],
    variable=Var,
    true=Lit(True),
    false=Lit(False),
    binders={Lam: {"body": "x"}},  # in its field `body`, a Lam binds the name that its field `x` holds
    type_of=check,
    evaluate=lambda e: run(e, {}),
    read_back=lambda v: (v.lam, v.env) if isinstance(v, Closure) else Lit(v),  # a result, as a term
)

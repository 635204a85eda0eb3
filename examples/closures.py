"""An ordinary interpreter with closures and records, and the one call that tests it.

pirouette-check audit --lang examples/closures.py:LANGUAGE
"""

from dataclasses import dataclass
from typing import Literal

from pirouette_check import interpreter


class Type:
    pass


@dataclass
class Base(Type):
    name: Literal["bool", "int"]


@dataclass
class Function(Type):
    params: list[Type]
    result: Type


@dataclass
class RecordOf(Type):
    fields: dict[str, Type]


BOOL, INT = Base("bool"), Base("int")


class Expr:
    pass


@dataclass
class Var(Expr):
    name: str


@dataclass
class Lit(Expr):
    value: bool | int


@dataclass
class BinOp(Expr):
    op: Literal["+", "/", "<"]
    left: Expr
    right: Expr


@dataclass
class If(Expr):
    test: Expr
    then: Expr
    orelse: Expr


@dataclass
class Let(Expr):
    name: str
    bound: Expr
    body: Expr


@dataclass
class Param:
    name: str
    type: Type


@dataclass
class Lambda(Expr):
    params: list[Param]
    body: Expr


@dataclass
class Call(Expr):
    function: Expr
    args: list[Expr]


@dataclass
class Record(Expr):
    fields: dict[str, Expr]


@dataclass
class Select(Expr):
    record: Expr
    label: str


@dataclass
class Closure:
    code: Lambda
    env: dict


class TypeCheckError(Exception):
    pass


def need(ok, why):
    if not ok:
        raise TypeCheckError(why)


def check(e, env):
    match e:
        case Var(name):
            need(name in env, f"{name} is unbound")
            return env[name]
        case Lit(value):
            return BOOL if isinstance(value, bool) else INT
        case BinOp(op, left, right):
            need(check(left, env) == INT and check(right, env) == INT, f"{op} takes integers")
            return BOOL if op == "<" else INT
        case If(test, then, orelse):
            need(check(test, env) == BOOL, "the test is not a Boolean")
            need((t := check(then, env)) == check(orelse, env), "the branches differ")
            return t
        case Let(name, bound, body):
            return check(body, env | {name: check(bound, env)})
        case Lambda(params, body):
            return Function([p.type for p in params], check(body, env | {p.name: p.type for p in params}))
        case Call(function, args):
            need(isinstance(t := check(function, env), Function), "this is not a function")
            need(t.params == [check(arg, env) for arg in args], "the arguments do not fit")
            return t.result
        case Record(fields):
            return RecordOf({label: check(field, env) for label, field in fields.items()})
        case Select(record, label):
            need(isinstance(t := check(record, env), RecordOf) and label in t.fields, f"there is no field {label}")
            return t.fields[label]


def run(e, env):
    match e:
        case Var(name):
            return env[name]
        case Lit(value):
            return value
        case BinOp(op, left, right):
            a, b = run(left, env), run(right, env)
            return a + b if op == "+" else a // b if op == "/" else a < b
        case If(test, then, orelse):
            return run(then if run(test, env) else orelse, env)
        case Let(name, bound, body):
            return run(body, env | {name: run(bound, env)})
        case Lambda():
            return Closure(e, env)
        case Call(function, args):
            f = run(function, env)
            passed = {p.name: run(arg, env) for p, arg in zip(f.code.params, args, strict=True)}
            return run(f.code.body, f.env | passed)
        case Record(fields):
            return {label: run(field, env) for label, field in fields.items()}
        case Select(record, label):
            return run(record, env)[label]


LANGUAGE = interpreter(
    "closures",
    terms=Expr,
    types=Type,
    variable=Var,
    true=Lit(True),
    false=Lit(False),
    binders={Let: {"body": "name"}, Lambda: {"body": "params.name"}},
    type_of=check,
    rejects=TypeCheckError,
    evaluate=lambda e: run(e, {}),
    traps=ZeroDivisionError,
    read_back=lambda v: (v.code, v.env) if isinstance(v, Closure) else Record(v) if isinstance(v, dict) else Lit(v),
)

"""An ordinary interpreter with type inference and a polymorphic `let`, and the one call that tests it.

pirouette-check audit --lang examples/polymorphism.py:LANGUAGE
"""

from __future__ import annotations

from dataclasses import dataclass

from pirouette_check import interpreter


@dataclass(eq=False)
class Unknown:
    solution: Type | Unknown | None = None


@dataclass
class Arrow:
    left: Type
    right: Type


@dataclass
class Product:
    left: Type
    right: Type


@dataclass
class Var:
    name: str


@dataclass
class Lit:
    value: bool | int


@dataclass
class Add:
    left: Expr
    right: Expr


@dataclass
class If:
    test: Expr
    then: Expr
    orelse: Expr


@dataclass
class Fun:
    param: str
    body: Expr


@dataclass
class App:
    fun: Expr
    arg: Expr


@dataclass
class Let:
    name: str
    bound: Expr
    body: Expr


@dataclass
class Pair:
    left: Expr
    right: Expr


@dataclass
class Split:
    first: str
    second: str
    pair: Expr
    body: Expr


Type = str | Arrow | Product
Expr = Var | Lit | Add | If | Fun | App | Let | Pair | Split


class CannotUnify(Exception):
    pass


def resolved(t, fresh=None):
    """t without its solved unknowns, and with those in `fresh` replaced."""
    if isinstance(t, Unknown):
        return resolved(t.solution, fresh) if t.solution else (fresh or {}).get(t, t)
    return t if isinstance(t, str) else type(t)(resolved(t.left, fresh), resolved(t.right, fresh))


def unknowns(t):
    t = resolved(t)
    return set() if isinstance(t, str) else {t} if isinstance(t, Unknown) else unknowns(t.left) | unknowns(t.right)


def unify(a, b):
    a, b = resolved(a), resolved(b)
    if isinstance(b, Unknown):
        a, b = b, a
    if a == b:
        return
    if isinstance(a, Unknown) and a not in unknowns(b):
        a.solution = b
    elif type(a) is type(b) and isinstance(a, Arrow | Product):
        unify(a.left, b.left)
        unify(a.right, b.right)
    else:
        raise CannotUnify(f"{a} and {b}")


def infer(e, env):
    """The environment gives each name a scheme: the unknowns that are generalised, and a type."""
    match e:
        case Var(name):
            if name not in env:
                raise CannotUnify(f"{name} is unbound")
            generalised, t = env[name]
            return resolved(t, {unknown: Unknown() for unknown in generalised})
        case Lit(value):
            return "bool" if isinstance(value, bool) else "int"
        case Add(left, right):
            unify(infer(left, env), "int")
            unify(infer(right, env), "int")
            return "int"
        case If(test, then, orelse):
            unify(infer(test, env), "bool")
            unify(t := infer(then, env), infer(orelse, env))
            return t
        case Fun(param, body):
            return Arrow(t := Unknown(), infer(body, env | {param: ((), t)}))
        case App(fun, arg):
            unify(infer(fun, env), Arrow(infer(arg, env), result := Unknown()))
            return result
        case Let(name, bound, body):
            t = infer(bound, env)
            held = {unknown for generalised, u in env.values() for unknown in unknowns(u) - set(generalised)}
            return infer(body, env | {name: (unknowns(t) - held, t)})
        case Pair(left, right):
            return Product(infer(left, env), infer(right, env))
        case Split(first, second, pair, body):
            unify(infer(pair, env), Product(a := Unknown(), b := Unknown()))
            return infer(body, env | {first: ((), a), second: ((), b)})


def is_instance(principal, t):
    try:
        unify(principal, t)
    except CannotUnify:
        return False
    return True


@dataclass
class Closure:
    fun: Fun
    env: dict


def run(e, env):
    match e:
        case Var(name):
            return env[name]
        case Lit(value):
            return value
        case Add(left, right):
            return run(left, env) + run(right, env)
        case If(test, then, orelse):
            return run(then if run(test, env) else orelse, env)
        case Fun():
            return Closure(e, env)
        case App(fun, arg):
            f = run(fun, env)
            return run(f.fun.body, f.env | {f.fun.param: run(arg, env)})
        case Let(name, bound, body):
            return run(body, env | {name: run(bound, env)})
        case Pair(left, right):
            return run(left, env), run(right, env)
        case Split(first, second, pair, body):
            a, b = run(pair, env)
            return run(body, env | {first: a, second: b})


LANGUAGE = interpreter(
    "polymorphism",
    terms=Expr,
    types=["bool", "int", Arrow, Product],
    variable=Var,
    true=Lit(True),
    false=Lit(False),
    binders={Fun: {"body": "param"}, Let: {"body": "name"}, Split: {"body": ["first", "second"]}},
    type_of=lambda e, env: resolved(infer(e, {name: ((), t) for name, t in env.items()})),
    rejects=CannotUnify,
    fits=is_instance,
    evaluate=lambda e: run(e, {}),
    read_back=lambda v: (v.fun, v.env) if isinstance(v, Closure) else Pair(*v) if isinstance(v, tuple) else Lit(v),
)

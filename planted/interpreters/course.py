"""A compilers course's language of integers, Booleans, tuples and `let`, on Python's own `ast`."""

import ast
from dataclasses import dataclass

from pirouette_check import interpreter


@dataclass
class Let(ast.expr):
    var: str
    rhs: ast.expr
    body: ast.expr


@dataclass
class TupleType:
    types: list


class CheckError(Exception):
    pass


class TypeCheck:
    def check_equal(self, t1, t2, e):
        if t1 != t2:
            raise CheckError(f"{t1} != {t2} in a {type(e).__name__}")

    def exp(self, e, env):
        match e:
            case ast.Name(id) if id in env:
                return env[id]
            case ast.Constant(bool()):
                return bool
            case ast.Constant(int()):
                return int
            case ast.BinOp(left, ast.Add() | ast.Sub() | ast.FloorDiv(), right):
                self.check_equal(self.exp(left, env), int, e)
                self.check_equal(self.exp(right, env), int, e)
                return int
            case ast.UnaryOp(op, operand):
                t = bool if isinstance(op, ast.Not) else int
                self.check_equal(self.exp(operand, env), t, e)
                return t
            case ast.BoolOp(_, values):
                for value in values:
                    self.check_equal(self.exp(value, env), bool, e)
                return bool
            case ast.Compare(left, [op], [right]):
                t = self.exp(left, env)
                self.check_equal(t, self.exp(right, env), e)
                if not isinstance(op, ast.Eq):
                    self.check_equal(t, int, e)
                return bool
            case ast.IfExp(test, body, orelse):
                self.check_equal(self.exp(test, env), bool, e)
                t = self.exp(body, env)
                self.check_equal(t, self.exp(orelse, env), e)
                return t
            case ast.Tuple(elts):
                return TupleType([self.exp(x, env) for x in elts])
            case ast.Subscript(value, ast.Constant(int(i))):
                t = self.exp(value, env)
                if isinstance(t, TupleType) and 0 <= i < len(t.types):
                    return t.types[i]
            case Let(var, rhs, body):
                return self.exp(body, env | {var: self.exp(rhs, env)})
        raise CheckError(f"unexpected {type(e).__name__}")


class Interp:
    def exp(self, e, env):
        match e:
            case ast.Name(id):
                return env[id]
            case ast.Constant(value):
                return value
            case ast.BinOp(left, op, right):
                l, r = self.exp(left, env), self.exp(right, env)
                return l + r if isinstance(op, ast.Add) else l - r if isinstance(op, ast.Sub) else l // r
            case ast.UnaryOp(op, operand):
                v = self.exp(operand, env)
                return not v if isinstance(op, ast.Not) else -v
            case ast.BoolOp(op, values):
                return (all if isinstance(op, ast.And) else any)(self.exp(value, env) for value in values)
            case ast.Compare(left, [op], [right]):
                l, r = self.exp(left, env), self.exp(right, env)
                return l == r if isinstance(op, ast.Eq) else l < r
            case ast.IfExp(test, body, orelse):
                return self.exp(body if self.exp(test, env) else orelse, env)
            case ast.Tuple(elts):
                return tuple(self.exp(x, env) for x in elts)
            case ast.Subscript(value, index):
                return self.exp(value, env)[self.exp(index, env)]
            case Let(var, rhs, body):
                return self.exp(body, env | {var: self.exp(rhs, env)})


def quote(v):
    return ast.Tuple([quote(x) for x in v], ast.Load()) if isinstance(v, tuple) else ast.Constant(v)


NODES = [ast.Name, ast.Constant, ast.BinOp, ast.UnaryOp, ast.BoolOp, ast.Compare, ast.IfExp, ast.Tuple, ast.Subscript]
TEXTS = ["-1 + 2 - x // 3", "not (1 < 2 and 1 == 2 or False)", "(1, True)[0] if True else 0"]
LANGUAGE = interpreter(
    "course",
    terms=[*NODES, Let],
    types=[int, bool, TupleType],
    variable=(ast.Name, "id"),
    true=ast.Constant(True),
    false=ast.Constant(False),
    binders={Let: {"body": "var"}},
    examples=[ast.parse(text, mode="eval").body for text in TEXTS],
    type_of=TypeCheck().exp,
    rejects=CheckError,
    evaluate=lambda e: Interp().exp(e, {}),
    read_back=quote,
    traps=ZeroDivisionError,
)

"""Call-by-value steps, left to right, for the terms of terms.py."""

import operator
from collections.abc import Callable

from ...runtime.errors import OutOfFuel
from .terms import (
    FALSE,
    TRUE,
    Binary,
    Const,
    Flip,
    Fun,
    If,
    Let,
    Match,
    MatchList,
    Nil,
    Nothing,
    Rec,
    Term,
    Unary,
    fields,
    free,
    instantiate,
    rebuilt,
)

# Division and remainder are total, for the sake of progress.
ARITHMETIC: dict[str, Callable[[int, int], int]] = {"+": operator.add, "-": operator.sub, "*": operator.mul}
ARITHMETIC |= {"/": lambda a, b: a // b if b else 0, "%": lambda a, b: a % b if b else 0}
ORDER = {"<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge}
EQUALITY = {"=": operator.eq, "!=": operator.ne}
LAZY = ("&&", "||")
MOST_BITS = 1 << 18  # no signal can stop one long multiplication or division


def is_value(e: Term) -> bool:
    if isinstance(e, Binary):
        return e.op in (",", "::") and is_value(e.left) and is_value(e.right)
    if isinstance(e, Unary):
        return e.op == "Some" and is_value(e.arg)
    return isinstance(e, (Const, Nothing, Nil)) or (isinstance(e, (Fun, Rec)) and not free(e))


def steps(e: Term) -> list[Term]:
    if not e.BINDS or isinstance(e, (Fun, Rec)):
        return [TRUE, FALSE] if isinstance(e, Flip) else []
    parts = fields(e)
    for i in range(2 if isinstance(e, Binary) and e.op not in LAZY else 1):
        if not is_value(parts[i]):
            return [rebuilt(e, (*parts[:i], reduct, *parts[i + 1 :])) for reduct in steps(parts[i])]
    match e:
        case Binary(Fun(body), arg, " ") | Let(arg, body):
            return [instantiate(body, arg)]
        case Binary(Rec(body) as fun, arg, " "):
            return [instantiate(body, arg, fun)]
        case Binary(Const("int", a), Const("int", b), op) if op in ARITHMETIC:
            if op not in "+-" and a.bit_length() + b.bit_length() > MOST_BITS:
                raise OutOfFuel(f"the operands of one `{op}` have more than {MOST_BITS:,} bits, which is the limit")
            return [Const("int", ARITHMETIC[op](a, b))]
        case Binary(Const("int", a), Const("int", b), op) if op in ORDER:
            return [TRUE if ORDER[op](a, b) else FALSE]
        case Binary(Const() as left, Const() as right, op) if op in EQUALITY:
            return [TRUE if EQUALITY[op](left, right) else FALSE]
        case Binary(Const("bool", holds) as left, right, op) if op in LAZY:
            return [right if holds == (op == "&&") else left]
        case Unary(Const("bool", holds), "not"):
            return [FALSE if holds else TRUE]
        case If(Const("bool", holds), then, orelse):
            return [then if holds else orelse]
        case Unary(Binary(first, second, ","), "fst" | "snd" as op):
            return [first if op == "fst" else second]
        case Match(Nothing(), empty, _) | MatchList(Nil(), empty, _):
            return [empty]
        case Match(Unary(content, "Some"), _, some):
            return [instantiate(some, content)]
        case MatchList(Binary(head, tail, "::"), _, cons):
            return [instantiate(cons, tail, head)]
    return []

"""The terms of terms.py as text, in the syntax that notation.py reads."""

import json
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from itertools import count

from ...calculus.language import IllTyped
from . import terms as t
from .semantics import EQUALITY, ORDER
from .simple_types import show_type, type_of

PAIR, EXPR, OR, AND, COMPARE, CONS, SUM, PRODUCT, APPLY, ATOM = range(10)
# The precedence of an operator, and the least that its left and right operands may have.
LEVELS = {",": (PAIR, EXPR, EXPR), "||": (OR, AND, OR), "&&": (AND, COMPARE, AND), "::": (CONS, SUM, CONS)}
LEVELS |= dict.fromkeys([*ORDER, *EQUALITY], (COMPARE, CONS, CONS)) | {" ": (APPLY, APPLY, ATOM)}
LEVELS |= dict.fromkeys("+-", (SUM, SUM, PRODUCT)) | dict.fromkeys("*/%", (PRODUCT, PRODUCT, APPLY))


def evident_type(elements: Sequence[t.Term]) -> t.Type:
    """The type that a list's first element has on its own, which then need not be written."""
    try:
        return type_of((), elements[0]) if elements else None
    except IllTyped:
        return None


def _constant(e: t.Const) -> str:
    if e.t == "string":  # escaped wherever reading a file would alter it
        plain = e.value.isprintable() and unicodedata.is_normalized("NFC", e.value)
        return json.dumps(e.value, ensure_ascii=not plain)
    return "()" if e.t == "unit" else str(e.value).lower() if e.t == "bool" else str(Decimal(e.value))


def show(e: t.Term, names: Sequence[str], level: int = PAIR) -> str:
    def fresh(stem: str, position: int = 0) -> str:
        """The author's name for the variable, unless it would capture another."""
        taken = {names[n] for n in t.free(e)}
        if isinstance(e, t.Binder) and e.names:
            if e.names[position] not in taken:
                return e.names[position]
            stem = e.names[position].rstrip("'") + "_"
            taken |= {*e.names}
        return next(name for i in count(len(names)) if (name := f"{stem}{i}") not in taken)

    def typed(ty: t.Type, pattern: str) -> str:
        return "" if ty is None else pattern.format(show_type(ty))

    def sub(e: t.Term, *bound: str) -> str:
        return show(e, (*bound, *names), EXPR)

    own = EXPR
    elements = []
    end = e
    while isinstance(end, t.Binary) and end.op == "::":
        elements.append(end.left)
        end = end.right
    match e:
        case _ if isinstance(end, t.Nil) and (end.content is not None or evident_type(elements) is None):
            annotation = "" if end.content == evident_type(elements) else typed(end.content, " : {}")
            own, text = ATOM, f"[{(', '.join([sub(x) for x in elements]) + annotation).lstrip()}]"
        case t.Var(index):
            own, text = ATOM, names[index]
        case t.Const():
            text = _constant(e)
            own = EXPR if text.startswith("-") else ATOM
        case t.Nothing(content):
            own, text = ATOM, "None" + typed(content, "[{}]")
        case t.Unary(arg, "not") if "not" in names:  # a variable has taken the name
            text = f"if {sub(arg)} then false else true"
        case t.Unary(arg, op):
            own, text = PRODUCT if op == "not" else APPLY, f"{op} {show(arg, names, ATOM)}"
        case t.Binary(left, right, op):
            own, least_left, least_right = LEVELS[op]
            between = {",": ", ", " ": " "}.get(op, f" {op} ")
            text = show(left, names, least_left) + between + show(right, names, least_right)
        case t.If(condition, then, orelse):
            text = f"if {sub(condition)} then {sub(then)} else {sub(orelse)}"
        case t.Fun(body, param):
            text = f"fun ({(x := fresh('a'))}{typed(param, ' : {}')}) => {sub(body, x)}"
        case t.Rec(body, param, result):
            f = fresh("f", 1)
            x = fresh("a")
            text = f"rec {f} ({x}{typed(param, ' : {}')}){typed(result, ' : {}')} => {sub(body, x, f)}"
        case t.Let(arg, body):
            text = f"let {(x := fresh('a'))} = {sub(arg)} in {sub(body, x)}"
        case t.Match(arg, none, some):
            text = f"match {sub(arg)} with None => {sub(none)} | Some {(x := fresh('a'))} => {sub(some, x)}"
        case t.MatchList(arg, nil, cons):
            x = fresh("a", 1)
            xs = fresh("as")
            text = f"match {sub(arg)} with [] => {sub(nil)} | {x} :: {xs} => {sub(cons, xs, x)}"
        case _:
            own, text = ATOM, "flip"
    # A list after a bare None would read as its annotation.
    return f"({text})" if own < level or (text == "None" and level >= APPLY) else text

"""Concrete syntax for the terms of terms.py. docs/programs.md describes it."""

import json
import unicodedata
from collections.abc import Collection, Sequence
from decimal import Decimal
from functools import cache
from itertools import count
from typing import Any

import lark

from . import terms as t

MAX_NESTING = 2000
GRAMMAR = r"""
?start: expr | expr "," expr -> pair
?expr: "if" expr "then" expr "else" expr -> if
     | "fun" param "=>" expr -> fun
     | "rec" NAME param [":" type] "=>" expr -> rec
     | "let" NAME "=" expr "in" expr -> let
     | "match" expr "with" "None" "=>" expr "|" "Some" NAME "=>" expr -> match
     | sum | sum (LESS | EQUAL) sum -> binary
?sum: product | sum (PLUS | MINUS) product -> binary
?product: signed | product (STAR | SLASH) signed -> binary
?signed: app | MINUS NUMBER -> number
?app: atom | app atom -> apply | (FST | SND | SOME) atom -> unary
?atom: NAME -> var | NUMBER -> number | STRING -> string | "true" -> true | "false" -> false
     | "None" ["[" type "]"] -> none | "(" start ")"
param: NAME | "(" NAME [":" type] ")"
?type: factor | factor "->" type -> arrow
?factor: postfix | postfix "*" factor -> times
?postfix: NAME -> base | postfix OPTION -> option | "(" type ")"
LESS: "<"
EQUAL: "="
PLUS: "+"
MINUS: "-"
STAR: "*"
SLASH: "/"
FST: "fst"
SND: "snd"
SOME: "Some"
OPTION: "option"
NAME: /[^\W\d]\w*'*/
NUMBER: /[0-9]+(?!\w)/
STRING: /"(?:[^"\\\n]|\\.)*"/
%ignore /\s+/
"""
# The feature that a language needs for each piece of syntax; Booleans and `if` are in all of them.
NEEDS = {
    **dict.fromkeys(["fun", "rec", "apply", "let", "arrow"], "functions"),
    **dict.fromkeys(["number", "binary", "int"], "integers"),
    **dict.fromkeys(["pair", "match", "unary", "string", "none", "times", "option"], "data"),
}
# The precedence of an operator, and the least that its left and right operands may have.
LEVELS = {"<": (2, 3, 3), "=": (2, 3, 3), "+": (3, 3, 4), "-": (3, 3, 4), "*": (4, 4, 5), "/": (4, 4, 5)}
LEVELS |= {",": (0, 1, 1), " ": (5, 5, 6)}


@cache
def _parser() -> lark.Lark:
    return lark.Lark(GRAMMAR, parser="lalr", lexer="basic", start=["start", "type"])


def _parameter(node: Any) -> tuple[str, Any]:
    return node.children[0], node.children[1] if len(node.children) > 1 else None


def parse(text: str, names: Sequence[str], features: Collection[str], start: str = "start") -> Any:
    def need(what: str) -> None:
        if what in NEEDS and NEEDS[what] not in features:
            missing = {"data": "strings, pairs or options"}.get(NEEDS[what], NEEDS[what])
            raise ValueError(f"this language has no {missing}")

    def read(node: Any, names: Sequence[str], depth: int) -> Any:
        def sub(child: Any, *bound: str) -> Any:
            return child and read(child, (*bound, *names) if bound else names, depth + 1)

        if depth > MAX_NESTING:
            raise ValueError(f"it is nested more than {MAX_NESTING:,} deep")
        need(node.data)
        shape: Any = node.data, *node.children
        match shape:
            case "var", name:
                if name == "flip" and "flip" in features:
                    return t.Flip()
                if name not in names:
                    raise ValueError(f"unbound variable {name}")
                return t.Var(names.index(name))
            case "number", *digits:  # through Decimal, since int() refuses long numerals
                return t.Const("int", int(Decimal("".join(digits))))
            case "string", literal:
                try:
                    return t.Const("string", json.loads(literal, strict=False).encode().decode())
                except ValueError:
                    raise ValueError(f"the string {literal} has a bad escape") from None
            case "binary", left, op, right:
                return t.Binary(sub(left), sub(right), str(op))
            case "apply" | "pair" as what, left, right:
                return t.Binary(sub(left), sub(right), " " if what == "apply" else ",")
            case "unary", op, arg:
                return t.Unary(sub(arg), str(op))
            case "fun", param, body:
                x, annotation = _parameter(param)
                return t.Fun(sub(body, x), sub(annotation))
            case "rec", f, param, result, body:
                x, annotation = _parameter(param)
                return t.Rec(sub(body, x, f), sub(annotation), sub(result))
            case "let", x, arg, body:
                return t.Let(sub(arg), sub(body, x))
            case "match", arg, none, x, some:
                return t.Match(sub(arg), sub(none), sub(some, x))
            case "base", name:
                if name not in ("bool", "int", "string"):
                    raise ValueError(f"there is no type {name}")
                need(name)
                return str(name)
            case "option", content, _:
                return t.Option(sub(content))
            case ("true" | "false" as what,):
                return t.TRUE if what == "true" else t.FALSE
        make: Any = {"if": t.If, "none": t.Nothing, "arrow": t.Arrow, "times": t.Product}[node.data]
        return make(*[sub(child) for child in node.children])

    try:
        return read(_parser().parse(text, start=start), names, 1)
    except lark.UnexpectedCharacters as error:
        raise ValueError(f"unexpected character {error.char!r}") from None
    except lark.UnexpectedToken as error:
        raise ValueError(f"unexpected `{error.token}`" if error.token else "it ends too soon") from None


def show_type(ty: t.Type, level: int = 0) -> str:
    match ty:
        case t.Arrow(param, result):
            own, text = 0, f"{show_type(param, 1)} -> {show_type(result)}"
        case t.Product(first, second):
            own, text = 1, f"{show_type(first, 2)} * {show_type(second, 1)}"
        case t.Option(content):
            own, text = 2, f"{show_type(content, 2)} option"
        case _:
            own, text = 2, str(ty)
    return f"({text})" if own < level else text


def _constant(e: t.Const) -> str:
    if e.t == "string":  # escaped wherever reading a file would alter it
        plain = e.value.isprintable() and unicodedata.is_normalized("NFC", e.value)
        return json.dumps(e.value, ensure_ascii=not plain)
    return str(e.value).lower() if e.t == "bool" else str(Decimal(e.value))


def show(e: t.Term, names: Sequence[str], level: int = 0) -> str:
    def fresh(stem: str) -> str:
        taken = {names[n] for n in t.free(e)}
        return next(name for i in count(len(names)) if (name := f"{stem}{i}") not in taken)

    def typed(ty: t.Type, pattern: str) -> str:
        return "" if ty is None else pattern.format(show_type(ty))

    own = 1
    match e:
        case t.Var(index):
            own, text = 6, names[index]
        case t.Const():
            text = _constant(e)
            own = 1 if text.startswith("-") else 6
        case t.Nothing(content):
            own, text = 6, "None" + typed(content, "[{}]")
        case t.Unary(arg, op):
            own, text = 5, f"{op} {show(arg, names, 6)}"
        case t.Binary(left, right, op):
            own, least_left, least_right = LEVELS[op]
            between = {",": ", ", " ": " "}.get(op, f" {op} ")
            text = show(left, names, least_left) + between + show(right, names, least_right)
        case t.If(guard, then, orelse):
            text = f"if {show(guard, names, 1)} then {show(then, names, 1)} else {show(orelse, names, 1)}"
        case t.Fun(body, param):
            x = fresh("a")
            text = f"fun ({x}{typed(param, ' : {}')}) => {show(body, (x, *names), 1)}"
        case t.Rec(body, param, result):
            f, x = fresh("f"), fresh("a")
            header = f"rec {f} ({x}{typed(param, ' : {}')}){typed(result, ' : {}')}"
            text = f"{header} => {show(body, (x, f, *names), 1)}"
        case t.Let(arg, body):
            x = fresh("a")
            text = f"let {x} = {show(arg, names, 1)} in {show(body, (x, *names), 1)}"
        case t.Match(arg, none, some):
            x = fresh("a")
            arms = f"None => {show(none, names, 1)} | Some {x} => {show(some, (x, *names), 1)}"
            text = f"match {show(arg, names, 1)} with {arms}"
        case _:
            own, text = 6, "flip"
    return f"({text})" if own < level else text

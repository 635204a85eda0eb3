"""Reading the terms of terms.py. docs/programs.md describes the syntax."""

import json
from collections.abc import Collection, Sequence
from decimal import Decimal
from functools import cache
from typing import Any

import lark

from ...runtime import parsing
from ...runtime.parsing import MAX_NESTING, Node, TooDeep, lalr_parser
from . import terms as t
from .printing import evident_type

TOO_DEEP = f"it is nested more than {MAX_NESTING:,} deep"
# `not`, `flip`, `list` and `unit` are names and not keywords, so a program may still bind them.
GRAMMAR = r"""
?start: expr | expr "," expr -> pair
?expr: "if" expr "then" expr "else" expr -> if
     | "fun" param "=>" expr -> fun
     | "rec" NAME param [":" type] "=>" expr -> rec
     | "let" NAME "=" expr "in" expr -> let
     | "match" expr "with" "None" "=>" expr "|" "Some" NAME "=>" expr -> match
     | "match" expr "with" "[" "]" "=>" expr "|" NAME "::" NAME "=>" expr -> match_list
     | or
?or: and | and OR or -> binary
?and: test | test AND and -> binary
?test: cons | cons (COMPARE | EQUAL) cons -> binary
?cons: sum | sum "::" cons -> cons_cell
?sum: product | sum (PLUS | MINUS) product -> binary
?product: signed | product (STAR | DIVIDE) signed -> binary
?signed: app | MINUS NUMBER -> number
?app: atom | app atom -> apply | (FST | SND | SOME) atom -> unary
?atom: NAME -> var | NUMBER -> number | STRING -> string | "true" -> true | "false" -> false
     | "None" ["[" type "]"] -> none | "(" ")" -> unit | "(" start ")" | "[" elements [":" type] "]" -> list
elements: (expr ("," expr)*)?
param: NAME | "(" NAME [":" type] ")"
?type: factor | factor "->" type -> arrow
?factor: postfix | postfix "*" factor -> times
?postfix: NAME -> base | postfix (OPTION | NAME) -> container | "(" type ")"
COMPARE: /<=?|>=?|!=/
EQUAL: "="
OR: "||"
AND: "&&"
PLUS: "+"
MINUS: "-"
STAR: "*"
DIVIDE: /[\/%]/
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
    **dict.fromkeys(["pair", "match", "unary", "string", "none", "times", "container"], "data"),
    **dict.fromkeys(["unit", "list", "cons_cell", "match_list"], "data"),
}
LACKS = {"integers": "integers or operators", "data": "strings, pairs, options, lists or ()"}


class Unreadable(ValueError):
    def __init__(self, why: str, offset: int | None) -> None:
        super().__init__(why)
        self.offset = offset


@cache
def _parser() -> lark.Lark:
    return lalr_parser(GRAMMAR, ["start", "type"], propagate_positions=True)


def _parameter(node: Node) -> tuple[str, Node | None]:
    return node.children[0], node.children[1] if len(node.children) > 1 else None


def _negated(node: Node) -> Node | None:
    """What follows `not`, if this application begins with that word."""
    fun, arg = node.children
    if fun.data != "apply":
        return arg if fun.data == "var" and fun.children == ["not"] else None
    rest = _negated(fun)
    return None if rest is None else lark.Tree("apply", [rest, arg], rest.meta)


def parse(text: str, names: Sequence[str], features: Collection[str], start: str = "start") -> Any:
    def read(node: Node, names: Sequence[str], depth: int) -> Any:
        if depth > MAX_NESTING:
            raise Unreadable(TOO_DEEP, node.meta.start_pos)
        if isinstance(found := build(node, names, depth), t.Term):
            object.__setattr__(found, "offset", node.meta.start_pos)
        return found

    def build(node: Node, names: Sequence[str], depth: int) -> Any:
        def sub(child: Node | None, *bound: str) -> Any:
            return child and read(child, (*bound, *names) if bound else names, depth + 1)

        def need(what: str) -> None:
            if (feature := NEEDS.get(what)) and feature not in features:
                raise Unreadable(f"this language has no {LACKS.get(feature, feature)}", node.meta.start_pos)

        if node.data == "apply" and "integers" in features and "not" not in names and (arg := _negated(node)):
            return t.Unary(sub(arg), "not")
        need(node.data)
        match parsing.spread(node):
            case "var", name:
                if name == "flip" and "flip" in features:
                    return t.Flip()
                if name not in names:
                    raise Unreadable(f"unbound variable {name}", name.start_pos)
                return t.Var(names.index(name))
            case "number", *digits:  # through Decimal, since int() refuses long numerals
                return t.Const("int", int(Decimal("".join(digits))))
            case "string", literal:
                try:
                    return t.Const("string", json.loads(literal, strict=False).encode().decode())
                except ValueError:
                    raise Unreadable(f"the string {literal} has a bad escape", literal.start_pos) from None
            case "binary", left, op, right:
                return t.Binary(sub(left), sub(right), str(op))
            case "apply" | "pair" | "cons_cell" as what, left, right:
                return t.Binary(sub(left), sub(right), {"apply": " ", "pair": ",", "cons_cell": "::"}[what])
            case "unary", op, arg:
                return t.Unary(sub(arg), str(op))
            case "list", written, annotation:
                elements = [read(x, names, depth + 1 + i) for i, x in enumerate(written.children)]
                found: t.Term = t.Nil(sub(annotation) or evident_type(elements))
                object.__setattr__(found, "offset", node.meta.start_pos)
                for element in reversed(elements):
                    found = t.Binary(element, found, "::")
                return found
            case "fun", param, body:
                x, annotation = _parameter(param)
                return t.named(t.Fun(sub(body, x), sub(annotation)), str(x))
            case "rec", f, param, result, body:
                x, annotation = _parameter(param)
                return t.named(t.Rec(sub(body, x, f), sub(annotation), sub(result)), str(x), str(f))
            case "let", x, arg, body:
                return t.named(t.Let(sub(arg), sub(body, x)), str(x))
            case "match", arg, none, x, some:
                return t.named(t.Match(sub(arg), sub(none), sub(some, x)), str(x))
            case "match_list", arg, nil, x, xs, cons:
                return t.named(t.MatchList(sub(arg), sub(nil), sub(cons, xs, x)), str(xs), str(x))
            case "base", name:
                if name not in ("bool", "int", "string", "unit"):
                    raise Unreadable(f"there is no type {name}", name.start_pos)
                need(name)
                return str(name)
            case "container", content, name:
                if name not in ("option", "list"):
                    raise Unreadable(f"expected `option` or `list`, but found `{name}`", name.start_pos)
                return (t.Option if name == "option" else t.List)(sub(content))
            case ("true" | "false" | "unit" as what,):
                return t.Const("unit", None) if what == "unit" else t.Const("bool", what == "true")
        make: type = {"if": t.If, "none": t.Nothing, "arrow": t.Arrow, "times": t.Product}[node.data]
        return make(*[sub(child) for child in node.children])

    try:
        tree = parsing.parse(_parser().parse_interactive(text, start), list_brackets=True)
        if tree is None:
            raise Unreadable("it ends too soon", len(text))
        return read(tree, names, 1)
    except TooDeep as error:
        raise Unreadable(TOO_DEEP, error.offset) from None
    except lark.UnexpectedCharacters as error:
        raise Unreadable(f"unexpected character {error.char!r}", error.pos_in_stream) from None
    except lark.UnexpectedToken as error:
        if not error.token:
            raise Unreadable("it ends too soon", len(text)) from None
        raise Unreadable(f"unexpected `{error.token}`", error.token.start_pos) from None

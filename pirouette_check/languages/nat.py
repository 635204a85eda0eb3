"""The paper's natural-number language (Examples 2 and 4): e ::= x | 0 | S e | true | false."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ..calculus.language import Choices, IllTyped, Language, LocalContext

CONSTANTS = {"0": "int", "true": "bool", "false": "bool"}


class Term(NamedTuple):
    """S applied `succs` times to a constant or a variable, which is what every term comes to."""

    base: str | int
    succs: int = 0


class Nat(Language):
    name = "nat"
    true = Term("true")
    false = Term("false")
    bool_type = "bool"
    inert = True
    term_forms = ("variable", "S", *CONSTANTS)

    def var(self, n: int) -> Term:
        return Term(n)

    def substitute(self, e: Term, σ: Callable[[int], Term]) -> Term:
        if isinstance(e.base, str):
            return e
        new = σ(e.base)
        return Term(new.base, new.succs + e.succs)

    def rename(self, e: Term, ξ: Callable[[int], int]) -> Term:
        return e if isinstance(e.base, str) else Term(ξ(e.base), e.succs)

    def free_variables(self, e: Term) -> Iterable[int]:
        return [] if isinstance(e.base, str) else [e.base]

    def is_value(self, e: Term) -> bool:
        return isinstance(e.base, str)

    def steps(self, e: Term) -> Iterable[Term]:
        return []

    def type_of(self, context: LocalContext, e: Term) -> str:
        if isinstance(e.base, int) and e.base >= len(context):
            raise IllTyped("unbound variable")
        t: str = CONSTANTS[e.base] if isinstance(e.base, str) else context[e.base]
        if e.succs and t != "int":
            raise IllTyped(f"the argument of S: expected type int, but it has type {t}")
        return t

    def generate_type(self, choose: Choices) -> str:
        return choose.pick(("bool", "int"))

    def generate(self, choose: Choices, context: LocalContext, t: str, size: int) -> Term:
        variables = [n for n, bound in enumerate(context) if bound == t]
        constants = [c for c in CONSTANTS if CONSTANTS[c] == t]
        bases: Sequence[str | int] = variables if variables and choose.chance(60) else constants
        return Term(choose.pick(bases), choose.below(size * size + 1) if t == "int" else 0)

    def form_of(self, e: Term) -> str:
        return "S" if e.succs else e.base if isinstance(e.base, str) else "variable"

    def show(self, e: Term, names: Sequence[str]) -> str:
        if e.base == "0":
            return str(e.succs)
        return "S " * e.succs + (e.base if isinstance(e.base, str) else names[e.base])

    def parse(self, text: str, names: Sequence[str]) -> Term:
        found = re.fullmatch(r"((?:S\b|[\s(])*+)(\w+'*)([\s)]*)", text)
        if not found or found[2] == "S" or found[1].count("(") != found[3].count(")"):
            raise ValueError("expected a variable, a number, true, false, or S before one of these")
        succs = found[1].count("S")
        word = found[2]
        if word.isdecimal():
            return Term("0", succs + int(word))
        if word not in CONSTANTS and word not in names:
            raise ValueError(f"`{word}` is neither a number nor a variable")
        return Term(word if word in CONSTANTS else names.index(word), succs)

    def parse_type(self, text: str) -> str:
        if (word := re.sub(r"^[\s(]+|[\s)]+$", "", text)) not in ("int", "bool"):
            raise ValueError("expected the type int or bool")
        return word

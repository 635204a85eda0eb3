"""Tiny languages that each miss one demand, to show that a theorem needs it.

All have e ::= x | true | false | not e, and perhaps one odd constant.
"""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..calculus.language import TRAITS, Choices, Language, LocalContext
from ..calculus.machinery.guard import built_in


class Term(NamedTuple):
    """`not`, applied `nots` times to a constant or a variable."""

    base: str | int
    nots: int = 0


TRUE = Term("true")
FALSE = Term("false")


class Negation(Language):
    """`odd` has the Boolean type, and takes the steps `then`; it is a value if `then` is None."""

    true = TRUE
    false = FALSE
    bool_type = "bool"

    def __init__(self, name: str, lacks: str = "", odd: str = "", then: Sequence[Term] | None = None) -> None:
        self.name = name
        self.traits = [t for t in TRAITS if t != lacks]
        self.odd = odd
        self.then = then
        self.constants = ["true", "false", *([odd] if odd else [])]

    def var(self, n: int) -> Term:
        return Term(n)

    def substitute(self, e: Term, σ: Callable[[int], Term]) -> Term:
        return e if isinstance(e.base, str) else Term((new := σ(e.base)).base, new.nots + e.nots)

    def is_value(self, e: Term) -> bool:
        return isinstance(e.base, str) and not e.nots and (e.base != self.odd or self.then is None)

    def steps(self, e: Term) -> list[Term]:
        if e.base == self.odd and self.then is not None:
            return [Term(reduct.base, e.nots) for reduct in self.then]
        if isinstance(e.base, int) or not e.nots:
            return []
        return [Term("false" if e.base == "true" else "true", e.nots - 1)]

    def type_of(self, context: LocalContext, e: Term) -> str | None:
        if isinstance(e.base, str):
            return "bool" if e.base != "zero" else None if e.nots else "int"
        found = context[e.base] if e.base < len(context) else None
        return found if found == "bool" or not e.nots else None

    def generate_type(self, choose: Choices) -> str:
        return "bool"

    def generate(self, choose: Choices, context: LocalContext, t: str, size: int) -> Term:
        return Term(choose.pick([*self.constants, *range(len(context))]), choose.below(size))

    def show(self, e: Term, names: Sequence[str]) -> str:
        return "not " * e.nots + (e.base if isinstance(e.base, str) else names[e.base])

    def parse(self, text: str, names: Sequence[str]) -> Term:
        *nots, base = re.split(r"\s+", text.strip())
        if set(nots) - {"not"} or base not in (*self.constants, "zero", *names):
            raise ValueError(f"expected a variable or one of {', '.join(self.constants)}, after any `not`s")
        return Term(base if base in (*self.constants, "zero") else names.index(base), len(nots))

    def parse_type(self, text: str) -> str:
        if text not in ("bool", "int"):
            raise ValueError("expected the type bool or int")
        return text


class Unscoped(Negation):
    """Every term has the one type, in every context: erratum S9."""

    def type_of(self, context: LocalContext, e: Term) -> str:
        return "bool"


UNSCOPED = Unscoped("unscoped")
LACKING: dict[str, Language] = {
    "preservation": Negation("unstable", "preservation", "decay", [Term("zero")]),  # which is an int
    "progress": Negation("stalling", "progress", "abort", []),
    "bool-inversion": Negation("three-valued", "bool-inversion", "maybe"),
}
WITNESSES: dict[str, Language] = {language.name: built_in(language) for language in (UNSCOPED, *LACKING.values())}

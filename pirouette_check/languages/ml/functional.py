"""stlc, miniml, coin and unityped: one call-by-value language with features on or off, and its generator."""

from collections.abc import Callable, Collection, Iterable, Sequence

from ...calculus.language import TRAITS, Choices, Language, LocalContext
from . import notation, printing, semantics, simple_types, terms
from .semantics import ARITHMETIC, EQUALITY, LAZY, ORDER
from .terms import Arrow, Binary, Const, List, Option, Product, Term, Type, Unary, Var

STRINGS = ("", "a", "book", 'say "(#)"', "<b>a|b</b>", "é")  # some are awkward to print on purpose
# What each feature brings: term forms, then the generator's ways to make a term and its types, by weight.
FORMS = {
    "": ["Var", "bool", "If"],
    "functions": ["Fun", "Rec", "application", "Let"],
    "integers": ["int", "not", *ARITHMETIC, *ORDER, *EQUALITY, *LAZY],
    "data": ["string", "unit", "pair", "fst", "snd", "Nothing", "Some", "Match", "Nil", "::", "MatchList"],
    "flip": ["Flip"],
}
WAYS = {"": ["build"] * 5 + ["if"], "functions": ["apply", "apply", "let"], "data": ["project", "match", "match list"]}
TYPES = {"": ["bool"] * 4, "integers": ["int"] * 4, "functions": ["arrow"] * 2}
TYPES["data"] = ["string", "unit", "product", "option", "list"]
# Percentages.
VARIABLE = 65  # of leaves, where one fits: substitution matters only to terms that use their variables
DIVERGING = 1  # of compound terms: a few in every search, though each spoils a run
FLIP = 35  # of Boolean leaves, so that most of coin's programs branch
RECURSIVE = 25  # of functions
FILLED = 65  # of options and lists, since an empty one binds nothing in a match
MISAPPLIED = 10  # of unityped's compound terms, which then tend to get stuck


class Functional(Language):
    true = terms.TRUE
    false = terms.FALSE
    bool_type = "bool"

    def __init__(self, name: str, features: Collection[str], traits: Collection[str] = TRAITS) -> None:
        self.name = name
        self.features = features
        self.traits = traits
        self.ways, self.types, self.term_forms = (
            [entry for feature in table if feature in ("", *features) for entry in table[feature]]
            for table in (WAYS, TYPES, FORMS)
        )

    def var(self, n: int) -> Term:
        return Var(n)

    def substitute(self, e: Term, σ: Callable[[int], Term]) -> Term:
        return terms.substitute(e, σ)

    def rename(self, e: Term, ξ: Callable[[int], int]) -> Term:
        return terms.rename(e, ξ)

    def free_variables(self, e: Term) -> Iterable[int]:
        return terms.free(e)

    def is_value(self, e: Term) -> bool:
        return semantics.is_value(e)

    def steps(self, e: Term) -> Iterable[Term]:
        return semantics.steps(e)

    def type_of(self, context: LocalContext, e: Term) -> Type:
        return simple_types.type_of(context, e)

    def form_of(self, e: Term) -> str:
        if isinstance(e, Unary | Binary):
            return {" ": "application", ",": "pair"}.get(e.op, e.op)
        return e.t if isinstance(e, Const) else type(e).__name__

    def show(self, e: Term, names: Sequence[str]) -> str:
        return printing.show(e, names)

    def show_type(self, t: Type) -> str:
        return simple_types.show_type(t)

    def parse(self, text: str, names: Sequence[str]) -> Term:
        e: Term = notation.parse(text, names, self.features)
        return e

    def parse_type(self, text: str) -> Type:
        return notation.parse(text, (), self.features, "type")

    def generate_type(self, choose: Choices) -> Type:
        return self._type(choose)

    def generate(self, choose: Choices, context: LocalContext, t: Type, size: int) -> Term:
        return self._term(choose, context, t, size)

    def _annotation(self, t: Type) -> Type:
        return t

    def _type(self, choose: Choices, depth: int = 2) -> Type:
        shape = choose.pick(self.types)
        if shape in ("bool", "int", "string", "unit"):
            return shape
        if not depth:
            return "bool"
        first = self._type(choose, depth - 1)
        if shape in ("option", "list"):
            return Option(first) if shape == "option" else List(first)
        return (Arrow if shape == "arrow" else Product)(first, self._type(choose, depth - 1))

    def _term(self, choose: Choices, Γ: LocalContext, t: Type, size: int) -> Term:
        if size <= 1:
            if t in Γ and choose.chance(VARIABLE):
                return Var(choose.pick([n for n, bound in enumerate(Γ) if bound == t]))
            return self._build(choose, Γ, t, size)
        if "functions" in self.features and choose.chance(DIVERGING):
            forever = terms.Rec(Binary(Var(1), Var(0), " "), self._annotation("bool"), self._annotation(t))
            return Binary(forever, terms.TRUE, " ")
        form = choose.pick(self.ways)
        half = (size - 1) // 2
        if form == "build" and (t != "bool" or "integers" in self.features):
            return self._build(choose, Γ, t, size)
        if form == "if" or (form == "build" and choose.chance(50)):
            return terms.If(*[self._term(choose, Γ, part, half) for part in ("bool", t, t)])
        other = self._type(choose, 1)
        if form == "project":
            op, pair = choose.pick([("fst", Product(t, other)), ("snd", Product(other, t))])
            return Unary(self._term(choose, Γ, pair, size - 1), op)
        if form == "match":
            arg, none = self._term(choose, Γ, Option(other), half), self._term(choose, Γ, t, half)
            return terms.Match(arg, none, self._term(choose, (other, *Γ), t, half))
        if form == "match list":
            arg, nil = self._term(choose, Γ, List(other), half + 1), self._term(choose, Γ, t, half)
            return terms.MatchList(arg, nil, self._term(choose, (List(other), other, *Γ), t, half))
        if form == "let":
            return terms.Let(self._term(choose, Γ, other, half), self._term(choose, (other, *Γ), t, half))
        other = choose.pick([other, *(f.param for f in Γ if isinstance(f, Arrow) and f.result == t)])
        fun = self._term(choose, Γ, Arrow(other, t), choose.pick((half, size - 1)))
        return Binary(fun, self._term(choose, Γ, other, half), " ")

    def _build(self, choose: Choices, Γ: LocalContext, t: Type, size: int) -> Term:
        """A constructor or an operator of type t."""
        if isinstance(t, str):
            if t in ("string", "unit"):
                return Const(t, choose.pick(STRINGS)) if t == "string" else terms.UNIT
            if size > 1:
                op = choose.pick([*ARITHMETIC] if t == "int" else [*ORDER, *EQUALITY, *LAZY, "not"])
                operand = "bool" if op in (*LAZY, "not") else "int"
                left = self._term(choose, Γ, operand, size // 2)
                return Unary(left, op) if op == "not" else Binary(left, self._term(choose, Γ, operand, 1), op)
            if t == "int":
                return Const(t, choose.below(4) if choose.below(4) < 3 else choose.below(99) - 9)
            flips = "flip" in self.features and choose.chance(FLIP)
            return terms.Flip() if flips else choose.pick((terms.TRUE, terms.FALSE))
        if isinstance(t, Product):
            return Binary(self._term(choose, Γ, t.first, size // 2), self._term(choose, Γ, t.second, 1), ",")
        if isinstance(t, Option | List):
            if not choose.chance(FILLED) or size < 0:
                return terms.Nothing(t.content) if isinstance(t, Option) else terms.Nil(t.content)
            if isinstance(t, Option):
                return Unary(self._term(choose, Γ, t.content, size - 1), "Some")
            return Binary(self._term(choose, Γ, t.content, size // 2), self._term(choose, Γ, t, size - 2), "::")
        param = self._annotation(t.param)
        result = self._annotation(t.result)
        if choose.chance(RECURSIVE):
            return terms.Rec(self._term(choose, (t.param, t, *Γ), t.result, size - 1), param, result)
        return terms.Fun(self._term(choose, (t.param, *Γ), t.result, size - 1), param)


class Unityped(Functional):
    """Example 5: the λ-calculus, with the one type * that every term has."""

    bool_type = "*"

    def type_of(self, context: LocalContext, e: Term) -> Type:
        return "*"

    def parse_type(self, text: str) -> Type:
        if "".join(text.split()).strip("()") != "*":
            raise ValueError("the only type is *")
        return "*"

    def generate_type(self, choose: Choices) -> Type:
        return "*"

    def generate(self, choose: Choices, context: LocalContext, t: Type, size: int) -> Term:
        """Simply typed under guessed types, so that most terms run. A wrong guess gets stuck."""
        t, *guesses = [self._type(choose, 1) for _ in range(len(context) + 1)]
        if size > 1 and choose.chance(MISAPPLIED):
            fun, arg = [self._term(choose, tuple(guesses), t, size // 2) for _ in range(2)]
            return Binary(fun, arg, " ")
        return self._term(choose, tuple(guesses), t, size)

    def _annotation(self, t: Type) -> Type:
        return None

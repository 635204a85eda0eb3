"""starter: a local language for Pirouette, with Booleans and call-by-value functions.

Test it with:  pirouette-check audit --lang starter.py:LANGUAGE
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from pirouette_check import Choices, Language


# Terms and types may be any immutable, hashable values.
@dataclass(frozen=True)
class Var:
    index: int  # de Bruijn: 0 is the variable of the nearest binder


@dataclass(frozen=True)
class Bool:
    value: bool


@dataclass(frozen=True)
class Lam:
    param: Type
    body: Term


@dataclass(frozen=True)
class App:
    fun: Term
    arg: Term


@dataclass(frozen=True)
class Arrow:
    param: Type
    result: Type


Term = Var | Bool | Lam | App
Type = str | Arrow


class Lambda(Language):
    name = "starter"
    true, false, bool_type = Bool(True), Bool(False), "bool"
    # Each trait is tested. Remove one, and the theorems that need it are "not applicable".
    traits = ("preservation", "progress", "bool-inversion", "determinism")

    def var(self, n: int) -> Term:
        return Var(n)

    def substitute(self, e: Term, s: Callable[[int], Term]) -> Term:
        """Put s(n) for every free variable n. `rename` and `free_variables` are derived from this."""
        match e:
            case Var(n):
                return s(n)
            case Lam(param, body):  # under a binder, 0 stays and everything else moves up by one

                def lifted(n: int) -> Term:
                    return Var(0) if n == 0 else self.rename(s(n - 1), lambda m: m + 1)

                return Lam(param, self.substitute(body, lifted))
            case App(fun, arg):
                return App(self.substitute(fun, s), self.substitute(arg, s))
        return e

    def is_value(self, e: Term) -> bool:
        """Values travel between locations, so they must be closed."""
        return isinstance(e, Bool | Lam) and not self.free_variables(e)

    def steps(self, e: Term) -> Iterator[Term]:
        """Every term that e reaches in one step. It may be open or ill typed."""
        match e:
            case App(fun, arg) if not self.is_value(fun):
                yield from (App(reduct, arg) for reduct in self.steps(fun))
            case App(fun, arg) if not self.is_value(arg):
                yield from (App(fun, reduct) for reduct in self.steps(arg))
            case App(Lam(_, body), arg):
                yield self.substitute(body, lambda n: arg if n == 0 else Var(n - 1))

    def type_of(self, context: tuple[Type, ...], e: Term) -> Type | None:
        """The type of e, or None. context[n] is the type of variable n."""
        match e:
            case Bool():
                return "bool"
            case Var(n) if n < len(context):
                return context[n]
            case Lam(param, body):
                result = self.type_of((param, *context), body)
                return None if result is None else Arrow(param, result)
            case App(fun, arg):
                t = self.type_of(context, fun)
                if isinstance(t, Arrow) and self.type_of(context, arg) == t.param:
                    return t.result
        return None

    def generate_type(self, choose: Choices) -> Type:
        """Take all randomness from `choose`, with the simplest option first, so that seeds replay."""
        simple: list[Type] = ["bool", "bool", "bool", Arrow("bool", "bool")]
        return Arrow(choose.pick(simple), choose.pick(simple)) if choose.chance(35) else "bool"

    def generate(self, choose: Choices, context: tuple[Type, ...], t: Type, size: int) -> Term:
        """A term of type t with roughly `size` nodes."""
        if size > 2 and choose.chance(70):
            param = self.generate_type(choose)
            fun = self.generate(choose, context, Arrow(param, t), size * 2 // 3)
            return App(fun, self.generate(choose, context, param, size // 3))
        variables = [n for n, bound in enumerate(context) if bound == t]
        if variables and choose.chance(60):
            return Var(choose.pick(variables))
        if isinstance(t, Arrow):
            return Lam(t.param, self.generate(choose, (t.param, *context), t.result, size - 1))
        return Bool(choose.chance(50))

    # Optional: `show` and `show_type` for nicer reports; `parse` and `parse_type` for .chor files.


LANGUAGE = Lambda()

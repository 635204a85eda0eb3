"""A simply typed λ-calculus with lists, and the faults that can be switched on in it.

The kinds of fault come from two public benchmarks: the stlc+lists model of PLT Redex's benchmark, and the
STLC workload of ETNA. Terms are tagged tuples, as a user's may be.
"""

from collections.abc import Callable, Iterator
from typing import Any

from pirouette_check import Choices, Language

# Each fault, and the laws that a report may lead with. Three faults break no law of the paper.
FAULTS = {
    # PLT Redex
    "argument checked against the range": "L.progress L.preservation",
    "a value form left out": "L.progress",
    "domain and range swapped": "L.preservation L.progress",
    "a constant's type wrong": "L.progress L.preservation",
    "tl returns the head": "L.preservation",
    "hd fires on a partial cons, not a full one": "L.progress",
    "hd fires on a partial cons too": "",  # only on ill-typed terms
    "no evaluation in argument position": "L.progress",
    "lookup always gives int": "L.var",
    "lookup gives the wrong variable": "L.var",
    # ETNA
    "shift no variable": "L.subst-identity",
    "shift all variables": "L.rename",
    "shift off by one at the cutoff": "L.subst-identity",
    "no new cutoff under a binder": "L.rename",
    "substitute for all variables": "L.subst-var",
    "substitute for no variable": "L.subst-var",
    "no shift under a binder": "L.subst-identity",
    "no increment under a binder": "L.subst-identity",
    "no shift at the top": "",  # call by value substitutes closed terms, which no shift changes
    "no shift at the top, by name": "L.preservation",
    "no shift back at the top": "",  # and it applies only closed functions
    "no shift back at the top, by name": "L.preservation",
    # The paper's own demands
    "open values": "L.values-closed",
    "values that step": "L.values-stop",
    "a third Boolean": "L.bool-inversion",
    "either side may step first": "L.determinism",
}
Term = Any
TRUE, FALSE, NIL = ("const", "true"), ("const", "false"), ("const", "nil")


def arrow(param: Any, *rest: Any) -> Any:
    return ("->", param, arrow(*rest)) if rest else param


CONSTANTS = {
    **dict.fromkeys(["true", "false"], "bool"),
    "nil": "list",
    "cons": arrow("int", "list", "list"),
    "hd": arrow("list", "int"),
    "tl": arrow("list", "list"),
    "+": arrow("int", "int", "int"),
}


class Lists(Language):
    name, true, false, bool_type = "lists", TRUE, FALSE, "bool"

    def __init__(self, fault: str = "") -> None:
        self.fault = fault
        self.constants = CONSTANTS | ({"maybe": "bool"} if fault == "a third Boolean" else {})

    def var(self, n: int) -> Term:
        return ("var", n)

    def _map(self, e: Term, f: Callable[[int, int], Term], step: int, depth: int = 0) -> Term:
        match e:
            case "var", n:
                return f(n, depth)
            case "fun", t, body:
                return ("fun", t, self._map(body, f, step, depth + step))
            case "app", fun, arg:
                return ("app", self._map(fun, f, step, depth), self._map(arg, f, step, depth))
        return e

    def free_variables(self, e: Term) -> list[int]:
        found: list[int] = []
        self._map(e, lambda n, depth: found.append(n - depth), 1)
        return [n for n in found if n >= 0]

    def rename(self, e: Term, ξ: Callable[[int], int]) -> Term:
        def shift(n: int, cutoff: int) -> Term:
            if self.fault == "shift all variables" and n < cutoff:
                return ("var", ξ(n))
            stays = n <= cutoff if self.fault == "shift off by one at the cutoff" else n < cutoff
            return ("var", n if stays or self.fault == "shift no variable" else ξ(n - cutoff) + cutoff)

        return self._map(e, shift, self.fault != "no new cutoff under a binder")

    def substitute(self, e: Term, σ: Callable[[int], Term]) -> Term:
        def put(n: int, depth: int) -> Term:
            if self.fault == "substitute for all variables":
                n = depth
            index = n if self.fault == "no increment under a binder" else n - depth
            if index < 0 or self.fault == "substitute for no variable":
                return ("var", n)
            shifts = depth and self.fault != "no shift under a binder"
            return self.rename(σ(index), lambda m: m + depth) if shifts else σ(index)

        return self._map(e, put, 1)

    def _top(self, body: Term, arg: Term) -> Term:
        if not self.fault.startswith("no shift at the top"):
            arg = self.rename(arg, lambda n: n + 1)
        body = self.substitute(body, lambda n: ("var", n) if n else arg)
        return body if "no shift back" in self.fault else self.rename(body, lambda n: max(n - 1, 0))

    def is_value(self, e: Term) -> bool:
        match e:
            case "fun", _, _:
                return self.fault == "open values" or not self.free_variables(e)
            case "app", ("const", "cons" | "+"), first:
                return self.is_value(first)
            case "app", ("app", ("const", "cons"), head), tail:
                return self.fault != "a value form left out" and self.is_value(head) and self.is_value(tail)
        return e[0] in ("const", "num")

    def steps(self, e: Term) -> Iterator[Term]:
        if e[0] == "fun" and self.fault == "values that step":
            yield from (("fun", e[1], body) for body in self.steps(e[2]))
        if e[0] != "app":
            return
        _, fun, arg = e
        if self.fault.endswith("by name") and fun[0] == "fun":
            yield self._top(fun[2], arg)
        elif not self.is_value(fun):
            yield from (("app", reduct, arg) for reduct in self.steps(fun))
            if self.fault == "either side may step first":
                yield from (("app", fun, reduct) for reduct in self.steps(arg))
        elif self.is_value(arg):
            yield from self._apply(fun, arg)
        elif self.fault != "no evaluation in argument position":
            yield from (("app", fun, reduct) for reduct in self.steps(arg))

    def _apply(self, fun: Term, arg: Term) -> Iterator[Term]:
        match fun, arg:
            case ("fun", _, body), _:
                yield self._top(body, arg)
            case ("app", ("const", "+"), ("num", a)), ("num", b):
                yield ("num", a + b)
            case ("const", "hd" | "tl" as name), ("const", "nil"):
                yield ("num", 0) if name == "hd" else NIL
            case ("const", "tl"), ("app", ("app", ("const", "cons"), head), tail):
                yield head if self.fault == "tl returns the head" else tail
            case ("const", "hd"), ("app", ("app", ("const", "cons"), head), _) if "not a full" not in self.fault:
                yield head
            case ("const", "hd"), ("app", ("const", "cons"), head) if "partial cons" in self.fault:
                yield head

    def type_of(self, context: tuple[Any, ...], e: Term) -> Any:
        match e:
            case "num", _:
                return "int"
            case "const", "cons" if self.fault == "a constant's type wrong":
                return arrow("int", "list", "int")
            case "const", name:
                return self.constants[name]
            case "var", n if n < len(context):
                wrong = {"lookup always gives int": "int", "lookup gives the wrong variable": context[0]}
                return wrong.get(self.fault, context[n])
            case "fun", t, body:
                return (result := self.type_of((t, *context), body)) and arrow(t, result)
            case "app", fun, arg if isinstance(t := self.type_of(context, fun), tuple):
                param, result = t[:0:-1] if self.fault == "domain and range swapped" else t[1:]
                wanted = result if self.fault == "argument checked against the range" else param
                return result if self.type_of(context, arg) == wanted else None
        return None

    def generate_type(self, choose: Choices) -> Any:
        base = ("bool", "int", "list")
        return arrow(choose.pick(base), choose.pick(base)) if choose.chance(30) else choose.pick(base)

    def generate(self, choose: Choices, context: tuple[Any, ...], t: Any, size: int) -> Term:
        def sub(t: Any, size: int) -> Term:
            return self.generate(choose, context, t, size)

        if size > 2 and t in ("int", "list") and choose.chance(50):
            if choose.chance(50):
                return ("app", ("const", "hd" if t == "int" else "tl"), sub("list", size - 2))
            return ("app", ("app", ("const", "+" if t == "int" else "cons"), sub("int", 1)), sub(t, size - 4))
        if size > 2 and choose.chance(70):
            param = self.generate_type(choose)
            return ("app", sub(arrow(param, t), size // 2), sub(param, size // 2))
        variables = [("var", n) for n, bound in enumerate(context) if bound == t]
        constants = [("const", name) for name in self.constants if self.constants[name] == t]
        if variables and choose.chance(60):
            return choose.pick(variables)
        if isinstance(t, tuple) and not (constants and choose.chance(30)):
            return ("fun", t[1], self.generate(choose, (t[1], *context), t[2], size - 1))
        return choose.pick(constants) if constants else ("num", choose.below(3))

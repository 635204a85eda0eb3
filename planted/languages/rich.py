"""A λ-calculus with pairs, sums, lists and `fix`, written from the guide alone, and faults to switch on in it.

Its generator is purely type-directed: it knows nothing of the faults, and makes no ill-typed term.
"""

from __future__ import annotations

from dataclasses import dataclass, fields, make_dataclass, replace

from pirouette_check import Language


class Type: ...


class Term: ...


def _forms(base, **forms):
    made = [make_dataclass(name, parts.split(), bases=(base,), frozen=True) for name, parts in forms.items()]
    for cls in made:
        cls.__module__ = __name__
    return made


Arrow, Prod, Sum, List = _forms(Type, Arrow="param result", Prod="first second", Sum="left right", List="element")
Num, Bool, Lam, App, Fix, Let = _forms(Term, Num="n", Bool="b", Lam="t body", App="f x", Fix="t body", Let="x body")
Add, IsZero, If, Pair, Fst, Snd = _forms(Term, Add="x y", IsZero="x", If="c x y", Pair="x y", Fst="x", Snd="x")
Inl, Inr, Case = _forms(Term, Inl="x other", Inr="x other", Case="x left right")
Nil, Cons, Match = _forms(Term, Nil="t", Cons="x xs", Match="x nil cons")


@dataclass(frozen=True)
class Var(Term):
    index: int


BINDS = {
    (Lam, "body"): 1,
    (Fix, "body"): 2,
    (Let, "body"): 1,
    (Case, "left"): 1,
    (Case, "right"): 1,
    (Match, "cons"): 2,
}
STRICT = {App: "f x", Let: "x", Add: "x y", If: "c", Pair: "x y", Cons: "x xs"}  # otherwise x, if there is one
COMPARING = ("app", "if", "cons", "case", "match", "fix")  # the rules that compare two types
PLAIN = [
    *(f"{rule} compares no types" for rule in COMPARING),
    *("+ ignores its left type", "+ ignores its right type", "if ignores its condition", "iszero ignores its argument"),
    *("snd has the first type", "case binds the left type twice", "inr has its sum the wrong way round"),
    *("fst gives the second", "case always goes left", "match swaps head and tail", "fix forgets itself"),
    *("no step in a tail", "no step under inr", "any pair is a value", "an open fix is a value"),
    *("case binds nothing on the right", "match binds one variable", "let is not substituted into"),
]
SUBTLE = [
    *(f"{rule} compares only the outer constructor" for rule in COMPARING),
    *(
        f"{rule} ignores {cls.__name__}.{f.name}"
        for rule in COMPARING
        for cls in (Arrow, Prod, Sum, List)
        for f in fields(cls)
    ),
]


def subterms(e):
    return [(name, x) for name, x in vars(e).items() if isinstance(x, Term)]


class Rich(Language):
    name, true, false, bool_type = "rich", Bool(True), Bool(False), "bool"

    def __init__(self, fault=""):
        self.fault, self.binds = fault, dict(BINDS)
        self.binds[Case, "right"] -= fault == "case binds nothing on the right"
        self.binds[Match, "cons"] -= fault == "match binds one variable"

    def var(self, n):
        return Var(n)

    def substitute(self, e, s, depth=0):
        if isinstance(e, Var):
            if e.index < depth:
                return e
            return self.rename(s(e.index - depth), lambda n: n + depth) if depth else s(e.index)
        parts = subterms(e)[: 1 if isinstance(e, Let) and self.fault == "let is not substituted into" else None]
        new = {name: self.substitute(x, s, depth + self.binds.get((type(e), name), 0)) for name, x in parts}
        return replace(e, **new) if new else e

    def _put(self, body, *args):
        return self.substitute(body, lambda n: args[n] if n < len(args) else Var(n - len(args)))

    def is_value(self, e):
        if isinstance(e, Lam | Fix):
            return (isinstance(e, Fix) and self.fault == "an open fix is a value") or not self.free_variables(e)
        if isinstance(e, Pair) and self.fault == "any pair is a value":
            return True
        return isinstance(e, Num | Bool | Nil | Pair | Inl | Inr | Cons) and all(
            self.is_value(x) for _, x in subterms(e)
        )

    def steps(self, e):
        for name in STRICT.get(type(e), "x" * hasattr(e, "x")).split():
            if not self.is_value(x := getattr(e, name)):
                if (type(e), name) == {"no step in a tail": (Cons, "xs"), "no step under inr": (Inr, "x")}.get(
                    self.fault
                ):
                    return []
                return [replace(e, **{name: reduct}) for reduct in self.steps(x)]
        match e:
            case App(Lam(_, body), x) | Let(x, body):
                return [self._put(body, x)]
            case App(Fix(_, body) as f, x):
                return [self._put(body, x, x if self.fault == "fix forgets itself" else f)]
            case Add(Num(a), Num(b)):
                return [Num(a + b)]
            case IsZero(Num(n)):
                return [Bool(n == 0)]
            case If(Bool(b), x, y):
                return [x if b else y]
            case Fst(Pair(x, y)):
                return [y if self.fault == "fst gives the second" else x]
            case Snd(Pair(_, y)):
                return [y]
            case Case(Inl(x) | Inr(x), left, right):
                return [self._put(left if isinstance(e.x, Inl) or self.fault == "case always goes left" else right, x)]
            case Match(Nil(), nil, _):
                return [nil]
            case Match(Cons(x, xs), _, cons):
                return [self._put(cons, *((x, xs) if self.fault == "match swaps head and tail" else (xs, x)))]
        return []

    def _same(self, rule, a, b):
        if a is None or b is None:
            return False
        if not self.fault.startswith(f"{rule} ") or a == b:
            return a == b
        if self.fault.endswith("compares no types"):
            return True
        if not isinstance(a, Type) or type(a) is not type(b):
            return False
        ignored = [name for name in vars(a) if self.fault.endswith((f"{type(a).__name__}.{name}", "outer constructor"))]
        return all(getattr(a, name) == getattr(b, name) for name in vars(a) if name not in ignored)

    def type_of(self, context, e):
        def of(x, *bound):
            return self.type_of((*bound, *context), x)

        def has(x, t, unless):
            return of(x) == t or (self.fault == unless and of(x) is not None)

        match e:
            case Var(n) if n < len(context):
                return context[n]
            case Num() | Bool():
                return "int" if isinstance(e, Num) else "bool"
            case Lam(t, body) if result := of(body, t):
                return Arrow(t, result)
            case Fix(Arrow(param, result) as t, body) if self._same("fix", result, of(body, param, t)):
                return t
            case App(f, x) if isinstance(t := of(f), Arrow) and self._same("app", t.param, of(x)):
                return t.result
            case Let(x, body) if t := of(x):
                return of(body, t)
            case Add(x, y) if has(x, "int", "+ ignores its left type") and has(y, "int", "+ ignores its right type"):
                return "int"
            case IsZero(x) if has(x, "int", "iszero ignores its argument"):
                return "bool"
            case If(c, x, y) if has(c, "bool", "if ignores its condition") and self._same("if", t := of(x), of(y)):
                return t
            case Pair(x, y) if (a := of(x)) and (b := of(y)):
                return Prod(a, b)
            case Fst(x) | Snd(x) if isinstance(t := of(x), Prod):
                return t.first if isinstance(e, Fst) or self.fault == "snd has the first type" else t.second
            case Inl(x, other) | Inr(x, other) if t := of(x):
                left = isinstance(e, Inl) or self.fault == "inr has its sum the wrong way round"
                return Sum(t, other) if left else Sum(other, t)
            case Case(x, left, right) if isinstance(t := of(x), Sum):
                bound = t.left if self.fault == "case binds the left type twice" else t.right
                return result if self._same("case", result := of(left, t.left), of(right, bound)) else None
            case Nil(t):
                return List(t)
            case Cons(x, xs) if isinstance(t := of(xs), List) and self._same("cons", t.element, of(x)):
                return t
            case Match(x, nil, cons) if isinstance(t := of(x), List):
                return result if self._same("match", result := of(nil), of(cons, t, t.element)) else None
        return None

    def generate_type(self, choose, depth=2):
        if not depth or choose.chance(55):
            return choose.pick(["bool", "int"])
        cls = choose.pick([Arrow, Prod, Sum, List])
        return cls(*[self.generate_type(choose, depth - 1) for _ in fields(cls)])

    def generate(self, choose, context, t, size):
        def sub(t, share, *bound):
            return self.generate(choose, (*bound, *context), t, (size - 1) // share)

        if size > 2 and choose.chance(60):
            a, b = self.generate_type(choose, 1), self.generate_type(choose, 1)
            return choose.pick(
                [
                    lambda: App(sub(Arrow(a, t), 2), sub(a, 2)),
                    lambda: Let(sub(a, 2), sub(t, 2, a)),
                    lambda: If(sub("bool", 3), sub(t, 3), sub(t, 3)),
                    lambda: Fst(sub(Prod(t, a), 1)) if choose.chance(50) else Snd(sub(Prod(a, t), 1)),
                    lambda: Case(sub(Sum(a, b), 3), sub(t, 3, a), sub(t, 3, b)),
                    lambda: Match(sub(List(a), 3), sub(t, 3), sub(t, 3, List(a), a)),
                ]
            )()
        if (variables := [n for n, bound in enumerate(context) if bound == t]) and choose.chance(50):
            return Var(choose.pick(variables))
        match t:
            case "int":
                return Add(sub(t, 2), sub(t, 2)) if size > 2 else Num(choose.below(3))
            case "bool":
                return IsZero(sub("int", 1)) if size > 1 else Bool(choose.chance(50))
            case Arrow(param, result):
                return Fix(t, sub(result, 1, param, t)) if choose.chance(20) else Lam(param, sub(result, 1, param))
            case Prod(first, second):
                return Pair(sub(first, 2), sub(second, 2))
            case Sum(left, right):
                return Inl(sub(left, 1), right) if choose.chance(50) else Inr(sub(right, 1), left)
        return Cons(sub(t.element, 2), sub(t, 2)) if size > 0 and choose.chance(60) else Nil(t.element)


LANGUAGE = Rich()

"""A λ-calculus with named variables. Free variable n is called x{n}, and == is up to α."""

from dataclasses import dataclass
from itertools import count

from pirouette_check.languages.starter import App, Arrow, Bool, Lam, Lambda


@dataclass(frozen=True)
class Name:
    text: str


@dataclass(frozen=True, eq=False)
class Fun:
    binder: str
    param: object
    body: object

    def __eq__(self, other):
        return isinstance(other, Fun) and nameless(self) == nameless(other)

    def __hash__(self):
        return hash(nameless(self))


def nameless(e, bound=()):
    match e:
        case Name(x) if x in bound:
            return bound.index(x)
        case Fun(x, param, body):
            return "fun", param, nameless(body, (x, *bound))
        case App(fun, arg):
            return "app", nameless(fun, bound), nameless(arg, bound)
    return e


def free(e):
    match e:
        case Fun(x, _, body):
            return free(body) - {x}
        case App(fun, arg):
            return free(fun) | free(arg)
    return {e.text} if isinstance(e, Name) else set()


class Named(Lambda):
    name = "named"

    def var(self, n):
        return Name(f"x{n}")

    def substitute(self, e, s):
        return self.put(e, {x: s(int(x[1:])) for x in free(e)})

    def fresh(self, x, taken):
        return next(y for n in count() if (y := f"x{n}") not in taken) if x in taken else x

    def put(self, e, table):
        match e:
            case Fun(x, param, body):
                y = self.fresh(x, {z for old in free(e) for z in free(table.get(old, Name(old)))})
                return Fun(y, param, self.put(body, table | {x: Name(y)}))
            case App(fun, arg):
                return App(self.put(fun, table), self.put(arg, table))
        return table.get(e.text, e) if isinstance(e, Name) else e

    def is_value(self, e):
        return isinstance(e, Bool | Fun) and not free(e)

    def steps(self, e):
        match e:
            case App(Fun(x, _, body) as fun, arg) if self.is_value(fun) and self.is_value(arg):
                return [self.put(body, {x: arg})]
        return super().steps(e)

    def type_of(self, context, e):
        context = context if isinstance(context, dict) else {f"x{n}": t for n, t in enumerate(context)}
        match e:
            case Name(x):
                return context.get(x)
            case Fun(x, param, body):
                return (result := self.type_of(context | {x: param}, body)) and Arrow(param, result)
        return super().type_of(context, e)

    def generate(self, choose, context, t, size):
        """The starter's, where x0 is the nearest binder's variable; here the binder takes a name of its own."""
        match super().generate(choose, context, t, size):
            case Lam(param, body):
                x = f"x{len(context)}"
                return Fun(x, param, self.substitute(body, lambda n: self.var(n - 1) if n else Name(x)))
            case App() | Bool() as e:
                return e
            case variable:
                return self.var(variable.index)


LANGUAGE = Named()

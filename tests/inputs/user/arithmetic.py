"""A correct language of numbers and Booleans. Tests edit its text."""

from dataclasses import dataclass, field  # noqa: F401
from typing import NamedTuple  # noqa: F401

from pirouette_check import Language

node = dataclass(frozen=True)


@node
class Var:
    index: int


@node
class Truth:
    value: bool


@node
class Num:
    value: int


@node
class Add:
    left: object
    right: object


@node
class Less:
    left: object
    right: object


@node
class If:
    test: object
    then: object
    orelse: object


Term = Var | Truth | Num | Add | Less | If


def literal(value):
    return Truth(value) if isinstance(value, bool) else Num(value)


class Arithmetic(Language):
    name = "starter"
    true, false, bool_type = Truth(True), Truth(False), "bool"

    def var(self, n):
        return Var(n)

    def substitute(self, e, s):
        match e:
            case Var(n):
                return s(n)
            case Add(a, b):
                return Add(self.substitute(a, s), self.substitute(b, s))
            case Less(a, b):
                return Less(self.substitute(a, s), self.substitute(b, s))
            case If(a, b, c):
                return If(self.substitute(a, s), self.substitute(b, s), self.substitute(c, s))
        return e

    def is_value(self, e):
        return isinstance(e, Truth | Num)

    def steps(self, e):
        match e:
            case Add(Num(a), Num(b)):
                return [Num(a + b)]
            case Less(Num(a), Num(b)):
                return [Truth(a < b)]
            case Add(a, b) | Less(a, b) if self.is_value(a):
                return [type(e)(a, reduct) for reduct in self.steps(b)]
            case Add(a, b) | Less(a, b):
                return [type(e)(reduct, b) for reduct in self.steps(a)]
            case If(Truth(test), a, b):
                arm = a if test else b
                return [literal(arm.value) if self.is_value(arm) else arm]
            case If(test, a, b):
                return [If(reduct, a, b) for reduct in self.steps(test)]
        return []

    def type_of(self, context, e):
        match e:
            case Var(n) if 0 <= n < len(context):
                return context[n]
            case Truth():
                return "bool"
            case Num():
                return "int"
            case Add(a, b) | Less(a, b) if self.type_of(context, a) == self.type_of(context, b) == "int":
                return "int" if isinstance(e, Add) else "bool"
            case If(test, a, b) if self.type_of(context, test) == "bool":
                t = self.type_of(context, a)
                return t if t == self.type_of(context, b) else None
        return None

    def generate_type(self, choose):
        return choose.pick(["bool", "int"])

    def generate(self, choose, context, t, size):
        def part(t):
            return self.generate(choose, context, t, size // 2)

        if size > 3 and choose.chance(30):
            return If(part("bool"), part(t), part(t))
        if size > 2:
            return Add(part("int"), part("int")) if t == "int" else Less(part("int"), part("int"))
        if (known := [n for n, u in enumerate(context) if u == t]) and choose.chance(50):
            return Var(choose.pick(known))
        return Num(choose.below(3)) if t == "int" else Truth(choose.chance(50))


LANGUAGE = Arithmetic()

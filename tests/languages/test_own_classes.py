"""A language of plain classes, enums and Python's own (falsy) Booleans, with no parser and no printer."""

import enum
import json

from brief import BRIEF
from helpers import searches

from pirouette_check import Language
from pirouette_check.calculus.machinery.guard import guard
from pirouette_check.claims.storage import Storage
from pirouette_properties import search
from pirouette_properties.catalogue import CATALOGUE
from pirouette_strategies.families.programs import Running


class Type(enum.IntEnum):
    BOOL = 0


class Node:
    def __eq__(self, other):
        return type(self) is type(other) and vars(self) == vars(other)

    def __hash__(self):
        return hash(tuple(vars(self).values()))


class Ref(Node):
    def __init__(self, n):
        self.n = n


class Nand(Node):
    def __init__(self, a, b):
        self.operands = (a, b)


class Gates(Language):
    name, true, false, bool_type = "gates", True, False, Type.BOOL

    def var(self, n):
        return Ref(n)

    def substitute(self, e, s):
        if isinstance(e, Nand):
            return Nand(*(self.substitute(x, s) for x in e.operands))
        return s(e.n) if isinstance(e, Ref) else e

    def is_value(self, e):
        return isinstance(e, bool)

    def steps(self, e):
        if not isinstance(e, Nand):
            return []
        a, b = e.operands
        if not self.is_value(a):
            return [Nand(x, b) for x in self.steps(a)]
        return [not (a and b)] if self.is_value(b) else [Nand(a, x) for x in self.steps(b)]

    def type_of(self, context, e):
        return Type.BOOL if all(n < len(context) for n in self.free_variables(e)) else None

    def generate_type(self, choose):
        return Type.BOOL

    def generate(self, choose, context, t, size):
        if size > 2:
            return Nand(*(self.generate(choose, context, t, size // 2) for _ in range(2)))
        return Ref(choose.below(len(context))) if context and choose.chance(50) else choose.chance(50)


class Lazy(Gates):
    def steps(self, e):
        return [] if isinstance(e, Nand) and e.operands[0] is False else super().steps(e)


def test_every_claim_holds():
    results = searches(CATALOGUE.claims, Gates(), profile=BRIEF)
    assert [result.claim for result in results if result.verdict != "held"] == ["L.alpha"]  # which needs names


def test_a_counterexample_is_shrunk_and_stored():
    language = Lazy()
    assert "e = Nand((False, True))" in search("L.progress", language).counterexample.text
    found = search("T2", language).counterexample
    case = Storage(guard(language)).load(Running, json.loads(json.dumps(found.saved["case"])))
    assert case.C.e in (Nand(False, True), Nand(False, False))
    assert found.size == 1

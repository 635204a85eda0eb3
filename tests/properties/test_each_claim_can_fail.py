"""A wrong rule for each claim that the benchmark's mutants and broken languages do not show failing."""

from itertools import count

import pytest

from pirouette_check import Variant
from pirouette_properties import search
from planted.languages.lists import Lists


class Fresh(Lists):
    """Substitution renumbers literals from a counter."""

    numbers = count()

    def substitute(self, e, σ):
        return ("num", next(self.numbers)) if e[0] == "num" else super().substitute(e, σ)


class NothingFree(Lists):
    def free_variables(self, e):
        return []


class OneBoolean(Lists):
    false = Lists.true


class Overloaded(Lists):
    def typings(self, context, e):
        return [*super().typings(context, e), *["bool"] * (e[0] == "num")]


class ByIdentity(Lists):
    """A context is known by its address, so an equal copy binds nothing."""

    def __init__(self):
        super().__init__()
        self.known = {}

    def generate(self, choose, context, t, size):
        self.known[id(context)] = context
        return super().generate(choose, context, t, size)

    def typings(self, context, e):
        return super().typings(context if id(context) in self.known else (), e)


class Levels(Lists):
    """Variables are looked up from the wrong end."""

    def type_of(self, context, e):
        return super().type_of(context[::-1] if e[0] == "var" else context, e)


CAPTURING = Lists("no shift under a binder")
LAWS = {
    **dict.fromkeys(["subst-compose", "subst-commute", "free-variables"], CAPTURING),
    **dict.fromkeys(["substitution", "substitution-named"], CAPTURING),
    **dict.fromkeys(["exchange", "weakening", "weakening-named"], Lists("shift no variable")),
    "strengthening-named": Lists("shift no variable"),
    "strengthening": Levels(),
    "subst-extensional": Fresh(),
    "closed-var": NothingFree(),
    "booleans": OneBoolean(),
    "unique-typing": Overloaded(),
    "extensionality": ByIdentity(),
}


def same_form(K, C1, C2):
    return type(C1) is type(C2)


RULES = {
    "T14.2": {"equiv.VarRefl": same_form},
    "T14.3": {"equiv.DoneRefl": same_form},
    "T14.6": {"equiv.VarRefl": same_form},
    "T19.1": {"nd.Unit": lambda K, a, b: False},
    "T20.1": {"nd.Ret": lambda K, a, b: a == b and bool(K.free(a))},
}


@pytest.mark.parametrize("law", LAWS)
def test_a_wrong_language_refutes_the_law(law):
    assert search(f"L.{law}", LAWS[law]).verdict == "refuted"


@pytest.mark.parametrize("clause", RULES)
def test_a_wrong_rule_refutes_the_clause(clause):
    assert search(clause, variant=Variant("wrong", RULES[clause]), profile="deep").verdict == "refuted"

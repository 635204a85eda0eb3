"""Single-fault variants of the calculus. Each is one edit to the source of one rule.

The side conditions are dropped mechanically, one at a time, so none is chosen for being easy to catch.
"""

import ast
import inspect
import re
from collections.abc import Iterator
from functools import cache
from itertools import starmap
from pathlib import Path
from typing import NamedTuple

from pirouette_check import RULES, NoType, Variant
from pirouette_check.calculus.machinery.rules import FORMS
from planted.comparisons import COMPONENTS, blind_to


def or_else(premise, anyway):
    try:
        return premise()
    except NoType:
        return anyway


class Mutant(NamedTuple):
    name: str
    rules: tuple[str, ...]
    old: str
    new: str

    def variant(self) -> Variant:
        replaced = {}
        for rule in self.rules:
            f, source = RULES[rule], _source(rule)
            if self.old not in source:
                raise ValueError(f"{self.name}: the rule {rule} no longer reads `{self.old}`")
            scope = f.__globals__ | {"or_else": or_else, "blind_to": blind_to}
            exec(source.replace(self.old, self.new, 1), scope)
            replaced[rule] = scope[f.__name__]
        return Variant(self.name, replaced)


@cache
def _source(rule: str) -> str:
    """In a normal form, so that an edit does not depend on layout."""
    definition = ast.parse(inspect.getsource(RULES[rule])).body[0]
    assert isinstance(definition, ast.FunctionDef)
    definition.decorator_list = []
    return "from __future__ import annotations\n" + ast.unparse(definition)


def _conditions(rule: str) -> Iterator[tuple[ast.expr, ast.expr]]:
    """Each side condition, and the whole test that it is part of."""
    for node in ast.walk(ast.parse(_source(rule))):
        tests = [node.test] if isinstance(node, ast.If | ast.IfExp) else getattr(node, "ifs", [])
        if isinstance(node, ast.Return) and rule.startswith("nd."):
            tests = [node.value]
        for test in tests:
            both = isinstance(test, ast.BoolOp) and isinstance(test.op, ast.And)
            for condition in test.values if both else [test]:
                # These guard a lookup. Without one the rule would crash, which no claim is needed to see.
                if not re.search("^isinstance| in Π$|is not None$", ast.unparse(condition)):
                    yield condition, test


def _dropped() -> Iterator[Mutant]:
    for rule in RULES:
        if rule.split(".")[0] not in ("binding", "value", "type", "equiv", "project", "redex"):
            for condition, test in _conditions(rule):
                whole, part = ast.unparse(test), ast.unparse(condition)
                yield Mutant(f"{rule} without `{part}`", (rule,), whole, whole.replace(part, "True", 1))


ANY_TYPE = "At(min(K.locations(C), default='A'), K.lang.bool_type)"
# What stands in for each kind of premise when it fails. {0} is the premise, and {1} and so on its arguments.
ANYWAY = {
    "K.merge": "(K.merged({1}, {2}) or {1})",
    "K.epp": "(K.project({1}, {2}) or ctrl.Unit())",
    "K.infer": f"or_else(lambda: {{0}}, {ANY_TYPE})",
    "local_type": "or_else(lambda: {0}, K.lang.bool_type)",
    "same": "or_else(lambda: {0}, None)",
    "apart": "or_else(lambda: {0}, None)",
}


def _lenient() -> Iterator[Mutant]:
    """For each premise of each rule that says what is accepted: the rule, or else accept anyway."""
    yield from (m for m in _dropped() if m.rules[0].split(".")[0] in ("merge", "nd", "swap"))
    for rule in RULES:
        judgment, tree = rule.split(".")[0], ast.parse(_source(rule))
        for node in ast.walk(tree) if judgment in ("type", "merge", "project") else ():
            text = ast.unparse(node)
            if isinstance(node, ast.Call) and (pattern := ANYWAY.get(ast.unparse(node.func))):
                name = f"{ast.unparse(node.func)}({ast.unparse(node.args[1])}, …)" if text.startswith("same") else text
                yield Mutant(
                    f"{rule} despite `{name}`", (rule,), text, pattern.format(text, *map(ast.unparse, node.args))
                )
                for part in COMPONENTS if text.startswith("same") and "local=True" not in text else ():
                    expected, actual = (f"blind_to({part!r}, {ast.unparse(τ)})" for τ in node.args[2:])
                    yield Mutant(f"{rule} compares all but {part}", (rule,), text, f"same(C, '', {expected}, {actual})")
            elif isinstance(node, ast.If) and isinstance(node.body[0], ast.Raise):
                for test in node.test.values if isinstance(node.test, ast.BoolOp) else [node.test]:
                    # Going on would crash where the test guards a lookup, so there the rule answers at once.
                    lookup = re.search("isinstance|len", condition := ast.unparse(test))
                    first = text.split("\n")[0]
                    old, new = (
                        (first, f"if {condition}: return {ANY_TYPE}\n    {first}") if lookup else (condition, "False")
                    )
                    yield Mutant(f"{rule} despite `{condition}`", (rule,), old, new)
        if judgment == "equiv":
            subterms = len(FORMS[rule][0].BINDS)
            fields = [name for name in FORMS[rule][0].FIELDS if name not in FORMS[rule][0].BINDS]
            for name in fields:
                new = f"type(C1) is not type(C2) or head(C1.but({name}=C2.{name})) != head(C2)"
                yield Mutant(f"{rule} despite another `{name}`", (rule,), "head(C1) != head(C2)", new)
            for i in range(subterms):
                yield Mutant(
                    f"{rule} despite subterm {i + 1}",
                    (rule,),
                    "K.equivalent(a, b) for",
                    f"a is C1.subterms()[{i}] or K.equivalent(a, b) for",
                )


def edit(name: str, rules: str, old: str, new: str) -> Mutant:
    return Mutant(name, tuple(rules.split()), old, new)


# The bugs seeded in the PLT Redex model, each with the claim that the model tests for it.
REDEX_BUGS = {
    edit("deflocal-any-block", "step.DefLocal", "not B and ", ""): "T9",
    edit("internal-bare-iota", "system.Internal", "K.merge_labels(l, l) is IOTA", "l == IOTA"): "T9",
    edit(
        "ctrl-app-no-self",
        "control.AppLocal control.AppGlobal",
        "K.call(E.fun,",
        "(lambda s, x: K.substitute(E.fun.body, s, 0, x))(",
    ): "T9",
    edit("sendi-receiver-unblocked", "step.SendI", "{C.l1, C.l2}", "{C.l1}"): "T9",
    edit("merge-keeps-left", "merge.L_R", "AllowLR(a.l, a.left, b.right)", "a"): "T9",
    edit("sendv-subst-sender", "step.SendV", "C.body, C.l2", "C.body, C.l1"): "T1",
}


def table(name: str) -> list[list[str]]:
    lines = Path(__file__).with_name(name).read_text(encoding="utf-8").splitlines()
    return [line.split(" ¦ ") for line in lines if not line.startswith("#")]


MUTANTS = {mutant.name: mutant for mutant in [*REDEX_BUGS, *starmap(edit, table("edits.txt")), *_dropped()]}
LENIENT = {mutant.name: mutant for mutant in _lenient()}
SURVIVORS = {name: reason for *names, reason in table("survivors.txt") for name in names}

"""Single-fault variants of the calculus. Each is one edit to the source of one rule.

The side conditions are dropped mechanically, one at a time, so none is chosen for being easy to catch.
"""

import ast
import inspect
import re
from collections.abc import Iterator
from itertools import starmap
from pathlib import Path
from typing import NamedTuple

from pirouette_check.calculus import RULES, Variant  # from there, so that every rule is registered


class Mutant(NamedTuple):
    name: str
    rules: tuple[str, ...]
    old: str
    new: str

    def variant(self) -> Variant:
        replaced = {}
        for rule in self.rules:
            f, source = RULES[rule][1], _source(rule)
            if self.old not in source:
                raise ValueError(f"{self.name}: the rule {rule} no longer reads `{self.old}`")
            scope = dict(f.__globals__)
            exec(source.replace(self.old, self.new, 1), scope)
            replaced[rule] = scope[f.__name__]
        return Variant(self.name, replaced)


def _source(rule: str) -> str:
    """In a normal form, so that an edit does not depend on layout."""
    definition = ast.parse(inspect.getsource(RULES[rule][1])).body[0]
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
        if rule.split(".")[0] in (
            "step",
            "weak",
            "equiv-step",
            "swap",
            "control",
            "system",
            "label",
            "merge",
            "nd",
        ):
            for condition, test in _conditions(rule):
                whole, part = ast.unparse(test), ast.unparse(condition)
                yield Mutant(f"{rule} without `{part}`", (rule,), whole, whole.replace(part, "True", 1))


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
SURVIVORS = {name: reason for *names, reason in table("survivors.txt") for name in names}

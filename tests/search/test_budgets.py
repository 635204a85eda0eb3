"""How many batches a search gets under a variant."""

from helpers import ROOT, loaded

from pirouette_check.calculus.machinery.guard import guard
from pirouette_check.claims.counterexample import Question
from pirouette_check.languages import BUILT_IN
from pirouette_check.search.budgets import PROFILES
from pirouette_check.search.kinds import task_for
from pirouette_properties.catalogue import CATALOGUE


def batches(claim, example):
    rules = loaded(ROOT / "examples", f"{example}.py:VARIANT")
    question = Question(CATALOGUE.claims[claim], guard(BUILT_IN["miniml"]), None, rules)
    return task_for(CATALOGUE, question, PROFILES["default"], 0).budget.in_question


def test_only_a_costly_family_gets_fewer_and_only_under_new_forms():
    assert {batches(claim, "pairs") for claim in ("T1", "T2", "T8", "T9", "T10.1", "T11", "T12")} == {169}
    assert batches("T3", "pairs") == 102
    assert batches("T3", "skip_the_test") == batches("T1", "skip_the_test") == 190

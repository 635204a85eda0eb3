from functools import cache
from itertools import permutations, product

import pytest
from helpers import audit, report

from pirouette_check import Calculus, load_language
from pirouette_check.calculus.machinery.sorts import CHOR
from pirouette_check.claims.counterexample import Question
from pirouette_check.rewriting.locations import relocated
from pirouette_check.search.engine import Search
from pirouette_check.search.kinds import ExhaustiveTask
from pirouette_check.terms import chor
from pirouette_properties.catalogue import CATALOGUE
from pirouette_strategies.fresh.exhaustive import Enumerator, closed_terms
from planted.mutants import MUTANTS

K = Calculus(load_language("miniml"))
EXPRS, TYPES = (*closed_terms(K.lang), K.lang.var(0)), [chor.At(l, "bool") for l in "ABC"]


@cache
def every_tree(size):
    """All syntax over the closed terms, with no thought for scope or types."""
    if size == 1:
        return [chor.Var(n) for n in range(4)] + [chor.Done(l, e) for l, e in product("ABC", EXPRS)]
    found = []
    for C in every_tree(size - 1):
        found += [chor.Send(l1, e, l2, C) for l1, e, l2 in product("ABC", EXPRS, "ABC")]
        found += [chor.Sync(l1, d, l2, C) for l1, d, l2 in product("ABC", "LR", "ABC")]
        found += [chor.FunLocal(l, C, "bool", τ) for l, τ in product("ABC", TYPES)]
        found += [chor.FunGlobal(C, τ1, τ2) for τ1, τ2 in product(TYPES, TYPES)]
        found += [chor.AppLocal(l, C, e) for l, e in product("ABC", EXPRS)]
    for n in range(1, size - 1):
        for C1, C2 in product(every_tree(n), every_tree(size - 1 - n)):
            found += [chor.If(l, e, C1, C2) for l, e in product("ABC", EXPRS)]
            found += [*(chor.DefLocal(l, C1, C2) for l in "ABC"), chor.AppGlobal(C1, C2)]
    return found


def orbit(C):
    return {relocated(CHOR, C, dict(zip("ABC", order, strict=True))) for order in permutations("ABC")}


@pytest.mark.parametrize("size", [1, 2, 3])
def test_the_enumerator_gives_one_of_each_program_up_to_renaming(size):
    orbits = [orbit(C) for C in Enumerator(K).programs(size)]
    assert set().union(*orbits) == {C for C in every_tree(size) if K.type_of(C)}
    assert sum(map(len, orbits)) == len(set().union(*orbits))


class CallsOnTop(Enumerator):
    """The other trees of four nodes are too many to list."""

    def _completed(self, node, names, nodes, used, scope):
        return super()._completed(node, names, nodes, used, scope) if nodes < 3 or type(node) is chor.AppGlobal else ()


def test_global_calls_begin_at_four_nodes_and_agree_with_brute_force():
    calls = [chor.AppGlobal(*pair) for n in (1, 2) for pair in product(every_tree(n), every_tree(3 - n))]
    ours = list(CallsOnTop(Calculus(K.lang)).programs(4))
    assert ours
    assert set().union(*map(orbit, ours)) == {C for C in calls if K.type_of(C)}


@pytest.mark.parametrize(("mutant", "claim"), [("deflocal-any-block", "T9"), ("internal-bare-iota", "T12")])
def test_exhaustive_search_finds_a_bug(mutant, claim):
    result = Search(
        ExhaustiveTask(CATALOGUE, Question(CATALOGUE.claims[claim], K.lang, None, MUTANTS[mutant].variant()), nodes=4)
    ).run()
    assert result.verdict == "refuted"
    assert result.counterexample.size <= 4


def test_shards_divide_the_programs(tmp_path):
    ran = audit(tmp_path, "--lang=nat", "--only=T9", "--profile=quick", "--exhaustive=3", "--shards=3")
    assert ran.status == 0
    assert "no counterexample up to 3 nodes among 1,140 programs\n" in ran.out


def test_a_search_that_runs_out_of_time_does_not_hold(tmp_path):
    assert audit(tmp_path, "--lang=nat", "--only=T9", "--exhaustive=9", "--budget=1").status == 1
    (row,) = report(tmp_path)["exhaustive"]
    assert row["verdict"] == "inconclusive"
    assert "time ran out" in row["reason"]

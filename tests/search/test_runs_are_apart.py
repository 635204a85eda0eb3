"""Nothing about a user's code outlives its run."""

import gc
import weakref

import pytest
from brief import BRIEF
from helpers import starter

from pirouette_check import RULES, InputError, Program, variant
from pirouette_check.calculus.machinery.guard import guard
from pirouette_check.languages import BUILT_IN
from pirouette_check.languages.starter import Bool, Lam, Lambda
from pirouette_check.runtime.depth import rare_collections
from pirouette_check.search.batches import Recipe
from pirouette_check.search.pool import Pool
from pirouette_properties import search
from pirouette_strategies.subjects.programs import PROGRAMS


def test_a_rule_may_read_a_setting_that_changes():
    eager = []
    rules = variant("step.DefLocal")(lambda K, C, B: RULES["step.DefLocal"](K, C, frozenset() if eager else B))
    assert search("T1", "nat", variant=rules, profile=BRIEF).differing == 0
    eager.append(True)
    again = search("T1", "nat", variant=rules, profile=BRIEF)
    # The draws never use a pool, so a verdict alone would not show one that was kept.
    anew = search("T1", "nat", variant=variant("step.DefLocal")(rules.rules["step.DefLocal"]), profile=BRIEF)
    assert (again.differing, again.rules) == (anew.differing, anew.rules)
    assert search("T9", "nat", variant=rules, profile="quick").verdict == "refuted"


def test_a_method_may_be_patched_between_searches(monkeypatch):
    class Mine(Lambda):
        pass

    language = Mine()
    assert search("L.values-closed", language, profile="quick").verdict == "held"
    monkeypatch.setattr(Mine, "is_value", lambda self, e: isinstance(e, Bool | Lam))
    assert search("L.values-closed", language, profile="quick").verdict == "refuted"


def test_a_file_that_has_changed_is_an_error(tmp_path):
    assert search("L.values-closed", starter(tmp_path), profile="quick").verdict == "held"
    with pytest.raises(InputError, match=r"mine\.py has changed"):
        search("L.values-closed", starter(tmp_path, (" and not self.free_variables(e)", "")), profile="quick")


def test_each_program_prints_its_own_names():
    programs = {name: Program(f"A.((fun (n : int) => fun ({name} : int) => {name}) 1)") for name in ("cat", "dog")}
    assert [name in str(program.run()).splitlines()[-2] for name, program in programs.items()] == [True, True]


def test_nothing_holds_a_language_once_its_search_has_ended():
    def searched():
        language = Lambda()
        assert search("L.values-closed", language, profile=BRIEF).cases
        return weakref.ref(language)

    searched()  # Hypothesis keeps the first strategy that a process uses
    language = searched()
    gc.collect()
    assert language() is None


def test_a_pool_is_freed_without_a_collection():
    pool = Pool(Recipe(PROGRAMS, guard(BUILT_IN["nat"]), None, "freed"), 0)
    with rare_collections():
        batch = weakref.ref(next(pool.round(0)))
        assert batch()
        del pool
        assert batch() is None

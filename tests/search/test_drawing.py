"""Hypothesis draws each search's first cases, and its tools tell the truth about them."""

import sys

import pytest
from helpers import ROOT, loaded, shell
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import pirouette_strategies as ps
from pirouette_check import Calculus, conjecture, load_language
from pirouette_check.terms import chor
from pirouette_properties import search
from planted import searching
from planted.catalogue import FAULTS
from planted.mutants import MUTANTS, REDEX_BUGS

BOOL = chor.At("A", "bool")


def test_a_search_draws_fifty_cases_at_full_effort_and_ten_elsewhere():
    assert [search("T19.1", language).drawn for language in ("miniml", "nat")] == [50, 10]


def test_a_drawn_failure_is_counted_once_and_shrunk_by_us():
    result = search(conjecture("Small")(lambda K, C: len(K.locations(C)) < 3))
    assert result.cases == result.drawn < 50
    assert result.counterexample.size == 2


def test_the_users_programs_come_before_the_draws():
    result = search(conjecture("NoZ")(lambda K, C: "Z" not in K.locations(C)), programs=["Z.1"])
    assert (result.verdict, result.cases, result.drawn) == ("refuted", 1, 0)


def test_the_draws_do_not_depend_on_what_was_imported(tmp_path):
    constants = [*range(-200, 200), *(bytes([n]) * size for n in (0, 7) for size in range(1, 70))]
    (tmp_path / "constants.py").write_text(f"VALUES = {constants}")
    code = "from pirouette_properties import search\nprint(search('T1', profile='quick').sizes)"
    assert len({shell(tmp_path, sys.executable, "-c", first + code).out for first in ("", "import constants\n")}) == 1


@settings(max_examples=1, deadline=None, database=None)
@given(st.none())
def test_a_search_can_run_within_a_hypothesis_test(_):
    assert search("L.var", "nat", profile="quick").drawn == 10


@pytest.mark.parametrize(("bug", "claim"), REDEX_BUGS.items(), ids=lambda x: getattr(x, "name", x))
def test_the_draws_alone_find_each_bug_of_the_redex_model(bug, claim):
    results = (searching.search(claim, bug.variant(), seed) for seed in range(3))
    assert any(result.verdict == "refuted" and result.cases == result.drawn for result in results)


def test_the_nearest_misses_of_a_changed_rule_are_tried(user):
    assert searching.search("T9", loaded(user, "variants.py:UNWRAPPED")).verdict == "refuted"
    assert search("T21", variant=f"{ROOT}/examples/merge_bodies.py:VARIANT").verdict == "refuted"


def test_a_fault_about_patterns_is_found():
    assert next(fault for fault in FAULTS if fault.set == "patterns").search(0).verdict == "refuted"


PLAIN = settings(
    settings.get_profile("default"),
    max_examples=40,
    database=None,
    deadline=None,
    derandomize=True,
    suppress_health_check=[HealthCheck.too_slow],
)  # speed is the benchmark's affair


def test_a_strategy_gives_only_what_its_variant_accepts(user):
    K = Calculus(load_language("nat"), loaded(user, "variants.py:NO_ANNOUNCEMENTS"))

    @PLAIN
    @given(ps.choreographies("nat", variant=K.variant))
    def accepted(C):
        assert K.type_of(C)
        assert K.project_system(C, K.locations(C)) is not None

    accepted()


def test_a_strategy_makes_terms_of_a_new_type(user):
    K, τ = Calculus(load_language("nat"), loaded(user, "pairs.py:VARIANT")), loaded(user, "pairs.py:Times")(BOOL, BOOL)

    @PLAIN
    @given(ps.choreographies("nat", type=τ, variant=K.variant))
    def has_the_type(C):
        assert K.type_of(C) == τ

    has_the_type()


def test_a_projection_must_check_its_own_locations():
    rules = MUTANTS["project: a send to oneself is defined"].variant()
    assert searching.search("T9", rules).verdict == "refuted"

"""Variants can be joined, and nothing of either is dropped in silence."""

import pytest
from brief import TREES
from helpers import ROOT, audit, boxes, cli, loaded, report

from pirouette_check import InputError
from pirouette_check.terms import chor
from pirouette_properties import search

QUICK = "--profile=quick"


def test_two_extensions_with_their_own_system_labels_are_joined(user, tmp_path):
    both = [f"--variant={user}/{name}.py:VARIANT" for name in ("pairs", "multicast")]
    ran = audit(tmp_path, *both, "--lang=nat", "--only=T9", f"--profile={TREES}")
    assert ran.status == 0
    assert "warning" not in ran.out
    for row in report(tmp_path)["results"]:
        assert {"redex.System.Take", "redex.System.MulticastV"} <= row["rules"].keys()


def test_joining_in_python_says_which_rule_was_lost(user):
    both = loaded(user, "labelled.py:VARIANT") | loaded(ROOT, "planted/decisions.py:VARIANT")
    result = search("T9", "nat", variant=both, profile="quick")
    assert result.warnings == ["the rule redex.System of nary was replaced by that of decisions"]
    assert {"Select", "Decide"} <= result.new_forms.keys()


def test_a_counterexample_under_two_variants_replays_with_both(user, tmp_path):
    both = [f"--variant={user}/pausing.py:{name}" for name in ("SLEEP", "EAGER")]
    ran = audit(tmp_path, *both, "--lang=nat", "--only=T9", QUICK)
    assert ran.out.count("--variant") == 2
    (row,) = report(tmp_path)["results"]
    assert cli("replay", tmp_path / "out" / row["counterexample"]["file"], *both).status == 1


def test_stacked_decorators_of_one_name_keep_every_form(user):
    assert set(loaded(user, "variants.py:STACKED").forms("step.Idle")) == {chor.Send, chor.Sync}


def test_two_forms_of_one_name_are_refused():
    with pytest.raises(InputError, match="two choreography forms are called Box"):
        (boxes("one") | boxes("two")).checked()

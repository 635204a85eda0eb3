"""Variants can be joined, and nothing of either is dropped in silence."""

import pytest
from helpers import audit, boxes, cli, report

from pirouette_check import InputError

QUICK = "--profile=quick", "-n1"


def test_variants_are_joined_and_the_run_says_which_rule_was_lost(user, tmp_path, monkeypatch):
    both = [f"--variant={user}/{name}.py:VARIANT" for name in ("pairs", "multicast")]
    ran = audit(tmp_path, *both, "--lang=nat", "--only=T9", *QUICK)
    assert ran.status == 1 and "warning: the rule redex.System of pairs was replaced by that of multicast" in ran.out
    (row,) = report(tmp_path)["results"]
    assert ran.out.count("--variant") == 2 and {"Pair", "Multicast"} <= row["new_forms"].keys()
    assert cli("replay", tmp_path / "out" / row["counterexample"]["file"], *both).status == 1


def test_two_forms_of_one_name_are_refused():
    with pytest.raises(InputError, match="two choreography forms are called Box"):
        (boxes("one") | boxes("two")).checked()

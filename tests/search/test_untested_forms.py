"""A claim has not held of a new form that was never accepted."""

from brief import BRIEF
from helpers import audit, loaded, report

from pirouette_check import variant
from pirouette_check.terms import ctrl
from pirouette_properties import search

QUICK = "--profile=quick"


def test_a_form_that_is_never_well_typed_was_not_tested(user, tmp_path):
    only = "--only=T1", "--only=T12", "--only=T15.1"
    ran = audit(tmp_path, f"--variant={user}/variants.py:NEVER_TYPED", "--lang=nat", *only, f"--profile={BRIEF}")
    assert ran.status == 1
    assert "Fst and Snd were never well typed" in ran.out
    assert "yes" not in ran.out
    rows = report(tmp_path)["results"]
    assert [row["verdict"] for row in rows] == ["inconclusive", "inconclusive", "held"]
    assert all(uses["stepped"] <= uses["generated"] for row in rows for uses in row["new_forms"].values())


def test_a_form_that_never_projects_was_not_tested(user):
    Fst, Snd = (loaded(user, f"pairs.py:{name}") for name in ("Fst", "Snd"))
    unwritten = variant("project.Half", on=(Fst, Snd))(lambda K, C, l: K.merge(ctrl.Unit(), ctrl.Var(0)))
    result = search("T9", "nat", variant=loaded(user, "pairs.py:VARIANT") | unwritten, profile=BRIEF)
    assert result.verdict == "inconclusive"
    assert "Fst and Snd were never projected" in result.reason

"""A claim can be replaced or withdrawn, but never in silence."""

import pytest
from brief import BRIEF
from helpers import audit, chor, cli, report

from pirouette_check import Calculus, InputError, conjecture, eventually, load_language, withdrawn
from pirouette_properties import search

QUICK = "--lang=nat", "--profile=quick"
CLAIMS = """
from pirouette_check import *

@conjecture("Completeness", replaces=["T8", "T9"])
def COMPLETENESS(K, C, locs):
    premise("LN(C) ⊆ 𝔏", K.locations(C) <= locs)
    for R, C2 in assume(K.steps(C), "takes no step"):
        goal = K.project_system(C2, locs)
        caught_up = eventually(K, K.project_system(C, locs), lambda Π: K.system_less_nd(goal, Π))
        expect(caught_up, "the system never catches up", step=R)

CLAIMS = [COMPLETENESS, withdrawn("T10.4", "no step is taken by <all> locations together")]
FALSE = conjecture("Stops", replaces="T9")(lambda K, C: not K.steps(C))
SILENT = conjecture("Silent", replaces="T9")(lambda K, C: None)
UNKNOWN = withdrawn("T99", "why not")
BOTH = [COMPLETENESS, withdrawn("T9", "why not")]
JUNK = [COMPLETENESS, "T4"]
"""


def run(folder, name, *options):
    (folder / "claims.py").write_text(CLAIMS, "utf-8")
    return audit(folder, f"--conjecture=claims.py:{name}", "--lang=nat", f"--profile={BRIEF}", *options)


def test_the_summary_and_both_reports_say_what_each_guarantee_rests_on(tmp_path):
    ran = run(tmp_path, "CLAIMS", "--only=T8", "--only=T9", "--only=T10.4")
    rows = {row["claim"]: row for row in report(tmp_path)["results"]}
    assert ran.status == 0
    assert rows["Completeness"]["verdict"] == "held"
    assert {rows[id]["verdict"] for id in ("T8", "T9", "T10.4")} == {"not-applicable"}
    assert "Completeness" in rows["T8"]["reason"]
    assert "<all>" in rows["T10.4"]["reason"]
    assert report(tmp_path)["guarantees"]["complete projection"]["claims"] == ["Completeness"]
    for text in (ran.out, *((tmp_path / "out" / name).read_text("utf-8") for name in ("audit.md", "audit.html"))):
        assert "T9 is replaced by Completeness" in text
        assert "T10.4 is withdrawn: no step" in text
        assert "restated, with Completeness for T8" in text
        assert "not shown: it rests on T10.4" in text

    assert audit(tmp_path, "--only=T9", "--lang=nat", f"--profile={BRIEF}", "--out=plain").status == 0
    assert (
        "do not agree on whether T9"
        in cli("merge", tmp_path / "out", tmp_path / "plain", "--out", tmp_path / "all").err
    )
    assert "T9 is replaced by" in cli("merge", tmp_path / "out", "--out", tmp_path / "all").out


@pytest.mark.parametrize(
    ("name", "said"), [("FALSE", "no: Stops is refuted"), ("SILENT", "not shown: Silent is inconclusive")]
)
def test_a_restatement_that_is_false_or_says_nothing_fails_the_run(tmp_path, name, said):
    ran = run(tmp_path, name, "--only=T9")
    assert ran.status == 1
    assert f"complete projection  {said}" in ran.out


@pytest.mark.parametrize(
    ("name", "cause"),
    [("UNKNOWN", "no claim 'T99'"), ("BOTH", "T9 is both replaced and withdrawn"), ("JUNK", "found a str")],
)
def test_a_mistake_in_the_list_is_refused(tmp_path, name, cause):
    ran = run(tmp_path, name)
    assert ran.status == 2
    assert cause in ran.err


def test_a_withdrawal_needs_a_reason():
    with pytest.raises(InputError, match="a reason"):
        withdrawn("T4", " ")


def test_eventually_counts_the_start_and_runs_out_of_fuel_only_without_an_answer():
    K, C = Calculus(load_language("miniml")), chor("A.1 ~> B.x; B.(x + 1)")
    assert eventually(K, C, lambda D: D == C)
    assert eventually(K, C, lambda D: chor("B.2") == D)
    assert not eventually(K, C, lambda D: chor("B.3") == D)
    counting = "(fun F(Z.n : int) : Z.int := F @ Z.(n + 1)) @ Z.0"
    own, counting = chor("Z.1"), chor(counting)
    ends = conjecture("Ends", partial=True)(lambda K, C: own != C or eventually(K, counting, K.is_value))
    result = search(ends, programs=["Z.1"], profile=BRIEF)
    assert result.verdict == "held"
    assert result.out_of_fuel > 0

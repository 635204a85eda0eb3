"""The examples of a follow-up calculus end green, and could have failed."""

import shutil

import pytest
from brief import BRIEF, TREES
from helpers import ROOT, audit, cli, loaded, report

from pirouette_check import InputError, Program, variant
from pirouette_check.terms import ctrl, fields
from pirouette_properties import search
from planted.extensions import BUGS, FILES, broken_claim, edited, planted

EXAMPLES = ROOT / "examples"
RACE = "(A.0 ~> B.x; fun F(X : B.bool) : B.bool := X) (A.true ~> B.y; B.(not y))"  # the benchmark does without it


@pytest.mark.parametrize("name", ["asynchronous", "unsynchronised", "sums"])
def test_an_example_ends_green_on_every_claim(tmp_path, name):
    options = f"--variant={EXAMPLES / name}.py:VARIANT", f"--conjecture={EXAMPLES / name}.py:CLAIMS"
    ran = audit(tmp_path, *options, "--lang=miniml", f"--profile={TREES}")
    assert ran.status == 0, ran.out
    assert "is restated" in ran.out, ran.out
    assert len(report(tmp_path)["results"]) > 88, ran.out
    page = (tmp_path / "out/audit.md").read_text("utf-8")
    assert "Andrew K. Hirsch and Deepak Garg" in page
    assert "MPI-SWS-2021-004" in page
    assert "Rules that never fired" in page


def test_asynchrony_wraps_none_of_the_papers_projection_rules():
    rules = loaded(EXAMPLES, "asynchronous.py:VARIANT").rules
    assert [name for name in rules if name.startswith("project.")] == ["project.Transit"]


@pytest.mark.parametrize(
    ("name", "bug"), [(name, bug) for name in ("asynchronous", "unsynchronised") for bug in list(BUGS[name])[:5]]
)
def test_a_planted_bug_is_refuted_from_a_program_that_a_user_could_write(name, bug):
    found = search(broken_claim(name, bug), variant=planted(name, bug)).counterexample
    assert Program(found.saved["case"]["C"]).choreography  # with no variant, so with none of its forms


def test_one_queue_for_each_pair_is_refuted_and_replays_with_its_run(tmp_path):
    spec = f"{EXAMPLES}/asynchronous.py:ONE_QUEUE"
    found = search("T11", variant=spec, programs=[RACE]).counterexample
    assert "Transit" not in found.saved["case"]["C"]
    assert "step 1, " in found.text
    assert "Transit{" in found.text
    assert "Queue{" in found.text
    assert "epp.System (changed)" in found.text
    (tmp_path / "found.json").write_text(found.file_text, "utf-8")
    assert cli("replay", tmp_path / "found.json", f"--variant={spec}").status == 1


def test_a_program_runs_with_its_queues_and_may_not_start_a_search_in_transit():
    rules = loaded(EXAMPLES, "asynchronous.py:VARIANT")
    program = Program("A.1 ~> B.x; A.(2 + 3) ~> B.y; B.(x + y)", variant=rules)
    assert program.check().results == ["B.6"]
    assert program.check().deadlock is False
    assert "A>B ▷ Queue{1, ()}" in str(trace := program.run(system=True))
    assert trace.mermaid
    assert program.dot(system=True)
    with pytest.raises(InputError, match="RUNTIME"):
        search("T9", variant=rules, programs=["Transit{A, A.1, B, x => B.x}"])


def test_without_synchronisation_the_system_can_leave_the_choreography_behind():
    diverges = "(fun F(A.x : int) : B.int := B.(1 + 1)) @ A.((rec f (n : int) : int => f n) 0)"
    claim, rules = (loaded(EXAMPLES, f"unsynchronised.py:{name}") for name in ("CATCHING_UP", "VARIANT"))
    assert search(claim, variant=rules, programs=[diverges]).verdict == "refuted"


def test_a_counterexample_names_the_rules_that_let_its_program_in():
    text = search("T1", "nat", variant=planted("pairs", "Snd has the left type")).counterexample.text
    assert "typed, projected or merged by: type.Pair (added), type.Half (added)" in text


def test_a_typing_rule_that_binds_more_than_its_declaration_is_an_error():
    wrong = edited(
        FILES["loop"], '@form(state=[], cond=["l"], body=["l"])', '@form(state=[], cond=["l"], body=[])', "VARIANT"
    )
    with pytest.raises(InputError, match="the typing rule of While binds a variable in `body`"):
        search("T1", "nat", variant=wrong, profile=BRIEF)
    assert search("T1", "nat", variant=f"{FILES['loop']}:VARIANT", profile=BRIEF).useful


def test_a_system_rule_of_the_wrong_kind_is_named():
    result = search("T9", "nat", variant=variant("epp.System")(lambda K, C, locs: {}), profile="quick")
    assert result.verdict == "inconclusive"
    assert "the rule epp.System" in result.reason


def test_fields_are_in_their_order():
    assert list(fields(ctrl.Choose("L", "A", ctrl.Unit())).items()) == [("d", "L"), ("l", "A"), ("body", ctrl.Unit())]


PROJECTOR_BUGS = {
    "a wrong shift": ('project(C["body"], l), 2)', 'project(C["body"], l), 1)'),
    "a merge that ignores who chose": ('if a["l"] != b["l"]:', "if False:"),
    "two full offers that do not merge": (
        'if a["l"] != b["l"]:',
        'if a["l"] != b["l"] or a["form"] == b["form"] == "AllowLR":',
    ),
}


@pytest.mark.parametrize("bug", PROJECTOR_BUGS)
def test_a_wrong_projector_is_refuted(tmp_path, bug):
    text = (EXAMPLES / "projector_child.py").read_text("utf-8")
    assert text.count(PROJECTOR_BUGS[bug][0]) == 1
    (tmp_path / "projector_child.py").write_text(text.replace(*PROJECTOR_BUGS[bug]), "utf-8")
    shutil.copy(EXAMPLES / "projector.py", tmp_path)
    assert "the projector disagrees" in search(loaded(tmp_path, "projector.py:AGREES")).counterexample.text

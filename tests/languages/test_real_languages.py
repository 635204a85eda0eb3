"""Where real languages meet the paper's demands: labels, polymorphism, subtyping, and other processes."""

import shutil

import pytest
from brief import BRIEF
from helpers import ROOT, audit, report, searches, starter

from examples import records, system_f
from pirouette_check import load_language
from pirouette_check.calculus.machinery.guard import guard
from pirouette_check.languages.specimens import grammar
from pirouette_properties import search
from planted.languages import labels


@pytest.mark.parametrize(("bug", "law"), [("duplicate_labels", "L.preservation"), ("nonexhaustive", "L.progress")])
def test_a_fault_about_labels_is_refuted(monkeypatch, bug, law):
    monkeypatch.setattr(records, "BUG", bug)
    result = search(law, records.Records())
    assert result.verdict == "refuted"
    assert result.counterexample.size <= 8


@pytest.mark.parametrize(
    "fault", ["shifting a type does not count ∀", "substituting in a type does not lower variables"]
)
def test_a_wrong_shift_of_a_type_is_refuted(fault):
    assert search("L.preservation", system_f.SystemF(fault)).verdict == "refuted"


@pytest.mark.parametrize("language", [system_f.LANGUAGE, labels.LANGUAGE], ids=lambda language: language.name)
def test_the_correct_language_holds(language):
    assert {result.verdict for result in searches(["L.preservation", "L.progress"], language, profile=BRIEF)} == {
        "held"
    }


def test_the_types_in_a_counterexample_are_shrunk():
    """Any parameter will do for this fault, so the smallest is left."""
    result = search("L.preservation", system_f.SystemF("substituting a type in a term skips annotations"))
    term = next(line for line in result.counterexample.text.splitlines() if line.startswith("e = "))
    assert "Arrow" not in term
    assert "All" not in term


def test_a_reduct_of_another_type_is_told_about_subtyping(monkeypatch):
    monkeypatch.setattr(records, "IMPLICIT", True)
    text = search("L.preservation", records.Records()).counterexample.text
    assert "subtyping" in text
    assert "coercion" in text


def test_a_reduct_with_no_type_gets_the_languages_own_reason():
    result = search("L.preservation", system_f.SystemF("substituting a term stops at Λ"))
    assert "no rule gives this Var a type" in result.counterexample.text


@pytest.mark.parametrize("refusal", ["return None", "raise NoTerm"])
def test_a_generator_with_no_term_to_give_is_asked_again(tmp_path, refusal):
    first_line = '"""A term of type t with roughly `size` nodes."""\n'
    edits = [("import Choices,", "import Choices, NoTerm,"), ("self.generate(", "self.grown(")]
    sometimes = (
        f"        if choose.chance(30):\n            {refusal}\n        return self.grown(choose, context, t, size)\n"
    )
    edits.append((first_line, f"{first_line}{sometimes}\n    def grown(self, choose, context, t, size):\n"))
    results = searches(["L.generator", "L.progress", "T1"], starter(tmp_path, *edits), profile=BRIEF)
    assert {result.verdict for result in results} == {"held"}


def test_a_language_that_exits_is_reported_with_the_cause(tmp_path):
    edit = (
        "            case Bool():\n",
        "            case Bool():\n                __import__('sys').exit('gave up')\n",
    )
    result = search("L.booleans", load_language(starter(tmp_path, edit)), profile="quick")
    assert result.verdict == "refuted"
    assert "mine.py, line" in result.reason
    assert "sys.exit('gave up')" in result.reason


def remote(folder, old="", new=""):
    shutil.copy(ROOT / "examples/remote.py", folder)
    child = (ROOT / "examples/child.py").read_text("utf-8")
    assert old in child
    (folder / "child.py").write_text(child.replace(old, new, 1), "utf-8")
    only = (
        ["--only=L.values-stop", "--call-timeout=2"]
        if old
        else ["--only=L.generator", "--only=L.substitution", "--only=T12"]
    )
    return audit(folder, "--lang=remote.py:LANGUAGE", f"--profile={BRIEF}", *only)


def test_a_language_in_a_child_process_holds(tmp_path):
    assert remote(tmp_path).status == 0
    assert {row["verdict"] for row in report(tmp_path)["results"]} == {"held"}


@pytest.mark.parametrize(
    ("fault", "said"),
    [("sys.exit(3)", "ended with status 3"), ("__import__('time').sleep(60)", "did not return")],
)
def test_a_child_that_dies_or_hangs_gives_a_clear_error(tmp_path, fault, said):
    ran = remote(tmp_path, '    return e[0] == "bool"', f"    {fault}")
    assert ran.status == 1
    assert "is_value(" in ran.out
    assert said in ran.out


def test_a_sequence_of_types_is_not_taken_for_a_term_with_its_first_item_for_a_tag():
    lang = guard(load_language(f"{ROOT}/examples/records.py:LANGUAGE"))
    function = ("fn", ("bool", "int"), ("var", 0))
    assert [place.content for place in grammar(lang).subterms(function)] == [function, ("var", 0)]

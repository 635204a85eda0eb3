"""A run accounts for all that it was given."""

import re
from hashlib import sha256

import pytest
from brief import BRIEF
from helpers import ROOT, audit, cli, report, run_pytest, starter

from pirouette_check import conjecture
from pirouette_check.reports import writing
from pirouette_check.reports.reading import read
from pirouette_properties import search

QUICK = "--profile=quick"


def test_two_languages_whose_names_differ_only_in_a_symbol_are_both_tested(user, tmp_path):
    both = [f"--lang={user}/languages.py:{name}" for name in ("Bad", "Good")]
    assert audit(tmp_path, *both, "--only=L.values-closed", QUICK, "-n1").status == 1
    found = report(tmp_path)
    assert {row["language"]: row["verdict"] for row in found["results"]} == {"ML*": "refuted", "ML+": "held"}
    digest = sha256((user / "languages.py").read_bytes()).hexdigest()
    assert [(x["path"], x["sha256"], x["outcome"]) for x in found["sources"] if not x["imported_as"]] == [
        (f"{user}/languages.py", digest, "tested")
    ] * 2
    assert digest in (tmp_path / "out/audit.md").read_text("utf-8")


def test_an_ini_file_that_pytest_missed_is_an_error(tmp_path):
    (project := tmp_path / "project").mkdir()
    (tmp_path / "reports").mkdir()
    starter(project)
    (project / "pytest.ini").write_text("[pytest]\npirouette_lang = mine.py:LANGUAGE\npirouette_profile = quick\n")
    ran = run_pytest(project, "--pirouette-only=L.var", "--pirouette-report", "../reports")
    assert ran.status == pytest.ExitCode.USAGE_ERROR
    assert "write --pirouette-report=../reports" in ran.err
    assert "pirouette: mine;" in run_pytest(project, "--pirouette-only=L.var", "--pirouette-report=../reports").out


def test_a_budget_does_not_keep_a_program_from_being_read(user, tmp_path):
    (tmp_path / "own").mkdir()
    for n in range(30):
        (tmp_path / f"own/{n}.chor").write_text(f"A.{n} ~> B.x; B.x")
    (tmp_path / "own/last.chor").write_text("Z.999")
    options = f"--conjecture={user}/causes.py:NEVER", "--only=Never", "--lang=miniml", "--program=own"
    assert audit(tmp_path, *options, "--budget=0.001", QUICK).status == 1
    assert report(tmp_path)["results"][0]["verdict"] == "refuted"


def test_a_program_that_was_cut_short_is_named(user, tmp_path):
    options = f"--conjecture={user}/causes.py:NEVER", "--only=Never", f"--program={user}/counting.chor"
    ran = audit(tmp_path, *options, "--lang=miniml", "--budget=0.001", QUICK)
    assert "counting.chor was cut short: under Never, there are more than 1,000 states" in ran.out
    assert [source["outcome"] for source in report(tmp_path)["sources"]] == ["tested", "cut short"]


def test_a_fault_on_one_program_survives_a_merge(user, tmp_path):
    for name in "ZA":
        (tmp_path / f"{name}.chor").write_text(f"{name}.1")
        options = f"--conjecture={user}/causes.py:CRASH", "--only=Crash", f"--program={name}.chor", "--lang=nat"
        audit(tmp_path, *options, f"--out={name}", QUICK)
    ran = cli("merge", tmp_path / "Z", tmp_path / "A", "--out", tmp_path / "out")
    assert ran.status == 1
    assert "1 inconclusive" in ran.out


def test_two_variants_of_one_name_are_not_merged(tmp_path):
    for name, rule in (("a", "step.SendI"), ("b", "step.SyncI")):
        text = f"from pirouette_check import variant\n@variant({rule!r})\ndef VARIANT(K, C, B): return []"
        (tmp_path / f"{name}.py").write_text(text)
        audit(
            tmp_path, f"--variant={name}.py:VARIANT", "--only=T2", "--lang=nat", f"--out={name}", f"--profile={BRIEF}"
        )
    ran = cli("merge", tmp_path / "a", tmp_path / "b", "--out", tmp_path / "out")
    assert ran.status == 2
    assert "a.py:VARIANT" in ran.err
    assert "b.py:VARIANT" in ran.err
    assert cli("merge", tmp_path / "a", tmp_path / "a", "--out", tmp_path / "out").status == 0


def test_an_exhaustive_search_checks_steps_into_states_that_it_has_seen(user, tmp_path):
    audit(
        tmp_path,
        f"--variant={user}/variants.py:WRONG_ARM",
        "--only=X.multi-step",
        "--exhaustive=3",
        "--lang=nat",
        QUICK,
    )
    assert [row["verdict"] for row in report(tmp_path)["exhaustive"]] == ["refuted"]


@pytest.mark.parametrize(
    ("family", "parts"),
    [
        ("equivalents", "C1, C2"),
        ("equivalents", "C"),
        ("values", "C1"),
        ("contexts", "C"),
        ("squares", "E1"),
        ("control-values", "E1"),
    ],
)
def test_the_manual_says_which_parts_follow_a_run(family, parts):
    calls = []
    statement = eval(f"lambda K, {parts}: not calls.append(0)", {"calls": calls})
    result = search(conjecture("Any", family)(statement), "stlc", profile=BRIEF)
    manual = (ROOT / "docs/questions.md").read_text("utf-8")
    (moving,) = re.findall(rf"(?m)^\| `{family}` \|.*\| (.*) \|$", manual)
    assert (len(calls) > result.cases) == (f"`{parts.split(',')[0]}`" in moving)


def test_what_is_given_and_not_tested_is_not_green(user, tmp_path):
    ran = audit(tmp_path, f"--lang={user}/languages.py:Good", f"--conjecture={user}/causes.py:TWO", "--only=S8", QUICK)
    assert ran.status == 1
    assert "languages.py:Good was not tested" in ran.out
    assert "causes.py:TWO was not tested" in ran.out


def test_an_option_that_is_not_used_is_named(tmp_path):
    assert audit(tmp_path, "--only=R1", "--exhaustive=3").status == 2
    assert "--budget was not used" in audit(tmp_path, "--only=S8", "--budget=1", QUICK).out
    ran = run_pytest(tmp_path, "--pirouette-budget=0.5", "--pirouette-lang=miniml", "-k", "L.var-")
    assert "the premises were not audited" in ran.out


def test_a_green_report_keeps_the_red_one_of_a_run_beside_it(user, tmp_path):
    for name in ("Bad", "Good"):
        audit(tmp_path, f"--lang={user}/languages.py:{name}", "--only=L.values-closed", f"--out={name}", QUICK)
    red, green = read(tmp_path / "Bad"), read(tmp_path / "Good")
    for _ in range(3):  # three runs begin, and only then does any end
        writing.set_aside(tmp_path / "out")
    for found in (red, green, green):
        writing.write(found, tmp_path / "out")
    kept = [read(path).passed for path in sorted((tmp_path / "out").glob("audit.json*"))]
    assert kept == [True, False, True]

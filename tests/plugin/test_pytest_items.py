"""The properties behave as any pytest item does, in a checkout and in a user's project."""

import json
import re
from xml.etree import ElementTree

import pytest
from helpers import PYTEST, ROOT, report, run_pytest, shell, starter

OPEN_VALUES = " and not self.free_variables(e)", ""
INI = "[pytest]\npirouette_lang = mine.py:LANGUAGE\npirouette_profile = quick\n"


@pytest.fixture
def project(tmp_path):
    """One whose language breaks L.values-closed."""
    starter(tmp_path, OPEN_VALUES)
    (tmp_path / "pytest.ini").write_text(INI + "addopts = --pirouette-only=L.values-closed --pirouette-only=L.var")
    return tmp_path


def test_a_printed_id_can_be_passed_back(project):
    (id,) = re.findall(r"(?m)^FAILED (\S+)", run_pytest(project).out)
    ran = run_pytest(project, id)
    assert ran.status == 1
    assert "1 failed in" in ran.out
    assert "passed" not in ran.out
    listed = run_pytest(ROOT, "properties", "--collect-only", "-q", "-k", "T9-nat").out.splitlines()[0]
    assert listed == "properties/test_projection.py::test_global_completeness[T9-nat]"
    assert "1 passed in" in run_pytest(ROOT, listed).out


def test_last_failed_reruns_a_property_once_the_users_own_test_is_mended(project):
    (project / "test_own.py").write_text("def test(): assert False")
    assert "2 failed, 1 passed" in run_pytest(project).out
    (project / "test_own.py").write_text("def test(): assert True\n")
    ran = run_pytest(project, "--lf")
    assert ran.status == 1
    assert "1 failed, 1 passed" in ran.out


def test_junitxml_has_no_properties(project):
    run_pytest(project, "--junitxml=j.xml", "-n2")
    cases = ElementTree.parse(project / "j.xml").findall(".//testcase")
    assert sorted([child.tag for child in case] for case in cases) == [[], ["failure"]]


def test_hypothesis_counts_and_shows_the_cases_that_it_drew(project):
    options = "-m", "hypothesis", "--hypothesis-show-statistics", "--pirouette-report=out"
    ran = shell(
        project,
        *PYTEST,
        *options,
        HYPOTHESIS_EXPERIMENTAL_OBSERVABILITY_NOCOVER="1",
        HYPOTHESIS_STORAGE_DIRECTORY=str(project / ".hypothesis"),
    )
    assert "1 failed, 1 passed" in ran.out
    assert "discarded: x is not in the context" in ran.out
    assert re.search(r"20 passing( examples| test cases)?, 0 failing", ran.out)
    lines = [
        line for path in project.glob(".hypothesis/observed/*testcases*") for line in path.read_text().splitlines()
    ]
    seen = [entry for entry in map(json.loads, lines) if entry["property"].endswith("[L.var-mine]")]
    (row,) = [row for row in report(project)["results"] if row["claim"] == "L.var"]
    assert [entry["status"] for entry in seen] == ["passed"] * row["drawn"]
    assert all("γ = y0 : " in entry["representation"] for entry in seen if "γ" in entry["arguments"]["case"])
    assert len({entry["representation"] for entry in seen}) > 10


def test_only_a_profile_on_the_command_line_sets_the_number_of_draws(project):
    conftest = "from hypothesis import settings\nsettings.register_profile('few', max_examples=7)\n"
    (project / "conftest.py").write_text(conftest + "settings.load_profile('few')")
    for options, drawn in (([], 20), (["--hypothesis-profile=few", "-n1"], 7)):
        run_pytest(project, *options, "--pirouette-report=out", "-k", "L.var")
        assert report(project)["results"][0]["drawn"] == drawn


def test_the_seed_of_hypothesis_decides_the_cases(project):
    def sizes(seed, run):
        run(project, f"--hypothesis-seed={seed}", "--pirouette-report=out", "-k", "L.var")
        assert report(project)["seed"] == seed
        return report(project)["results"][0]["useful"], report(project)["results"][0]["distinct"]

    def in_ci(folder, *args):
        shell(folder, *PYTEST, *args, CI="true")

    assert sizes(-1, run_pytest) == sizes(-1, in_ci) != sizes(1, run_pytest)


def test_the_fuzzing_form_runs(project):
    ran = run_pytest(project, "--pyargs", "pirouette_properties.fuzz", "--hypothesis-seed=0")
    assert "1 failed, 1 passed" in ran.out
    assert "this value has a free variable" in ran.out


def test_a_summary_keeps_its_lines_where_the_output_is_not_utf8(project):
    ran = shell(project, "sh", "-c", '"$@" | iconv -f cp1252 -t utf-8', "sh", *PYTEST, PYTHONIOENCODING="cp1252")
    assert "\\n" not in ran.out
    assert "\nmine breaks L.values-closed" in ran.out
    assert ran.out.index("1 held, 1 refuted") < ran.out.rindex("this value has a free variable")  # a failure is last

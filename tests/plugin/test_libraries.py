"""Where we meet Python, Hypothesis and pytest's plug-ins."""

import sys
import warnings

import pytest
from brief import BRIEF
from helpers import run_pytest, seeded, shell
from hypothesis import given, settings
from hypothesis import strategies as st

from pirouette_check import conjecture, expect
from pirouette_properties import search


def test_a_debugger_or_coverage_keeps_its_trace_function():
    def trace(frame, event, arg):
        return None

    theirs = sys.gettrace()
    sys.settrace(trace)
    try:
        result = search(conjecture("Traced")(lambda K, C: expect(sys.gettrace() is trace)), "nat", profile=BRIEF)
    finally:
        sys.settrace(theirs)
    assert result.verdict == "held"


@pytest.mark.skipif(sys.version_info < (3, 14), reason="annotations are lazy from Python 3.14")
def test_an_annotation_of_a_conjecture_is_never_evaluated():
    def typed(K: NotImported, C):  # noqa: F821
        expect(K.type_of(C))

    assert search(conjecture("Typed")(typed), "nat", profile=BRIEF).verdict == "held"


@settings(seeded, max_examples=1)
@given(st.integers(0, 9))
def test_a_search_within_a_hypothesis_test_gives_no_warning(seed):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert search("T19.1", "nat", profile=BRIEF, seed=seed).verdict == "held"


def test_a_profile_that_was_loaded_before_we_were_imported_does_not_observe_our_draws(tmp_path):
    script = """
from hypothesis import settings
settings.register_profile("theirs", observability=True)
settings.load_profile("theirs")
from pirouette_properties import search
assert search("L.subst-var", "nat", profile="quick").drawn
"""
    assert shell(tmp_path, sys.executable, "-c", script, HYPOTHESIS_STORAGE_DIRECTORY=str(tmp_path)).status == 0
    assert not (tmp_path / "observed").exists()


def pytest_on(folder, conjecture_body, *args):
    text = "import time\nfrom pirouette_check import conjecture\n"
    text += f"MINE = conjecture('Mine')(lambda K, C: {conjecture_body})"
    (folder / "mine.py").write_text(text)
    options = "--pirouette-lang=nat", "--pirouette-conjecture=mine.py:MINE", "--pirouette-only=Mine"
    return run_pytest(folder, *options, *args)


def test_a_timeout_during_the_draws_is_reported_as_one(tmp_path):
    ran = pytest_on(tmp_path, "not time.sleep(0.5)", "--timeout=3")
    assert ran.status == 1
    assert "Timeout" in ran.out
    assert "Flaky" not in ran.out


def test_a_fuzzing_test_prints_its_case_and_not_the_catalogue(tmp_path):
    ran = pytest_on(tmp_path, "False", "--pyargs", "pirouette_properties.fuzz")
    assert ran.status == 1
    assert "C = " in ran.out
    assert len(ran.out) < 10_000

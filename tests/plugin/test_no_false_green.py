"""A run does not look green unless it tested what it was asked to."""

import html
import re
import shlex
import signal
import subprocess
import sys
import time
from xml.etree import ElementTree

import pytest
from helpers import COMMAND, PYTEST, ROOT, audit, cli, environment, report, run_pytest, shell, starter

from pirouette_check.reports.report import Report
from pirouette_check.reports.results import Counterexample, Result

ONE = ["--lang=nat", "--only=L.var", "--profile=quick"]
OPEN_VALUES = " and not self.free_variables(e)", ""
INI = "[pytest]\npirouette_lang = nat\npirouette_profile = quick\naddopts = --pirouette-only=L.var\n"


def ours(options):
    return [option.replace("--", "--pirouette-") for option in options]


def test_a_premise_with_too_few_cases_says_so(tmp_path):
    ran = audit(tmp_path, "--lang=miniml", "--only=P.L.progress", "--only=P.T13.3")  # `quick` has barely enough
    assert "“e is closed”: not tested: too few cases could be made" in ran.out
    assert " 0 cases" not in ran.out
    assert "T13.3-miniml without “well typed”: no counterexample in" in ran.out


def test_an_erratums_counterexample_counts_for_its_premise(tmp_path):
    ran = audit(
        tmp_path, "--only=S4", "--only=S6", "--only=P.T16.3", "--only=P.T18.3", "--only=P.T7", "--profile=quick"
    )
    needed = {(row["claim"], row["premise"]) for row in report(tmp_path)["premises"] if row["verdict"] == "needed"}
    assert ran.status == 0
    assert needed >= {("T16.3", "E1 ⊔ E2 is defined"), ("T18.3", "⟦C1⟧ℓ is defined"), ("T7.2", "the same locations")}

    found = Counterexample(text="", size=1, file="counterexamples/a.json", locations=[], events=[], saved={})
    common = {"claim": "T7.1", "language": "miniml", "seed": 0}
    rows = [
        Result(id="S6", unstated="p", verdict="refuted", counterexample=found, **common),
        *(Result(premise=name, verdict="no-counterexample", too_few=True, **common) for name in "pq"),
    ]
    joined = Report.of(rows, missing=[], profile="quick", seed=0, versions={}, statements={})
    assert [row.verdict for row in joined.premises] == ["needed", "no-counterexample"]


@pytest.fixture
def project(tmp_path):
    (tmp_path / "pytest.ini").write_text(INI)
    (tmp_path / "lang.py").mkdir()
    (tmp_path / "lang.py/test_own.py").write_text("def test(): assert True")
    return tmp_path


def test_a_folder_is_not_taken_for_a_file(project):
    assert "2 passed" in run_pytest(project, "lang.py").out


def test_a_run_that_leaves_the_properties_out_says_so(project):
    ran = run_pytest(project, "lang.py/test_own.py")
    assert ran.status == 0
    assert "1 passed" in ran.out
    assert "No property was run" in ran.out


def test_an_explicit_option_is_obeyed_or_refused(project):
    ran = run_pytest(project, "lang.py/test_own.py", "--pirouette-only=T19.1", "--pirouette-report=out")
    assert ran.status == 0
    assert [row["claim"] for row in report(project)["results"]] == ["L.var", "T19.1"]
    ran = run_pytest(project, "-k", "test_own", "--pirouette-report=out")
    assert ran.status == pytest.ExitCode.USAGE_ERROR
    assert not (project / "out/audit.json").exists()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--only=R1", f"--variant={ROOT}/examples/private_let.py:VARIANT"], "--variant has no effect"),
        (["--only=T15", "--exhaustive=2"], "--exhaustive has no effect"),
        (["--seed=often"], "a whole number or `random`"),
    ],
)
def test_an_option_that_would_be_ignored_is_refused(tmp_path, options, cause):
    ran = audit(tmp_path, *options)
    assert ran.status == 2
    assert cause in ran.err


def test_a_run_with_no_applicable_claim_is_not_green(tmp_path):
    ran = audit(tmp_path, "--lang=unityped", "--only=T2")
    assert ran.status == 1
    assert "Nothing was tested" in ran.out
    assert ElementTree.parse(tmp_path / "out/junit.xml").getroot().get("failures") == "1"


def looks_green(folder):
    return [name for name in ("audit.json", "audit.md", "audit.html", "junit.xml") if (folder / "out" / name).exists()]


def test_a_killed_or_failed_run_leaves_no_stale_green(tmp_path):
    assert audit(tmp_path, *ONE).status == 0
    green = (tmp_path / "out/audit.json").read_bytes()
    command = [*PYTEST, "-n1", *ours([*ONE, "--report=out", "--budget=60"])]
    with subprocess.Popen(command, cwd=tmp_path, env=environment(), stdout=subprocess.PIPE, process_group=0) as run:
        next(line for line in run.stdout if b"pirouette: nat" in line)
        run.terminate()
    assert not looks_green(tmp_path)
    assert (tmp_path / "out/audit.json.previous").read_bytes() == green

    assert audit(tmp_path, *ONE).status == 0
    assert audit(tmp_path, "--lang=missing.py:LANGUAGE").status == 2
    assert not looks_green(tmp_path)


def test_a_failed_write_leaves_no_stale_green(tmp_path):
    assert audit(tmp_path, *ONE).status == 0
    (tmp_path / "out/counterexamples").touch()
    assert audit(tmp_path, *ONE, "--only=R1").status == 2
    assert not looks_green(tmp_path)


def test_sigterm_while_the_language_loads_ends_the_audit_in_words(tmp_path):
    (tmp_path / "slow.py").write_text("import os, signal, time\nos.kill(os.getpid(), signal.SIGTERM)\ntime.sleep(9)")
    ran = audit(tmp_path, "--lang=slow.py:LANGUAGE")
    assert ran.status == 1
    assert "INCOMPLETE" in ran.err


@pytest.mark.parametrize("delay", [0.4, 1.3])
def test_sigterm_as_audit_starts_gives_no_traceback(tmp_path, delay):
    command = [*COMMAND, "audit", *ONE, "--budget=60", "--out=out"]
    with subprocess.Popen(command, cwd=tmp_path, env=environment(), stderr=subprocess.PIPE, text=True) as run:
        time.sleep(delay)
        run.terminate()
        assert "Traceback" not in run.communicate()[1]
    assert run.returncode in (1, -signal.SIGTERM)  # the second, if Python itself had yet to start
    assert not looks_green(tmp_path) or not report(tmp_path)["complete"]


def test_a_guarantee_that_held_is_not_called_refuted(tmp_path):
    options = f"--variant={ROOT}/examples/skip_the_test.py:VARIANT", "--only=T9", "--only=T12", "--profile=quick"
    ran = audit(tmp_path, "--lang=nat", *options)
    assert "complete projection  no: T9 is refuted" in ran.out
    assert "deadlock freedom     not shown: it rests on T9, which is refuted, though T12 held" in ran.out


def test_a_random_seed_is_one_number_on_every_worker(project):
    (project / "pytest.ini").write_text(INI + "pirouette_seed = random")
    ran = run_pytest(project, "-n2", *ours(["--only=T19", "--report=out"]))
    first = report(project)
    assert {row["seed"] for row in first["results"]} == {first["seed"]}
    assert ran.out.count(f"seed {first['seed']}") == 2
    assert audit(project, *ONE, "--seed=random").status == 0
    assert report(project)["seed"] != first["seed"]
    (project / "pytest.ini").write_text(INI + "pirouette_seed = 7")
    assert "seed 7" in run_pytest(project).out


def test_every_failure_gives_a_replay_command_that_works(tmp_path, monkeypatch):
    folder = tmp_path / "my files"
    folder.mkdir()
    language = starter(folder, OPEN_VALUES)
    conjecture = f"--conjecture={ROOT}/planted/conjectures.py:RETURNS"
    rules = f"--variant={ROOT}/examples/skip_the_test.py:VARIANT"
    options = [
        f"--lang={language}",
        "--only=L.values-closed",
        "--only=Returns",
        "--only=T9",
        conjecture,
        "--profile=quick",
    ]
    texts = [run_pytest(tmp_path, *ours([*options, rules])).out, audit(tmp_path, *options).out]
    texts.append(html.unescape((tmp_path / "out/audit.html").read_text("utf-8")))
    monkeypatch.chdir(tmp_path)
    for text, least in zip(texts, (3, 2, 2), strict=True):
        commands = set(re.findall(r"pirouette-check (replay [^<\n]*)", text))
        assert len(commands) >= least
        for command in commands:
            ran = cli(*shlex.split(command))
            assert ran.status == 1, ran
            assert "It refutes" in ran.out, ran


def test_sigterm_while_the_options_are_read_still_sets_old_reports_aside(tmp_path):
    assert audit(tmp_path, *ONE).status == 0
    script = (
        "import signal, pirouette_check.cli as cli, pirouette_check.cli.audit as audit\n"
        "prepare = audit._prepare\n"
        "audit._prepare = lambda out: (signal.raise_signal(signal.SIGTERM), prepare(out))\n"
        "cli.main(['audit', '--out=out'])"
    )
    ran = shell(tmp_path, sys.executable, "-c", script)
    assert ran.status == 1
    assert "INCOMPLETE" in ran.err
    assert not looks_green(tmp_path)

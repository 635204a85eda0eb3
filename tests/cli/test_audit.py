import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from helpers import COMMAND, PYTEST, ROOT, audit, cli, environment, report, run_pytest, shell, starter, timeless

SOME = [
    "--lang=miniml",
    "--lang=coin",
    "--only=T17",
    "--only=T9",
    "--only=S8",
    "--only=S3",
    "--profile=quick",
]
TRAP = """
import os, pathlib, time
from pirouette_check import conjecture

@conjecture("Trap")
def TRAP(K, C):
    pathlib.Path("entered").touch()
    {}
"""


def test_one_worker_two_workers_and_plain_pytest_agree(tmp_path):
    one = audit(tmp_path, *SOME, "--seed=3", "-n1")
    first = report(tmp_path)
    assert one.status == 0
    assert "searching" in one.err
    assert audit(tmp_path, *SOME, "--seed=3", "-n2").out == one.out
    assert timeless(report(tmp_path)) == timeless(first)
    options = [option.replace("--", "--pirouette-") for option in [*SOME, "--seed=3", "--report=out"]]
    assert one.out in shell(tmp_path, *PYTEST, *options, CI="true").out
    assert timeless(report(tmp_path)) == timeless(first)
    assert [row["verdict"] for row in first["results"]] == ["held", "held", "held", "not-applicable"]
    assert {cli("replay", tmp_path / "out" / row["counterexample"]["file"]).status for row in first["errata"]} == {1}
    for name in ("audit.json", "audit.md", "audit.html", "junit.xml"):
        text = (tmp_path / "out" / name).read_text("utf-8")
        assert all(word in text for word in ("not proof", "Coq", "hypothesis", "quick", "seed"))
    audit(tmp_path, *SOME[:4], "--profile=quick", "--seed=4")
    assert timeless(report(tmp_path))[0]["sizes"] != timeless(first)[0]["sizes"]


def test_k_selects_items():
    ran = run_pytest(ROOT, "properties", "-k", "T20.4-nat or T2-unityped", "-rs")
    assert "1 passed, 1 skipped" in ran.out
    assert "unityped does not declare progress" in ran.out


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        ("--only=T99", "no claim or erratum 'T99'"),
        ("--profile=slow", "the profiles are quick, default, deep"),
        ("--lang=nope.py:X", "there is no file nope.py"),
        ("--shard=2", "there is no shard 2"),
        ("--budget=nan", "positive"),
        ("--out=/dev/null/x", "cannot write there"),
    ],
)
def test_a_bad_option_exits_2(tmp_path, option, cause):
    ran = audit(tmp_path, option)
    assert ran.status == 2
    assert cause in ran.err


def assert_incomplete(folder):
    found = report(folder)
    assert not found["complete"]
    assert [(r["claim"], r["verdict"]) for r in found["results"]] == [
        ("T1", "held"),
        ("Trap", "inconclusive"),
    ]
    assert all("INCOMPLETE" in (folder / "out" / name).read_text("utf-8") for name in ("audit.md", "audit.html"))
    assert ElementTree.parse(folder / "out/junit.xml").getroot().get("errors") == "1"
    assert len(list((folder / "out").glob("[!.]*"))) == 4


TRAPPED = ["--lang=nat", "--only=T1", "--only=Trap", "--conjecture=trap.py:TRAP", "--profile=quick", "-n1"]


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_leaves_an_incomplete_report(tmp_path, sent):
    (tmp_path / "trap.py").write_text(TRAP.format("time.sleep(100)"))
    process = subprocess.Popen(
        [*COMMAND, "audit", "--out=out", *TRAPPED],
        cwd=tmp_path,
        env=environment(),
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background shell ignores it
    )
    while not (tmp_path / "entered").exists():
        assert process.poll() is None
        time.sleep(0.05)
    time.sleep(1)  # for the finished result to reach the controller
    os.killpg(process.pid, sent)
    assert process.wait() == 1
    assert_incomplete(tmp_path)


def test_a_killed_worker_leaves_an_incomplete_report(tmp_path):
    (tmp_path / "trap.py").write_text(TRAP.format("os.kill(os.getpid(), 9)"))
    assert audit(tmp_path, *TRAPPED).status == 1
    assert_incomplete(tmp_path)


class Tags(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags |= {tag, *(name for name, _ in attributes)}

    def handle_data(self, data):
        self.text += data


def test_users_text_stays_text(tmp_path):
    nasty = '<script>a|b```"]]>&'
    show = f"    def show(self, e, names):\n        return {nasty + chr(1)!r}\n\n    def var("
    edits = ('"mine"', repr(nasty)), ("    def var(", show), (" and not self.free_variables(e)", "")
    assert audit(tmp_path, "--lang", starter(tmp_path, *edits), "--only=L.values-closed").status == 1
    assert report(tmp_path)["results"][0]["language"] == nasty
    page = Tags((tmp_path / "out/audit.html").read_text("utf-8"))
    assert f"e = {nasty}" in page.text
    assert not page.tags & {"script", "link", "src"}
    assert f"e = {nasty}" in ElementTree.parse(tmp_path / "out/junit.xml").find(".//failure").text
    markdown = (tmp_path / "out/audit.md").read_text("utf-8")
    assert '| claim | &lt;script&gt;a\\|b\\`\\`\\`"\\]\\]&gt;&amp; |' in markdown
    assert "````text\n" in markdown


def test_merging_counts_each_shard_once(tmp_path):
    options = "--lang=nat", "--only=T9", "--profile=quick", "--shards=2", "--exhaustive=2"
    for out, extra in (("a", ["--shard=1"]), ("b", ["--shard=2"]), ("whole", [])):
        assert audit(tmp_path, *options, *extra, f"--out={out}").status == 0
    a, b, whole = (report(tmp_path, out)["results"][0] for out in ("a", "b", "whole"))
    assert a["sizes"] != b["sizes"]
    assert whole["cases"] == a["cases"] + b["cases"]
    ran = cli("merge", tmp_path / "a", "--out", tmp_path / "out")
    assert ran.status == 1
    assert not report(tmp_path)["complete"]
    assert "INCOMPLETE: Shard 2 of 2 is missing" in ran.out
    assert "(only 1 of 2 shards)" in ran.out
    ran = cli("merge", *(tmp_path / name for name in ("a", "b/audit.json", "a", "whole")), "--out", tmp_path / "out")
    assert ran.status == 0
    assert "among 38 programs\n" in ran.out
    merged = report(tmp_path)["results"][0]
    assert (merged["cases"], merged["useful"]) == (whole["cases"], whole["useful"])


def test_a_damaged_report_is_refused(tmp_path):
    data = json.loads((ROOT / "tests/releases/0.1/audit.json").read_text("utf-8"))
    data["results"][0]["parts"][0]["language"] = "NAT"
    (tmp_path / "audit.json").write_text(json.dumps(data))
    assert "has a part that is about 'T2-NAT'" in cli("merge", tmp_path, "--out", tmp_path / "out").err
    data["errata"][0]["counterexample"]["file"] = "../outside.json"
    (tmp_path / "audit.json").write_text(json.dumps(data))
    ran = cli("merge", tmp_path, "--out", tmp_path / "out")
    assert ran.status == 2
    assert "at errata.0.counterexample.file" in ran.err


def test_a_budget_takes_the_place_of_the_number_of_cases(tmp_path):
    assert audit(tmp_path, "--lang=nat", "--only=L.closed-var", "--profile=quick", "--budget=2").status == 0
    assert report(tmp_path)["results"][0]["cases"] > 120


@contextmanager
def socket_worker(folder):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        address = f"127.0.0.1:{probe.getsockname()[1]}"
    command = [sys.executable, "-u", "-m", "execnet.script.socketserver", address]
    with subprocess.Popen(command, cwd=folder, env=environment(), stdout=subprocess.PIPE) as server:
        try:
            next(line for line in server.stdout if b"Accept loop" in line)
            yield f"--tx=socket={address}"
        finally:
            server.kill()


def test_socket_workers_give_the_verdicts_of_a_local_run(tmp_path):
    assert audit(tmp_path, *SOME, "--out=local").status == 0
    with socket_worker(tmp_path) as first, socket_worker(tmp_path) as second:
        ran = audit(tmp_path, *SOME, first, second)
    assert ran.status == 0, ran
    assert timeless(report(tmp_path)) == timeless(report(tmp_path, "local"))


def test_a_variants_counterexample_is_tried_first_and_only_under_it(tmp_path):
    options = "--lang=nat", "--only=T9", "--profile=quick"
    rules = f"--variant={ROOT}/examples/skip_the_test.py:VARIANT"
    assert audit(tmp_path, *options, rules).status == 1
    (saved,) = (tmp_path / "pirouette-counterexamples").iterdir()
    assert audit(tmp_path, *options, rules, "--seed=5").status == 1
    assert report(tmp_path)["results"][0]["cases"] == 1
    saved.write_text(saved.read_text("utf-8").replace('"C": "', '"C": "Unknown{} '), "utf-8")
    assert audit(tmp_path, *options).status == 0


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="there is no affinity here")
def test_an_audit_takes_no_more_workers_than_it_has_cores(tmp_path):
    (tmp_path / "count.py").write_text(
        "import os\nfrom pirouette_check import conjecture\n"
        "ONE = conjecture('One', 'indices')(lambda K, x: os.environ['PYTEST_XDIST_WORKER_COUNT'] == '1')"
    )
    done = subprocess.run(
        [*COMMAND, "audit", "--lang=nat", "--conjecture=count.py:ONE", "--only=One", "--profile=quick"],
        cwd=tmp_path,
        env=environment(PYTEST_XDIST_AUTO_NUM_WORKERS="2"),
        preexec_fn=lambda: os.sched_setaffinity(0, {min(os.sched_getaffinity(0))}),
        capture_output=True,
    )
    assert done.returncode == 0, done.stdout

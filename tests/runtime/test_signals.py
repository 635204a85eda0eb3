"""No timer, interrupt or endless loop is lost."""

import signal
import subprocess
import sys
import threading

import pytest
from helpers import PYTEST, ROOT, environment, report, run_pytest, shell

from pirouette_check import Program, conjecture, variant
from pirouette_check.runtime import watchdog
from pirouette_check.runtime.errors import Fault
from pirouette_properties import search

T9 = ["--pirouette-lang=nat", "--pirouette-only=T9"]
SWALLOWED = """
import gc, os, signal
from pirouette_check import conjecture

sent = []

def interrupt(phase, info):  # Python ignores what this raises, as it does for Hypothesis's own callback
    if not sent:
        sent.append(True)
        os.kill(os.getpid(), signal.SIGINT)
        for _ in range(1000): pass

@conjecture("Any")
def ANY(K, C):
    if not sent:
        gc.callbacks.append(interrupt)
        gc.collect()
"""


def test_pytest_timeout_is_honoured(tmp_path):
    ran = run_pytest(tmp_path, *T9, "--pirouette-budget=200", "--timeout=2", "--pirouette-report=out")
    assert ran.status == 1
    assert "Timeout" in ran.out
    assert not report(tmp_path)["complete"]


def test_an_interrupt_that_python_swallows_still_ends_the_run(tmp_path):
    (tmp_path / "any.py").write_text(SWALLOWED)
    options = ["--pirouette-lang=nat", "--pirouette-only=Any", "--pirouette-conjecture=any.py:ANY"]
    done = subprocess.run(
        [*PYTEST, *options, "--pirouette-report=out"],
        cwd=tmp_path,
        env=environment(),
        capture_output=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background shell ignores it
    )
    assert done.returncode == pytest.ExitCode.INTERRUPTED
    assert not report(tmp_path)["complete"]


def test_two_threads_leave_the_interpreters_settings_as_they_were():
    code = """
import gc, sys, threading
from concurrent.futures import ThreadPoolExecutor
from pirouette_check import Program
settings = lambda: (sys.getrecursionlimit(), gc.get_threshold(), threading.stack_size())
before = settings()
with ThreadPoolExecutor(4) as pool:
    assert all(pool.map(lambda n: Program("A[L] ~> B; " * n + "A.1").check(20).type, [5, 1500, 40, 600] * 2))
assert settings() == before
"""
    assert shell(ROOT, sys.executable, "-c", code).status == 0


def test_the_deep_stack_is_one_that_windows_allows(monkeypatch):
    asked, stack_size = [], threading.stack_size
    monkeypatch.setattr(threading, "stack_size", lambda size: asked.append(size) or stack_size(size))
    assert Program("A.1").type
    assert 0 < max(asked) < 256 << 20


def forever(*_):
    while True:
        pass


def test_a_conjecture_or_a_rule_that_loops_is_stopped(monkeypatch):
    monkeypatch.setattr(watchdog, "time_limit", 1)
    result = search(conjecture("Loop")(lambda K, C: forever()), "nat")
    assert result.verdict == "inconclusive"
    assert "the conjecture Loop" in result.reason
    result = search("T9", "nat", variant=variant("step.Sync")(forever))
    assert result.verdict == "inconclusive"
    assert "step.Sync" in result.reason
    assert "did not return" in result.reason


def test_check_gives_up_on_a_rule_that_does_not_return(monkeypatch):
    monkeypatch.setattr(watchdog, "time_limit", 1)
    (gate := threading.Lock()).acquire()
    with pytest.raises(Fault, match=r"step\.Sync.*did not return"):
        Program("A[L] ~> B; A.1", variant=variant("step.Sync")(lambda K, C, B: gate.acquire())).check()
    gate.release()


def test_the_budget_is_shared_out_for_the_worker_that_gets_a_whole_file(tmp_path):
    spy = "from pirouette_check.search.engine import Search\nrun = Search.run\n"
    spy += "def spied(self):\n    print(self.task.seconds, file=open('shares', 'a'))\n    return run(self)\n"
    (tmp_path / "conftest.py").write_text(spy + "Search.run = spied\n")
    options = "--pirouette-lang=nat", "--pirouette-only=T19", "--pirouette-profile=quick", "--pirouette-budget=1.5"
    run_pytest(tmp_path, *options, "-n2", "--dist=loadfile")
    assert (tmp_path / "shares").read_text().split() == ["0.5"] * 3

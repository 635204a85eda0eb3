"""We leave the user's process as it was."""

import resource
import signal
import subprocess
import sys

import pytest
from helpers import PYTEST, ROOT, environment, report, shell

INI = "[pytest]\npirouette_lang = nat\npirouette_profile = quick\naddopts = --pirouette-only=L.var\n"
CATCHES = """
import signal, pytest
def test_first():
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    with pytest.raises(KeyboardInterrupt):
        signal.raise_signal(signal.SIGINT)
def test_second(): assert True
"""


def run(folder, *command, before=lambda: None, **options):
    def prepare():
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # a background shell ignores it
        before()

    return subprocess.run(
        command,
        cwd=folder,
        env=environment(),
        capture_output=True,
        text=True,
        preexec_fn=prepare,
        timeout=200,
        **options,
    )


def test_the_users_own_test_may_catch_an_interrupt(tmp_path):
    (tmp_path / "pytest.ini").write_text(INI)
    (tmp_path / "test_own.py").write_text(CATCHES)
    done = run(tmp_path, *PYTEST)
    assert done.returncode == 0
    assert "3 passed" in done.stdout


def test_the_users_own_crash_shows_its_stack(tmp_path):
    (tmp_path / "pytest.ini").write_text(INI)
    (tmp_path / "test_own.py").write_text("import ctypes\ndef test_crash(): ctypes.string_at(0)")
    assert "in test_crash" in run(tmp_path, *PYTEST, "-n1").stderr


def test_a_folder_whose_name_begins_like_ours_is_the_users(tmp_path):
    package = ROOT / "pirouette_check"
    code = "from pirouette_check import conjecture\nfrom pirouette_properties import search\n"
    code += f"exec(compile('def never(K, C): assert not C', {f'{package}_extras/mine.py'!r}, 'exec'))\n"
    code += "print(search(conjecture('Never')(never), 'nat', profile='quick').verdict)"
    assert shell(tmp_path, sys.executable, "-c", code).out == "refuted\n"


DEBUGGED = """
import pdb, time
from pirouette_check.languages.starter import Lambda
from pirouette_properties import search
class Thinking:
    def readline(self):
        time.sleep(1.5)
        return "continue\\n"
class Stops(Lambda):
    stopped = False
    def is_value(self, e):
        if not self.stopped:
            self.stopped = True
            pdb.Pdb(stdin=Thinking(), stdout=open("prompts", "w"), nosigint=True).set_trace()
        return super().is_value(e)
print(search("L.booleans", Stops(), profile="quick", call_timeout=0.5).verdict)
"""
RECURS = """
import resource, sys, threading
from pirouette_check.languages.starter import Lambda
from pirouette_properties import search
class Recurses(Lambda):
    def is_value(self, e):
        return sorted([e], key=lambda e: self.is_value(e))
def limits(): return resource.getrlimit(resource.RLIMIT_STACK), sys.getrecursionlimit()
def work(): print(search("L.booleans", Recurses(), profile="quick").reason)
before = limits()
{}
assert limits() == before
"""


def test_the_clock_stops_in_a_debugger(tmp_path):
    assert shell(tmp_path, sys.executable, "-c", DEBUGGED).out == "held\n"


@pytest.mark.parametrize(
    ("call", "stack"),
    [("(thread := threading.Thread(target=work)).start(); thread.join()", None), ("work()", 4 << 20)],
    ids=["a thread", "a small stack"],
)
def test_endless_recursion_does_not_overflow_the_stack(tmp_path, call, stack):
    def limit():
        resource.setrlimit(
            resource.RLIMIT_STACK, (stack, stack) if stack else resource.getrlimit(resource.RLIMIT_STACK)
        )

    done = run(tmp_path, sys.executable, "-c", RECURS.format(call), before=limit)
    assert done.returncode == 0
    assert "RecursionError" in done.stdout


@pytest.mark.skipif(resource.getrlimit(resource.RLIMIT_STACK)[1] != -1, reason="the stack cannot be unlimited here")
def test_an_unlimited_stack_stays_unlimited(tmp_path):
    code = "import resource as r, pirouette_check as p, pirouette_properties as q\n"
    code += "claim = p.conjecture('C', 'indices')(lambda K, x, n: r.getrlimit(r.RLIMIT_STACK)[0] == -1)\n"
    code += "print(q.search(claim, 'nat').verdict)"
    done = run(tmp_path, sys.executable, "-c", code, before=lambda: resource.setrlimit(resource.RLIMIT_STACK, (-1, -1)))
    assert done.stdout == "held\n"


def test_a_second_interrupt_does_not_deny_the_report(tmp_path):
    code = "import pytest, pirouette_check.cli as cli, signal\nmain = pytest.main\n"
    code += "pytest.main = lambda *args: (main(*args), signal.raise_signal(signal.SIGINT))\n"
    code += "cli.main(['audit', '--out=out', '--lang=nat', '--only=L.var', '--profile=quick', '-n1'])"
    done = run(tmp_path, sys.executable, "-c", code)
    assert report(tmp_path)["results"]
    assert "Its reports are in out" in done.stderr

"""A hang or a crash of a user's code is pinned on its call."""

import time

import pytest
from helpers import ROOT, audit, boxes, cli

from pirouette_check.languages.starter import Lambda
from pirouette_properties import search

QUICK = "--profile=quick", "-n1"


ENDS_ITS_WORKER = """
import ctypes
from mylang import Lambda
from pirouette_check.runtime import watchdog
watchdog.GRACE = 1
class Crashing(Lambda):
    def is_value(self, e):
        return ctypes.string_at(0)
class Deaf(Lambda):
    def is_value(self, e):
        return sum(range(10**14))
"""


@pytest.mark.parametrize(
    ("spec", "said"),
    [
        ("languages.py:Backtracks", ["in is_value)", "did not return in 0.5 s", "--call-timeout"]),
        ("languages.py:Recurses", ["in type_of)", "RecursionError"]),
        ("in_c.py:Crashing", ["in_c.py, line 8, in is_value", "crashed Python"]),
        ("in_c.py:Deaf", ["in_c.py, line 11, in is_value", "did not return"]),
    ],
)
def test_a_hang_or_a_crash_is_pinned_on_its_call(user, tmp_path, spec, said):
    (user / "in_c.py").write_text(ENDS_ITS_WORKER)
    ran = audit(tmp_path, f"--lang={user}/{spec}", "--only=L.booleans", "--call-timeout=0.5", *QUICK)
    assert ran.status == 1
    assert all(text in ran.out for text in said)
    assert "INCOMPLETE" not in ran.out


class Restarting(Lambda):
    """It hangs once, and then needs a while to start again."""

    delays = (60, 0.7)

    def is_value(self, e):
        delay, *self.delays = self.delays or [0]
        time.sleep(delay)
        return super().is_value(e)


def test_one_hang_spoils_no_later_search():
    language = Restarting()
    results = [search("L.booleans", language, profile="quick", call_timeout=2) for _ in range(2)]
    assert [result.verdict for result in results] == ["inconclusive", "held"]


def test_a_slow_call_can_be_allowed(user, tmp_path):
    ran = audit(tmp_path, f"--lang={user}/languages.py:SlowStart", "--only=L.var", "--call-timeout=60", *QUICK)
    assert ran.status == 0
    assert cli("check", ROOT / "examples/ring.chor", "--call-timeout=0").status == 2


def test_a_form_with_a_broken_show_keeps_its_counterexample():
    rules = boxes("shown")
    rules.new_forms[0].show = lambda self, body: 1 / 0
    assert "Box{" in search("T2", "nat", variant=rules, profile="quick").counterexample.text

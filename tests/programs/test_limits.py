"""Past a limit, a command stops and names it. Each runs under a cap on memory."""

import sys

import pytest
from helpers import COMMAND, cli, shell

from pirouette_check import Calculus, Program, load_language
from pirouette_check.runtime import memory
from pirouette_check.runtime.errors import OutOfFuel
from planted.large_programs import workers

capped = pytest.mark.skipif(sys.platform != "linux", reason="the cap is Linux's")


def check_under_a_cap(folder, text):
    (folder / "big.chor").write_text(text)
    return shell(folder, "sh", "-c", 'ulimit -v 3000000; exec "$@"', "sh", *COMMAND, "check", "big.chor")


@capped
@pytest.mark.parametrize(
    "text",
    ["A.(1" + "+1" * 400_000 + ")", "A.([1" + ",1" * 400_000 + "])", "X " * 400_000, "A[L] ~> B; " * 70_000 + "A.1"],
    ids=["sum", "list", "calls", "announcements"],
)
def test_a_huge_text_is_refused(tmp_path, text):
    ran = check_under_a_cap(tmp_path, text)
    assert ran.status == 2
    assert "2,000" in ran.err
    assert len(ran.err) < 1000


@capped
def test_many_workers_fit(tmp_path):
    ran = check_under_a_cap(tmp_path, workers(60))
    assert ran.status == 0
    assert "none, in any interleaving" in ran.out


def test_past_the_limit_on_memory_check_is_incomplete(monkeypatch):
    program = Program(workers(30))
    assert not program.errors
    monkeypatch.setattr(memory, "MOST_BYTES", -1 << 28)  # whatever this process holds already, it is too much
    analysis = program.check()
    assert not analysis.ok
    assert analysis.deadlock is None
    assert analysis.projectable
    assert "MB of memory, which is the limit" in str(analysis)


def test_one_step_does_not_multiply_for_ever():
    K = Calculus(load_language("miniml"))
    state = Program("A.((rec f (x : int) : int => f (x * x)) 3)").choreography
    with pytest.raises(OutOfFuel, match="bits, which is the limit"):
        for _ in range(60):
            _, state = K.steps(state)[0]


def test_a_type_that_doubles_meets_a_limit(user):
    ran = cli("check", user / "doubling.chor")
    assert ran.status == 2
    assert "nodes, which is the limit" in ran.err

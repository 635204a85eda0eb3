"""The private names of other libraries that we use. Each test fails when its name goes."""

import inspect
import sys
import threading
from typing import ForwardRef

import _hypothesis_pytestplugin
import pytest
from xdist import dsession, workermanage

from pirouette_check import InputError, Program
from pirouette_check.plugin import private
from pirouette_check.runtime import parsing


def test_hypothesis_keeps_failing_examples_under_the_name_that_we_clear():
    assert private.FAILING_EXAMPLES in inspect.getsource(_hypothesis_pytestplugin)


def test_lark_shows_its_state_stack():
    parser = parsing.lalr_parser('start: "a" start | "b"', ["start"]).parse_interactive("aaaa")
    parser.exhaust_lexer()
    assert parsing.pending(parser) == 5


def test_without_larks_stack_a_deep_text_is_still_refused(monkeypatch):
    monkeypatch.setattr(parsing, "pending", lambda parser: 0)
    with pytest.raises(InputError, match="2,000"):
        Program("A[L] ~> B; " * 3000 + "A.1")


@pytest.mark.parametrize("name", ["self.workerinput", "rep.node = node"])
def test_xdist_gives_a_worker_its_input_and_a_report_its_worker(name):
    assert name in inspect.getsource(workermanage) + inspect.getsource(dsession)


@pytest.mark.parametrize("n", [1])
def test_pytest_keeps_the_parameters_of_an_item_and_the_reports_of_a_run(request, n):
    assert request.node.callspec.params == {"n": n}
    assert "self.stats" in inspect.getsource(pytest.TerminalReporter)


def test_python_shows_the_frames_of_a_thread_and_the_text_of_an_annotation():
    assert sys._current_frames()[threading.get_ident()] is inspect.currentframe()
    assert ForwardRef("Expr").__forward_arg__ == "Expr"

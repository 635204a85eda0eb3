"""The two private names of other libraries that we use. Each test fails when its name goes, and nothing else does."""

import inspect

import _hypothesis_pytestplugin
import pytest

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

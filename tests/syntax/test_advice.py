"""Programs as people type them: each slip is told what to write, and the user's own names come back."""

import pytest
from helpers import ROOT, checked, cli

from pirouette_check import InputError, Program

INPUTS = ROOT / "tests/inputs"


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("arrow", "written with `~>`, not `->`"),
        ("comment", "a comment begins with `#`, not `//`"),
        ("no-parentheses", "write `B.(x + 1)`"),
        ("send-a-result", "only a local term can be sent"),
        ("sequence", "To run C1 and then C2, write `let"),
    ],
)
def test_a_file_with_a_slip(name, advice):
    ran = cli("check", INPUTS / f"{name}.chor")
    assert ran.status == 2
    assert advice in ran.err


def complaint(text):
    try:
        return Program(text).errors[0].message
    except InputError as error:
        return str(error)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("-- a comment\nA.1", "not `--`"),
        ("(* a comment *)\nA.1", "not `(*`"),
        ("A.1 ~> B.x; // it arrives\nB.x", "not `//`"),
        ("A.“hello”", "straight double quotes"),
        ("A.1 ~> B.x; B.x;", "does not end with `;`"),
        ("A.1 ~> B.x;", "add the result"),
        ("A.(fun (y : int) => y) ~> B.f; A.1 ~> B.x; B.f(x)", "write `B.(f (x))`"),
        ("A.1; B.2", "To run C1 and then C2"),
        ("fun F(A.x : int, A.y : int) : A.int := A.x", "a function has one parameter"),
        ("A.1 ~> B.x, C.x; B.x", "a message has one receiver"),
        ("import lib\nA.1", "there is no `import`"),
        ("type t = A.int\nA.1", "there is no `type` declaration"),
    ],
)
def test_a_slip_is_told_what_to_write(text, advice):
    assert advice in complaint(text)


@pytest.mark.parametrize("above", ["", "\n", "# my program\n", "# one\n\n# two\n"])
def test_a_lang_line_is_honoured_above_the_program(above):
    program = Program(f"{above}#lang nat\nA.(S 2)")
    assert (program.type, program.warnings) == (Program("A.1", "nat").type, [])
    with pytest.raises(InputError):
        Program(f'{above}#lang nat\nA."nat has no strings"')


@pytest.mark.parametrize("text", ["# lang nat\nA.1", "A.1\n#lang nat\n"])
def test_a_line_that_only_looks_like_one_gets_a_warning(tmp_path, text):
    status, found = checked(tmp_path, text)
    assert status == 0
    assert "write `#lang nat`" in found["warnings"][0]


@pytest.mark.parametrize("command", ["project", "run"])
def test_local_variables_keep_their_names(tmp_path, command):
    file = tmp_path / "sum.chor"
    file.write_text("A.((rec sum (xs : int list) : int => match xs with [] => 0 | n :: rest => n + sum rest) [1])")
    out = cli(command, file).out
    assert "rec sum (xs" in out
    assert "n :: rest" in out
    assert "f0" not in out


def test_claims_that_held_only_at_later_states_say_so():
    out = cli("check", INPUTS / "no-system.chor").out
    (later,) = [line for line in out.splitlines() if "only at later states" in line]
    assert "there is no system" in out
    assert "T9" in later
    assert "T11" in later

"""An error comes first, once, and says what to do."""

import json
import re
import subprocess
from collections import Counter

import pytest
from helpers import COMMAND, ROOT, cli, environment

from pirouette_check import Program, show
from pirouette_check.calculus.machinery.guard import guard
from pirouette_check.languages import BUILT_IN
from pirouette_check.search.batches import Recipe
from pirouette_check.search.pool import samples
from pirouette_strategies.families.family import FAMILIES
from pirouette_strategies.subjects.programs import PROGRAMS

INPUTS = ROOT / "tests/inputs"


@pytest.mark.parametrize(
    ("name", "said", "unsaid"),
    [
        ("typo", "2:8: type error: unbound variable reqest at Server; did you mean request?", "y0"),
        ("same-label", "both branches announce L to B", "begin the"),
        ("let-involves-all", "every location takes part in a `let`", "F0"),
        ("told-inside-let", "must be told of the branch before it", "F0"),
        ("to-itself", "A cannot send to itself", "projection error"),
        ("labels", "nest", "Traceback"),
    ],
)
def test_a_file_opens_with_its_one_error(name, said, unsaid):
    ran = cli("check", INPUTS / f"{name}.chor")
    text = ran.err + ran.out
    assert ran.status
    assert " error: " in text.splitlines()[0]
    assert text.count(" error: ") == 1
    assert said in text
    assert unsaid not in text


@pytest.mark.parametrize(("name", "result"), [("named", "B.4"), ("compare", "A.false")])
def test_a_named_choreography_and_a_comparison(name, result):
    found = Program.load(INPUTS / f"{name}.chor").check()
    assert found.ok
    assert found.results == [result]


@pytest.mark.parametrize(
    ("term", "value"),
    [
        ("1 + 2 * 3 % 4 >= 3 && not (2 != 2) || 1 > 2", "true"),
        ("7 % 0", "0"),
        ("2 <= 1", "false"),
        ("match 1 :: [2] with [] => () | x :: rest => ()", "()"),
        ("let not = 1 in let list = 2 in let unit = 3 in not + list + unit", "6"),
        ("(fun (not : int -> int) => not 1) (fun (x : int) => x + 1)", "2"),
    ],
)
def test_local_terms(term, value):
    assert Program(f"A.({term})").check().results == [f"A.{value}"]


def test_a_caret_points_inside_a_local_term(tmp_path):
    assert Program("A.(1 + (2 * true))").errors[0].column == 13
    (tmp_path / "p.chor").write_text("A.(1 + 2 $ 3)")
    assert "p.chor:1:10: syntax error" in cli("check", tmp_path / "p.chor").err


def test_the_language_of_the_ocaml_compiler_is_recognised(tmp_path):
    (tmp_path / "p.pir").write_text("main := let R.x := [S] S.3 ~> R; in R.x;")
    ran = cli("check", tmp_path / "p.pir")
    assert ran.status == 2
    assert "OCaml Pirouette compiler" in ran.err


def edited(text, problem):
    lines = text.split("\n")
    for edit in sorted(problem.fix, key=lambda edit: (-edit.line, -edit.column)):
        before, after = lines[edit.line - 1][: edit.column - 1], lines[edit.line - 1][edit.column - 1 :]
        assert after.startswith(edit.old)
        assert edit.old or edit.new.strip() in problem.message
        lines[edit.line - 1] = before + edit.new + after.removeprefix(edit.old)
    return "\n".join(lines)


def test_an_advised_edit_removes_its_error():
    lang = guard(BUILT_IN["nat"])
    recipe = Recipe(PROGRAMS, lang, None, "advice", small_trees=400, nearest_misses_in=1)
    advised = Counter()
    for sample in (sample for n in range(15) for sample in samples(recipe, FAMILIES["closed"], n)):
        text = show(lang, sample.case.C)
        for problem in Program(text, "nat").errors:
            if problem.fix:
                advised[problem.message.splitlines()[-1].split()[0], len(problem.fix)] += 1
                l = re.search(r"~> (\w+);`[^`]*$", problem.message)[1]
                same = [p for p in Program(edited(text, problem), "nat").errors if p.column == problem.column]
                assert not [p for p in same if p.kind == "projection" and f"~> {l};`" in p.message], text
            elif problem.kind == "projection":  # a type error may give an example, which is no edit
                assert "~>" not in problem.message.splitlines()[-1]
    assert len(advised) == 3
    assert advised.total() > 80


@pytest.mark.parametrize(
    ("args", "wanted"),
    [(["run", "--dot", "--system"], "▷"), (["run", "--mermaid"], "Zoë"), (["check", "--json"], "Zoë")],
)
def test_output_for_another_program_is_always_utf8(tmp_path, args, wanted):
    (tmp_path / "p.chor").write_text("A.1 ~> Zoë.x; Zoë.x", "utf-8")
    out = subprocess.check_output([*COMMAND, *args, tmp_path / "p.chor"], env=environment(PYTHONIOENCODING="cp1252"))
    assert wanted in (json.loads(out)["locations"] if "--json" in args else out.decode("utf-8"))

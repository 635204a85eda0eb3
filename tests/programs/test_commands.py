import json

import pytest
from helpers import ROOT, checked, cli

from pirouette_check import Program

# These programs and their expected fields came with the project's specification; this code did not make them.
VECTORS = [json.loads(line) for line in (ROOT / "tests/inputs/vectors.jsonl").read_text("utf-8").splitlines()]
EXAMPLES = ROOT / "examples"
FOREVER = "(fun F(A.x : int) : A.int := F @ A.(x + 1)) @ A.0"


@pytest.mark.parametrize("vector", VECTORS, ids=range(len(VECTORS)))
def test_vector(tmp_path, vector):
    expected = {name: value for name, value in vector.items() if name != "source"}
    status, found = checked(tmp_path, vector["source"])
    assert {name: found[name] for name in expected} == expected
    assert status == (0 if vector["type"] and vector["projectable"] and not vector["deadlock"] else 1)
    assert not found["refutations"]


@pytest.mark.parametrize(
    ("name", "result"),
    [
        ("bookseller", "Buyer.(Some 7)"),
        ("two-buyers", "B1.(Some 7)"),
        ("higher-order", "Buyer.(Some 7)"),
        ("haggle", "Buyer.45"),
        ("key-value-store", "Client.([None[int], Some 2])"),
        ("two-phase-commit", "Coordinator.100"),
        ("merge-sort", "A.([1, 2, 3, 4])"),
        ("ring", "A.42"),
        ("map-reduce", "Boss.286"),
    ],
)
def test_example(name, result):
    found = Program.load(EXAMPLES / f"{name}.chor").check()
    assert (found.ok, found.results, found.deadlock, found.claims["T12"]) == (True, [result], False, "held")


@pytest.mark.parametrize(
    ("text", "line", "column", "message"),
    [
        (
            "A.1 ~> B.x;\n  if B.x then A.1 else A.1",
            2,
            6,
            "the condition: expected type B.bool, but it has type B.int",
        ),
        ("if A.true then A.1 else A.true", 1, 25, "expected type A.int, but it has type A.bool"),
        ("A.(1 + true)", 1, 8, "expected type int, but it has type bool"),
        ("A.1 ~> B.x; A.x", 1, 15, "unbound variable x at A; it is B's"),
        ("A[L] ~> B; Next", 1, 12, "unbound variable Next"),
        ("fun F(A.x) : A.int := A.x", 1, 1, "needs a type annotation on its parameter"),
        ("#lang unityped\nA.x", 2, 3, "unbound variable x"),
    ],
)
def test_a_type_error_has_a_place_and_both_types(text, line, column, message):
    program = Program(text, file="p.chor")
    error = program.errors[0]
    assert (error.kind, error.line, error.column, program.type) == ("type", line, column, None)
    assert message in error.message
    header, _, caret = program.explain(error).split("\n")
    assert header.startswith(f"p.chor:{line}:{column}: type error")
    assert caret == " " * (column + 1) + "^"


def test_an_unprojectable_if_is_explained_and_the_advice_works():
    text = "A.1 ~> B.x; if A.true then {}B.x ~> C.y; C.(y + 1) else {}B.x ~> C.y; C.(y + 2)"
    (error,) = Program(text.format("", "")).errors
    assert (error.kind, error.column) == ("projection", 13)
    for part in (
        "C cannot tell which branch A took",
        "ret(y + 1)",
        "ret(y + 2)",
        "`A[L] ~> C;`",
        "`A[R] ~> C;`",
    ):
        assert part in error.message
    assert "receive" not in error.message
    assert Program(text.format("A[L] ~> C; ", "A[R] ~> C; ")).check().ok


def test_a_deadlock_comes_with_a_shortest_trace():
    found = Program("if A.flip then A.(1 + 2 + 3 + true) else A.(1 + true)", "coin").check()
    assert found.deadlock
    assert [state for _, state in found.deadlock_trace.steps][1:] == ["A ▷ ret(1 + true)"]


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        (FOREVER, "--max-states"),
        ("(fun F(A.x : int) : A.int := let A.y := F @ A.x in A.y) @ A.0", "--max-size"),
        ("(fun F(A.x : int) : A.int := F @ A.(x * x)) @ A.2", "--max-size"),
        ("(fun F(A.x) := F @ A.(x, x)) @ A.2", "--max-size"),
    ],
    ids=range(4),
)
def test_a_search_cut_short_never_reads_as_deadlock_free(tmp_path, text, limit):
    status, found = checked(tmp_path, text, "--max-states=200", "--max-size=150")
    assert (status, found["complete"], found["deadlock"]) == (1, False, None)
    assert limit in found["limit"]
    assert found["claims"]["T9"] == "inconclusive"
    assert "unknown, since the search was cut short" in str(Program(text).check(50))


def test_a_loop_with_few_states_is_explored_whole():
    found = Program(FOREVER.replace("(x + 1)", "x")).check()
    assert (found.ok, found.choreography_states, found.results) == (True, 1, [])


def test_project():
    ran = cli("project", EXAMPLES / "unprojectable.chor")
    assert ran.status == 1
    assert ran.out.startswith("Buyer:\n  receive p from Seller;")
    assert "Seller cannot" in ran.err
    ran = cli("project", EXAMPLES / "two-buyers.chor", "--at=B2")
    assert ran == (0, "receive p from Seller;\nsend (p / 2) to B1;\n()\n", "")
    ran = cli("project", EXAMPLES / "two-buyers.chor", "--at=B3")
    assert ran.status == 2
    assert "its locations are B1, B2, Seller" in ran.err


def test_a_seed_picks_the_run():
    program = Program("A.(1 + 1) ~> B.x; C.(1 + 1) ~> D.x; D.x")
    assert len({str(program.run(seed)) for seed in range(20)}) > 1
    assert program.run(7) == program.run(7)
    assert program.run(system=True).steps[-1][1] == "A ▷ ()  ‖  B ▷ ()  ‖  C ▷ ()  ‖  D ▷ ret(2)"
    assert str(Program(FOREVER).run(max_steps=5)).endswith("stopped at the step limit, unfinished, after 5 steps")


def test_diagrams_keep_text_as_text(tmp_path):
    (path := tmp_path / "p.chor").write_text('end."<b>;\\"#" ~> B.x; B.x')
    assert "  p1->>p0: #34;#60;b#62;#59;#92;#34;#35;#34;\n" in cli("run", path, "--mermaid").out
    assert 's1 [label="B.\\"<b>;\\\\\\"#\\"\\l", color=darkgreen];' in cli("run", path, "--dot").out
    assert "INCOMPLETE" in Program(FOREVER).dot(max_states=3)

"""The worked examples of the paper's sections 2 to 5, with A, B, C and D for its l1 to l4."""

import pytest
from helpers import ROOT, chor

from pirouette_check import Calculus, Program, load_language, show
from pirouette_check.calculus.binding import GLOBAL
from pirouette_check.terms import ctrl

MINIML = load_language("miniml")
K = Calculus(MINIML)


def steps(text, semantics=K.steps, blocked=""):
    return {show(MINIML, R): C for R, C in semantics(chor(text), frozenset(blocked))}


def view(text, l):
    return show(MINIML, K.project(chor(text), l))


def test_each_location_has_its_own_variables():
    C = chor("A.x ~> C.y; B.x")
    assert K.substitute(C, "A", 0, MINIML.true) == chor("A.true ~> C.y; B.x")


def test_a_branch_that_is_not_announced_has_no_projection():
    assert view("if A.true then B.3 else B.4", "B") == "undefined"
    announced = "if A.true then A[L] ~> B; B.3 else A[R] ~> B; B.4"
    assert view(announced, "B") == "allow A choice | L => ret(3) | R => ret(4)"


def test_only_those_who_differ_are_told_and_only_when_they_differ():
    text = "if A.true then C.1 ~> B.x; A[L] ~> B; B.(x + 2) else C.1 ~> B.x; A[R] ~> B; B.(x + 3)"
    assert view(text, "C") == "send 1 to B; ()"
    assert view(text, "B") == "receive x from C; allow A choice | L => ret(x + 2) | R => ret(x + 3)"


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("A.3", True),
        ("A.(1 + 2)", False),
        ("fun F(A.x) := F @ A.x", True),
        ("fun F(A.x) := B.x", False),
        ("fun F(X) := F X", True),
        ("fun F(X) := Y", False),
    ],
)
def test_values(text, value):
    assert K.is_value(chor(text)) == value


def test_location_names_and_free_variables():
    C = chor("A.x ~> B.y; let C.z := X in B.y")
    assert K.locations(C) == {"A", "B", "C"}
    assert K.free(C) == {"A": 1, GLOBAL: 1}


def test_two_senders_compute_in_either_order():
    assert set(steps("A.(2 + 3) ~> B.x; C.(3 * 4) ~> B.y; B.x").values()) == {
        chor("A.5 ~> B.x; C.(3 * 4) ~> B.y; B.x"),
        chor("A.(2 + 3) ~> B.x; C.12 ~> B.y; B.x"),
    }


def test_one_receiver_takes_its_messages_in_order():
    assert steps("A.5 ~> B.x; C.12 ~> B.y; B.x") == {"SendV(A, 5, B)": chor("C.12 ~> B.y; B.5")}


def test_a_step_under_an_if_is_the_same_in_both_branches():
    assert list(steps("if A.e then B.(3 + 5) else B.(3 + 5)").values()) == [chor("if A.e then B.8 else B.8")]
    assert steps("if A.e then B.(3 + 5) else B.(3 * 4)") == {}


def test_an_if_does_not_step_a_function_in_one_branch_and_an_argument_in_the_other():
    assert steps("if A.e then B.(1 + 1) X else X B.(1 + 1)") == {}


def test_a_location_does_not_send_to_itself():
    assert steps("A.(1 + 1) ~> A.x; A.x") == {}
    assert K.type_of(chor("A.1 ~> A.x; A.x")) is None


def test_an_announcement_only_blocks():
    assert steps("A[L] ~> B; B.(1 + 1)") == {"Sync(A, L, B)": chor("B.(1 + 1)")}
    assert len(steps("A[L] ~> B; C.(1 + 1)")) == 2


def test_a_call_needs_everyone():
    assert steps("(fun F(X) := X) A.1") == {"AppGlobal": chor("A.1")}
    assert steps("(fun F(X) := X) A.1", blocked="B") == {}


def test_a_message_is_typed_at_its_sender_and_bound_at_its_receiver():
    assert Program("A.3 ~> B.x; B.(x < 4)").type == "B.bool"
    assert Program("A.3 ~> B.x; A.x").type is None


def test_the_higher_order_bookseller_has_the_stated_type():
    C = Program.load(ROOT / "examples/higher-order.chor").choreography
    assert show(MINIML, K.type_of(C.fun)) == "(Seller.int -> Buyer.bool) => Buyer.(int option)"


@pytest.mark.parametrize("text", ["A.(true false)", "if A.(fun x => x) then A.true else A.false"])
def test_unityped_programs_are_typed_and_get_stuck(text):
    found = Program(text, "unityped").check()
    assert (found.type, found.results, found.deadlock, found.claims["T2"]) == (
        "A.*",
        [],
        True,
        "not-applicable",
    )


def test_independent_sends_are_equivalent():
    first, second = "A.(2 + 3) ~> B.x; ", "C.(3 * 4) ~> D.y; "
    C1, C2 = chor(first + second + "X"), chor(second + first + "X")
    assert K.equivalent(C1, C2)
    assert K.project_system(C1, "ABCD") == K.project_system(C2, "ABCD")
    assert not K.equivalent(chor("A.1 ~> B.x; C.2 ~> B.y; X"), chor("C.2 ~> B.y; A.1 ~> B.x; X"))


@pytest.mark.parametrize(
    "text",
    [
        "A.e ~> B.x; C.(1 + 1)",
        "A.e ~> B.x; C.(1 + 1) ~> B.x; X",
        "A.e ~> B.x; (fun F(X) := X) (C.(1 + 1) ~> D.y; D.y)",
    ],
)
def test_steps_that_equivalence_cannot_bring_to_the_top(text):
    assert list(steps(text).values()) == [chor(text.replace("(1 + 1)", "2"))]
    assert K.equiv_steps(chor(text)) == []
    assert steps(text, K.weak_steps) == {}


def test_every_location_takes_part_in_a_local_call():
    Π = K.project_system(chor("(fun F(A.x) := A.x) @ A.1"), "AB")
    assert [show(MINIML, step) for step in K.system_steps(Π)] == ["ι-sync  to  A ▷ ret(1)  ‖  B ▷ ()"]


def test_a_receive_takes_any_value():
    E = K.project(chor("A.1 ~> B.x; B.x"), "B")
    for v in (MINIML.true, MINIML.false):
        assert [reduct for _, reduct in K.control_steps(E, v)] == [ctrl.Ret(v)]


def test_merging_the_views_of_two_branches():
    then, orelse = "B.3 ~> A.x; A[L] ~> B; B.0", "B.3 ~> A.x; A[R] ~> B; B.1"
    assert view(then, "B") == "send 3 to A; allow A choice | L => ret(0)"
    both = "send 3 to A; allow A choice | L => ret(0) | R => ret(1)"
    assert view(f"if A.e then {then} else {orelse}", "B") == both


def test_making_up_ones_mind_resolves_anothers_nondeterminism():
    text, after = "if A.true then A[L] ~> B; B.0 else A[R] ~> B; B.1", "A[L] ~> B; B.0"
    assert steps(text) == {"IfT(A)": chor(after)}
    assert view(text, "B") == "allow A choice | L => ret(0) | R => ret(1)"
    assert view(after, "B") == "allow A choice | L => ret(0)"
    E1, E2 = K.project(chor(text), "B"), K.project(chor(after), "B")
    assert (len(K.control_steps(E1)), len(K.control_steps(E2))) == (2, 1)
    assert K.less_nd(E2, E1)
    assert not K.less_nd(E1, E2)
    assert not K.less_nd(ctrl.FunGlobal(E2), ctrl.FunGlobal(E1))  # functions relate only to themselves

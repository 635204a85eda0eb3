"""When a random run is given up."""

import pytest
from helpers import chor

from pirouette_check import Calculus, load_language
from pirouette_check.claims.runs import FUEL, visit
from pirouette_check.runtime.errors import OutOfFuel


def follow(text, states):
    K = Calculus(load_language("miniml"))
    for path in visit(K.lang, chor(text), K.steps, [0]):
        states.append(path.state)


def test_a_recursion_that_only_nests_deeper_is_given_up_before_the_fuel_is_spent():
    states = []
    with pytest.raises(OutOfFuel):
        follow("(fun F(A.x : int) : A.int := let A.y := F @ A.x in A.y) @ A.0", states)
    assert len(states) < FUEL // 2


def test_a_recursion_that_nests_and_then_returns_is_followed_to_its_end():
    states = []
    body = "if A.(x = 0) then A.0 else let A.y := F @ A.(x - 1) in A.(y + 1)"
    follow(f"(fun F(A.x : int) : A.int := {body}) @ A.9", states)
    assert states[-1] == chor("A.9")

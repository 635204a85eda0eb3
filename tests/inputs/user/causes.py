"""Conjectures whose verdict, or whose cause, is easily lost."""

import itertools

import pytest

from pirouette_check import conjecture, expect, show


@conjecture("Two")
def TWO(K, C):
    """False, and written in the manner of assertEqual."""
    for _, C2 in K.steps(C):
        expect(K.locations(C), K.locations(C2))


@conjecture("Witness")
def WITNESS(K, C):
    """False. It returns the step that refutes it, and otherwise nothing."""
    for R, C2 in K.steps(C):
        if K.locations(C2) != K.locations(C):
            return R, C2


calls = itertools.count()


@conjecture("Once")
def ONCE(K, C):
    """It fails once, on its 50th call."""
    expect(next(calls) != 50, "the 50th call")


@conjecture("Skip")
def SKIP(K, C):
    """It needs a solver that is not installed."""
    pytest.skip("needs z3")


@conjecture("Never")
def NEVER(K, C):
    """No program ends with Z.999."""
    expect(show(K.lang, C) != "Z.999", "it ends with Z.999")


@conjecture("Crash")
def CRASH(K, C):
    """It crashes on a program that names Z, and on no other."""
    if "Z" in K.locations(C):
        raise KeyError("Z")
    return True

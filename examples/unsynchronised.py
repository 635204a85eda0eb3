"""No global synchronisation: each location takes its part of a `let` or a call by itself.

    pirouette-check audit --variant examples/unsynchronised.py:VARIANT \\
        --conjecture examples/unsynchronised.py:CLAIMS --lang miniml

The system now takes several steps for one of the choreography's, and passes through states that are no projection. So
the global theorems are restated. Completeness holds up to any number of steps, and soundness holds of results.

Soundness does not hold of the states on the way, which CATCHING_UP would claim. One location can finish a call while
another's argument diverges. It then runs the function's body, which the choreography never reaches.
"""

from pirouette_check import along, assume, conjecture, eventually, expect, premise, variant
from pirouette_check.terms import label


@variant("system.SynchronizedInternal")
def unsynchronised(K, Π):
    steps = [(loc, l, E) for loc in Π for l, E in K.control_steps(Π[loc])]
    return [(label.IOTA_SYNC, Π.updated({loc: E})) for loc, l, E in steps if label.core(l) == label.IOTA_SYNC]


VARIANT = unsynchronised


def system(K, C, locs):
    premise("LN(C) ⊆ 𝔏", K.locations(C) <= locs)
    return assume(K.project_system(C, locs), "unprojectable")


def is_above(K, C, locs, Π):
    """⟦C⟧𝔏 ≤ND Π"""
    below = K.project_system(C, locs)
    return below is not None and K.system_less_nd(below, Π)


@conjecture("Completeness", replaces="T9")
def COMPLETENESS(K, C, locs):
    """The system catches up with each step of the choreography, in any number of its own."""
    start = system(K, C, locs)
    for R, C2 in assume(K.steps(C), "takes no step"):
        caught_up = eventually(K, start, lambda Π, C2=C2: is_above(K, C2, locs, Π))
        expect(caught_up, "the system never catches up", step=R)


@conjecture("Results", replaces=["T11", "X.multi-step"], partial=True)
def RESULTS(K, C, locs, run):
    """If the system ends with a value at every location, the choreography can reach a value that projects to those."""
    ends = [Π for Π in along(K, run, system(K, C, locs)) if all(map(K.is_value, Π.values()))]
    for Π in assume(ends, "it does not end with values"):
        has_it = eventually(K, C, lambda V, Π=Π: K.is_value(V) and is_above(K, V, locs, Π))
        expect(has_it, "the choreography has no such result", found=Π)


@conjecture("CatchingUp")
def CATCHING_UP(K, C, locs):
    """False: after any step, the system can go on to the projection of a state that the choreography can reach."""
    for L, Π in assume(K.system_steps(system(K, C, locs)), "takes no step"):
        meets = eventually(K, Π, lambda later: eventually(K, C, lambda C2: is_above(K, C2, locs, later)))
        expect(meets, "the system has left the choreography behind", step=L, found=Π)


CLAIMS = [COMPLETENESS, RESULTS]

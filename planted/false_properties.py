"""False properties of the public strategies' terms, and what Hypothesis shrinks their failures to."""

from contextlib import suppress
from functools import partial
from time import perf_counter

from hypothesis import given, seed, settings

import pirouette_strategies as ps
from pirouette_check import Calculus, load_language
from pirouette_check.calculus.binding import nodes, size
from pirouette_check.languages.loading import load_object
from pirouette_check.terms import chor, ctrl
from planted.extensions import ROOT

K = Calculus(load_language("miniml"))
PLAIN = settings(settings.get_profile("default"), database=None, deadline=None)


def has(t, form, where=lambda node: True):
    return any(isinstance(node, form) and where(node) for node in nodes(t))


def offers(C):
    return any(has(K.project(C, l), ctrl.AllowLR) for l in K.locations(C))


# A false property, the strategy, what refutes it, and the fewest nodes that can.
FALSE = {
    "no program has a `let`": (ps.choreographies, lambda C: has(C, chor.DefLocal), 3),
    "no `if` contains an announcement": (ps.choreographies, lambda C: has(C, chor.If, lambda n: has(n, chor.Sync)), 5),
    "no `if` is inside another": (
        ps.choreographies,
        lambda C: has(C, chor.If, lambda n: any(has(s, chor.If) for s in n.subterms())),
        5,
    ),
    "no program has two steps": (ps.choreographies, lambda C: len(K.steps(C)) > 1, 2),
    "no projection offers two branches": (ps.choreographies, offers, 5),
    "no function takes a function": (
        ps.choreographies,
        lambda C: has(C, chor.FunGlobal, lambda f: not isinstance(f.param, chor.At)),
        2,
    ),
    "no program names four locations": (ps.choreographies, lambda C: len(K.locations(C)) > 3, 3),
    "no local function calls itself": (
        ps.choreographies,
        lambda C: has(C, chor.FunLocal, lambda f: K.free(f.body).get("#global", 0) & 1),
        3,
    ),
    "every closed term is well typed": (ps.untyped_choreographies, lambda C: not K.free(C) and not K.type_of(C), 1),
    "no receive is inside a choice": (
        ps.control_programs,
        lambda E: has(E, ctrl.AllowLR, lambda n: has(n, ctrl.Recv)),
        4,
    ),
}
for example, new, least in (
    ("pairs", "Pair", 3),
    ("pairs", "Fst", 4),
    ("multicast", "Multicast", 2),
    ("sums", "Case", 4),
):
    file = ROOT / f"examples/{example}.py"
    FALSE[f"no program has the new form `{new}`"] = (
        partial(ps.choreographies, variant=f"{file}:VARIANT"),
        partial(has, form=load_object(f"{file}:{new}", type)),
        least,
    )


def shrunk(strategy, refutes, n: int) -> tuple[float, float]:
    """The size of the example that Hypothesis reports, and the seconds that it takes."""
    last = [float("inf")]
    start = perf_counter()

    @seed(n)
    @PLAIN
    @given(strategy("miniml"))
    def test(t):
        if refutes(t):
            last[0] = size(t)
            raise AssertionError

    with suppress(AssertionError):
        test()
    return last[0], perf_counter() - start

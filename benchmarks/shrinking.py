"""The public strategies under a plain @given: how varied they are, how fast, and how well they shrink."""

from contextlib import suppress
from statistics import median
from time import perf_counter

from hypothesis import given, seed, settings

import pirouette_strategies as ps
from pirouette_check import Calculus, load_language
from pirouette_check.calculus.binding import nodes, size
from pirouette_check.claims.claim import HELD
from pirouette_check.languages import BUILT_IN
from pirouette_check.terms import chor, ctrl
from pirouette_properties.catalogue import CATALOGUE
from pirouette_strategies.programs import whole

from .searching import SEEDS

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


def sample(strategy, count: int = 100, n: int = 0) -> list:
    found = []
    seed(n)(settings(PLAIN, max_examples=count)(given(strategy)(lambda x: found.append(x))))()
    return found


def strategies() -> tuple[str, bool]:
    rows = ["| false property | least | nodes under 5 seeds | median s | worst s |\n|---|--:|---|--:|--:|"]
    good = 0
    for name, (strategy, refutes, least) in FALSE.items():
        sizes, seconds = zip(*[shrunk(strategy, refutes, n) for n in SEEDS], strict=True)
        good += sum(found <= least + 2 and s <= 10 for found, s in zip(sizes, seconds, strict=True))
        rows.append(f"| {name} | {least} | {', '.join(map(str, sizes))} | {median(seconds):.1f} | {max(seconds):.1f} |")
        print(rows[-1], flush=True)
    makers = [getattr(ps, name) for name in ps.__all__ if name != "cases"]
    distinct = {(f.__name__, name): len(set(map(repr, sample(f(name))))) for f in makers for name in BUILT_IN}
    useful = set()
    start = perf_counter()
    for C in sample(ps.choreographies("miniml"), 2000):
        useful |= {C} if CATALOGUE.claims["T12"].check(K, whole(C, K.locations(C), (1, 2, 3))) is HELD else set()
    rate = len(useful) / (perf_counter() - start)
    runs = len(FALSE) * len(SEEDS)
    fewest = min(distinct, key=distinct.get)
    rows.append(
        f"\n{good} of {runs} runs end within 2 nodes and 10 s. "
        f"Of 100 examples, at least {distinct[fewest]} are distinct (`{fewest[0]}` on `{fewest[1]}`). "
        f"`choreographies` gives T12 {rate:,.0f} distinct useful cases a second."
    )
    return "\n".join(rows), good >= 0.9 * runs and distinct[fewest] >= 85 and rate >= 200

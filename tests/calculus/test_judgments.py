"""What no claim of the paper pins down."""

import subprocess
import sys
from collections import Counter
from operator import attrgetter

import pytest
from helpers import ROOT, chor

from pirouette_check import Calculus, InputError, Variant, load_language
from pirouette_check.calculus.binding import GLOBAL
from pirouette_check.claims.families import Generation
from pirouette_check.languages.choices import Seeded
from pirouette_check.languages.loading import load_object
from pirouette_check.rewriting.routes import subterms, within
from pirouette_check.runtime.routes import replaced
from pirouette_strategies.families.programs import reordered
from pirouette_strategies.fresh.well_typed import Choreographies

K = Calculus(load_language("miniml"))


def test_substitution_captures_nothing():
    y = K.lang.var(0)
    assert K.substitute(chor("B.1 ~> A.z; A.(x + z)"), "A", 0, y) == chor("B.1 ~> A.z; A.(y + z)")
    assert K.substitute(chor("B.1 ~> A.z; X"), GLOBAL, 0, chor("A.y")) == chor("B.1 ~> A.z; A.y")


def neighbours(C):
    yield from K.swaps(C)
    for name in C.BINDS:
        yield from (C.but(**{name: inner}) for inner in neighbours(getattr(C, name)))


def closure(C):
    seen, pending = {C}, [C]
    while pending:
        new = set(neighbours(pending.pop())) - seen
        seen |= new
        pending += new
    return seen


def commuted(choose, C):
    """Somewhere in C, a node and its subterms change places whatever the side conditions; or the subterms do."""
    route, node = choose.pick([(route, node) for route, node in subterms(C) if node.BINDS] or [((), C)])
    inner = node.subterms()
    if inner and inner[0].BINDS and type(inner[0]) is type(inner[-1]):
        return replaced(C, route, inner[0].but(**{name: within(node, attrgetter(name)) for name in inner[0].BINDS}))
    return replaced(C, route, node.but(**dict(zip(node.BINDS, inner[::-1], strict=True))))


def test_deciding_equivalence_agrees_with_the_closure_of_the_swap_rules():
    choose, answers = Seeded(0), Counter()
    for _ in range(2800):
        C = Choreographies(Generation(Calculus(K.lang), choose), 0, "ABCDEF").any(sizes=(4, 6, 7, 9))
        equivalents = closure(C)
        for D in list(equivalents)[:20]:
            assert K.equivalent(C, D)
            assert K.equivalent(D, C)
        other = commuted(choose, reordered(K, choose, C))
        assert K.equivalent(C, other) == (other in equivalents)
        answers[other in equivalents] += other != C
    assert min(answers[True], answers[False]) > 100


def test_equivalence_is_symmetric_when_a_variant_adds_a_swap():
    flattening = Calculus(K.lang, load_object(f"{ROOT}/planted/wrong_rules.py:FLATTEN_LETS", Variant))
    C = chor("let A.x := (let B.y := B.1 in A.1) in A.x")
    (D,) = flattening.swaps(C)
    assert flattening.equivalent(C, D)
    assert flattening.equivalent(D, C)
    assert not K.equivalent(C, D)


def test_an_unknown_rule_is_named_with_its_neighbours():
    with pytest.raises(InputError, match=r"no rule 'step\.SendJ'.*step\.SendV"):
        Variant("typo", {"step.SendJ": print})


@pytest.mark.parametrize(
    ("module", "absent"),
    [
        ("pirouette_check.calculus", "hypothesis pytest pirouette_check.languages"),
        ("pirouette_check.plugin", "hypothesis pirouette_check.calculus lark pydantic"),
    ],
)
def test_a_light_module_loads_nothing_heavy(module, absent):
    code = f"import sys, {module}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert module in loaded
    assert not set(absent.split()) & set(loaded)


def test_a_rule_can_be_replaced_before_anything_else_is_imported():
    code = "from pirouette_check import Variant; print(Variant('v', {'step.SendI': print}).name)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "v\n"

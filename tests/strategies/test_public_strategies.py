from statistics import median

import pytest
from helpers import seeded
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

import pirouette_strategies as ps
from pirouette_check import RULES, Calculus, load_language
from pirouette_check.calculus.binding import GLOBAL, nodes, size
from pirouette_check.calculus.ctrl import AllowLR
from pirouette_check.calculus.machinery.guard import guard
from pirouette_check.languages import BUILT_IN
from pirouette_check.languages.choices import Seeded
from pirouette_check.terms import chor
from pirouette_properties import search
from pirouette_properties.catalogue import CATALOGUE
from pirouette_strategies.families.family import FAMILIES
from planted.false_properties import FALSE, shrunk

each_language = pytest.mark.parametrize("name", BUILT_IN)


def sample(strategy, n):
    found = []
    settings(seeded, max_examples=n)(given(strategy)(lambda x: found.append(x)))()
    return found


@each_language
@settings(seeded, max_examples=40)
@given(data=st.data())
def test_strategies_give_what_they_promise(name, data):
    K, draw = Calculus(load_language(name)), data.draw
    (Γ, Δ), τ = draw(ps.contexts(name)), draw(ps.types(name))
    C = draw(ps.choreographies(name, context=(Γ, Δ), type=τ))
    assert K.type_of(C, Γ, Δ) == τ
    assert K.project_system(C, K.locations(C)) is not None
    assert K.type_of(draw(ps.choreographies(name, projectable=False)))
    assert K.equivalent(*draw(ps.equivalent_pairs(name)))


@each_language
@settings(seeded, max_examples=40)
@given(data=st.data())
def test_control_strategies_give_what_they_promise(name, data):
    K, draw = Calculus(load_language(name)), data.draw
    assert not K.free(draw(ps.control_programs(name, closed=True)))
    E1, E2, E3 = draw(ps.mergeable_tuples(name, 3))
    assert K.merged(K.merged(E1, E2), E3)
    E1, E2, E3 = draw(ps.nd_chains(name, 3))
    assert K.less_nd(E1, E2)
    assert K.less_nd(E2, E3)
    assert not any(K.free(E) for E in draw(ps.systems(name)).values())
    C, steps = draw(ps.runs(name))
    for step in steps:
        assert step in K.steps(C)
        C = step[1]


def informs(K, C):
    """Some `if` gives another location a two-branch choice."""
    ifs = [node for node in nodes(C) if isinstance(node, chor.If)]
    views = [K.project(node, l) for node in ifs for l in K.locations(node) - {node.l}]
    return any(isinstance(E, AllowLR) for view in views for E in nodes(view))


@each_language
@pytest.mark.parametrize("source", ["stream", "hypothesis"])
def test_programs_are_substantial(name, source):
    K, choose = Calculus(load_language(name)), Seeded(0)
    if source == "stream":
        programs = [FAMILIES["programs"].make(K.lang, choose).case.C for _ in range(400)]
    else:
        programs = sample(ps.choreographies(name), 400)
    for C in programs:
        assert K.type_of(C)
        assert not K.free(C)
        assert K.project_system(C, K.locations(C)) is not None
    figures = (
        median(map(size, programs)),
        sum(bool(K.steps(C)) for C in programs) / len(programs),
        sum(informs(K, C) for C in programs) / len(programs),
    )
    assert figures[0] >= 10
    assert figures[1] >= 0.8
    assert figures[2] >= 0.25
    functions = [f for C in programs for f in nodes(C) if isinstance(f, chor.FunLocal | chor.FunGlobal)]
    assert any(isinstance(f.param, chor.LocalArrow | chor.GlobalArrow) for f in functions)
    assert any(isinstance(f, chor.FunLocal) and K.free(f.body).get(GLOBAL, 0) & 1 for f in functions)


@pytest.mark.parametrize("n", [2, 3, 4, 5, 6])
def test_choreographies_reach_two_to_six_locations(n):
    unshrunk = settings(seeded, max_examples=3000, phases=[Phase.generate])
    assert find(ps.choreographies("nat"), lambda C: len(chor.location_names(C)) == n, settings=unshrunk)


def test_untyped_choreographies_are_of_every_kind():
    K, found = Calculus(load_language("miniml")), sample(ps.untyped_choreographies("miniml"), 200)
    assert {bool(K.free(C)) for C in found} == {True, False}
    assert {K.project_system(C, K.locations(C)) is None for C in found} == {True, False}
    assert {K.type_of(C) is None for C in found if not K.free(C)} == {True, False}


@pytest.mark.parametrize("name", [name for name in FALSE if "`let`" in name])
def test_hypothesis_shrinks_to_small_terms(name):
    strategy, refutes, least = FALSE[name]
    assert shrunk(strategy, refutes, 1)[0] <= least + 2


@pytest.mark.parametrize("name", [name for name in ps.__all__ if name != "cases"])
def test_examples_are_distinct(name):
    assert len(set(map(repr, sample(getattr(ps, name)("miniml"), 100)))) >= 85


def test_some_local_terms_of_miniml_diverge():
    lang, choose = guard(BUILT_IN["miniml"]), Seeded(0)
    programs = [FAMILIES["programs"].make(lang, choose).case.C for _ in range(500)]
    terms = {node.e for C in programs for node in nodes(C) if node.AT}
    for _ in range(200):
        terms = {reduct for e in terms for reduct in lang.steps(e)}
    assert terms


def test_even_a_quick_run_exercises_every_rule():
    def shares_a_pool(id):
        return CATALOGUE.claims[id].family.subjects is CATALOGUE.programs.subjects

    clauses = [id for id in CATALOGUE.claims if id[0] in "TC"]
    assert len(clauses) == 56
    unused = set(RULES)
    for id in sorted(clauses, key=shares_a_pool):
        if unused:
            unused -= search(id, profile="quick").rules.keys()
    assert not unused


def test_a_case_with_a_system_is_described_by_its_program():
    family = FAMILIES["projected-systems"]
    K, case, *_ = family.make(guard(BUILT_IN["nat"]), Seeded(0))
    assert "steps in both arms" in family.qualities(K, case)

"""A batch is the same however it was read, and what it remembers is bounded."""

from itertools import islice

import attrs
import pytest

from pirouette_check.calculus.machinery.guard import guard
from pirouette_check.languages import BUILT_IN
from pirouette_check.search import pool
from pirouette_strategies.families.family import FAMILIES
from pirouette_strategies.subjects.programs import PROGRAMS

RECIPE = pool.Recipe(PROGRAMS, guard(BUILT_IN["nat"]), None, "a test")


def cases(n, subjects=PROGRAMS, family="typed", most=None):
    recipe = RECIPE._replace(subjects=subjects)
    return [sample.case for sample in islice(pool.samples(recipe, FAMILIES[family], n), most)]


def test_a_batch_is_the_same_whatever_was_read_before():
    first, second = cases(0), cases(1)
    pool.forget_the_pool()
    assert cases(1, family="equivalents")
    assert cases(0, most=2) == first[:2]
    assert (cases(1), cases(0)) == (second, first)
    assert first != second


def test_a_batch_that_was_cut_short_is_made_again():
    calls = []

    def fresh(generation):
        calls.append(generation)
        if len(calls) == 5:
            raise TimeoutError
        return PROGRAMS.fresh(generation)

    interrupted = attrs.evolve(PROGRAMS, fresh=fresh)
    with pytest.raises(TimeoutError):
        cases(0, interrupted)
    assert cases(0, interrupted) == cases(0)


def remembered(family, rounds):
    """The answers in each batch's memo, once a claim has read them all."""
    memos = []
    for n in range(rounds):
        for sample in pool.samples(RECIPE, FAMILIES[family], n):
            sample.K.weak_steps(sample.case.C, frozenset([family]))
        memos.append(sample.K.memo)
    return memos


def test_the_memos_are_bounded_together_and_the_earliest_is_kept(monkeypatch):
    pool.forget_the_pool()
    first, second, _ = map(len, remembered("typed", 3))
    pool.forget_the_pool()
    monkeypatch.setattr(pool, "MOST_REMEMBERED", first + second // 2)
    assert list(map(len, remembered("typed", 3))) == [first, second // 2, 0]


def test_what_one_family_added_to_a_memo_makes_room_for_the_next():
    _, later = remembered("typed", 2)
    before = len(later)
    remembered("closed", 1)
    assert 0 < len(later) < before

"""A batch is made as it is read, and is the same however it was read."""

from itertools import islice

import attrs
import pytest

from pirouette_check.calculus.guard import guard
from pirouette_check.languages import BUILT_IN
from pirouette_check.search import pool
from pirouette_strategies.family import FAMILIES
from pirouette_strategies.subjects import PROGRAMS


@pytest.fixture(autouse=True)
def no_pools(monkeypatch):
    monkeypatch.setattr(pool, "_pools", {})


def cases(seeds, subjects=PROGRAMS, most=None):
    found, n = pool.pool_with(pool.Recipe(subjects, guard(BUILT_IN["nat"]), None, 10, 10), seeds)
    return [sample.case for sample in islice(found.samples(FAMILIES["typed"], n, 100), most)]


def test_a_search_that_stops_early_changes_no_later_case():
    first, second = cases("a"), cases("ab")
    pool._pools.clear()
    assert cases("a", most=2) == first[:2]
    assert (cases("ab"), cases("a")) == (second, first)


def test_a_batch_that_was_cut_short_is_made_again():
    calls = []

    def fresh(generation):
        calls.append(generation)
        if len(calls) == 5:
            raise TimeoutError
        return PROGRAMS.fresh(generation)

    interrupted = attrs.evolve(PROGRAMS, fresh=fresh)
    with pytest.raises(TimeoutError):
        cases("a", interrupted)
    assert cases("a", interrupted) == cases("a")

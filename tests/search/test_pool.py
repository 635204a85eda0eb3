"""A batch is the same however it was read."""

from itertools import islice

import attrs
import pytest

from pirouette_check.calculus.machinery.guard import guard
from pirouette_check.languages import BUILT_IN
from pirouette_check.search import pool
from pirouette_strategies.families.family import FAMILIES
from pirouette_strategies.subjects.programs import PROGRAMS


def cases(n, subjects=PROGRAMS, family="typed", most=None):
    recipe = pool.Recipe(subjects, guard(BUILT_IN["nat"]), None, "a test")
    return [sample.case for sample in islice(pool.samples(recipe, FAMILIES[family], n), most)]


def test_a_batch_is_the_same_whatever_was_read_before():
    first, second = cases(0), cases(1)
    pool._pool.cache_clear()
    assert cases(1, family="equivalents") and cases(0, most=2) == first[:2]
    assert (cases(1), cases(0)) == (second, first) and first != second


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

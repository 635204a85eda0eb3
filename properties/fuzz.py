"""Each search's Hypothesis test with no end and no counting, which is the form that `hypothesis fuzz` collects."""

import pytest
from hypothesis import HealthCheck, given, note, settings
from hypothesis import strategies as st

from pirouette_check.search.drawing import cases_of, holds
from pirouette_check.search.tasks import Task
from pirouette_properties import activate


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    tasks = [task for task in activate(metafunc.config).plan.tasks if task.open_ended and task.draws]
    metafunc.parametrize("task", tasks, ids=[task.name for task in tasks])


@settings(deadline=None, suppress_health_check=list(HealthCheck))
@given(data=st.data())
def test_fuzz(task: Task, data: st.DataObject) -> None:
    sample = data.draw(cases_of(task)).sample
    outcome = task.check(task.tally(), sample)
    if outcome.refutation:
        note(task.question.explain(task.claim.restrict(sample.case), outcome))
    holds(outcome)

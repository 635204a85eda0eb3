"""The properties as plain Hypothesis tests, which is the form that `hypothesis fuzz` collects."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from pirouette_properties.pairing import family_of
from pirouette_properties.plugin import activate
from pirouette_properties.tasks import Task
from pirouette_strategies import cases


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    tasks = [task for task in activate(metafunc.config).tasks if task.open_ended]
    metafunc.parametrize("task", tasks, ids=[task.name for task in tasks])


@settings(deadline=None, suppress_health_check=list(HealthCheck))
@given(data=st.data())
def test_fuzz(task: Task, data: st.DataObject) -> None:
    question, claim = task.question, task.question.claim
    case = claim.restrict(data.draw(cases(question.lang, family_of(claim))))
    outcome = claim.check(question.calculus(), case)
    assert not outcome.refutation, "\n".join(question.explain(case, outcome))

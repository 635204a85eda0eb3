"""The properties with one case to a draw and no counting, which is the form that `hypothesis fuzz` collects."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from pirouette_check.calculus import Calculus
from pirouette_check.search.tasks import Task
from pirouette_properties import activate
from pirouette_strategies.trimming import trimmable


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    plan = activate(metafunc.config).plan
    tasks = [task for task in plan.tasks if task.open_ended]
    metafunc.parametrize("task", tasks, ids=[task.name for task in tasks])


@settings(deadline=None, suppress_health_check=list(HealthCheck))
@given(data=st.data())
def test_fuzz(task: Task, data: st.DataObject) -> None:
    question = task.question
    family = question.claim.family
    case = data.draw(trimmable("cases", question.lang, question.rules, family.fresh_case)).only(question.claim.reads)
    outcome = question.claim.check(Calculus(question.lang, question.rules), case)
    assert not outcome.refutation, question.explain(case, outcome)

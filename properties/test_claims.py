"""One test for each claim and language, and one for each claim that an erratum breaks."""

import pytest

from pirouette_properties.plugin import activate
from pirouette_properties.tasks import Task


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    tasks = activate(metafunc.config).tasks
    metafunc.parametrize("task", tasks, ids=[task.name for task in tasks])


def test_pirouette(task: Task, request: pytest.FixtureRequest) -> None:
    result = activate(request.config).search(task, request.node)
    if result.verdict == "not-applicable":
        pytest.skip(result.sentence)
    if not result.expected:
        pytest.fail(
            f"{result.name} is {result.details}\nThe claim: {task.question.claim.text}", pytrace=False
        )

"""The searches as pytest items, with ids that can be passed back to pytest."""

import re
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from types import ModuleType
from typing import Protocol, cast

import attrs
import pytest

from ..reports.results import Result
from ..search.drawing import Drawing
from ..search.engine import Search
from ..search.tasks import Task
from ..syntax.encoding import encodable
from .private import forget_failing_examples

# Outside a checkout the files are not under the user's project, so ids begin with this stand-in for a folder.
FOLDER = "pirouette_properties"
FUZZ = f"{FOLDER}.fuzz"
_OURS = re.compile(rf"(?:.*[/\\])?{FOLDER}(?P<file>[/.]\w+(?:\.py)?)?(?:::(?P<test>.*))?")


class Host(Protocol):
    """What an item needs of the run that it is in."""

    def with_its_time(self, task: Task) -> Task: ...

    def last_words(self) -> AbstractContextManager[None]: ...

    def progress(self, doing: str) -> None: ...

    def replay_command(self, result: Result) -> str: ...


def escaped(name: str) -> str:
    """As pytest spells the parameters in an id."""
    return name.encode("unicode_escape").decode()


def task_name(nodeid: str) -> str:
    return nodeid.rpartition("[")[2].removesuffix("]")


def is_request(arg: str) -> bool:
    """Whether an argument of pytest's names properties by their package, or by an id that we printed."""
    return bool(_OURS.fullmatch(arg)) and arg != FUZZ and not Path(arg.partition("::")[0]).exists()


def requested(arg: str, tasks: Iterable[Task]) -> list[Task]:
    found = _OURS.fullmatch(arg)
    assert found
    module = (found["file"] or "")[1:].removesuffix(".py")
    test = found["test"] or ""
    if "[" in test:
        chosen = [task for task in tasks if escaped(task.name) == task_name(test)]
    else:
        chosen = [task for task in tasks if module in ("", Path(task.home.file).stem)]
        chosen = [task for task in chosen if test in ("", task.home.function)]
    if not chosen:
        raise pytest.UsageError(f"pirouette-check: {arg} is not in this run; give the options that it was run with")
    return chosen


class Property(pytest.Function):
    """One claim over one language. Its function is the Hypothesis test that the search runs."""

    task: Task
    drawing: Drawing
    host: Host
    result: Result | None = None

    def judge(self) -> None:
        result = self.result
        assert result
        if result.verdict == "not-applicable":
            pytest.skip(result.sentence)
        if not result.expected:
            lines = [f"{result.name} is {result.details}", f"The claim: {self.task.question.claim.text}"]
            if result.counterexample:
                lines.append(f"To see it again: {self.host.replay_command(result)}")
            pytest.fail(encodable("\n".join(lines), getattr(sys.__stdout__, "encoding", None)), pytrace=False)

    def runtest(self) -> None:
        task = attrs.evolve(self.host.with_its_time(self.task), progress=self.host.progress)
        try:
            with self.host.last_words():
                self.result = Search(task, self.drawing).run()
        finally:
            forget_failing_examples(self)
        self.judge()

    def reportinfo(self) -> tuple[Path, int, str]:
        if code := getattr(self.task.question.claim.statement, "__code__", None):
            return Path(code.co_filename), code.co_firstlineno - 1, self.name
        return self.path, 0, self.name


def _parametrized(tasks: Sequence[Task]) -> Callable[[Task], None]:
    @pytest.mark.parametrize("task", tasks, ids=[task.name for task in tasks])
    def test(task: Task) -> None: ...

    vars(test)["__test__"] = True  # whatever the user's tests are called
    return test


class Properties(pytest.Module):
    """The tests of one file. It is imported by its installed name, which no module of the user's can hide."""

    host: Host

    def hold(self, tasks: Iterable[Task], host: Host) -> None:
        """pytest parametrizes a stand-in for the module, so that the ids are its own kind."""
        own = [task for task in tasks if task.home.file == self.path.name]
        module = ModuleType(self.path.stem)
        for name in dict.fromkeys(task.home.function for task in own):
            setattr(module, name, _parametrized([task for task in own if task.home.function == name]))
        self.obj = module
        self.host = host

    def collect(self) -> list[Property]:
        return [self._property(stand_in) for stand_in in cast("list[pytest.Function]", super().collect())]

    def _property(self, stand_in: pytest.Function) -> Property:
        task = cast("Task", stand_in.callspec.params["task"])
        drawing = Drawing(task)
        item: Property = Property.from_parent(
            self,
            name=stand_in.name,
            callspec=stand_in.callspec,
            originalname=stand_in.originalname,
            callobj=drawing.test,
        )
        item.task = task
        item.drawing = drawing
        item.host = self.host
        return item

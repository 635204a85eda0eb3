"""The searches as pytest items, with ids that can be passed back to pytest."""

import re
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from types import ModuleType
from typing import Protocol, cast

import hypothesis
import pytest

from ..reports.results import Result
from ..search.engine import Search
from ..search.tasks import Task
from ..syntax.encoding import encodable
from .private import forget_failing_examples

# Outside a checkout the files are not under the user's project, so ids begin with this stand-in for a folder.
FOLDER = "pirouette_properties"
FUZZ = f"{FOLDER}.fuzz"
_OURS = re.compile(rf"(?:.*[/\\])?(?:{FOLDER}(?P<file>[/.]\w+(?:\.py)?)?|pirouette(?=::))(?:::(?P<test>.*))?")
# Every setting is given, or the user's own profile, or the one that CI=true loads, would fill gaps.
ONE_EXAMPLE = hypothesis.settings(
    max_examples=1,
    phases=[hypothesis.Phase.generate],
    database=None,
    deadline=None,
    backend="hypothesis",
    verbosity=hypothesis.Verbosity.quiet,
    print_blob=False,
    suppress_health_check=list(hypothesis.HealthCheck),
)


class Host(Protocol):
    """What an item needs of the run that it is in."""

    def with_its_time(self, task: Task) -> Task: ...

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
    else:  # release 0.1 had every test in test_claims.py
        chosen = [task for task in tasks if module in ("", "test_claims", Path(task.home.file).stem)]
        chosen = [task for task in chosen if test in ("", task.home.function)]
    if not chosen:
        raise pytest.UsageError(f"pirouette-check: {arg} is not in this run; give the options that it was run with")
    return chosen


class Property(pytest.Function):
    """One claim over one language."""

    task: Task
    host: Host
    result: Result | None = None

    def judge(self) -> None:
        result = self.result
        assert result
        for reason in [*result.discards, *["out of fuel"] * bool(result.out_of_fuel)]:
            hypothesis.event(f"some cases discarded: {reason}")
        if result.verdict == "not-applicable":
            pytest.skip(result.sentence)
        if not result.expected:
            lines = [f"{result.name} is {result.details}", f"The claim: {self.task.question.claim.text}"]
            if result.counterexample:
                lines.append(f"To see it again: {self.host.replay_command(result)}")
            pytest.fail(encodable("\n".join(lines), getattr(sys.__stdout__, "encoding", None)), pytrace=False)

    def runtest(self) -> None:
        # Not within the Hypothesis test, which would search again after a timeout.
        self.result = Search(self.host.with_its_time(self.task)).run()
        try:
            self.obj()
        finally:
            forget_failing_examples(self)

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
        # The result is the one example of a Hypothesis test, so that its markers, statistics and observability apply.
        @ONE_EXAMPLE
        @hypothesis.given(hypothesis.strategies.none())
        def test(_: None) -> None:
            item.judge()

        item: Property = Property.from_parent(
            self, name=stand_in.name, callspec=stand_in.callspec, originalname=stand_in.originalname, callobj=test
        )
        item.task = cast("Task", stand_in.callspec.params["task"])
        item.host = self.host
        return item

"""The searches as pytest items, with ids that can be passed back to pytest."""

import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from types import ModuleType
from typing import Any, cast

import pytest

from ..reports.results import Result
from ..syntax.encoding import encodable
from .engine import Failure, Search
from .tasks import Task

# Outside a checkout the files are not under the user's project, so ids begin with this stand-in for a folder.
FOLDER = "pirouette_properties"
_OURS = re.compile(rf"(?:.*[/\\])?(?:{FOLDER}(?P<file>[/.]\w+(?:\.py)?)?|pirouette(?=::))(?:::(?P<test>.*))?")


def escaped(name: str) -> str:
    """As pytest spells the parameters in an id."""
    return name.encode("unicode_escape").decode()


def task_name(nodeid: str) -> str:
    return nodeid.rpartition("[")[2].removesuffix("]")


def is_request(arg: str) -> bool:
    """Whether an argument of pytest's names properties by their package, or by an id that we printed."""
    found = _OURS.fullmatch(arg)
    return found is not None and found["file"] != ".fuzz" and not Path(arg.partition("::")[0]).exists()


def requested(arg: str, tasks: Iterable[Task]) -> list[Task]:
    found = _OURS.fullmatch(arg)
    assert found
    file, test = (found["file"] or "")[1:].removesuffix(".py"), found["test"] or ""
    if "[" in test:
        chosen = [task for task in tasks if escaped(task.name) == task_name(test)]
    else:
        chosen = [t for t in tasks if file in ("", "test_claims", Path(t.home[0]).stem) and test in ("", t.home[1])]
    if not chosen:
        raise pytest.UsageError(f"pirouette-check: {arg} is not in this run; give the options that it was run with")
    return chosen


class Property(pytest.Function):
    """One claim over one language. Its function is a Hypothesis test, unless its cases are enumerated."""

    search: Search
    share: Any  # the task, with its share of any budget
    result: Result | None = None

    def runtest(self) -> None:
        self.result = result = self.search.run(self.share(self.search.task))
        vars(self).pop("_hypothesis_failing_examples", None)  # a draw is no example to paste into a test
        if result.verdict == "not-applicable":
            pytest.skip(result.sentence)
        if not result.expected:
            text = f"{result.name} is {result.details}\nThe claim: {self.search.claim.text}"
            pytest.fail(encodable(text, getattr(sys.__stdout__, "encoding", None)), pytrace=False)

    def repr_failure(self, excinfo: Any) -> Any:  # type: ignore[override]
        """Hypothesis asks for the traceback of each Failure, which is slow to format and never shown."""
        return str(excinfo.value) if isinstance(excinfo.value, Failure) else super().repr_failure(excinfo)

    def reportinfo(self) -> tuple[Path, int, str]:
        code = getattr(self.search.claim.statement, "__code__", None)
        return Path(code.co_filename) if code else self.path, code.co_firstlineno - 1 if code else 0, self.name


class Properties(pytest.Module):
    """The tests of one file. It is imported by its installed name, which no module of the user's can hide."""

    tasks: Sequence[Task] = ()
    share: Any

    def _getobj(self) -> ModuleType:
        """A stand-in that pytest parametrizes, so that the ids are its own kind."""
        module = ModuleType(self.path.stem)
        for name in dict.fromkeys(task.home[1] for task in self.tasks):
            tasks = [task for task in self.tasks if task.home[1] == name]

            @pytest.mark.parametrize("task", tasks, ids=[task.name for task in tasks])
            def test(task: Task) -> None: ...

            vars(test)["__test__"] = True  # whatever the user's tests are called
            setattr(module, name, test)
        return module

    def collect(self) -> list[Property]:
        items = []
        for found in cast(list[pytest.Function], super().collect()):
            search = Search(cast(Task, found.callspec.params["task"]))
            same = {"name": found.name, "callspec": found.callspec, "originalname": found.originalname}
            items.append(Property.from_parent(self, **same, callobj=(lambda: 0) if search.task.nodes else search.test))
            items[-1].search, items[-1].share = search, self.share
        return items

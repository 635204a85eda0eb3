"""The pytest side of a run: its hooks, which add the properties and gather their results from any worker."""

import gc
import os
import sys
from collections.abc import Generator, Iterable, Sequence
from contextlib import AbstractContextManager, ExitStack
from functools import partial
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING

import attrs
import pytest

from ..claims.catalogue import Catalogue
from ..reports import terminal, writing
from ..reports.report import Report
from ..reports.results import Result
from ..runtime.depth import rare_collections
from ..runtime.errors import Fault, InputError
from ..runtime.signals import raise_if_interrupted, was_interrupted
from ..runtime.watchdog import allow
from ..search.binders import check_new_forms
from ..search.plan import Plan
from ..search.pool import forget_the_pool
from ..search.tasks import Task
from ..syntax.encoding import encodable
from . import budget, deaths, items, ordering, reporting, settings
from .items import FOLDER, Properties, Property

if TYPE_CHECKING:
    from xdist.workermanage import WorkerController  # type: ignore[import-untyped]

NAME = "pirouette-run"
PROGRESS_INTERVAL = 10  # seconds
LEFT_OUT = "No property was run, since pytest's arguments leave them all out."


def activate(config: pytest.Config, catalogue: Catalogue) -> "Audit":
    audit: Audit | None = config.pluginmanager.get_plugin(NAME)
    if audit is None:
        try:
            audit = Audit(config, catalogue)
        except InputError as error:
            raise pytest.UsageError(f"pirouette-check: {error}") from None
        config.pluginmanager.register(audit, NAME)
    return audit


class Audit:
    """The plug-in object. There is one on the controller, and one on each worker."""

    def __init__(self, config: pytest.Config, catalogue: Catalogue) -> None:
        self.config = config
        self.catalogue = catalogue
        self.is_worker = bool(settings.worker_input(config))
        folder = config.getoption("pirouette_report")
        self.folder = Path(folder) if folder else None
        if self.folder and not (self.is_worker or config.option.collectonly or config.option.help):
            writing.set_aside(self.folder)  # first, since loading a language may fail
        self.options = settings.options(config)
        allow(self.options.call_timeout)
        self.plan = Plan(catalogue, self.options)
        if self.plan.variant and not self.is_worker:
            check_new_forms(catalogue.programs, self.plan.languages[0], self.plan.variant)
        self.tasks = self.plan.tasks
        self.added = settings.tasks_to_add(config, self.tasks)
        self.selected: list[Task] | None = None  # once pytest has collected and chosen
        self.results: dict[str, Result] = {}
        self.report: Report | None = None
        self.notes: list[str] = []
        self.unwritten = False
        self._interrupted = False
        self._next_progress = monotonic() + PROGRESS_INTERVAL
        self._stderr = os.dup(2)  # pytest does not capture it just now
        config.add_cleanup(partial(os.close, self._stderr))
        self._until_the_end = ExitStack()
        config.add_cleanup(forget_the_pool)
        config.add_cleanup(self._until_the_end.close)

    # What the items ask

    def with_its_time(self, task: Task) -> Task:
        if self.options.budget is None or not task.open_ended:
            return task
        worker = settings.worker_input(self.config)
        return attrs.evolve(task, seconds=budget.seconds_each(self.options.budget, self.selected or [task], worker))

    def last_words(self) -> AbstractContextManager[None]:
        return deaths.last_words(self.config, self._stderr)

    def progress(self, doing: str) -> None:
        """A line now and then."""
        if monotonic() > self._next_progress:
            self._next_progress = monotonic() + PROGRESS_INTERVAL
            self._say(doing)

    def _say(self, text: str) -> None:
        """On stderr, past pytest's capture."""
        os.write(self._stderr, f"{text}\n".encode(errors="replace"))

    def replay_command(self, result: Result) -> str:
        return self.plan.specs.replay_command(result, self._counterexamples())

    def _counterexamples(self) -> Path:
        """Where a failure's file is."""
        return self.folder / "counterexamples" if self.folder else self.options.corpus

    # Collection

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: "WorkerController") -> None:
        node.workerinput["dist"] = self.config.getoption("dist")
        node.workerinput[settings.SEED] = str(self.options.seed)
        deaths.assign_a_file(node)

    def pytest_report_header(self) -> str:
        languages = ", ".join(lang.name for lang in self.plan.languages)
        return f"pirouette: {languages}; profile {self.options.profile}; seed {self.options.seed}"

    @pytest.hookimpl(tryfirst=True)
    def pytest_pycollect_makemodule(self, module_path: Path, parent: pytest.Collector) -> Properties | None:
        if not (module_path.name.startswith("test_") and module_path.parent.samefile(self.catalogue.folder)):
            return None
        file: Properties = Properties.from_parent(parent, path=module_path)
        file.hold(self.tasks, self)
        return file

    @pytest.hookimpl(wrapper=True, trylast=True)  # before -k, -m and --lf choose, and Hypothesis marks
    def pytest_collection_modifyitems(self, session: pytest.Session, items: list[pytest.Item]) -> Generator[None]:
        collected = any(isinstance(item, Property) for item in items)  # from their own files, in a checkout
        tasks = {task.name: task for task in self.added if task.question.claim.conjectured or not collected}
        for name in dict.fromkeys(task.home.file for task in tasks.values()):
            items += self._collect(session, name, tasks.values())
        if not self.options.budget:
            ordering.group_by_cases(items)
        return (yield)

    def _collect(self, session: pytest.Session, name: str, tasks: Iterable[Task]) -> list[Property]:
        """Not through pytest's collection, where --lf would skip a file that is not at its id's path."""
        file: Properties = Properties.from_parent(session, path=self.catalogue.folder / name, nodeid=f"{FOLDER}/{name}")
        file.hold(tasks, self)
        found = file.collect()
        for item in found:
            session.ihook.pytest_itemcollected(item=item)
        session.ihook.pytest_collectreport(report=pytest.CollectReport(file.nodeid, "passed", None, [*found]))
        return found

    def _select(self, nodeids: Iterable[str]) -> None:
        ids = {nodeid.rpartition("::")[2] for nodeid in nodeids}
        self.selected = [task for task in self.tasks if f"{task.home.function}[{items.escaped(task.name)}]" in ids]

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        self._select(item.nodeid for item in session.items)
        if _only_ours(session):  # no one else's test can mind
            self._until_the_end.enter_context(rare_collections())

    @pytest.hookimpl(optionalhook=True)
    def pytest_xdist_node_collection_finished(self, ids: list[str]) -> None:
        self._select(ids)

    # Gathering the results

    @pytest.hookimpl(optionalhook=True)
    def pytest_testnodedown(self, error: object) -> None:
        if error:
            last_line = str(error).strip().rpartition("\n")[2]
            self.notes.append(f"A worker stopped: {last_line}")

    @pytest.hookimpl(optionalhook=True)
    def pytest_handlecrashitem(self, crashitem: str, report: pytest.TestReport) -> None:
        for task in self.tasks:
            if items.escaped(task.name) == items.task_name(crashitem) and (why := deaths.cause(vars(report)["node"])):
                self.results[task.name] = task.unfinished().model_copy(update={"reason": why, "finished": True})

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(self, item: pytest.Item) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        report = yield
        if isinstance(item, Property) and item.result and report.when == "call":
            # An attribute reaches the controller, and unlike a user property, stays out of --junitxml.
            vars(report)["pirouette"] = item.task.name, item.result.model_dump_json()
        return report

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if found := getattr(report, "pirouette", None):
            name, result = found
            self.results[name] = row = Result.model_validate_json(result)
            if self.plan.variant and row.verdict == "refuted" and not (self.is_worker or row.expected):
                self._say(f"{row.name} is {row.details}")  # at once, since such an audit takes minutes
        if report.when == "teardown":
            raise_if_interrupted()

    def pytest_keyboard_interrupt(self, excinfo: pytest.ExceptionInfo[BaseException]) -> None:
        self._interrupted |= excinfo.type is KeyboardInterrupt  # pytest has subclasses for its own reasons to stop

    @property
    def interrupted(self) -> bool:
        return self._interrupted or was_interrupted()

    # Reporting

    def _report(self, tasks: Sequence[Task]) -> Report:
        found = None
        try:
            found = None if self.interrupted else reporting.variants_changes(self.plan)
        except Fault as fault:
            self.notes.append(f"error: {fault}")
        except KeyboardInterrupt:
            self._interrupted = True
        return reporting.report(self.plan, tasks, self.results, found, self.interrupted)

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        if self.is_worker:
            # Each later collection would walk every cached term, and execnet interrupts a worker that is slow to exit.
            if not _only_ours(session):  # what is frozen is never finalized, and other tests' garbage may hold files
                gc.collect()
            gc.freeze()
            return
        if self.config.option.collectonly or items.FUZZ in self.config.args:
            return
        tasks = self.tasks if self.selected is None and self.folder else self.selected
        if not tasks:
            self._none_ran(session)
            return
        self.report = self._report(tasks)
        if self.interrupted:
            session.exitstatus = pytest.ExitCode.INTERRUPTED
        elif not self.report.passed and not session.exitstatus:
            session.exitstatus = pytest.ExitCode.TESTS_FAILED
        if len(tasks) < len(self.tasks):
            self.notes.append(
                f"pytest's arguments left out {len(self.tasks) - len(tasks)} of {len(self.tasks)} searches."
            )
        if self.options.budget:
            self.notes.append("The budget covers the searches; start-up, shrinking and errata come on top.")
        try:
            for note in reporting.write(self.report, self.options.corpus, self.folder):
                self.notes.append(note)
        except InputError as error:
            self.notes.append(f"error: {error}")
            self.unwritten = True
            session.exitstatus = pytest.ExitCode.USAGE_ERROR

    def _none_ran(self, session: pytest.Session) -> None:
        if self.selected is None:  # pytest stopped before it had collected, and says why
            return
        self.notes.append(LEFT_OUT)
        if settings.asked_for(self.config) and not session.exitstatus:
            self.notes.append("error: a --pirouette- option was given, but could not be obeyed")
            session.exitstatus = pytest.ExitCode.USAGE_ERROR

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_terminal_summary(self, terminalreporter: "pytest.TerminalReporter") -> Generator[None]:
        order = {items.escaped(task.name): i for i, task in enumerate(self.tasks)}  # laws first, whichever ended first
        terminalreporter.stats.get("failed", []).sort(key=lambda failed: order.get(items.task_name(failed.nodeid), -1))
        yield
        text = "\n".join(self.notes)
        if self.report:
            verbose = self.config.get_verbosity() > 0
            text = terminal.summary(
                self.report, self._counterexamples(), verbose, self.notes, terminalreporter.hasmarkup
            )
        if text:
            terminalreporter.section("pirouette")
            # Where the stream lacks one character, pytest would escape the whole text, newlines too.
            terminalreporter.write_line(encodable(text, getattr(sys.stdout, "encoding", None)))


def _only_ours(session: pytest.Session) -> bool:
    return all(isinstance(item, Property) for item in session.items)

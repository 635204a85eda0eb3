"""The pytest side of a run: add the properties, gather their results from any worker, and report."""

import importlib
from collections.abc import Generator, Iterable
from pathlib import Path
from typing import Any

import attrs
import pytest

from pirouette_check.errors import InputError
from pirouette_check.plugin import named
from pirouette_check.reports import terminal, writing
from pirouette_check.reports.report import Report, Statement, versions
from pirouette_check.reports.results import Result
from pirouette_check.theorems import CLAIMS

from . import corpus
from .engine import Search
from .plan import Options, budgeted, plan
from .tasks import Task

NAME, PROPERTY = "pirouette-run", "pirouette"


def _options(config: pytest.Config) -> Options:
    given = {field.name: config.getoption(f"pirouette_{field.name}") for field in attrs.fields(Options)}
    root = config.rootpath

    def rooted(spec: str) -> str:
        """A path in an ini file starts from the project, wherever pytest was started."""
        return str(root / spec) if ".py:" in spec else spec

    given["lang"] = given["lang"] or [rooted(spec) for spec in config.getini("pirouette_lang")]
    given["profile"] = given["profile"] or config.getini("pirouette_profile")
    given["corpus"] = Path(given["corpus"] or root / config.getini("pirouette_corpus"))
    if given["seed"] is None and (seed := config.getoption("hypothesis_seed", None)) is not None:
        given["seed"] = int(seed) if seed.isdecimal() else int.from_bytes(seed.encode())
    return Options(**{name: value for name, value in given.items() if value is not None})


def activate(config: pytest.Config) -> "Run":
    run: Run | None = config.pluginmanager.get_plugin(NAME)
    if run is None:
        try:
            run = Run(config)
        except InputError as error:
            raise pytest.UsageError(f"pirouette-check: {error}") from None
        config.pluginmanager.register(run, NAME)
    return run


def _task_name(nodeid: str) -> str | None:
    _, found, name = nodeid.partition("::test_pirouette[")
    return name.removesuffix("]") if found else None


class Run:
    def __init__(self, config: pytest.Config) -> None:
        self.config, self.options = config, _options(config)
        self.tasks = plan(self.options)
        # pytest escapes what is not ASCII in an id, so names are escaped here in the same way.
        self.by_name = {task.name.encode("unicode_escape").decode(): task for task in self.tasks}
        self.selected: list[Task] | None = None
        self.results: dict[str, Result] = {}
        self.report: Report | None = None
        self.notes: list[str] = []
        self.unwritten = False

    def search(self, task: Task, item: pytest.Item) -> Result:
        workers = getattr(self.config, "workerinput", {}).get("workercount", 1)
        result = Search(budgeted(task, self.selected or [task], self.options.budget, workers)).run()
        item.user_properties.append((PROPERTY, result.model_dump_json()))
        return result

    def _select(self, nodeids: Iterable[str]) -> None:
        names = set(map(_task_name, nodeids))
        self.selected = [task for name, task in self.by_name.items() if name in names]

    def pytest_report_header(self) -> str:
        languages = ", ".join(dict.fromkeys(task.question.lang.name for task in self.tasks))
        return f"pirouette: {languages}; profile {self.options.profile}; seed {self.options.seed}"

    @pytest.hookimpl(tryfirst=True)  # before -k deselects
    def pytest_collection_modifyitems(self, session: pytest.Session, items: list[pytest.Item]) -> None:
        config = self.config
        files = config.args_source == config.ArgsSource.ARGS and all(".py" in arg for arg in config.args)
        wanted = config.getoption("pirouette_lang") or (config.getini("pirouette_lang") and not files)
        if (
            wanted
            and not named(config)
            and not any(_task_name(item.nodeid) in self.by_name for item in items)
        ):
            # Imported here and not by pytest, which could confuse it with the user's own properties.py.
            module = importlib.import_module("pirouette_properties.test_claims")
            node = pytest.Module.from_parent(session, path=Path(str(module.__file__)), nodeid="pirouette")
            node.obj = module
            items += session.genitems(node)

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        self._select(item.nodeid for item in session.items)

    @pytest.hookimpl(optionalhook=True)
    def pytest_xdist_node_collection_finished(self, ids: list[str]) -> None:
        self._select(ids)

    @pytest.hookimpl(optionalhook=True)
    def pytest_testnodedown(self, error: object) -> None:
        if error:
            self.notes.append(f"A worker stopped: {str(error).strip().splitlines()[-1]}")

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if (data := dict(report.user_properties).get(PROPERTY)) and (name := _task_name(report.nodeid)):
            self.results[self.by_name[name].name] = Result.model_validate_json(str(data))

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        folder = self.config.getoption("pirouette_report")
        tasks = self.tasks if self.selected is None and folder else self.selected
        if not tasks or hasattr(self.config, "workerinput") or self.config.option.collectonly:
            return
        # An erratum's claim is listed in its repaired wording.
        claims = [CLAIMS.get(task.question.claim.id, task.question.claim) for task in tasks]
        variant = tasks[0].question.variant
        self.report = Report.of(
            [self.results.get(task.name) or task.unfinished() for task in tasks],
            profile=self.options.profile,
            seed=self.options.seed,
            versions=versions(),
            variant=variant and variant.name,
            statements={c.id: Statement(text=c.text, line=c.line, needs=list(c.needs)) for c in claims},
        )
        try:
            if folder:
                writing.write(self.report, Path(folder))
                self.notes.append(f"The reports are in {folder}.")
            if added := corpus.save(self.options.corpus, self.report):
                self.notes.append(
                    f"{added} new counterexamples are in {self.options.corpus}; later runs try them first."
                )
        except InputError as error:
            self.notes.append(f"error: {error}")
            self.unwritten, session.exitstatus = True, pytest.ExitCode.USAGE_ERROR

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_terminal_summary(self, terminalreporter: Any) -> Generator[None]:
        order = {name: i for i, name in enumerate(self.by_name)}  # laws first, whichever worker was quicker
        terminalreporter.stats.get("failed", []).sort(key=lambda r: order.get(_task_name(r.nodeid) or "", -1))
        yield
        if self.report:
            terminalreporter.section("pirouette")
            terminalreporter.write_line("\n".join([terminal.summary(self.report), *self.notes]))

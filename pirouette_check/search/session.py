"""The pytest side of a run: add the properties, gather their results from any worker, and report."""

import gc
from collections import Counter
from collections.abc import Generator, Iterable
from contextlib import ExitStack, suppress
from math import ceil
from pathlib import Path
from typing import Any

import attrs
import pytest

from ..calculus.errors import Fault, InputError
from ..languages import AUDITED
from ..reports import terminal, writing
from ..reports.report import Changes, Report, versions
from ..reports.results import Result
from ..syntax.encoding import encodable
from . import corpus, items
from .catalogue import Catalogue
from .differences import changes
from .items import FOLDER, Properties, Property
from .plan import Options, Plan
from .room import roomy
from .tasks import Task
from .watchdog import Hung, interrupts, watchdog

NAME = "pirouette-run"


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
        given["seed"] = int.from_bytes(seed.encode())
        with suppress(ValueError):
            given["seed"] = int(seed)
    return Options(**{name: value for name, value in given.items() if value is not None})


def activate(config: pytest.Config, catalogue: Catalogue) -> "Run":
    run: Run | None = config.pluginmanager.get_plugin(NAME)
    if run is None:
        try:
            run = Run(config, catalogue)
        except InputError as error:
            raise pytest.UsageError(f"pirouette-check: {error}") from None
        config.pluginmanager.register(run, NAME)
    return run


class Run:
    def __init__(self, config: pytest.Config, catalogue: Catalogue) -> None:
        self.config, self.catalogue, self.options = config, catalogue, _options(config)
        self.plan = Plan(catalogue, self.options)
        self.tasks, self.by_name = self.plan.tasks, {items.escaped(task.name): task for task in self.plan.tasks}
        self.added = self._added()
        self.selected: list[Task] | None = None
        self.results: dict[str, Result] = {}
        self.report: Report | None = None
        self.notes: list[str] = []
        self.unwritten = False
        self._held = ExitStack()
        self.interrupted = self._held.enter_context(interrupts())
        config.add_cleanup(self._held.close)

    def _added(self) -> list[Task]:
        """The tasks to add to whatever pytest finds. Arguments that name them are taken from pytest."""
        config = self.config
        if requests := [arg for arg in config.args if items.is_request(arg)]:
            config.args = [arg for arg in config.args if arg not in requests]
            return [task for arg in requests for task in items.requested(arg, self.tasks)]
        given = config.args if config.args_source == config.ArgsSource.ARGS else []
        if any(FOLDER in arg or "::" in arg for arg in given) and not config.getoption("pirouette_lang"):
            return []
        if config.getoption("pirouette_lang") or config.getini("pirouette_lang"):
            files = given and all(".py" in arg for arg in given) and not config.getoption("pirouette_lang")
            return [] if files or any(FOLDER in arg for arg in given) else self.tasks
        return [task for task in self.tasks if task.question.claim.conjectured]

    def _share(self, task: Task) -> Task:
        """The task, with its share of the time: the budget must last the worker that gets the most."""
        if self.options.budget is None or not task.open_ended:
            return task
        worker = getattr(self.config, "workerinput", {})
        timed, workers = [t for t in self.selected or [task] if t.open_ended], worker.get("workercount", 1)
        longest = len(timed) if worker.get("dist") == "each" else ceil(len(timed) / workers)
        if worker.get("dist") in ("loadfile", "loadscope"):  # a file is not divided
            largest = max(Counter(t.home[0] for t in timed).values())
            longest = min(len(timed), ceil((len(timed) - largest) / workers) + largest)
        return attrs.evolve(task, seconds=self.options.budget / longest)

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        node.workerinput["dist"] = self.config.getoption("dist")

    def pytest_report_header(self) -> str:
        languages = ", ".join(lang.name for lang in self.plan.languages)
        return f"pirouette: {languages}; profile {self.options.profile}; seed {self.options.seed}"

    def _file(self, parent: Any, tasks: Iterable[Task], path: Path, **nodeid: Any) -> Properties:
        node: Properties = Properties.from_parent(parent, path=path, **nodeid)
        node.tasks, node.share = [task for task in tasks if task.home[0] == path.name], self._share
        return node

    @property
    def _folder(self) -> Path:
        return Path(next(iter(self.catalogue.homes.values()))[0].__file__).parent

    @pytest.hookimpl(tryfirst=True)
    def pytest_pycollect_makemodule(self, module_path: Path, parent: Any) -> Properties | None:
        ours = module_path.name.startswith("test_") and module_path.parent.samefile(self._folder)
        return self._file(parent, self.tasks, module_path) if ours else None

    @pytest.hookimpl(wrapper=True, trylast=True)  # before -k, -m and --lf choose, and Hypothesis marks
    def pytest_collection_modifyitems(self, session: pytest.Session, items: list[pytest.Item]) -> Generator[None]:
        self._add(session, items)
        return (yield)

    def _add(self, session: pytest.Session, found: list[pytest.Item]) -> None:
        collected = any(isinstance(item, Property) for item in found)  # from their own files, in a checkout
        tasks = {t.name: t for t in self.added if t.question.claim.conjectured or not collected}
        for name in dict.fromkeys(task.home[0] for task in tasks.values()):
            # Not through pytest's collection, where --lf would skip a file that is not at its id's path.
            file = self._file(session, tasks.values(), self._folder / name, nodeid=f"{FOLDER}/{name}")
            found += (items := file.collect())
            for item in items:
                session.ihook.pytest_itemcollected(item=item)
            session.ihook.pytest_collectreport(report=pytest.CollectReport(file.nodeid, "passed", None, [*items]))
        if not self.options.budget:  # neighbours go to one worker, which then makes their cases once
            searches = {item: item.search for item in found if isinstance(item, Property)}
            keys = {item: (s.lang.name, s.family.name, s.task.shard) for item, s in searches.items()}
            rank = {key: i for i, key in enumerate(dict.fromkeys(keys.values()))}
            ordered = iter(sorted(keys, key=lambda item: rank[keys[item]]))
            found[:] = [next(ordered) if item in keys else item for item in found]

    def _select(self, nodeids: Iterable[str]) -> None:
        ids = {nodeid.rpartition("::")[2] for nodeid in nodeids}
        self.selected = [task for name, task in self.by_name.items() if f"{task.home[1]}[{name}]" in ids]

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        self._select(item.nodeid for item in session.items)
        if all(isinstance(item, Property) for item in session.items):  # no one else's test can mind
            self._held.enter_context(roomy())

    @pytest.hookimpl(optionalhook=True)
    def pytest_xdist_node_collection_finished(self, ids: list[str]) -> None:
        self._select(ids)

    @pytest.hookimpl(optionalhook=True)
    def pytest_testnodedown(self, error: object) -> None:
        if error:
            self.notes.append(f"A worker stopped: {str(error).strip().splitlines()[-1]}")

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(self, item: pytest.Item, call: Any) -> Generator[None, Any, Any]:
        report = yield
        if isinstance(item, Property) and item.result and call.when == "call":
            # An attribute reaches the controller, and unlike a user property, stays out of --junitxml.
            report.pirouette = item.search.task.name, item.result.model_dump_json()
        return report

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if found := getattr(report, "pirouette", None):
            self.results[found[0]] = Result.model_validate_json(found[1])
        if self.interrupted.is_set() and report.when == "teardown":
            raise KeyboardInterrupt

    def _changes(self) -> Changes | None:
        if not self.plan.variant or self.interrupted.is_set():
            return None
        lang = next((lang for lang in self.plan.languages if lang.name == AUDITED), self.plan.languages[0])
        try:
            with watchdog(), roomy():
                return changes(self.catalogue.programs, lang, self.plan.variant, self.options.seed)
        except (Fault, Hung) as fault:
            self.notes.append(f"error: {fault}")
        except KeyboardInterrupt:
            self.interrupted.set()
        return None

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        if hasattr(self.config, "workerinput"):
            # Each later collection would walk every cached term, and execnet interrupts a worker that is slow to exit.
            gc.collect()  # what is frozen is never finalized, and other tests' garbage may hold files
            gc.freeze()
            return
        folder = self.config.getoption("pirouette_report")
        tasks = self.tasks if self.selected is None and folder else self.selected
        if not tasks or self.config.option.collectonly:
            return
        position = {id: i for i, id in enumerate(self.plan.claims)}
        rows = [self.results.get(task.name) or task.unfinished() for task in tasks]
        rows += [row.blame for row in rows if row.blame]
        report = Report.of(
            sorted(rows, key=lambda row: 0 if row.id else position[row.claim]),
            profile=self.options.profile,
            seed=self.options.seed,
            versions=versions(),
            variant=self.plan.variant and self.plan.variant.name,
            changes=self._changes(),
            warnings=self.plan.warnings,
            missing=["The run was interrupted."] * self.interrupted.is_set(),
            statements={},
        )
        self.report = self.catalogue.described(report, list(self.plan.claims.values()))
        if self.interrupted.is_set():
            session.exitstatus = pytest.ExitCode.INTERRUPTED
        elif not self.report.passed and not session.exitstatus:
            session.exitstatus = pytest.ExitCode.TESTS_FAILED
        self._write(self.report, folder, session)

    def _write(self, report: Report, folder: str | None, session: pytest.Session) -> None:
        if self.options.budget:
            self.notes.append("The budget covers the searches; start-up, shrinking and errata come on top.")
        try:
            if folder:
                writing.write(report, Path(folder))
                self.notes.append(f"The reports are in {folder}.")
            if added := corpus.save(self.options.corpus, report):
                self.notes.append(f"New counterexamples in {self.options.corpus}: {added}. Later runs try them first.")
        except InputError as error:
            self.notes.append(f"error: {error}")
            self.unwritten, session.exitstatus = True, pytest.ExitCode.USAGE_ERROR

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_terminal_summary(self, terminalreporter: Any) -> Generator[None]:
        order = {name: i for i, name in enumerate(self.by_name)}  # laws first, whichever worker was quicker
        terminalreporter.stats.get("failed", []).sort(key=lambda r: order.get(items.task_name(r.nodeid), -1))
        yield
        if self.report:
            terminalreporter.section("pirouette")
            text = terminal.summary(self.report, self.config.get_verbosity() > 0, self.notes)
            # Where the stream lacks one character, pytest would escape the whole text, newlines too.
            encoding = getattr(self.config.get_terminal_writer()._file, "encoding", None)
            terminalreporter.write_line(encodable(text, encoding))

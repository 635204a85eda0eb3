"""A pytest run of the properties, apart from the current folder's settings and plug-ins."""

import io
import os
import sys
from collections.abc import Generator, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from tempfile import TemporaryDirectory

import pytest
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

from pirouette_properties.catalogue import CATALOGUE

from ..plugin import session
from ..runtime.errors import InputError
from ..runtime.signals import was_interrupted

APART = [f"--config-file={os.devnull}", "--rootdir=.", "--noconftest", "--import-mode=importlib"]
PLUGINS = ["--assert=plain", "-pno:cacheprovider", "-pno:unraisableexception", "-pxdist", "-ppirouette"]


class _Watcher:
    """A pytest plug-in that keeps the audit, or the reason why there is none, and moves the progress bar."""

    def __init__(self, progress: Progress) -> None:
        self.progress = progress
        self.bar = progress.add_task("searching", total=None, visible=False)
        self.audit: session.Audit | None = None
        self.refusal: InputError | None = None

    @pytest.hookimpl(tryfirst=True)
    def pytest_configure(self, config: pytest.Config) -> None:
        try:
            self.audit = session.Audit(config, CATALOGUE)
        except InputError as error:
            self.refusal = error
            raise pytest.UsageError from None
        config.pluginmanager.register(self.audit, session.NAME)
        description = f"searching with seed {self.audit.options.seed}"
        self.progress.update(self.bar, description=description, total=len(self.audit.tasks), visible=True)

    @pytest.hookimpl(wrapper=True, optionalhook=True)
    def pytest_xdist_auto_num_workers(self) -> Generator[None, int, int]:
        """xdist counts the machine's cores, and not those that this process may use."""
        cores = yield
        return min(cores, len(os.sched_getaffinity(0))) if hasattr(os, "sched_getaffinity") else cores

    def pytest_runtest_logfinish(self) -> None:
        self.progress.advance(self.bar)


@contextmanager
def _own_environment() -> Iterator[None]:
    before = dict(os.environ)
    with TemporaryDirectory() as scratch:
        os.environ.update(PYTEST_ADDOPTS="", PYTEST_PLUGINS="", PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")
        os.environ.setdefault("HYPOTHESIS_STORAGE_DIRECTORY", scratch)
        try:
            yield
        finally:
            os.environ.clear()
            os.environ.update(before)


def run_pytest(args: list[str]) -> session.Audit | None:
    """The finished audit. It is missing, or has no report, only if the run was interrupted as it began."""
    columns = *Progress.get_default_columns(), MofNCompleteColumn()
    progress = Progress(*columns, console=Console(file=sys.stderr), redirect_stdout=False, redirect_stderr=False)
    watcher = _Watcher(progress)
    output = io.StringIO()
    with progress, _own_environment(), redirect_stdout(output), redirect_stderr(output):
        pytest.main([*APART, *PLUGINS, *args, "--pyargs", "pirouette_properties"], [watcher])
    if watcher.refusal:
        raise watcher.refusal
    if not (was_interrupted() or (watcher.audit and watcher.audit.report)):
        last_line = output.getvalue().strip().rpartition("\n")[2]
        raise InputError(f"the workers could not start: {last_line or 'pytest gave no reason'}")
    return watcher.audit

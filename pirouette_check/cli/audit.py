"""audit: a thin front on the pytest run of the properties."""

import io
import os
import signal
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from typing import Annotated, Any

from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress
from typer import Exit, Option

from ..calculus.errors import InputError
from ..reports import terminal
from .options import LATEST, SPEC, Conjectures, Out, Replacement, Seed, Verbose

CHUNK = 40  # searches that a worker takes at once; neighbours share their cases


class _Watcher:
    """A pytest plug-in that moves the progress bar."""

    def __init__(self, progress: Progress) -> None:
        self.progress, self.bar = progress, progress.add_task("searching", total=None)
        self.run: Any = None

    def pytest_sessionstart(self, session: Any) -> None:
        self.run = session.config.pluginmanager.get_plugin("pirouette-run")

    def pytest_runtest_logfinish(self) -> None:
        self.progress.update(self.bar, completed=len(self.run.results), total=len(self.run.tasks))


def _pytest(args: list[str], watcher: _Watcher) -> str:
    """Run the properties apart from the current folder's settings and plug-ins; return pytest's output."""
    import pytest  # here, so that the other commands start without it

    environment, handler = dict(os.environ), signal.signal(signal.SIGTERM, signal.default_int_handler)
    with TemporaryDirectory() as scratch, redirect_stdout(said := io.StringIO()), redirect_stderr(said):
        os.environ.update(PYTEST_ADDOPTS="", PYTEST_PLUGINS="", PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")
        os.environ["HYPOTHESIS_STORAGE_DIRECTORY"] = scratch
        apart = [f"--config-file={os.devnull}", "--rootdir=.", "--noconftest", "--import-mode=importlib"]
        plugins = ["--assert=plain", "-pno:cacheprovider", "-pxdist", "-ppirouette"]
        try:
            pytest.main([*apart, *plugins, *args, "--pyargs", "pirouette_properties"], [watcher])
        finally:
            os.environ.clear()
            os.environ.update(environment)
            signal.signal(signal.SIGTERM, handler)
    return said.getvalue().strip()


def audit(
    lang: Annotated[list[str] | None, Option(metavar="SPEC", help=f"A local language: {SPEC}.")] = None,
    only: Annotated[
        list[str] | None, Option(metavar="ID", help="Such as T20.4, T20, L.progress, X, R1 or P.T12.")
    ] = None,
    profile: Annotated[str, Option(metavar="NAME", help="quick, default or deep.")] = "default",
    seed: Seed = 0,
    out: Out = LATEST,
    conjecture: Conjectures = None,
    variant: Replacement = None,
    corpus: Annotated[Path | None, Option(metavar="DIR", help="Counterexamples to try first.")] = None,
    exhaustive: Annotated[int | None, Option(metavar="N", help="Also try every program up to N nodes.")] = None,
    budget: Annotated[float | None, Option(metavar="SECONDS", help="Search for this long in all.")] = None,
    shards: Annotated[int, Option(metavar="N", help="Run each search N times, on different cases.")] = 1,
    shard: Annotated[int | None, Option(metavar="K", help="Run only shard K.")] = None,
    workers: Annotated[int | None, Option("--workers", "-n", min=1, help="Default: one for each core.")] = None,
    tx: Annotated[list[str] | None, Option(metavar="SPEC", help="An xdist worker, such as ssh=HOST.")] = None,
    verbose: Verbose = False,
) -> None:
    """Test the paper's claims, find its errata, and write reports."""
    many = {"lang": lang, "only": only, "conjecture": conjecture}
    single = {"profile": profile, "seed": seed, "report": out, "variant": variant, "corpus": corpus}
    single |= {"exhaustive": exhaustive, "budget": budget, "shards": shards, "shard": shard}
    args = [f"--pirouette-{name}={value}" for name, values in many.items() for value in values or ()]
    args += [f"--pirouette-{name}={value}" for name, value in single.items() if value is not None]
    if tx and workers:
        raise InputError("--workers starts local workers in place of those of --tx; give one of them")
    if tx:  # xdist would wait for ever on a socket worker that it tried to restart
        args += ["--dist=load", "--max-worker-restart=0", *(f"--tx={spec}" for spec in tx)]
    else:
        args.append(f"-n{workers or 'logical'}")
    try:  # now, and not after the search
        out.mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=out).close()
    except OSError as error:
        raise InputError(f"{out}: cannot write there: {error.strerror}") from None
    columns = *Progress.get_default_columns(), MofNCompleteColumn()
    with Progress(*columns, console=Console(file=sys.stderr), redirect_stdout=False, redirect_stderr=False) as bar:
        said = _pytest([*args, f"--maxschedchunk={1 if budget or shards > 1 else CHUNK}"], watcher := _Watcher(bar))
        bar.update(watcher.bar, visible=watcher.run is not None)
    if not (watcher.run and (report := watcher.run.report)):
        cause = said.removeprefix("ERROR: pirouette-check: ")
        raise InputError(cause if cause != said else f"the workers could not start: {said.splitlines()[-1]}")
    print(terminal.summary(report, verbose, watcher.run.notes))
    raise Exit(2 if watcher.run.unwritten else 0 if report.passed else 1)

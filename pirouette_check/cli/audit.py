"""audit: a thin front on the pytest run of the properties."""

import sys
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import Annotated

from typer import Exit, Option

from ..reports import writing
from ..runtime.errors import InputError
from ..runtime.signals import interrupts, raise_if_interrupted, was_interrupted
from ..runtime.watchdog import DEFAULT_LIMIT
from .options import LATEST, SPEC, CallTimeout, Conjectures, Out, Replacement, Verbose, print_summary


def _prepare(out: Path) -> None:
    """Now, and not after the search."""
    try:
        out.mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=out).close()
    except OSError as error:
        raise InputError(f"{out}: cannot write there: {error.strerror}") from None
    writing.set_aside(out)


def _workers(workers: int | None, tx: list[str] | None) -> list[str]:
    if tx and workers:
        raise InputError("--workers starts local workers in place of those of --tx; give one of them")
    if tx:  # xdist would wait for ever on a socket worker that it tried to restart
        return ["--max-worker-restart=0", *(f"--tx={spec}" for spec in tx)]
    return [f"-n{workers or 'logical'}"]


def audit(
    lang: Annotated[list[str] | None, Option(metavar="SPEC", help=f"A local language: {SPEC}.")] = None,
    only: Annotated[
        list[str] | None, Option(metavar="ID", help="Such as T20.4, T20, L.progress, X, R1 or P.T12.")
    ] = None,
    profile: Annotated[str, Option(metavar="NAME", help="quick, default or deep.")] = "default",
    seed: Annotated[str, Option(metavar="N", help="A number, or `random`. One seed gives one outcome.")] = "0",
    out: Out = LATEST,
    conjecture: Conjectures = None,
    variant: Replacement = None,
    program: Annotated[list[str] | None, Option(metavar="PATH", help="Also try these .chor files.")] = None,
    corpus: Annotated[Path | None, Option(metavar="DIR", help="Counterexamples to try first.")] = None,
    exhaustive: Annotated[int | None, Option(metavar="N", help="Also try every program up to N nodes.")] = None,
    budget: Annotated[float | None, Option(metavar="SECONDS", help="Search for this long in all.")] = None,
    shards: Annotated[int, Option(metavar="N", help="Run each search N times, on different cases.")] = 1,
    shard: Annotated[int | None, Option(metavar="K", help="Run only shard K.")] = None,
    workers: Annotated[int | None, Option("--workers", "-n", min=1, help="Default: one for each usable core.")] = None,
    tx: Annotated[list[str] | None, Option(metavar="SPEC", help="An xdist worker, such as ssh=HOST.")] = None,
    call_timeout: CallTimeout = DEFAULT_LIMIT,
    verbose: Verbose = False,
) -> None:
    """Test the paper's claims, find its errata, and write reports."""
    _prepare(out)
    repeatable = {"lang": lang, "only": only, "conjecture": conjecture, "variant": variant, "program": program}
    single = {"profile": profile, "seed": seed, "report": out, "corpus": corpus, "call-timeout": call_timeout}
    single |= {"exhaustive": exhaustive, "budget": budget, "shards": shards, "shard": shard}
    args = [f"--pirouette-{name}={value}" for name, values in repeatable.items() for value in values or ()]
    args += [f"--pirouette-{name}={value}" for name, value in single.items() if value is not None]
    args += _workers(workers, tx)
    # Neighbours share their cases, so a worker takes a long stretch of them. Shards are meant to run side by side.
    args += ["--dist=load", "--maxschedchunk=1"] if budget or shards > 1 else ["--dist=worksteal"]

    run = None
    with suppress(KeyboardInterrupt), interrupts():
        raise_if_interrupted()
        from .isolated import run_pytest  # here, so that the other commands start without pytest

        run = run_pytest(args)
    if run is None or run.report is None:
        assert was_interrupted()
        written = f"Its reports are in {out}." if (out / "audit.json").exists() else "It wrote no report."
        print(f"INCOMPLETE: the run was interrupted. {written}", file=sys.stderr)
        raise Exit(1)
    print_summary(run.report, out, verbose, run.notes)
    if run.unwritten:
        raise Exit(2)
    raise Exit(0 if run.report.passed else 1)

"""check, project and run."""

import io
import json
import sys
from textwrap import indent
from time import monotonic
from typing import Annotated

from typer import Argument, Exit, Option

from ..languages.loading import load_language, load_variant
from ..programs.analysis import Analysis
from ..programs.program import MAX_STATES, MAX_STEPS, Program
from ..runtime.errors import Fault, InputError
from ..runtime.watchdog import DEFAULT_LIMIT
from ..syntax.source import Source, SourceError
from .options import CallTimeout, Lang, MaxStates, Replacement, Seed

File = Annotated[str, Argument(metavar="FILE", help="A .chor file.")]


class _Progress:
    """A line on stderr now and then, once the work has taken a while."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.due = monotonic() + 2

    def __call__(self, doing: str) -> None:
        if monotonic() > self.due:
            print(f"{self.file}: {doing}", file=sys.stderr, flush=True)
            self.due = monotonic() + 2


def _as_utf8() -> None:
    """For output that another program reads, whatever the terminal's encoding."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors=sys.stdout.errors)


def check(
    files: Annotated[list[str], Argument(metavar="FILE...", help="The .chor files.")],
    lang: Lang = None,
    max_states: MaxStates = MAX_STATES,
    max_size: Annotated[int | None, Option(min=1, metavar="N", help="Follow no state with more nodes.")] = None,
    as_json: Annotated[bool, Option("--json", help="Print one line of JSON for each file.")] = False,
    reduced: Annotated[bool, Option("--reduced", help="Visit only enough interleavings for a verdict.")] = False,
    variant: Replacement = None,
    call_timeout: CallTimeout = DEFAULT_LIMIT,
) -> None:
    """Type, project and explore choreographies."""
    status = 0
    rules = load_variant(variant)
    if as_json:
        _as_utf8()
    if reduced and rules:
        print("Under a variant the search is not reduced, since its steps may not commute.", file=sys.stderr)
    for file in files:
        try:
            program = Program.load(file, load_language(lang) if lang is not None else None, variant=rules)
            for warning in program.warnings:
                print(warning, file=sys.stderr)
            for problem in () if as_json else program.errors:
                print(program.explain(problem), flush=True)
            analysis = program.check(max_states, max_size, reduced=reduced, progress=_Progress(file))
            status = max(status, not analysis.ok)
            if not as_json:
                print(analysis, flush=True)
        except (InputError, Fault) as cause:
            error = cause if isinstance(cause, SourceError) else Source(file).error("input", None, str(cause))
            status = 2
            analysis = Analysis(file=file, errors=[error.problem])
            print(error, file=sys.stderr)
        if as_json:
            print(json.dumps(analysis.as_json()), flush=True)
    raise Exit(int(status))


def _opened(file: str, lang: str | None, variant: Replacement) -> Program:
    """The program, once any errors in it have been printed."""
    program = Program.load(file, lang, variant=load_variant(variant))
    for warning in program.warnings:
        print(warning, file=sys.stderr)
    for problem in program.errors:
        print(program.explain(problem), file=sys.stderr, flush=True)
    return program


def project(
    file: File,
    at: Annotated[str | None, Option(metavar="LOC", help="Print this location's program alone.")] = None,
    lang: Lang = None,
    variant: Replacement = None,
    call_timeout: CallTimeout = DEFAULT_LIMIT,
) -> None:
    """Print each location's control program."""
    program = _opened(file, lang, variant)
    views = program.project()
    if at is not None and (at := Source("", at).text) not in views:
        raise InputError(f"{file}: it has no location {at!r}; its locations are {', '.join(views) or 'none'}")
    for l, text in views.items():
        if text and at in (None, l):
            print(text if at else f"{l}:\n{indent(text, '  ')}")
    raise Exit(int(bool(program.errors)))


def run(
    file: File,
    seed: Seed = 0,
    max_steps: Annotated[int, Option(min=0, metavar="N", help="Stop after this many steps.")] = MAX_STEPS,
    system: Annotated[bool, Option("--system", help="Run the projected system.")] = False,
    mermaid: Annotated[bool, Option("--mermaid", help="Print the run as a sequence diagram.")] = False,
    dot: Annotated[bool, Option("--dot", help="Print the graph of all runs, for Graphviz.")] = False,
    max_states: MaxStates = MAX_STATES,
    lang: Lang = None,
    variant: Replacement = None,
    call_timeout: CallTimeout = DEFAULT_LIMIT,
) -> None:
    """Show one execution, step by step."""
    if mermaid and dot:
        raise InputError("--mermaid and --dot each replace the output; give one of them")
    program = _opened(file, lang, variant)
    if system and program.errors and not all(program.project().values()):
        raise Exit(1)
    if dot or mermaid:
        _as_utf8()
    if dot:
        print(program.dot(max_states, system))
        raise Exit(int(bool(program.errors)))
    trace = program.run(seed, max_steps, system)
    print(f"{trace.mermaid}\n  %% the end: {trace.end}" if mermaid else trace)
    raise Exit(int(bool(program.errors) or trace.end == "stuck"))

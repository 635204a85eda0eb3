"""check, project and run."""

import json
import sys
from textwrap import indent
from typing import Annotated, NoReturn

from typer import Argument, Exit, Option

from ..errors import InputError, LanguageFault
from ..local.loading import load_language
from ..programs.analysis import Analysis
from ..programs.program import MAX_STATES, MAX_STEPS, Program
from ..syntax.source import Source, SourceError
from .options import Lang, MaxStates, Seed

File = Annotated[str, Argument(metavar="FILE", help="A .chor file.")]


def _checked(file: str, lang: str | None, max_states: int, max_size: int | None) -> tuple[Program, Analysis]:
    try:
        program = Program.load(file, load_language(lang) if lang is not None else None)
        return program, program.check(max_states, max_size)
    except SourceError:
        raise
    except (InputError, LanguageFault) as error:
        raise Source(file).error("input", None, str(error)) from None


def check(
    files: Annotated[list[str], Argument(metavar="FILE...", help="The .chor files.")],
    lang: Lang = None,
    max_states: MaxStates = MAX_STATES,
    max_size: Annotated[
        int | None, Option(min=1, metavar="N", help="Follow no state with more nodes.")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print one line of JSON for each file.")] = False,
) -> None:
    """Type, project and explore choreographies."""
    status = 0
    for file in files:
        try:
            program, analysis = _checked(file, lang, max_states, max_size)
            status = max(status, not analysis.ok)
            if not as_json:
                print(analysis, *map(program.explain, analysis.errors), sep="\n", flush=True)
        except SourceError as error:
            status, analysis = 2, Analysis(file=file, errors=[error.problem])
            print(error, file=sys.stderr)
        if as_json:
            print(json.dumps(analysis.as_json()), flush=True)
    raise Exit(int(status))


def _finish(program: Program, stuck: bool = False) -> NoReturn:
    sys.stdout.flush()
    for problem in program.errors:
        print(program.explain(problem), file=sys.stderr)
    raise Exit(1 if program.errors or stuck else 0)


def project(
    file: File,
    at: Annotated[str | None, Option(metavar="LOC", help="Print this location's program alone.")] = None,
    lang: Lang = None,
) -> None:
    """Print each location's control program."""
    program = Program.load(file, lang)
    views = program.project()
    if at is not None and (at := Source("", at).text) not in views:
        raise InputError(f"{file}: it has no location {at!r}; its locations are {', '.join(views) or 'none'}")
    for l, text in views.items():
        if text and at in (None, l):
            print(text if at else f"{l}:\n{indent(text, '  ')}")
    _finish(program)


def run(
    file: File,
    seed: Seed = 0,
    max_steps: Annotated[int, Option(min=0, metavar="N", help="Stop after this many steps.")] = MAX_STEPS,
    system: Annotated[bool, Option("--system", help="Run the projected system.")] = False,
    mermaid: Annotated[bool, Option("--mermaid", help="Print the run as a sequence diagram.")] = False,
    dot: Annotated[bool, Option("--dot", help="Print the graph of all runs, for Graphviz.")] = False,
    max_states: MaxStates = MAX_STATES,
    lang: Lang = None,
) -> None:
    """Show one execution, step by step."""
    if mermaid and dot:
        raise InputError("--mermaid and --dot each replace the output; give one of them")
    program = Program.load(file, lang)
    if system and any(problem.kind == "projection" for problem in program.errors):
        _finish(program)
    if dot:
        print(program.dot(max_states, system))
        _finish(program)
    trace = program.run(seed, max_steps, system)
    print(f"{trace.mermaid}\n  %% the end: {trace.end}" if mermaid else trace)
    _finish(program, trace.end == "stuck")

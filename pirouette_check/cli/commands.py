"""The table of commands, and what they have in common."""

import io
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from ..runtime.errors import Fault, InputError
from ..runtime.signals import interrupts, raise_if_interrupted
from ..syntax.encoding import ERRORS
from ..syntax.source import SourceError
from . import audit, programs, records, scaffold

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
for command in (
    audit.audit,
    programs.check,
    programs.project,
    programs.run,
    records.replay,
    records.merge,
    scaffold.new_language,
):
    app.command()(command)


@app.callback(invoke_without_command=True)
def _about(
    context: typer.Context, show: Annotated[bool, typer.Option("--version", help="Print the version.")] = False
) -> None:
    """Test the metatheory of Pirouette choreographies.

    Exit status: 0 all is well, 1 a finding, 2 unusable input or options.
    """
    if context.invoked_subcommand != "audit":
        context.with_resource(interrupts())
        raise_if_interrupted()
    if show:
        print("pirouette-check", version("pirouette-check"))
        raise typer.Exit


def dispatch(args: list[str] | None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=ERRORS)  # for a terminal that lacks ⊔ or ι
    try:
        app(args, prog_name="pirouette-check")
    except (InputError, Fault) as error:
        print(error if isinstance(error, SourceError) else f"error: {error}", file=sys.stderr)
        sys.exit(2)

"""Runs `pirouette-check` or `pytest` once for each line of JSON that it reads, and prints the exit status.

Each command has a process of its own. That is forked from this one, and so need not import everything again.
"""

import gc
import json
import os
import signal
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout, suppress
from io import StringIO
from tempfile import TemporaryDirectory

import pytest
from brief import BRIEF

from pirouette_check.cli import main

# Both say that a plug-in was imported, or used, before pytest began.
EXPECTED = "-Wignore::pytest.PytestAssertRewriteWarning", "-Wignore::hypothesis.errors.HypothesisSideeffectWarning"


def warm_up():
    """For the imports, the parser's tables, the templates, and Hypothesis's scan of the source."""
    out = StringIO()
    with (
        TemporaryDirectory() as folder,
        chdir(folder),
        redirect_stdout(out),
        redirect_stderr(out),
        suppress(SystemExit),
    ):
        main(["audit", "--only=L.var", "--only=S8", f"--profile={BRIEF}"])


def run(command, folder, out, err, seconds):
    os.chdir(folder)
    for descriptor, file in enumerate((os.devnull, out, err)):
        os.dup2(os.open(file, os.O_RDWR), descriptor)
    signal.alarm(seconds)
    program, *args = command
    return pytest.main([*EXPECTED, *args]) if program == "pytest" else main(args)


if __name__ == "__main__":
    del sys.path[0]  # the tests' folder
    warm_up()
    gc.freeze()
    for line in sys.stdin:
        if not (child := os.fork()):
            sys.exit(run(**json.loads(line)))
        print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)

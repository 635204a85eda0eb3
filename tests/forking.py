"""Runs `pirouette-check` once for each line of JSON that it reads, and prints the exit status.

Each command has a process of its own. That is forked from this one, and so need not import everything again.
"""

import gc
import json
import os
import signal
import sys

import xdist.plugin  # noqa: F401
from brief import BRIEF

import pirouette_check.cli.commands
import pirouette_check.cli.isolated
from pirouette_properties import search


def run(args, folder, environment, out, err, seconds):
    os.chdir(folder)
    os.environ.update(environment)
    for descriptor, file in enumerate((os.devnull, out, err)):
        os.dup2(os.open(file, os.O_RDWR), descriptor)
    signal.alarm(seconds)
    pirouette_check.cli.main(args)


if __name__ == "__main__":
    del sys.path[0]  # the tests' folder
    search("T19.1", profile=BRIEF)  # for the parser's tables, and Hypothesis's scan of the source
    gc.freeze()
    for line in sys.stdin:
        if not (child := os.fork()):
            sys.exit(run(**json.loads(line)))
        print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)

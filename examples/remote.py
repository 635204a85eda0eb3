"""A local language that lives in another program, and is spoken to in JSON lines. Copy it, and change COMMAND.

Test it with:  pirouette-check audit --lang remote.py:LANGUAGE
"""

import atexit
import io
import json
import subprocess
import sys
from pathlib import Path

from pirouette_check import Language

COMMAND = [sys.executable, str(Path(__file__).with_name("child.py"))]


def frozen(x):
    """Terms must be hashable, so lists become tuples."""
    return tuple(map(frozen, x)) if isinstance(x, list) else x


class Remote(Language):
    name = "remote"
    true, false, bool_type = ("bool", True), ("bool", False), "bool"

    def __init__(self, command):
        self.command = command
        self.child = None  # started on first use, so that each worker has its own
        atexit.register(self.stop)

    def stop(self):
        if self.child:
            with self.child:
                self.child.kill()
            self.child = None

    def ask(self, *request):
        if not self.child:
            self.child = subprocess.Popen(self.command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
            self.replies = io.BufferedReader(self.child.stdout)
        try:
            self.child.stdin.write(json.dumps(request).encode() + b"\n")
            if not (reply := self.replies.readline()):
                raise RuntimeError(f"the child process ended with status {self.child.wait()} before it answered")
            return frozen(json.loads(reply))
        except BaseException:  # also when the audit stops a call that hangs, or its late answer would go to the next
            self.stop()
            raise

    def var(self, n):
        return ("var", n)

    def free_variables(self, e):
        return self.ask("free_variables", e)

    def substitute(self, e, σ):
        # σ is a Python function, which cannot be sent, and which may itself call `ask`. So it is tabulated first.
        table = [(n, σ(n)) for n in self.free_variables(e)]
        return self.ask("substitute", e, table) if table else e

    def is_value(self, e):
        return self.ask("is_value", e)

    def steps(self, e):
        return self.ask("steps", e)

    def type_of(self, context, e):
        return self.ask("type_of", context, e)

    def generate_type(self, choose):
        return "bool"

    def generate(self, choose, context, t, size):
        # Nor can `choose` be sent. The child gets a seed from it, so that a run can be repeated.
        return self.ask("generate", choose.below(1 << 30), context, t, size)


LANGUAGE = Remote(COMMAND)

"""Testing someone else's projector, which runs as a child process, against the paper's.

    pirouette-check audit --conjecture examples/projector.py:AGREES --only Agrees --lang miniml

Each request is one line of JSON, {"choreography": ..., "at": "A"}. Each reply is one line too: the control program, or
null where there is none. A node is an object with its "form" and its fields. A local term or type is an opaque string,
which projection only copies. Set COMMAND to your own program; projector_child.py stands for it.
"""

import atexit
import json
import subprocess
import sys
from functools import cache
from pathlib import Path

from pirouette_check import conjecture, expect
from pirouette_check.terms import chor, ctrl, fields

COMMAND = [sys.executable, str(Path(__file__).with_name("projector_child.py"))]
LOCAL = ("e", "t", "param")  # the fields that can hold a local term or type


def as_json(x, field=""):
    if isinstance(x, chor.Chor | chor.Type | ctrl.Control):
        return {"form": type(x).__name__} | {name: as_json(part, name) for name, part in fields(x).items()}
    return repr(x) if field in LOCAL else x


@cache
def child():
    process = subprocess.Popen(COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8")
    atexit.register(stop, process)
    return process


def stop(process):
    process.kill()
    process.communicate()


def ask(request):
    process = child()
    try:
        print(json.dumps(request), file=process.stdin, flush=True)
        if not (reply := process.stdout.readline()):
            raise EOFError(f"the projector ended with status {process.wait()}")
        return json.loads(reply)
    except BaseException:
        child.cache_clear()  # or a late reply would go to the next request
        process.kill()
        raise


@conjecture("Agrees", over="closed")
def AGREES(K, C):
    """The projector gives the paper's projection at every location, and refuses where the paper has none."""
    for l in [*sorted(K.locations(C)), "Outsider"]:
        ours = as_json(K.project(C, l))
        theirs = ask({"choreography": as_json(C), "at": l})
        if theirs != ours:
            shown = {"expected": K.project(C, l), "as JSON": json.dumps(ours), "found": json.dumps(theirs)}
            expect(False, "the projector disagrees", at=l, **shown)
    return True

import contextlib
import io
import json
import os
import re
import shlex
import subprocess
import sys
from functools import cache
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import NamedTuple

from hypothesis import HealthCheck, settings

from pirouette_check import Program, Variant, load_language, variant
from pirouette_check.calculus.chor import Chor
from pirouette_check.calculus.machinery.guard import guard
from pirouette_check.cli import main
from pirouette_check.languages.loading import load_object
from pirouette_check.terms import form
from pirouette_properties import search

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "pirouette_check"]
PYTEST = [sys.executable, "-m", "pytest"]
NO_WORKERS = {"PYTEST_XDIST_AUTO_NUM_WORKERS": "0"}
PATIENCE = 240  # seconds, for one command
seeded = settings(derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))


class Ran(NamedTuple):
    status: int
    out: str
    err: str


def cli(*args):
    """A command, in this process."""
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()) as err:
        try:
            main([str(arg) for arg in args])
        except SystemExit as stop:
            return Ran(stop.code, out.getvalue(), err.getvalue())


def environment(**extra):
    """A user's, without the traces of the pytest run that we are in."""
    ours = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")}
    ours.pop("PYTHONDONTWRITEBYTECODE", None)  # or each of many commands would compile the source anew
    ours["HYPOTHESIS_STORAGE_DIRECTORY"] = str(ROOT / ".hypothesis")  # or each would scan the source for constants anew
    ours["PYTEST_XDIST_AUTO_NUM_WORKERS"] = "1"  # the tests already fill the cores
    return ours | {"PYTHONUTF8": "1", "PATH": f"{Path(sys.executable).parent}{os.pathsep}{ours['PATH']}"} | extra


def without_traceback(ran):
    assert "Traceback" not in ran.out + ran.err, ran.out + ran.err
    return ran


def shell(folder, *args, **extra):
    done = subprocess.run(
        args, cwd=folder, env=environment(**extra), capture_output=True, encoding="utf-8", timeout=PATIENCE
    )
    return without_traceback(Ran(done.returncode, done.stdout, done.stderr))


@cache
def forking():
    """It ends when its input does, with this process."""
    command = [sys.executable, ROOT / "tests/forking.py"]
    return subprocess.Popen(
        command, env=environment(**NO_WORKERS), stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    )


def fork(folder, *command):
    """`pirouette-check` or `pytest`, in a process that starts at once. It has workers only if -n gives a number."""
    with NamedTemporaryFile() as out, NamedTemporaryFile() as err:
        request = {"command": list(map(str, command)), "folder": str(folder)}
        request |= {"out": out.name, "err": err.name, "seconds": PATIENCE}
        print(json.dumps(request), file=forking().stdin, flush=True)
        status = int(forking().stdout.readline())
        return without_traceback(Ran(status, out.read().decode(), err.read().decode()))


def forked(folder, *args):
    return fork(folder, "pirouette-check", *args)


def run_pytest(folder, *args):
    return fork(folder, "pytest", *args)


def audit(folder, *args):
    return forked(folder, "audit", "--out=out", *args)


def report(folder, out="out"):
    return json.loads((folder / out / "audit.json").read_text("utf-8"))


def timeless(found):
    return [row | {"seconds": 0} for row in found["results"] + found["errata"]]


def follow(folder, page):
    """Do what a page of the manual says. A block that begins `# name.ext` is a file; a console block has commands."""
    for kind, text in blocks(page):
        if file := re.match(r"# ([\w./-]+\.\w+)\n", text):
            (folder / file[1]).parent.mkdir(parents=True, exist_ok=True)
            (folder / file[1]).write_text(text, "utf-8")
        elif kind == "python":
            assert (ran := shell(folder, sys.executable, "-c", text)).status == 0, ran
        elif kind == "console":
            for command, *lines in (part.splitlines() for part in re.split(r"(?m)^\$ ", text)[1:]):
                if command.startswith(("pirouette-check ", "pytest ")) and "*" not in command:
                    ran = fork(folder, *shlex.split(command, comments=True))
                else:
                    ran = shell(folder, "sh", "-c", command, **NO_WORKERS)
                assert ran.status == ("exits with 1" in command), ran
                assert not [line for line in lines if line not in ran.out], ran.out


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```$", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


def checked(tmp_path, content, *args):
    """The exit status and the JSON of `check` on a file."""
    path = tmp_path / "program.chor"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    ran = cli("check", path, "--json", *args)
    return ran.status, json.loads(ran.out)


def chor(text, language="miniml"):
    return Program(text, language).choreography


def starter(folder, *edits, name="mine", source="pirouette_check/languages/starter.py"):
    """The scaffold, with some (old, new) edits made to it. Returns its SPEC."""
    text = (ROOT / source).read_text("utf-8").replace("starter", name)
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    (folder / f"{name}.py").write_text(text, "utf-8")
    return f"{folder / name}.py:LANGUAGE"


def searches(claims, language, **options):
    """Several searches as one run, so that they share what is learnt about a language of the user's."""
    lang = guard(load_language(language) if isinstance(language, str) else language)
    return [search(id, lang, **options) for id in claims]


def loaded(folder, spec):
    return load_object(f"{folder}/{spec}", object)


def boxes(name):
    Box = form(body=[])(type("Box", (Chor,), {"__annotations__": {"body": Chor}}))
    return Variant.of(
        name,
        variant(f"type.{name}", on=Box)(lambda K, C, Γ, Δ: K.infer(C.body, Γ, Δ)),
        variant(f"project.{name}", on=Box)(lambda K, C, l: K.epp(C.body, l)),
    )

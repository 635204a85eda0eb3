"""What pytest's command line and ini file ask of us."""

import os
import re
import secrets
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from pathlib import Path

import attrs
import hypothesis
import pytest

from ..runtime.errors import InputError
from ..search.plan import Options
from ..search.tasks import Task
from . import items

INI_FILES = ("pytest.toml", ".pytest.toml", "pytest.ini", ".pytest.ini", "pyproject.toml", "tox.ini", "setup.cfg")
INI_KEY = re.compile(rb"^\s*pirouette_\w+\s*[=:]|^[^#;\n]*--pirouette-", re.MULTILINE)
SEED = "pirouette_seed"  # where a worker finds the one that the controller picked


def worker_input(config: pytest.Config) -> dict[str, int | str]:
    """What xdist's controller told this worker. It is empty in any other process."""
    return getattr(config, "workerinput", {})


def _seed(config: pytest.Config) -> int:
    if SEED in worker_input(config):
        return int(worker_input(config)[SEED])
    text = config.getoption("pirouette_seed")
    if text is None and (theirs := config.getoption("hypothesis_seed", None)) is not None:
        with suppress(ValueError):
            return int(theirs)
        return int.from_bytes(theirs.encode())
    if text is None:
        try:
            text = str(config.getini("pirouette_seed"))
        except TypeError as error:  # pytest's own TOML table has types
            raise InputError(f'{error}; write the seed in quotes, as in pirouette_seed = "7"') from None
    if text == "random":
        return secrets.randbelow(10**9)
    with suppress(ValueError):
        return int(text)
    raise InputError(f"the seed should be a whole number or `random`, but it is {text!r}")


def _hypothesis_profile(config: pytest.Config) -> str | None:
    """A profile that is loaded in any other way is meant for the user's own tests."""
    if not (name := config.getoption("hypothesis_profile", None)):
        return None
    try:
        hypothesis.settings.get_profile(name)
    except hypothesis.errors.InvalidArgument as error:
        raise InputError(f"--hypothesis-profile: {error}") from None
    return str(name)


def from_here(config: pytest.Config, path: Path) -> Path:
    """A path as the user would type it, from where pytest was started."""
    here = config.invocation_params.dir
    return path.relative_to(here) if path.is_relative_to(here) else path


def _check_the_ini_file_was_read(config: pytest.Config) -> None:
    """pytest looks for it before it knows our options, so it takes an existing path after one for a folder of tests."""
    here = config.invocation_params.dir
    words = [str(word) for word in config.invocation_params.args]
    apart = [
        (a, b) for a, b in pairwise(words) if a.startswith("--pirouette-") and "=" not in a and os.path.exists(here / b)
    ]
    if not apart or config.getoption("inifilename"):
        return
    given = (
        [here / arg.partition("::")[0] for arg in config.args] if config.args_source == config.ArgsSource.ARGS else []
    )
    start = Path(os.path.commonpath([os.path.abspath(path) for path in given if os.path.exists(path)] or [str(here)]))
    files = (folder / name for folder in (start, *start.parents) for name in INI_FILES)
    nearest = next((file for file in files if file.is_file() and INI_KEY.search(file.read_bytes())), None)
    if nearest and nearest != config.inipath:
        option, value = apart[0]
        raise InputError(
            f"pytest took {value} for a path of tests, and so did not read {nearest}; write {option}={value}"
        )


def options(config: pytest.Config) -> Options:
    def rooted(spec: str) -> str:
        """A path in an ini file starts from the project, wherever pytest was started."""
        return str(from_here(config, config.rootpath / spec)) if ".py:" in spec else spec

    _check_the_ini_file_was_read(config)
    given = {field.name: config.getoption(f"pirouette_{field.name}", None) for field in attrs.fields(Options)}
    given["lang"] = given["lang"] or [rooted(spec) for spec in config.getini("pirouette_lang")]
    given["profile"] = given["profile"] or config.getini("pirouette_profile")
    given["corpus"] = Path(given["corpus"] or from_here(config, config.rootpath / config.getini("pirouette_corpus")))
    given["hypothesis_profile"] = _hypothesis_profile(config)
    given["seed"] = _seed(config)
    return Options(**{name: value for name, value in given.items() if value is not None})


def asked_for(config: pytest.Config) -> bool:
    """Whether this very command asks for the properties, and not just the project's standing settings."""
    typed = any(str(arg).startswith("--pirouette-") for arg in config.invocation_params.args)
    return typed or bool(config.getoption("pirouette_lang"))


def tasks_to_add(config: pytest.Config, tasks: Sequence[Task]) -> list[Task]:
    """The tasks to add to whatever pytest finds. Arguments that name them are taken from pytest."""
    if requests := [arg for arg in config.args if items.is_request(arg)]:
        config.args = [arg for arg in config.args if arg not in requests]
        return [task for arg in requests for task in items.requested(arg, tasks)]
    given = config.args if config.args_source == config.ArgsSource.ARGS else []
    if items.FUZZ in given:
        return []
    if asked_for(config):
        return list(tasks)
    paths = [config.invocation_params.dir / arg.partition("::")[0] for arg in given]
    if paths and all(path.is_file() for path in paths):
        return []
    if config.getini("pirouette_lang") or not paths:
        return list(tasks)
    return [task for task in tasks if task.question.claim.conjectured]

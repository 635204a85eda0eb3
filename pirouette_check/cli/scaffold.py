"""new-language."""

import keyword
import re
import sys
from importlib.resources import files
from typing import Annotated

from typer import Argument

from ..languages import BUILT_IN
from ..runtime.errors import InputError


def new_language(name: Annotated[str, Argument(metavar="NAME", help="Such as mylang.")]) -> None:
    """Write NAME.py, a small interpreter to edit, and the call that tests it."""
    if not re.fullmatch(r"[^\W\d][\w-]*", name) or keyword.iskeyword(name):
        raise InputError(f"{name!r} cannot name a language: use a letter, then letters, digits, _ and -")
    if name in BUILT_IN or name in sys.stdlib_module_names:
        owner = "a built-in language" if name in BUILT_IN else "a module of Python's, which the file would hide"
        raise InputError(f"the name {name} belongs to {owner}; choose another")
    template = files("pirouette_check.languages").joinpath("template.py").read_text("utf-8")
    try:
        with open(f"{name}.py", "x", encoding="utf-8") as file:
            file.write(template.replace("NAME", name))
    except OSError as error:
        raise InputError(f"{name}.py: not written: {error.strerror}") from None
    print(f"Wrote {name}.py. Test it with\n  pirouette-check audit --lang {name}.py:LANGUAGE")

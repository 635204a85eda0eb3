"""The `#lang` line of a program."""

import re

from ..calculus.language import Language
from ..languages.loading import installed_language
from ..runtime.errors import InputError
from ..syntax.source import Source

DEFAULT = "miniml"
_FIRST_LINE = re.compile(r"\s*#lang\b[^\S\n]*([^\n#]*)")
_ANY_LINE = re.compile(r"^[^\S\n]*(#+[^\S\n]*lang(?:uage)?)[^\w\n]+([\w.:/-]+)[^\S\n]*(?:#.*)?$", re.I | re.M)
_OPENING_COMMENTS = re.compile(r"(?:\s|#[^\n]*)*+")


def _directive(source: Source) -> tuple[int, str] | None:
    """The offset and the name in the first `#lang` before the program. Below the top, a longer line is a comment."""
    if first := _FIRST_LINE.match(source.text):
        return first.start(1), first[1].strip()
    opening = _OPENING_COMMENTS.match(source.text)
    lines = _ANY_LINE.finditer(source.text, 0, opening.end() if opening else 0)
    return next(((line.start(2), line[2]) for line in lines if line[1] == "#lang"), None)


def declared_language(source: Source) -> Language:
    offset, name = _directive(source) or (0, DEFAULT)
    try:
        return installed_language(name)
    except InputError as error:
        raise source.error("input", offset, f"{error}. Select any other with --lang") from None


def ignored_lines(source: Source, used: str) -> list[str]:
    """A warning for each line that looks as if it selected another language."""
    honoured, _ = _directive(source) or (None, "")
    warnings = []
    for line in _ANY_LINE.finditer(source.text):
        if line.start(2) != honoured and line[2] != used:
            number = source.text.count("\n", 0, line.start(1)) + 1
            warnings.append(
                f"{source.file}:{number}: warning: `{line[0].strip()}` is only a comment, and the language is {used}; "
                f"write `#lang {line[2]}`, once, above the program"
            )
    return warnings

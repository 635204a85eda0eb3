"""The text of a file that a user wrote, however it was saved, and places in it."""

import json
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path

import attrs

from ..runtime.errors import InputError

MAX_BYTES = 1 << 20


def read_text(path: str | Path, limit: int = MAX_BYTES) -> str:
    try:
        with open(path, "rb") as file:
            data = file.read(limit + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read the file: {getattr(error, 'strerror', None) or error}") from None
    if len(data) > limit:
        raise InputError(f"the file is larger than the limit of {limit >> 20} MB")
    from bs4 import UnicodeDammit  # here, since it takes a tenth of a second

    decoded = UnicodeDammit(data or b"\n", user_encodings=["utf-8", "windows-1252"])
    text = (decoded.unicode_markup or "").removesuffix("\x1a")  # DOS's end-of-file mark
    if "\x00" in text:
        raise InputError("the file is binary, or UTF-16 that is cut short or has no byte-order mark; save it as UTF-8")
    if control := re.search(r"[\x01-\x08\x0e-\x1f]", text):
        raise InputError(f"the file is binary, not text: it has the control character {control[0]!r}")
    if decoded.contains_replacement_characters:
        raise InputError("the file is binary or cut short: it is not text in UTF-8, UTF-16, UTF-32 or Windows-1252")
    return text if data else ""


def read_json(path: str | Path, limit: int = MAX_BYTES) -> object:
    try:
        text = read_text(path, limit)
        return json.loads(re.sub(r'("(?:[^"\\]|\\.)*")|\xa0', lambda found: found[1] or " ", text))
    except json.JSONDecodeError as error:
        raise InputError(f"{path}:{error.lineno}:{error.colno}: this is not JSON: {error.msg}") from None
    except (InputError, ValueError, RecursionError) as error:
        raise InputError(f"{path}: {error}") from None


@attrs.frozen
class TextEdit:
    """Put `new` in place of `old`, which starts at this line and column."""

    line: int
    column: int
    old: str
    new: str


@attrs.frozen
class Problem:
    """Something wrong with a program. The kind is input, syntax, type or projection."""

    kind: str
    line: int | None
    column: int | None
    message: str
    fix: tuple[TextEdit, ...] = ()  # the edit that the message advises, if it does


class SourceError(InputError):
    """A program could not be read."""

    def __init__(self, source: "Source", problem: Problem) -> None:
        super().__init__(source.explain(problem))
        self.problem = problem


def _normal(text: str) -> str:
    return unicodedata.normalize("NFC", re.sub(r"\r+\n|\r", "\n", text.lstrip("\ufeff")))


@attrs.frozen
class Source:
    file: str
    text: str = attrs.field(default="", converter=_normal)

    def _place(self, offset: int) -> tuple[int, int]:
        return self.text.count("\n", 0, offset) + 1, offset - self.text.rfind("\n", 0, offset)

    def problem(self, kind: str, offset: int | None, message: str, fix: Iterable[tuple[int, str, str]] = ()) -> Problem:
        if offset is None:
            return Problem(kind, None, None, message)
        edits = tuple(TextEdit(*self._place(at), old, new) for at, old, new in fix)
        return Problem(kind, *self._place(offset), message, edits)

    def error(self, kind: str, offset: int | None, message: str) -> SourceError:
        return SourceError(self, self.problem(kind, offset, message))

    def explain(self, problem: Problem) -> str:
        """The problem as a compiler would put it, with a caret under its place."""
        if problem.line is None or problem.column is None:
            return f"{self.file}: {problem.kind} error: {problem.message}"
        line = self.text.split("\n")[problem.line - 1].replace("\t", " ")
        start = max(0, problem.column - 61)
        before = line[start : problem.column - 1]
        width = sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in before)
        first, *rest = problem.message.split("\n")
        header = f"{self.file}:{problem.line}:{problem.column}: {problem.kind} error: {first}"
        return "\n  ".join([header, line[start : start + 110], " " * width + "^", *rest])

"""The words of `.chor` text, and the pieces of it that a local language reads."""

import re
from typing import NamedTuple

NAME = r"[^\W\d]\w*'*"
STRING = r'"(?:[^"\\\n]|\\.)*"'
BLANK = r"#[^\n]*|[\u200b\u2060\ufeff]"  # comments, and the invisible characters that come with pasting
ASCII = {"→": "->", "⇒": "=>"}


class LocalText(NamedTuple):
    text: str
    offsets: list[int]  # in the source, of each character and of the end


def local_text(source: str, start: int, end: int) -> LocalText:
    """Some source as a local language is given it: with no comments, ASCII arrows, and no space at either end."""
    pieces = []
    offsets: list[int] = []
    position = start
    for found in re.compile(f"{STRING}|({BLANK}|[→⇒])").finditer(source, start, end):
        if found[1]:
            new = ASCII.get(found[1], " ")
            pieces += [source[position : found.start()], new]
            offsets += [*range(position, found.start()), *[found.start()] * len(new)]
            position = found.end()
    whole = "".join(pieces) + source[position:end]
    offsets += range(position, end)
    text = whole.strip()
    first = len(whole) - len(whole.lstrip())
    offsets = offsets[first : first + len(text)]
    return LocalText(text, [*offsets, offsets[-1] + 1 if offsets else start])


def names_in(text: str) -> list[tuple[int, str]]:
    return [(found.start(), found[1]) for found in re.finditer(rf"{STRING}|(?<!\w)({NAME})", text) if found[1]]


def without_comments(text: str) -> str:
    """With every character in its old place."""
    return re.sub(f"({STRING})|{BLANK}", lambda found: found[1] or " " * len(found[0]), text)

"""The user's files that a run named, and what became of each."""

from collections.abc import Iterable, Sequence
from typing import Literal

from ..claims.records import Record
from ..runtime.errors import InputError

Role = Literal["language", "variant", "conjecture", "program"]
# "left out" is by pytest's own arguments, such as -k. In a merged report, an earlier one of these wins.
Fate = Literal["cut short", "tested", "not tested", "left out"]
FATES: tuple[Fate, ...] = ("cut short", "tested", "not tested", "left out")


class Source(Record):
    role: Role
    path: str  # as given
    sha256: str
    object: str = ""  # that the SPEC named in the file
    names: list[str] = []  # of the language, or the ids of the conjectures
    outcome: Fate = "not tested"
    why: str = ""

    @property
    def title(self) -> str:
        return f"the {self.role} {self.path}{':' if self.object else ''}{self.object}"

    @property
    def content(self) -> tuple[str, str]:
        return self.sha256, self.object


def joined(runs: Sequence[Sequence[Source]]) -> list[Source]:
    """Those of several runs. One name must mean one thing in them all, wherever its file was."""
    variants = [[source for source in run if source.role == "variant"] for run in runs]
    for these in filter(None, variants):
        first = next(filter(None, variants))
        if [source.content for source in these] != [source.content for source in first]:
            raise InputError(f"these reports are about different calculi: {_listed(first)} and {_listed(these)}")
    meanings: dict[tuple[str, str], Source] = {}
    kept: dict[object, Source] = {}
    for source in (source for run in runs for source in run):
        for name in source.names:
            if (other := meanings.setdefault((source.role, name), source)).content != source.content:
                raise InputError(
                    f"these reports mean different things by {name}: {_listed([other])} and {_listed([source])}"
                )
        key = source.role, source.path, source.content
        kept[key] = min(kept.get(key, source), source, key=lambda each: FATES.index(each.outcome))
    return list(kept.values())


def _listed(sources: Iterable[Source]) -> str:
    return " with ".join(f"{source.title} (SHA-256 {source.sha256[:12]}…)" for source in sources)

"""The user's files that a run named or imported, and what became of each."""

from collections.abc import Iterable, Sequence
from typing import Literal

from ..claims.records import Record
from ..runtime.errors import InputError

Role = Literal["language", "variant", "conjecture", "program"]
# "left out" is by pytest's own arguments, such as -k. In a merged report, an earlier one of these wins.
Fate = Literal["cut short", "tested", "not tested", "left out"]
FATES: tuple[Fate, ...] = ("cut short", "tested", "not tested", "left out")


class UserFile(Record):
    role: Role
    path: str  # as given
    sha256: str
    object: str = ""  # that the SPEC named in the file
    names: list[str] = []  # of the language, or the ids of the conjectures
    imported_as: str = ""  # for a file that was not named but imported, its path from the folder of the one that was
    outcome: Fate = "not tested"
    why: str = ""

    @property
    def title(self) -> str:
        if self.imported_as:
            return f"the file {self.path}"
        return f"the {self.role} {self.path}{':' if self.object else ''}{self.object}"

    @property
    def content(self) -> tuple[str, str]:
        return self.sha256, self.object


def joined(runs: Sequence[Sequence[UserFile]]) -> list[UserFile]:
    """Those of several runs. One name must mean one thing in them all, wherever its file was."""
    _check_the_imports([source for run in runs for source in run if source.imported_as])
    variants = [[source for source in run if source.role == "variant" and not source.imported_as] for run in runs]
    for these in filter(None, variants):
        first = next(filter(None, variants))
        if [source.content for source in these] != [source.content for source in first]:
            raise InputError(f"these reports are about different calculi: {_listed(first)} and {_listed(these)}")
    meanings: dict[tuple[str, str], UserFile] = {}
    kept: dict[object, UserFile] = {}
    for source in (source for run in runs for source in run):
        for name in () if source.imported_as else source.names:
            if (other := meanings.setdefault((source.role, name), source)).content != source.content:
                raise InputError(
                    f"these reports mean different things by {name}: {_listed([other])} and {_listed([source])}"
                )
        key = source.role, source.path, source.content, *source.names
        kept[key] = min(kept.get(key, source), source, key=lambda each: FATES.index(each.outcome))
    return list(kept.values())


def _check_the_imports(imported: Iterable[UserFile]) -> None:
    known: dict[object, UserFile] = {}
    for source in imported:
        for name in source.names or [source.role]:
            if (other := known.setdefault((source.role, name, source.imported_as), source)).sha256 != source.sha256:
                raise InputError(
                    f"these reports mean different things by {name}, which imports {source.imported_as}: "
                    f"{_listed([other])} and {_listed([source])}"
                )


def _listed(sources: Iterable[UserFile]) -> str:
    return " with ".join(f"{source.title} (SHA-256 {source.sha256[:12]}…)" for source in sources)

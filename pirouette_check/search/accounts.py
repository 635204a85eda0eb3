"""What became of each file that the user gave."""

import os
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from ..languages.loading import file_of
from ..reports.results import Result
from ..reports.sources import Role, UserFile
from ..runtime.importing import digest, own_imports
from .tasks import Task


def source_of(role: Role, spec: str, names: Sequence[str] = ()) -> list[UserFile]:
    """The file, and those of the user's own that it imports. None for what is built in."""
    path, _, name = spec.rpartition(":") if ":" in spec else (spec, "", "")
    if not (file := file_of(spec)):
        return []
    found = UserFile(role=role, path=path, sha256=digest(file), object=name, names=list(names))
    folder = file.resolve().parent
    imported = {os.path.relpath(other, folder): other for other in own_imports(file.resolve())}
    return [found] + [
        UserFile(
            role=role,
            path=os.path.normpath(file.parent / way),
            sha256=digest(other),
            names=list(names),
            imported_as=Path(way).as_posix(),
        )
        for way, other in imported.items()
    ]


def program_source(file: str) -> UserFile:
    return UserFile(role="program", path=file, sha256=digest(Path(file)))


def _concerns(source: UserFile, task: Task) -> bool:
    match source.role:
        case "language":
            return task.question.lang.name in source.names
        case "conjecture":
            return task.claim.id in source.names
        case "variant":
            return task.question.variant is not None
    return source.path in task.files


def _was_used(source: UserFile, task: Task, result: Result) -> bool:
    if source.role == "program":
        return task.files[source.path] < result.programs_read
    return bool(result.differing if source.role == "variant" else result.cases) or not result.expected


def accounted(
    source: UserFile, tasks: Sequence[Task], results: Mapping[str, Result], restating: Collection[str]
) -> UserFile:
    """`results` has, by name, a row for each task that pytest selected. `restating` are the ids of restatements."""

    def ending(outcome: str, why: str = "") -> UserFile:
        return source.model_copy(update={"outcome": outcome, "why": why})

    planned = [task for task in tasks if _concerns(source, task)]
    ran = [(task, results[task.name]) for task in planned if task.name in results]
    is_a_restatement = source.role == "conjecture" and all(id in restating for id in source.names)
    if source.role == "conjecture" and not source.names:
        return ending("tested", "it only withdraws claims")
    if limits := [result.cut_short[source.path] for _, result in ran if source.path in result.cut_short]:
        return ending("cut short", limits[0])
    if any(result.finished and _was_used(source, task, result) for task, result in ran):
        return ending("tested")
    if len(ran) < len(planned):
        return ending("left out", "pytest's arguments left out its searches")
    if not planned and is_a_restatement:
        return ending("left out", "--only leaves out the claims that it stands in for")
    if not planned:
        return ending("not tested", "--only leaves out every search that would use it")
    return ending("not tested", "no search that was run could use it")

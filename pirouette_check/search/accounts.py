"""What became of each file that the user gave."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from ..languages.loading import file_of
from ..reports.results import Result
from ..reports.sources import Role, Source
from ..runtime.importing import digest
from .tasks import Task


def source_of(role: Role, spec: str, names: Sequence[str] = ()) -> list[Source]:
    """None for what is built in."""
    path, _, name = spec.rpartition(":") if ":" in spec else (spec, "", "")
    file = file_of(spec)
    return [Source(role=role, path=path, sha256=digest(file), object=name, names=list(names))] if file else []


def program_source(file: str) -> Source:
    return Source(role="program", path=file, sha256=digest(Path(file)))


def _concerns(source: Source, task: Task) -> bool:
    match source.role:
        case "language":
            return task.question.lang.name in source.names
        case "conjecture":
            return task.claim.id in source.names
        case "variant":
            return task.question.variant is not None
    return source.path in task.files


def _was_used(source: Source, task: Task, result: Result) -> bool:
    if source.role == "program":
        return task.files[source.path] < result.programs_read
    return bool(result.differing if source.role == "variant" else result.cases) or not result.expected


def accounted(
    source: Source, tasks: Sequence[Task], results: Mapping[str, Result], restating: Collection[str]
) -> Source:
    """`results` has, by name, a row for each task that pytest selected. `restating` are the ids of restatements."""

    def ending(outcome: str, why: str = "") -> Source:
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

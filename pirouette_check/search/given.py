"""A user's own programs: reading them, and seeing that each can be put to use."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

import attrs

from ..calculus import Calculus
from ..calculus.chor import Chor
from ..calculus.machinery.forms import arises_by_stepping
from ..claims.families import Generation
from ..languages.choices import Seeded
from ..rewriting.naming import Naming
from ..rewriting.sites import Draft
from ..runtime.depth import on_deep_stack
from ..runtime.errors import Fault, InputError, OutOfFuel
from ..syntax.parser import Reader
from ..syntax.source import Source, SourceError, read_text
from .tasks import OwnProgram, Task

TRIES = 10  # cases, since a family now and then makes one that misses a premise on purpose


def sources(paths: Iterable[str]) -> Iterator[Source]:
    """Of .chor files, or of folders that hold some."""
    for path in map(Path, dict.fromkeys(paths)):
        if not (files := sorted(path.rglob("*.chor")) if path.is_dir() else [path]):
            raise InputError(f"{path}: this folder has no .chor file")
        for file in files:
            try:
                yield Source(str(file), read_text(file))
            except InputError as error:
                raise InputError(f"{file}: {error}") from None


def _read(task: Task, source: Source) -> Chor:
    K = Naming(task.question.lang, task.question.variant)
    C = Reader(K.lang, source, K.variant).choreography()
    try:
        K.type_of(C)
    except (Fault, OutOfFuel) as why:
        raise source.error("input", None, str(why)) from None
    if arises_by_stepping(C):
        raise source.error("input", None, "it has a form that is declared RUNTIME, and no case may start with one")
    return K.annotated(C)


def _unmet(task: Task, C: Chor) -> str | None:
    """Why the claim can make no use of this program, if it cannot."""
    claim = task.question.claim
    generation = Generation(K := Calculus(task.question.lang, task.question.variant), Seeded(0))
    reasons = []
    with suppress(Fault, OutOfFuel):  # the search will report it
        for _ in range(TRIES):
            case = claim.family.build(generation, Draft(K, {"C": C}))
            if case and (outcome := claim.check(K, case)).kind != "premise unmet":
                return None
            reasons.append(outcome.reason if case else f"it is not of the family {claim.family.name}")
        return f"for {claim.id}, {max(reasons, key=reasons.count)}"
    return None


def with_programs(tasks: Sequence[Task], given: Iterable[Source]) -> list[Task]:
    """Each program goes to the searches over every language that can read it. Raises InputError if it is of no use."""
    takers = [task for task in tasks if task.takes_programs]
    programs: dict[object, list[OwnProgram]] = {task.question.lang: [] for task in takers}
    for source in given:
        read: dict[object, Chor] = {}
        errors: list[SourceError] = []
        for lang, task in {task.question.lang: task for task in takers}.items():
            try:
                read[lang] = on_deep_stack(partial(_read, task, source))
                programs[lang].append(OwnProgram(source.file, read[lang]))
            except SourceError as error:
                errors.append(error)
        if errors and not read:
            raise max(errors, key=_progress)
        reason: str | None = "none is about programs"
        for task in takers:
            if reason and (C := read.get(task.question.lang)):
                reason = on_deep_stack(partial(_unmet, task, C))
        if reason:
            raise InputError(f"{source.file}: no selected claim can use this program: {reason}")
    return [
        attrs.evolve(task, programs=tuple(programs[task.question.lang])) if task.takes_programs else task
        for task in tasks
    ]


def _progress(error: SourceError) -> tuple[int, int]:
    """The language that read furthest is most likely the one that was meant."""
    return error.problem.line or 0, error.problem.column or 0

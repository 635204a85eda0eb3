"""From the options of a run to its tasks."""

from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from math import ceil, isfinite
from pathlib import Path

import attrs

from pirouette_check.errors import InputError
from pirouette_check.languages import BUILT_IN
from pirouette_check.local.guard import Guarded, guard
from pirouette_check.local.loading import load_language, load_object
from pirouette_check.rules import Variant
from pirouette_check.theorems import CLAIMS
from pirouette_check.theorems.claim import Claim
from pirouette_check.theorems.counterexample import Question
from pirouette_check.theorems.errata import ERRATA

from . import corpus
from .generator import generator
from .pairing import check_conjecture
from .tasks import PROFILES, Task


@attrs.frozen
class Options:
    """The options of `audit`, which pytest takes as --pirouette-NAME."""

    lang: Sequence[str] = ()
    only: Sequence[str] = ()
    profile: str = "default"
    seed: int = 0
    conjecture: Sequence[str] = ()
    variant: str | None = None
    exhaustive: int | None = None
    budget: float | None = None
    shards: int = 1
    shard: int | None = None
    corpus: Path = Path("pirouette-counterexamples")

    def __attrs_post_init__(self) -> None:
        if self.profile not in PROFILES:
            raise InputError(f"there is no profile {self.profile!r}; the profiles are {', '.join(PROFILES)}")
        for name in ("exhaustive", "budget", "shards", "shard"):
            if (n := getattr(self, name)) is not None and not (isfinite(n) and n > 0):
                raise InputError(f"the option {name} should be a positive number, but it is {n}")
        if self.shard and self.shard > self.shards:
            raise InputError(f"there is no shard {self.shard}, since the option shards is {self.shards}")


def _selects(id: str, claim: str) -> bool:
    return claim == id or claim.startswith(id + ".")


def _claims(options: Options) -> list[Claim]:
    claims = {generator.id: generator} | CLAIMS
    for spec in dict.fromkeys(options.conjecture):
        if (conjecture := load_object(spec, Claim)).id in claims | ERRATA:
            raise InputError(f"{spec}: the id {conjecture.id} is taken")
        claims[conjecture.id] = check_conjecture(conjecture)
    known = [*claims, *ERRATA]
    for id in options.only:
        if not any(_selects(id, other) for other in known):
            near = ", ".join(get_close_matches(id.upper(), known) or get_close_matches(f"L.{id}", known))
            raise InputError(f"there is no claim or erratum {id!r}; ids look like {near or 'T20.4, T20, R1'}")
    return [c for c in claims.values() if not options.only or any(_selects(id, c.id) for id in options.only)]


def _languages(options: Options) -> list[Guarded]:
    found: dict[str, Guarded] = {}
    for spec in dict.fromkeys(options.lang or BUILT_IN):
        lang = guard(load_language(spec))
        if found.setdefault(lang.name, lang) is not lang:
            raise InputError(f"{spec}: another selected language is called {lang.name!r} too")
    return list(found.values())


def _errata(options: Options, languages: list[Guarded]) -> Iterator[Question]:
    """An erratum is sought on its own language: when it is named, or when that language is selected."""
    for id, erratum in ERRATA.items():
        lang = guard(BUILT_IN[erratum.language])
        usual = lang in languages and not options.variant and options.shard in (None, 1)
        if id in options.only if options.only else usual:
            yield from (Question(claim, lang, erratum) for claim in erratum.claims.values())


def plan(options: Options) -> list[Task]:
    claims, languages = _claims(options), _languages(options)
    variant = load_object(options.variant, Variant) if options.variant else None
    questions = [Question(claim, lang, None, variant) for claim in claims for lang in languages]
    saved, profile, tasks = corpus.read(options.corpus, questions), PROFILES[options.profile], []
    for question in questions:
        task = Task(question, profile, options.seed, saved=tuple(saved.get(question.name, ())))
        if not task.open_ended:
            tasks.append(task)
            continue
        for nodes in (
            [None, options.exhaustive] if options.exhaustive and question.claim.about_programs else [None]
        ):
            shards = [options.shard] if options.shard else range(1, options.shards + 1)
            tasks += [attrs.evolve(task, shard=k, shards=options.shards, nodes=nodes) for k in shards]
    return tasks + [Task(question, profile, options.seed) for question in _errata(options, languages)]


def budgeted(task: Task, tasks: Sequence[Task], budget: float | None, workers: int) -> Task:
    """The task with its share of the time."""
    if budget is None or not task.open_ended:
        return task
    return attrs.evolve(task, seconds=budget / ceil(sum(other.open_ended for other in tasks) / workers))

"""From the options of a run to its tasks."""

from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from math import isfinite
from pathlib import Path

import attrs

from ..calculus import Calculus
from ..calculus.language import Language
from ..calculus.machinery.guard import Guarded, guard
from ..claims import corpus
from ..claims.catalogue import Catalogue
from ..claims.claim import Claim
from ..claims.counterexample import OURS, Question
from ..claims.premises import premises_of
from ..claims.restatements import Restatements, is_within, load_conjectures
from ..languages import AUDITED, BUILT_IN
from ..languages.loading import load_language, load_variant
from ..languages.specimens import check_declaration
from ..reports.report import Specs
from ..reports.sources import UserFile
from ..runtime import watchdog
from ..runtime.errors import InputError
from . import given
from .accounts import program_source, source_of
from .budgets import profile_named
from .kinds import ExhaustiveTask, task_for
from .tasks import Task


@attrs.frozen
class Options:
    """The options of `audit`, which pytest takes as --pirouette-NAME."""

    lang: Sequence[str] = ()
    only: Sequence[str] = ()
    profile: str = "default"
    seed: int = 0
    conjecture: Sequence[str] = ()
    variant: Sequence[str] = ()
    program: Sequence[str] = ()
    exhaustive: int | None = None
    budget: float | None = None
    shards: int = 1
    shard: int | None = None
    call_timeout: float = watchdog.DEFAULT_LIMIT
    hypothesis_profile: str | None = None
    corpus: Path = Path("pirouette-counterexamples")

    def __attrs_post_init__(self) -> None:
        profile_named(self.profile)
        for name in ("exhaustive", "budget", "shards", "shard"):
            if (n := getattr(self, name)) is not None and not (isfinite(n) and n > 0):
                raise InputError(f"the option {name} should be a positive number, but it is {n}")
        if self.shard and self.shard > self.shards:
            raise InputError(f"there is no shard {self.shard}, since the option shards is {self.shards}")


def _told_apart(tasks: Sequence[Task]) -> list[Task]:
    """A name is made of the user's words, less some characters, so two may come out alike."""
    earlier = Counter[str]()
    found = []
    for task in tasks:
        found.append(attrs.evolve(task, twin=earlier[task.name]))
        earlier[task.name] += 1
    return found


class Plan:
    def __init__(self, catalogue: Catalogue, options: Options) -> None:
        self.catalogue = catalogue
        self.options = options
        self.specs = Specs(variant=next(iter(options.variant), None), more_variants=list(options.variant[1:]))
        self.sources: list[UserFile] = []
        self.warnings: list[str] = []
        self.restatements = Restatements()
        self.claims = self._claims()
        self.languages = self._languages()
        for lang in self.languages:
            check_declaration(lang)
        self.variant = load_variant(options.variant)
        if self.variant:
            self.variant.checked()
        self.sources += [source for spec in dict.fromkeys(options.variant) for source in source_of("variant", spec)]
        # A conjecture may be called P itself, and then --only P means it alone.
        self._only_claims = [
            prefix for prefix in options.only if any(is_within(id, prefix) for id in (*self.claims, *catalogue.errata))
        ]
        self._only_premises = [prefix for prefix in options.only if prefix not in self._only_claims]

        claims = [claim for claim in self.claims.values() if self._is_searched(claim)]
        questions = [
            Question(claim, lang, variant=self.variant, set_aside=self.restatements.reason(claim.id))
            for lang in self.languages
            for claim in claims
        ]
        names = [lang.name for lang in self.languages]
        saved, strays = corpus.read(options.corpus, questions, names, self.claims)
        self.warnings += [*strays, *(self.variant.warnings if self.variant else ())]
        self.tasks: list[Task] = []
        for question in [*questions, *self._errata(), *self._premises()]:
            task = task_for(catalogue, question, profile_named(options.profile), options.seed)
            self.tasks += self._shards(
                attrs.evolve(task, saved=tuple(saved.get(question, ())), hypothesis_profile=options.hypothesis_profile)
            )
        self._check_only()
        self._check_options_are_used()
        programs = list(given.sources(options.program))
        self.sources += [program_source(program.file) for program in programs]
        self.tasks = _told_apart(given.with_programs(self.tasks, programs))

    def _is_searched(self, claim: Claim) -> bool:
        """To select a claim is to select what stands in for it."""
        return any(self._selected(id, usual=True) for id in (claim.id, *self.restatements.replaced_by(claim.id)))

    def small_trees(self, tasks: Sequence[Task]) -> int:
        """The size up to which these searches try every tree that holds a new form. A budget may cut them short."""
        task = next((task for task in tasks if task.takes_programs and not self.options.budget), None)
        return (
            self.catalogue.small_trees(Calculus(task.question.lang, self.variant), task.profile.small_trees)
            if task
            else 0
        )

    def _shards(self, task: Task) -> list[Task]:
        if not task.open_ended:
            return [task]
        options = self.options
        tasks = [task]
        if options.exhaustive and task.claim.about_programs:
            tasks.append(
                ExhaustiveTask(self.catalogue, task.question, task.profile, task.seed, nodes=options.exhaustive)
            )
        shards = [options.shard] if options.shard else range(1, options.shards + 1)
        return [attrs.evolve(each, shard=k, shards=options.shards) for each in tasks for k in shards]

    def _selected(self, id: str, usual: bool) -> bool:
        return any(is_within(id, prefix) for prefix in self._only_claims) if self.options.only else usual

    def _claims(self) -> dict[str, Claim]:
        claims = dict(self.catalogue.claims)
        for spec in dict.fromkeys(self.options.conjecture):
            conjectures, withdrawals = load_conjectures(spec)
            for conjecture in conjectures:
                if conjecture.id in claims or conjecture.id in self.catalogue.errata:
                    raise InputError(f"{spec}: the id {conjecture.id} is taken")
                claims[conjecture.id] = self.catalogue.adopt(conjecture)
                self.specs.conjectures[conjecture.id] = spec
            self.restatements.add(spec, conjectures, withdrawals, self.catalogue.claims)
            self.sources += source_of("conjecture", spec, [conjecture.id for conjecture in conjectures])
        return claims

    def _languages(self) -> list[Guarded]:
        found: dict[str, Language] = {}
        for spec in dict.fromkeys(self.options.lang or BUILT_IN):
            lang = load_language(spec)
            if found.setdefault(lang.name, lang) is not lang:
                raise InputError(f"{spec}: another selected language is called {lang.name!r} too")
            if lang.name not in BUILT_IN:
                self.specs.languages[lang.name] = spec
                self.sources += source_of("language", spec, [lang.name])
        return list(map(guard, found.values()))

    def _check_only(self) -> None:
        audited = [f"P.{task.question.claim.id}" for task in self.tasks if task.question.premise]
        known = [*self.claims, *self.catalogue.errata]
        for prefix in self._only_premises:
            if any(is_within(id, prefix) for id in audited):
                continue
            if any(is_within(f"P.{id}", prefix) for id in self.claims):
                raise InputError(f"{prefix.removeprefix('P.')} has no premise to drop")
            near = get_close_matches(prefix.upper(), known) or get_close_matches(f"L.{prefix}", known)
            examples = ", ".join(near) or "T20.4, T20, R1"
            raise InputError(f"there is no claim or erratum {prefix!r}; ids look like {examples}")

    def _check_options_are_used(self) -> None:
        questions = [task.question for task in self.tasks]
        if self.variant and not any(question.variant for question in questions):
            raise InputError("--variant has no effect: only errata are selected, and they are about the printed rules")
        if self.options.exhaustive and not any(isinstance(task, ExhaustiveTask) for task in self.tasks):
            raise InputError(
                "--exhaustive has no effect: no selected theorem or conjecture is about one closed program"
            )
        for id in self.specs.conjectures:
            if not any(question.claim.id == id for question in questions):
                self.warnings.append(f"the conjecture {id} was not tested, since --only leaves it out")
        for lang in self.languages if self.options.lang else ():
            if not any(question.lang is lang for question in questions):
                self.warnings.append(f"the language {lang.name} was not tested, since --only leaves out its searches")
        if not any(task.open_ended for task in self.tasks):
            shared_out = {"--budget": self.options.budget, "--shards": self.options.shards > 1}
            unused = [name for name, is_given in shared_out.items() if is_given]
            self.warnings += [f"{name} was not used: errata, premises and L.generator take no share" for name in unused]
        if self.options.budget and not self.options.only and self._usual(AUDITED):
            self.warnings.append("the premises were not audited, as they are not under --budget; run --only P for them")

    def _usual(self, language: str) -> bool:
        """Whether a run with no --only looks for the failures that are expected on this language."""
        selected = {language, language if language in BUILT_IN else AUDITED} & {lang.name for lang in self.languages}
        return bool(selected) and not self.variant and self.options.shard in (None, 1)

    def _errata(self) -> Iterator[Question]:
        for id, erratum in self.catalogue.errata.items():
            if self._selected(id, self._usual(erratum.language)):
                yield from (Question(claim, guard(OURS[erratum.language]), erratum) for claim in erratum.breaks)

    def _premises(self) -> Iterator[Question]:
        usual = self._usual(AUDITED) and not (self.options.budget or self.options.only)
        for claim in self.claims.values():
            if self.restatements.reason(claim.id):
                continue
            if usual or any(is_within(f"P.{claim.id}", prefix) for prefix in self._only_premises):
                yield from self._without_each_premise(claim)

    def _without_each_premise(self, claim: Claim) -> Iterator[Question]:
        """A trait is dropped by turning to a language that lacks it. A law's trait is no premise."""
        audited = guard(BUILT_IN[AUDITED])
        able = [lang for lang in self.languages if not claim.inapplicable(lang)]
        lang = audited if audited in able or not able else able[0]
        dropped = [(name, lang) for name in premises_of(claim, lang, self.variant)]
        if not claim.is_law:
            dropped += [(trait, guard(self.catalogue.lacking[trait])) for trait in claim.needs]
        for number, (name, over) in enumerate(dropped, 1):
            yield Question(claim.dropping(name), over, variant=self.variant, premise_number=number)

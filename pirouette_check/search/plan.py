"""From the options of a run to its tasks."""

from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from math import isfinite
from pathlib import Path

import attrs

from ..calculus import Variant
from ..calculus.errors import InputError
from ..calculus.guard import Guarded, guard
from ..languages import AUDITED, BUILT_IN
from ..languages.loading import load_language, load_object
from . import corpus
from .catalogue import Catalogue
from .claim import Claim
from .counterexample import OURS, Question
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


class Plan:
    def __init__(self, catalogue: Catalogue, options: Options) -> None:
        self.catalogue, self.options = catalogue, options
        self.claims, self.languages = self._claims(), self._languages()
        self.variant = load_object(options.variant, Variant) if options.variant else None
        self._check_only()
        claims = [claim for id, claim in self.claims.items() if self._selected(id, usual=True)]
        questions = [Question(claim, lang, None, self.variant) for lang in self.languages for claim in claims]
        names = [lang.name for lang in self.languages]
        saved, self.warnings = corpus.read(options.corpus, questions, names, self.claims)
        profile, self.tasks = PROFILES[options.profile], list[Task]()
        for question in [*questions, *self._errata(), *self._premises()]:
            task = Task(catalogue, question, profile, options.seed, saved=tuple(saved.get(question.name, ())))
            if not task.open_ended:
                self.tasks.append(task)
                continue
            enumerated = options.exhaustive and question.claim.about_programs
            for nodes in [None, options.exhaustive] if enumerated else [None]:
                shards = [options.shard] if options.shard else range(1, options.shards + 1)
                self.tasks += [attrs.evolve(task, shard=k, shards=options.shards, nodes=nodes) for k in shards]

    def _selected(self, id: str, usual: bool) -> bool:
        only = self.options.only
        return any(id == prefix or id.startswith(prefix + ".") for prefix in only) if only else usual

    def _claims(self) -> dict[str, Claim]:
        claims = dict(self.catalogue.claims)
        for spec in dict.fromkeys(self.options.conjecture):
            if (conjecture := load_object(spec, Claim)).id in (*claims, *self.catalogue.errata):
                raise InputError(f"{spec}: the id {conjecture.id} is taken")
            claims[conjecture.id] = self.catalogue.adopt(conjecture)
        return claims

    def _check_only(self) -> None:
        known = [*self.claims, *self.catalogue.errata]
        audited = [f"P.{id}" for id, claim in self.claims.items() if self._droppable(claim)]
        for id in self.options.only:
            if any(other == id or other.startswith(id + ".") for other in [*known, *audited]):
                continue
            if id.removeprefix("P.") in self.claims:
                raise InputError(f"{id.removeprefix('P.')} has no premise to drop")
            near = ", ".join(get_close_matches(id.upper(), known) or get_close_matches(f"L.{id}", known))
            raise InputError(f"there is no claim or erratum {id!r}; ids look like {near or 'T20.4, T20, R1'}")

    def _languages(self) -> list[Guarded]:
        found: dict[str, Guarded] = {}
        for spec in dict.fromkeys(self.options.lang or BUILT_IN):
            lang = guard(load_language(spec))
            if found.setdefault(lang.name, lang) is not lang:
                raise InputError(f"{spec}: another selected language is called {lang.name!r} too")
        return list(found.values())

    def _usual(self, language: str) -> bool:
        """Whether a run with no --only looks for the failures that are expected on this language."""
        lang = guard(BUILT_IN.get(language) or BUILT_IN[AUDITED])
        return lang in self.languages and not self.variant and self.options.shard in (None, 1)

    def _errata(self) -> Iterator[Question]:
        for id, erratum in self.catalogue.errata.items():
            if self._selected(id, self._usual(erratum.language)):
                yield from (Question(claim, guard(OURS[erratum.language]), erratum) for claim in erratum.breaks)

    def _droppable(self, claim: Claim) -> tuple[str, ...]:
        """A law's trait says which languages it binds, and is no premise."""
        return claim.premises + (() if claim.is_law else claim.needs)

    def _premises(self) -> Iterator[Question]:
        """A trait is dropped by turning to a language that lacks it."""
        miniml, usual = guard(BUILT_IN[AUDITED]), self._usual(AUDITED) and not self.options.budget
        for claim in self.claims.values():
            # A conjecture may be called P itself, and then --only P means it alone.
            if self._selected(f"P.{claim.id}", usual) and not any(id.split(".")[0] == "P" for id in self.claims):
                able = [lang for lang in self.languages if not claim.inapplicable(lang)]
                lang = miniml if miniml in able or not able else able[0]
                for name in self._droppable(claim):
                    on = guard(self.catalogue.lacking[name]) if name in claim.needs else lang
                    yield Question(claim.dropping(name), on, None, self.variant)

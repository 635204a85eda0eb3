"""A question put to the calculus, and its counterexamples: explained, saved, and read again."""

import json
import re
from collections.abc import Iterable
from hashlib import sha256
from pathlib import Path
from types import UnionType
from typing import Any

import attrs

from ..calculus import Calculus, Variant
from ..calculus.language import Language
from ..calculus.machinery.guard import Guarded, guard
from ..languages import BUILT_IN
from ..languages.witnesses import WITNESSES
from ..runtime.errors import InputError
from ..syntax.diagrams import events
from ..syntax.printer import Printer
from ..syntax.source import read_json
from . import cases
from .cases import Case
from .catalogue import Catalogue, Erratum
from .claim import Claim, Outcome
from .premises import premises_of
from .records import Counterexample, Event
from .storage import Storage
from .wording import explanation

FORMAT = "pirouette-check counterexample"
VERSION = 1
Saved = dict[str, Any]  # the content of a file
OURS = BUILT_IN | WITNESSES


@attrs.frozen
class Question:
    """Does this claim hold over this language: as repaired, as printed, less a premise, or under a variant?"""

    claim: Claim
    lang: Guarded
    erratum: Erratum | None = None
    variant: Variant | None = None
    premise_number: int = 0  # among the claim's, of the one that is being audited
    set_aside: str | None = None  # why, if the claim is replaced or withdrawn

    @property
    def premise(self) -> str | None:
        """The one that is being audited."""
        return None if self.erratum else self.claim.without

    @property
    def name(self) -> str:
        erratum = self.erratum.id if self.erratum else None
        premise = f"P{self.premise_number}" if self.premise else None
        return "-".join(filter(None, [erratum, premise, self.claim.id, re.sub(r"[^\w.-]", "_", self.lang.name)]))

    @property
    def inapplicable(self) -> str | None:
        return self.set_aside or self.claim.inapplicable(self.lang, self.variant)

    @property
    def rules(self) -> Variant | None:
        return self.erratum.variant if self.erratum else self.variant

    def explain(self, case: Case, outcome: Outcome) -> str:
        return explanation(Calculus(self.lang, self.rules), self.claim, case, outcome)

    def record(self, case: Case, outcome: Outcome) -> Counterexample:
        assert outcome.refutation
        saved: Saved = {
            "format": FORMAT,
            "version": VERSION,
            "claim": self.claim.id,
            "language": self.lang.name,
            "erratum": self.erratum and self.erratum.id,
            "variant": self.variant and self.variant.name,
            **({"without": self.premise} if self.premise else {}),
            "case": Storage(self.lang, self.variant).dump(case),
        }
        digest = sha256(json.dumps(saved).encode()).hexdigest()[:8]  # so that no file overwrites another
        facts = outcome.refutation.facts
        steps = outcome.refutation.path.transitions() if outcome.refutation.path else []
        drawn = events(Printer(self.lang), steps, facts.get("step"), facts.get("found"))
        return Counterexample(
            text=self.explain(case, outcome),
            size=cases.size(self.lang, case),
            file=f"counterexamples/{self.name}-{digest}.json",
            locations=cases.locations(case),
            events=[Event(at=event.at, text=event.text) for event in drawn],
            saved=saved,
        )


def read_saved(path: str | Path) -> Saved:
    saved = read_json(path)
    if not isinstance(saved, dict) or saved.get("format") != FORMAT:
        raise InputError(f'{path}: this is not a counterexample file, whose "format" is "{FORMAT}"')
    if saved.get("version") != VERSION:
        raise InputError(f"{path}: its version is {saved.get('version')!r}, and this release reads version {VERSION}")
    kinds: dict[str, type | UnionType] = {"claim": str, "language": str, "case": dict}
    kinds |= dict.fromkeys(["erratum", "variant", "without"], str | None)
    if wrong := [name for name, kind in kinds.items() if not isinstance(saved.get(name), kind)]:
        raise InputError(f'{path}: its "{wrong[0]}" is missing or of the wrong kind')
    return saved


def read_case(path: str | Path, saved: Saved, question: Question) -> Case:
    claim = question.claim
    data = saved["case"]
    try:
        if missing := [p.name for p in claim.parameters if p.name not in data and p.default is p.empty]:
            raise InputError(f"its case lacks {', '.join(missing)}, which {claim.id} reads")
        storage = Storage(question.lang, question.variant)
        return storage.load(claim.family.cases, {name: data[name] for name in claim.reads if name in data})
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def load(
    catalogue: Catalogue, path: str | Path, language: Language | None, extra: Iterable[Claim], variant: Variant | None
) -> tuple[Question, Case]:
    """The question and the case in a file. Whatever is not built in must be given: a file imports nothing."""
    saved = read_saved(path)
    if (language := language or OURS.get(saved["language"])) is None:
        raise InputError(f"{path}: the language {saved['language']!r} is not built in; select it with --lang")
    if saved.get("variant") and not variant:
        raise InputError(f"{path}: it was found under the variant {saved['variant']!r}; select that with --variant")
    erratum = catalogue.errata.get(saved.get("erratum") or "")
    if saved.get("erratum") and not erratum:
        raise InputError(f"{path}: there is no erratum {saved['erratum']!r}")
    claims = erratum.breaks if erratum else [*catalogue.claims.values(), *map(catalogue.adopt, extra)]
    if (claim := {claim.id: claim for claim in claims}.get(saved["claim"])) is None:
        raise InputError(f"{path}: unknown claim {saved['claim']!r}; select a conjecture with --conjecture")
    without = saved.get("without")
    if without and without not in (*claim.needs, *premises_of(claim, guard(language), variant)):
        raise InputError(f"{path}: {claim.id} has no premise {without!r}")
    question = Question(claim.dropping(without) if without else claim, guard(language), erratum, variant)
    return question, read_case(path, saved, question)

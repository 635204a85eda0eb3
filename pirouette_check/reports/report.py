"""An audit as a whole: the content of audit.json."""

import json
import platform
import shlex
from collections import Counter
from collections.abc import Iterable, Mapping
from importlib.metadata import version
from math import inf
from pathlib import Path
from typing import Literal, TypeVar

from pydantic import Field

from ..calculus import RULES
from ..calculus.machinery.signatures import judgment_name
from ..claims.catalogue import Catalogue
from ..claims.claim import Claim
from ..claims.records import Correction, Guarantee, Misprint, Record, Uses
from ..claims.restatements import Restatements
from .extension import NewForm, VariantRule
from .results import Result
from .shards import combine, consulted, mean_traits, missing_shards, summed_uses
from .sources import UserFile

T = TypeVar("T")
CAVEATS = [
    "Testing is not proof: a claim that held did so on the cases counted here.",
    "The errata concern the printed text of the report, not the authors' Coq proofs.",
]


def versions() -> dict[str, str]:
    packages = ("pirouette-check", "hypothesis", "pytest", "pytest-xdist")
    return {name: version(name) for name in packages} | {"python": platform.python_version()}


class Wording(Record):
    text: str
    line: int
    needs: list[str]
    place: str = ""
    formal: str = ""
    topic: str = ""


class Change(Record):
    count: int
    of: int
    example: str


class Changes(Record):
    accepts: Change | None
    rejects: Change | None


class Specs(Record):
    """How the run selected whatever is not built in. They are only ever printed."""

    languages: dict[str, str] = {}  # by name
    conjectures: dict[str, str] = {}  # by id
    variant: str | None = None
    more_variants: list[str] = []  # that were joined to it

    def replay_command(self, result: Result, folder: Path) -> str:
        """For a result whose counterexample is in this folder."""
        assert result.counterexample
        words = ["pirouette-check", "replay", str(folder / Path(result.counterexample.file).name)]
        if not result.id and result.language in self.languages:
            words += ["--lang", self.languages[result.language]]
        if result.claim in self.conjectures:
            words += ["--conjecture", self.conjectures[result.claim]]
        if self.variant and result.counterexample.saved.get("variant"):
            words += [word for spec in (self.variant, *self.more_variants) for word in ("--variant", spec)]
        return shlex.join(words)


def _length(row: Result) -> float:
    return len(row.counterexample.text) if row.counterexample else inf


def _with_errata(premise: Result, errata: Iterable[Result]) -> Result:
    """An erratum's counterexample to a claim that lacks a premise shows that the premise is needed."""
    if premise.verdict != "no-counterexample" or premise.differing is not None:
        return premise
    for erratum in errata:
        if erratum.counterexample and (erratum.claim, erratum.unstated) == (premise.claim, premise.premise):
            found = {"counterexample": erratum.counterexample, "reason": f"it is the one to erratum {erratum.id}"}
            return premise.model_copy(update={"verdict": "needed", "too_few": False, **found})
    return premise


class Report(Record):
    """A merged report lists the profiles, seeds or versions where its sources differ."""

    format: Literal[1] = Field(alias="schema")
    complete: bool
    profile: str | list[str]
    seed: int | list[int]
    versions: dict[str, str] | list[dict[str, str]]
    variant: str | None = None
    changes: Changes | None = None
    added_rules: list[str] = []  # the variant's
    forms: list[NewForm] = []  # likewise
    rules: dict[str, VariantRule] = {}  # those that it adds or changes
    small_trees: int = 0  # the size up to which every tree of forms that holds a new one was tried
    specs: Specs = Field(default_factory=Specs)
    sources: list[UserFile] = []
    restatements: Restatements = Field(default_factory=Restatements)
    missing: list[str] = []
    warnings: list[str] = []
    caveats: list[str] = CAVEATS
    statements: dict[str, Wording]
    corrections: dict[str, Correction] = {}
    misprints: list[Misprint] = []
    guarantees: dict[str, Guarantee] = {}
    laws: list[str] = []
    results: list[Result]
    errata: list[Result]
    exhaustive: list[Result]
    premises: list[Result] = []

    @classmethod
    def of(cls, results: Iterable[Result], missing: list[str], **settings: object) -> "Report":
        rows = combine(results)
        # Each erratum leads with its simplest counterexample.
        by_id = {id: [row for row in rows if row.id == id] for id in dict.fromkeys(row.id for row in rows if row.id)}
        errata = [row for each in by_id.values() for row in sorted(each, key=_length)]
        return cls.model_validate(
            {
                "schema": 1,
                "complete": all(row.finished for row in rows) and not missing,
                "missing": missing,
                "results": [row for row in rows if not (row.id or row.nodes or row.premise)],
                "premises": [_with_errata(row, errata) for row in rows if row.premise],
                "errata": errata,
                "exhaustive": [row for row in rows if row.nodes],
                **settings,
            }
        )

    def described(self, catalogue: Catalogue, claims: Mapping[str, Claim]) -> "Report":
        """With this release's wording of each of these claims, and of each erratum, that it has a row for."""
        for id in dict.fromkeys(row.claim for row in self.rows if row.claim in claims):
            self.statements[id] = Wording.model_validate(claims[id], from_attributes=True)
            self.statements[id].topic = catalogue.home(id).topic
        searched = {row.id for row in self.errata}
        self.corrections = {id: erratum.correction for id, erratum in catalogue.errata.items() if id in searched}
        for row in self.errata:
            row.kind = self.corrections[row.id or ""].kind
        self.misprints = list(catalogue.misprints) if self.errata else []
        # A report of an earlier release lacks a law that is newer, and that says nothing of its languages.
        self.laws = self.laws or [id for id, claim in claims.items() if claim.is_law]
        self.guarantees = {name: self.restatements.applied_to(x, self.laws) for name, x in catalogue.guarantees.items()}
        return self

    @property
    def rows(self) -> list[Result]:
        return [*self.results, *self.exhaustive, *self.errata, *self.premises]

    @property
    def passed(self) -> bool:
        return self.complete and all(row.expected for row in self.rows) and not self.untested

    @property
    def untested(self) -> str | None:
        """Why a run in which nothing failed has not tested what it was asked to, if that is so."""
        if not (self.complete and all(row.expected for row in self.rows)):
            return None
        if all(row.verdict == "not-applicable" for row in self.rows):
            return "Nothing was tested: no selected claim is applicable."
        under_the_variant = [row for row in self.rows if row.differing is not None]
        if under_the_variant and not any(row.differing for row in under_the_variant):
            return f"The variant {self.variant} was not tested: it changed no rule's answer on any useful case."
        if self.new_forms and not any(uses.generated for uses in self.new_forms.values()):
            return f"The variant {self.variant} was not tested: no useful case has one of its new forms."
        if unused := self.unused_rules:
            forms = {form for name in unused for form in (self.rules[name].on if name in self.rules else ())}
            absent = [name for name, uses in self.new_forms.items() if name in forms and not uses.generated]
            why = f" None has the form {' or '.join(absent)}." if absent else ""
            return (
                f"A part of the variant {self.variant} was not tested: the selected claims should consult "
                f"{', '.join(unused)}, but no useful case used {'them' if unused[1:] else 'it'}.{why}"
            )
        if dropped := [source for source in self.sources if source.outcome == "not tested" and not source.imported_as]:
            return " ".join(f"T{source.title[1:]} was not tested: {source.why}." for source in dropped)
        return None

    def not_run(self, claims: Iterable[str]) -> list[str]:
        return [id for id in claims if not any(row.claim == id for row in self.results)]

    @property
    def unused_rules(self) -> list[str]:
        """The variant's own, that some claim should have consulted."""
        return [name for name, is_used in consulted([*self.results, *self.exhaustive]).items() if not is_used]

    @property
    def unconsulted_rules(self) -> list[str]:
        """The variant's own, whose judgments no selected claim asks of their forms."""
        asked = consulted([*self.results, *self.exhaustive])
        return [name for name in self.rules if name not in asked and not self._fired[name]]

    @property
    def never_fired(self) -> list[str]:
        """The rules that derived nothing in any useful case, but for those of a variant that nothing consults."""
        fired, unconsulted = self._fired, self.unconsulted_rules
        return [name for name in [*RULES, *self.added_rules] if not fired[name] and name not in unconsulted]

    @property
    def new_forms(self) -> dict[str, Uses]:
        return summed_uses(row.new_forms for row in self.rows)

    @property
    def _fired(self) -> Counter[str]:
        return sum((Counter(row.rules) for row in [*self.results, *self.exhaustive]), Counter[str]())

    @property
    def languages(self) -> list[str]:
        return list(dict.fromkeys(r.language for r in self.results))

    @property
    def matrix(self) -> dict[str, list[Result | None]]:
        """For each claim, its result in each of `languages`."""
        cells = {(r.claim, r.language): r for r in self.results}
        languages = self.languages
        return {claim: [cells.get((claim, language)) for language in languages] for claim, _ in cells}

    @property
    def coverage(self) -> dict[str, dict[str, int]]:
        """How often each rule of each judgment fired."""
        fired = self._fired
        found: dict[str, dict[str, int]] = {}
        for name in [*RULES, *self.added_rules]:
            found.setdefault(judgment_name(name), {})[name.rpartition(".")[2]] = fired[name]
        return found

    @property
    def traits(self) -> dict[str, dict[str, float]]:
        """For each family, the share of its cases that have each trait, over all the searches that drew on it."""
        families: dict[str, list[Result]] = {}
        for row in self.results:
            if row.traits and row.cases:
                families.setdefault(row.family, []).append(row)
        return {family: mean_traits(rows) for family, rows in families.items()}

    @property
    def settings(self) -> str:
        packages = [", ".join(f"{name} {v}" for name, v in each.items()) for each in listed(self.versions)]
        profile, seed = (", ".join(map(str, listed(x))) for x in (self.profile, self.seed))
        variant = f"; under the variant {self.variant}" if self.variant else ""
        return f"profile {profile}; seed {seed}{variant}; {' and '.join(packages)}"

    @property
    def title(self) -> str:
        return f"Audit of {self.variant}, a variant of Pirouette" if self.variant else "Pirouette audit"

    @property
    def headline(self) -> str:
        counts = Counter(r.verdict for r in [*self.results, *self.exhaustive])
        parts = [f"{counts[v]} {v.replace('-', ' ')}" for v in sorted(counts)]
        if ids := {r.id for r in self.errata}:
            missed = {r.id for r in self.errata if not r.expected}
            parts.append(f"{len(ids - missed)} of {len(ids)} errata found")
        if self.premises:
            parts.append(f"{sum(r.verdict == 'needed' for r in self.premises)} of {len(self.premises)} premises needed")
        counted = ", ".join(parts)
        if self.complete:
            return f"{counted} (one shard of a campaign)" if missing_shards(self.rows) else counted
        lacking = list(self.missing)
        if unfinished := sum(not r.finished for r in self.rows):
            lacking.insert(0, f"{unfinished} of {len(self.rows)} searches did not finish.")
        return f"INCOMPLETE: {' '.join(lacking)} {counted}"

    def to_json(self) -> str:
        """A line for each result, so that two audits can be compared with diff."""
        lines = []
        for name, value in self.model_dump(mode="json", by_alias=True).items():
            text = json.dumps(value, ensure_ascii=False)
            if name in ("results", "errata", "exhaustive", "premises") and value:
                text = "[\n  " + ",\n  ".join(json.dumps(row, ensure_ascii=False) for row in value) + "\n ]"
            lines.append(f' "{name}": {text}')
        return "{\n" + ",\n".join(lines) + "\n}\n"


def listed(x: T | list[T]) -> list[T]:
    return x if isinstance(x, list) else [x]

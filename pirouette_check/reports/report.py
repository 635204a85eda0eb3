"""An audit as a whole: the content of audit.json."""

import json
import platform
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, ValidationError

from ..calculus import RULES
from ..calculus.errors import InputError
from ..syntax.source import read_json
from .results import Kind, Record, Result, combine, missing_shards

CAVEATS = [
    "Testing is not proof: a claim that held did so on the cases counted here.",
    "The errata concern the printed text of the report, not the authors' Coq proofs.",
]


def versions() -> dict[str, str]:
    packages = ("pirouette-check", "hypothesis", "pytest", "pytest-xdist")
    return {name: version(name) for name in packages} | {"python": platform.python_version()}


class Statement(Record):
    text: str
    line: int
    needs: list[str]
    place: str = ""
    formal: str = ""
    topic: str = ""


class Correction(Record):
    """An erratum. In `wrong` and `right`, a line is a rule or a claim: // ends its premises, and «» mark the change."""

    kind: Kind
    place: str
    line: int
    printed: str
    repair: str
    wrong: str
    right: str


class Guarantee(Record):
    """What a language inherits if `claims` hold, and none of `rests_on` fails."""

    claims: list[str]
    rests_on: list[str] = []


class Change(Record):
    count: int
    of: int
    example: str


class Changes(Record):
    accepts: Change | None
    rejects: Change | None


class Report(Record):
    """A merged report lists the profiles, seeds or versions where its sources differ."""

    format: Literal[1] = Field(alias="schema")
    complete: bool
    profile: str | list[str]
    seed: int | list[int]
    versions: dict[str, str] | list[dict[str, str]]
    variant: str | None = None
    changes: Changes | None = None
    missing: list[str] = []
    warnings: list[str] = []
    caveats: list[str] = CAVEATS
    statements: dict[str, Statement]
    corrections: dict[str, Correction] = {}
    guarantees: dict[str, Guarantee] = {}
    laws: list[str] = []
    results: list[Result]
    errata: list[Result]
    exhaustive: list[Result]
    premises: list[Result] = []

    @classmethod
    def of(cls, results: Iterable[Result], **settings: Any) -> "Report":
        rows = combine(results)
        return cls(
            schema=1,
            complete=all(r.finished for r in rows) and not settings["missing"],
            results=[r for r in rows if not (r.id or r.nodes or r.premise)],
            premises=[r for r in rows if r.premise],
            errata=[r for r in rows if r.id],
            exhaustive=[r for r in rows if r.nodes],
            **settings,
        )

    @property
    def rows(self) -> list[Result]:
        return [*self.results, *self.exhaustive, *self.errata, *self.premises]

    @property
    def passed(self) -> bool:
        return self.complete and all(r.expected for r in self.rows) and not self.idle

    @property
    def idle(self) -> bool:
        """Whether the claims held under a variant only because it made no difference to them."""
        rows = [r for r in [*self.results, *self.exhaustive, *self.premises] if r.differing is not None]
        return bool(rows) and self.complete and all(r.expected and not r.differing for r in rows)

    @property
    def cautions(self) -> list[str]:
        return list(dict.fromkeys([*self.warnings, *(f"{r.language}: {w}" for r in self.results for w in r.warnings)]))

    @property
    def lead(self) -> list[str]:
        """What a variant changed."""
        lines = [f"The variant {self.variant} mattered on none of the useful cases of the selected claims."] * self.idle
        if self.changes:
            sides = {"newly accepts": self.changes.accepts, "now rejects": self.changes.rejects}
            lines += [
                f"The variant {self.variant} {how} {c.count:,} of {c.of:,} programs tried. "
                f"The smallest found:\n    {c.example}"
                for how, c in sides.items()
                if c
            ] or [f"The variant {self.variant} types and projects the same programs, among those tried."]
        return lines

    @property
    def languages(self) -> list[str]:
        return list(dict.fromkeys(r.language for r in self.results))

    @property
    def matrix(self) -> dict[str, list[Result | None]]:
        """For each claim, its result in each of `languages`."""
        cells, languages = {(r.claim, r.language): r for r in self.results}, self.languages
        return {claim: [cells.get((claim, language)) for language in languages] for claim, _ in cells}

    @property
    def coverage(self) -> dict[str, dict[str, int]]:
        """How often each rule of each judgment fired."""
        fired = sum((Counter(r.rules) for r in [*self.results, *self.exhaustive]), Counter[str]())
        found: dict[str, dict[str, int]] = {}
        for name in RULES:
            judgment, rule = name.split(".")
            found.setdefault(judgment, {})[rule] = fired[name]
        return found

    @property
    def settings(self) -> str:
        packages = [", ".join(f"{name} {v}" for name, v in each.items()) for each in _listed(self.versions)]
        profile, seed = (", ".join(map(str, _listed(x))) for x in (self.profile, self.seed))
        variant = f"; under the variant {self.variant}" if self.variant else ""
        return f"profile {profile}; seed {seed}{variant}; {' and '.join(packages)}"

    @property
    def headline(self) -> str:
        counts = Counter(r.verdict for r in [*self.results, *self.exhaustive])
        parts = [f"{counts[v]} {v.replace('-', ' ')}" for v in sorted(counts)]
        if ids := {r.id for r in self.errata}:
            missed = {r.id for r in self.errata if not r.expected}
            parts.append(f"{len(ids - missed)} of {len(ids)} errata found")
        if self.premises:
            parts.append(f"{sum(r.verdict == 'needed' for r in self.premises)} of {len(self.premises)} premises needed")
        unfinished = sum(not r.finished for r in self.rows)
        lacking = [f"{unfinished} of {len(self.rows)} searches did not finish."] * bool(unfinished) + self.missing
        share = " (one shard of a campaign)" * bool(self.complete and missing_shards(self.rows))
        return f"INCOMPLETE: {' '.join(lacking)} " * (not self.complete) + ", ".join(parts) + share

    def to_json(self) -> str:
        """A line for each result, so that two audits can be compared with diff."""
        lines = []
        for name, value in self.model_dump(mode="json", by_alias=True).items():
            text = json.dumps(value, ensure_ascii=False)
            if name in ("results", "errata", "exhaustive", "premises") and value:
                text = "[\n  " + ",\n  ".join(json.dumps(row, ensure_ascii=False) for row in value) + "\n ]"
            lines.append(f' "{name}": {text}')
        return "{\n" + ",\n".join(lines) + "\n}\n"


def _listed(x: Any) -> list[Any]:
    return x if isinstance(x, list) else [x]


def read(path: Path, errata: Collection[str] | None = None) -> Report:
    """The report in an audit.json, or in the folder that holds one."""
    path = path / "audit.json" if path.is_dir() else path
    data = read_json(path, 1 << 28)
    if not isinstance(data, dict) or "schema" not in data:
        raise InputError(f'{path}: this is not an audit.json, which has a "schema"')
    if data["schema"] != 1:
        raise InputError(f"{path}: its schema is {data['schema']!r}, and this release reads schema 1")
    try:
        report = Report.model_validate(data)
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(f"{path}: at {'.'.join(map(str, first['loc']))}: {first['msg']}") from None
    for row in report.rows:
        if row.claim not in report.statements:
            raise InputError(f'{path}: its "statements" lack {row.claim}, which has a result')
        if row.id is not None and errata is not None and row.id not in errata:
            raise InputError(f"{path}: there is no erratum {row.id!r}")
        if (row.id is None) == any(row is other for other in report.errata):
            raise InputError(f'{path}: the row {row.name!r} should have an "id" only if it is among the "errata"')
        if strays := [part.name for part in row.parts if part.name != row.name]:
            raise InputError(f"{path}: the row {row.name!r} has a part that is about {strays[0]!r}")
    return report


def merge(reports: Sequence[Report]) -> Report:
    def common(name: str) -> Any:
        values = [value for report in reports for value in _listed(getattr(report, name))]
        values = [value for i, value in enumerate(values) if value not in values[:i]]
        return values[0] if len(values) == 1 else values

    if isinstance(variant := common("variant"), list):
        raise InputError(f"these reports are about different calculi: their variants are {variant}")
    rows = [row for report in reports for row in report.rows]
    return Report.of(
        rows,
        missing=missing_shards(combine(rows)),
        warnings=list(dict.fromkeys(warning for report in reports for warning in report.warnings)),
        changes=next((report.changes for report in reports if report.changes), None),
        **{name: common(name) for name in ("profile", "seed", "versions", "variant")},
        statements={id: statement for report in reports for id, statement in report.statements.items()},
    )

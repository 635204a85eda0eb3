"""An audit as a whole: the content of audit.json."""

import json
import platform
from collections import Counter
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, ValidationError

from ..errors import InputError
from ..rules import RULES
from ..theorems.counterexample import read_json
from ..theorems.errata import ERRATA
from .results import Record, Result, combine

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


class Report(Record):
    """A merged report lists the profiles, seeds or versions where its sources differ."""

    format: Literal[1] = Field(alias="schema")
    complete: bool
    profile: str | list[str]
    seed: int | list[int]
    versions: dict[str, str] | list[dict[str, str]]
    variant: str | None = None
    caveats: list[str] = CAVEATS
    statements: dict[str, Statement]
    results: list[Result]
    errata: list[Result]
    exhaustive: list[Result]

    @classmethod
    def of(cls, results: Iterable[Result], **settings: Any) -> "Report":
        rows = combine(results)
        return cls(
            schema=1,
            complete=all(r.finished for r in rows),
            results=[r for r in rows if not r.id and not r.nodes],
            errata=[r for r in rows if r.id],
            exhaustive=[r for r in rows if r.nodes],
            **settings,
        )

    @property
    def rows(self) -> list[Result]:
        return [*self.results, *self.exhaustive, *self.errata]

    @property
    def passed(self) -> bool:
        return self.complete and all(r.expected for r in self.rows)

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
        unfinished = sum(not r.finished for r in self.rows)
        return f"INCOMPLETE: {unfinished} searches did not finish. " * (not self.complete) + ", ".join(parts)

    def to_json(self) -> str:
        """A line for each result, so that two audits can be compared with diff."""
        lines = []
        for name, value in self.model_dump(mode="json", by_alias=True).items():
            text = json.dumps(value, ensure_ascii=False)
            if name in ("results", "errata", "exhaustive") and value:
                text = "[\n  " + ",\n  ".join(json.dumps(row, ensure_ascii=False) for row in value) + "\n ]"
            lines.append(f' "{name}": {text}')
        return "{\n" + ",\n".join(lines) + "\n}\n"


def _listed(x: Any) -> list[Any]:
    return x if isinstance(x, list) else [x]


def read(path: Path) -> Report:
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
        if row.id is not None and row.id not in ERRATA:
            raise InputError(f"{path}: there is no erratum {row.id!r}")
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
    return Report.of(
        [row for report in reports for row in report.rows],
        **{name: common(name) for name in ("profile", "seed", "versions", "variant")},
        statements={id: statement for report in reports for id, statement in report.statements.items()},
    )

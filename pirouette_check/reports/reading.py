"""Reading an audit.json, and merging several."""

from collections.abc import Collection, Sequence
from pathlib import Path

from pydantic import ValidationError

from ..claims.restatements import Restatements
from ..runtime.errors import InputError
from ..syntax.source import read_json
from . import sources
from .report import Report, listed
from .shards import combine, missing_shards


def read(path: Path, errata: Collection[str] | None = None) -> Report:
    """The report in an audit.json, or in the folder that holds one."""
    if path.is_dir():
        path /= "audit.json"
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


def _restatements(reports: Sequence[Report]) -> Restatements:
    """A claim that one run set aside must not come to be shown as held by another."""
    joined = Restatements()
    for report in reports:
        joined.replaced |= report.restatements.replaced
        joined.withdrawn |= report.restatements.withdrawn
    for report in reports:
        own = report.restatements
        for id in [*own.replaced, *own.withdrawn, *(row.claim for row in report.results)]:
            if (own.replaced.get(id), id in own.withdrawn) != (joined.replaced.get(id), id in joined.withdrawn):
                raise InputError(f"these reports do not agree on whether {id} is replaced or withdrawn")
    return joined


def merge(reports: Sequence[Report]) -> Report:
    def common(name: str) -> object:
        """The setting that the reports share, or else a list of theirs."""
        values = [value for report in reports for value in listed(getattr(report, name))]
        distinct = [value for i, value in enumerate(values) if value not in values[:i]]
        return distinct[0] if len(distinct) == 1 else distinct

    if isinstance(variants := common("variant"), list):
        raise InputError(f"these reports are about different calculi: their variants are {variants}")
    specs = reports[0].specs.model_copy(deep=True)
    for report in reports:
        specs.languages |= report.specs.languages
        specs.conjectures |= report.specs.conjectures
    rows = [row for report in reports for row in report.rows]
    return Report.of(
        rows,
        missing=missing_shards(combine(rows)),
        warnings=list(dict.fromkeys(warning for report in reports for warning in report.warnings)),
        changes=next((report.changes for report in reports if report.changes), None),
        added_rules=list(dict.fromkeys(name for report in reports for name in report.added_rules)),
        forms=next((report.forms for report in reports if report.forms), []),
        rules={name: rule for report in reports for name, rule in report.rules.items()},
        laws=list(dict.fromkeys(id for report in reports for id in report.laws)),
        small_trees=max(report.small_trees for report in reports),
        specs=specs,
        sources=sources.joined([report.sources for report in reports]),
        restatements=_restatements(reports),
        statements={id: statement for report in reports for id, statement in report.statements.items()},
        **{name: common(name) for name in ("profile", "seed", "versions", "variant")},
    )

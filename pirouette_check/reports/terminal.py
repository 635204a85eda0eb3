"""The summary that ends a run. It holds no times, so it is the same however the work was divided."""

from textwrap import indent

from .diagnosis import Diagnosis
from .report import Report
from .results import Result

LEGEND = "A number is how many useful cases the claim held on; n/a means that the language lacks a trait."


def cell(result: Result | None) -> str:
    if result is None:
        return "-"
    if not result.finished and not result.counterexample:
        return "unfinished"
    return {"held": f"{result.useful:,}", "not-applicable": "n/a"}.get(result.verdict, result.verdict.upper())


def _table(report: Report) -> list[str]:
    rows = [["claim", *report.languages], *([claim, *map(cell, row)] for claim, row in report.matrix.items())]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            text.rjust(w) if i else text.ljust(w) for i, (text, w) in enumerate(zip(row, widths, strict=True))
        )
        for row in rows
    ]


def summary(report: Report) -> str:
    lines = [*_table(report), LEGEND, ""] if report.results else []
    for rows in (report.exhaustive, report.errata):
        lines += [f"{r.name}: {r.sentence}" for r in rows] + [""] * bool(rows)
    for language in report.languages:
        diagnosis = Diagnosis(report, language)
        for heading, text in diagnosis.findings():
            lines += [f"{language}: {heading}", indent(text, "    "), ""]
        if set((inherits := diagnosis.inherits()).values()) != {"not tested"}:
            lines += [
                f"{language} inherits",
                *(f"    {name:<21}{text}" for name, text in inherits.items()),
                "",
            ]
    return "\n".join([*lines, report.headline, report.settings, *report.caveats])

"""The summary that ends a run. It holds no times, so it is the same however the work was divided."""

from collections.abc import Sequence
from pathlib import Path
from textwrap import fill, indent
from typing import NamedTuple

from rich.style import Style

from .diagnosis import Diagnosis, Finding, findings
from .remarks import cautions, lead
from .report import Report
from .results import Result

LEGEND = "A number is how many useful cases the claim held on: those that met its premises. n/a is not applicable."
CHANGED = "Under “changed” are those that have a new form, or on which a rule gave another answer than the paper's."
FEW = 10  # rows, which are shown in full even without -v
CONDITIONAL = ("yes, if the untested laws hold", "yes, if the untested lemmas hold")
COLOURS = {
    **dict.fromkeys(["held", "yes", *CONDITIONAL], "green"),
    **dict.fromkeys(["refuted", "no"], "red"),
    **dict.fromkeys(["inconclusive", "not shown"], "yellow"),
}


class Cell(NamedTuple):
    text: str
    verdict: str = ""  # for its colour


def cell(result: Result | None) -> str:
    if result is None:
        return "-"
    if not result.finished and not result.counterexample:
        return "unfinished"
    return {"held": f"{result.useful:,}", "not-applicable": "n/a"}.get(result.verdict, result.verdict.upper())


def finding_text(report: Report, finding: Finding, folder: Path) -> str:
    """What follows a finding's heading. `folder` holds the counterexamples."""
    first = finding.results[0]
    lines = [first.details if finding.in_full else ", ".join(dict.fromkeys(row.claim for row in finding.results))]
    lines += [report.specs.replay_command(row, folder) for row in finding.results if row.counterexample]
    return "\n".join(lines)


def _wrapped(text: str) -> str:
    return fill(text, 100, subsequent_indent="    ", break_on_hyphens=False)


def _one_to_a_line(rows: list[Result]) -> list[str]:
    return [f"{row.name}: {row.sentence}" for row in rows]


class _Summary:
    def __init__(self, report: Report, verbose: bool, colour: bool) -> None:
        self.report = report
        self.verbose = verbose
        self.colour = colour
        self.whole = verbose or len(report.matrix) <= FEW

    def painted(self, text: str, verdict: str) -> str:
        return Style(color=COLOURS[verdict]).render(text) if self.colour and verdict in COLOURS else text

    def table(self, rows: Sequence[Sequence[Cell]]) -> list[str]:
        widths = [max(len(cell.text) for cell in column) for column in zip(*rows, strict=True)]
        lines = []
        for name, *cells in rows:
            padded = [self.painted(c.text.rjust(width), c.verdict) for c, width in zip(cells, widths[1:], strict=True)]
            lines.append("  ".join([name.text.ljust(widths[0]), *padded]).rstrip())
        return lines

    def _cells(self, result: Result | None) -> list[Cell]:
        cells = [Cell(cell(result), result.verdict if result else "")]
        if self.report.variant:
            cells.append(Cell(f"{result.differing or 0:,}" if result and result.verdict == "held" else ""))
        return cells

    def matrix(self) -> list[str]:
        report = self.report
        if not (report.results and (self.whole or report.variant)):
            return []
        header = [Cell("claim")]
        for language in report.languages:
            header += [Cell(language), Cell("changed")] if report.variant else [Cell(language)]
        rows = [header]
        unaffected = []
        for claim, results in report.matrix.items():
            if self.whole or any(r and (r.differing or r.verdict != "held") for r in results):
                rows.append([Cell(claim), *(cell for result in results for cell in self._cells(result))])
            elif claim not in report.laws:
                unaffected.append(claim)
        lines = []
        if rows[1:]:
            lines += [*self.table(rows), LEGEND]
            if report.variant:
                lines.append(CHANGED)
        reasons: dict[str, list[str]] = {}
        for row in report.results:
            if row.verdict == "not-applicable":
                reasons.setdefault(row.reason, []).append(row.claim)
        lines += [_wrapped(f"n/a for {', '.join(claims)}: {reason}.") for reason, claims in reasons.items()]
        if unaffected:
            lines.append(_wrapped(f"The variant changed no answer on any case of {', '.join(unaffected)}."))
        return lines

    def inherits(self) -> list[str]:
        found = {language: Diagnosis(self.report, language).inherits() for language in self.report.languages}
        tested = {
            language: row for language, row in found.items() if any(x.answer != "not tested" for x in row.values())
        }
        lines = []
        if self.verbose or len(tested) <= 1:
            for language, row in tested.items():
                lines.append(f"{language} inherits")
                lines += [f"    {name:<21}{self.painted(str(x), x.answer)}" for name, x in row.items()]
            return lines
        rows = [[Cell(text) for text in ("inherits", *self.report.guarantees)]]
        for language, row in tested.items():
            cells = [
                Cell(("yes*" if x.answer in CONDITIONAL else x.answer) + x.qualifiers, x.answer)
                for name, x in row.items()
            ]
            rows.append([Cell(language), *cells])
        lines = self.table(rows)
        if any(x.answer in CONDITIONAL for row in tested.values() for x in row.values()):
            lines.append("* if the untested laws and lemmas hold")
        return lines

    def _in_full(self, rows: list[Result]) -> bool:
        return self.verbose or not self.report.results or len(rows) <= FEW

    def errata(self) -> list[str]:
        if self._in_full(self.report.errata):
            return _one_to_a_line(self.report.errata)
        kinds: dict[str, list[str]] = {}
        for id, correction in self.report.corrections.items():
            if all(row.expected for row in self.report.errata if row.id == id):
                kinds.setdefault(correction.kind, []).append(id)
        return [_wrapped("Errata found: " + "; ".join(f"{kind} {' '.join(ids)}" for kind, ids in kinds.items()))]

    def premises(self) -> list[str]:
        if self._in_full(self.report.premises):
            return _one_to_a_line(self.report.premises)
        spare = [row for row in self.report.premises if row.verdict == "no-counterexample"]
        lines = []
        for too_few, heading in (
            (False, "With a premise that was not shown to be needed"),
            (True, "With a premise that was not tested, since too few cases could be made that fail it alone"),
        ):
            if claims := dict.fromkeys(row.claim for row in spare if row.too_few == too_few):
                lines.append(_wrapped(f"{heading}: {', '.join(claims)}"))
        return lines

    def totals(self) -> list[str]:
        headline = self.painted(self.report.headline, "held" if self.report.passed else "refuted")
        return [headline if self.whole else f"{headline}; -v has the rest", self.report.settings, *self.report.caveats]

    def failures(self, folder: Path) -> list[list[str]]:
        sections = []
        explained: set[str] = set()
        for finding in findings(self.report):
            first = finding.results[0]
            text = finding_text(self.report, finding, folder)
            if finding.in_full and first.counterexample:
                # Under a variant, a claim tends to fail alike over every language, and one explanation will do.
                if self.report.variant and first.claim in explained and not self.verbose:
                    text = self.report.specs.replay_command(first, folder)
                explained.add(first.claim)
            sections.append([self.painted(finding.heading, first.verdict), indent(text, "    ")])
        return sections


def summary(
    report: Report, folder: Path, verbose: bool = False, notes: Sequence[str] = (), colour: bool = False
) -> str:
    """`folder` is where the counterexamples were saved."""
    parts = _Summary(report, verbose, colour)
    sections = [
        lead(report),
        parts.matrix(),
        _one_to_a_line(report.exhaustive),
        parts.errata(),
        parts.premises(),
        parts.inherits(),
        [f"warning: {text}" for text in cautions(report)],
        [*parts.totals(), *notes],
        *parts.failures(folder),  # last, where the eye falls
    ]
    return "\n\n".join("\n".join(lines) for lines in sections if lines)

"""The summary that ends a run. It holds no times, so it is the same however the work was divided."""

from collections.abc import Sequence
from textwrap import fill, indent

from .diagnosis import Diagnosis, findings
from .report import Report
from .results import Result

LEGEND = "A number is how many useful cases the claim held on; n/a means that the language lacks a trait."
FEW = 10  # rows, which are shown in full even without -v


def cell(result: Result | None) -> str:
    if result is None:
        return "-"
    if not result.finished and not result.counterexample:
        return "unfinished"
    return {"held": f"{result.useful:,}", "not-applicable": "n/a"}.get(result.verdict, result.verdict.upper())


def _table(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip() for row in rows]


def _wrapped(text: str) -> str:
    return fill(text, 100, subsequent_indent="    ", break_on_hyphens=False)


def _matrix(report: Report, whole: bool) -> list[str]:
    def cells(r: Result | None) -> list[str]:
        return [cell(r), f"{r.differing or 0:,}" if r and r.verdict == "held" else ""][: 1 + bool(report.variant)]

    shown = {
        c: row for c, row in report.matrix.items() if whole or any(r and (r.differing or not r.expected) for r in row)
    }
    header = [text for language in report.languages for text in [language, "mattered"][: 1 + bool(report.variant)]]
    lines = _table([["claim", *header], *([c, *(text for r in row for text in cells(r))] for c, row in shown.items())])
    others = ", ".join(claim for claim in report.matrix if claim not in shown and claim not in report.laws)
    return [*lines, LEGEND] * bool(shown) + [_wrapped(f"The change mattered on no case of {others}.")] * bool(others)


def _inherits(report: Report, whole: bool) -> list[str]:
    found = {language: Diagnosis(report, language).inherits() for language in report.languages}
    found = {language: texts for language, texts in found.items() if set(texts.values()) - {"not tested"}}
    if whole or len(found) <= 1:
        blocks = [[f"{l} inherits", *(f"    {name:<21}{text}" for name, text in found[l].items())] for l in found]
        return [line for block in blocks for line in block]
    brief = {
        l: [text.split(":")[0].replace(", if the untested laws hold", "*") for text in found[l].values()] for l in found
    }
    lines = _table([["inherits", *report.guarantees], *([l, *texts] for l, texts in brief.items())])
    return lines + ["* if the untested laws hold"] * any("*" in line for line in lines)


def _errata(report: Report) -> list[str]:
    kinds: dict[str, list[str]] = {}
    for id, correction in report.corrections.items():
        if all(r.expected for r in report.errata if r.id == id):
            kinds.setdefault(correction.kind, []).append(id)
    return [_wrapped("Errata found: " + "; ".join(f"{kind} {' '.join(ids)}" for kind, ids in kinds.items()))]


def _premises(report: Report) -> list[str]:
    spare = dict.fromkeys(r.claim for r in report.premises if r.verdict == "no-counterexample")
    return [_wrapped(f"With a premise that was not shown to be needed: {', '.join(spare)}")] * bool(spare)


def summary(report: Report, verbose: bool = False, notes: Sequence[str] = ()) -> str:
    def listed(rows: list[Result]) -> list[str]:
        return [f"{r.name}: {r.sentence}" for r in rows]

    whole, alone = verbose or len(report.matrix) <= FEW, not report.results
    sections = [
        report.lead,
        _matrix(report, whole) if report.results and (whole or report.variant) else [],
        listed(report.exhaustive),
        listed(report.errata) if verbose or alone or len(report.errata) <= FEW else _errata(report),
        listed(report.premises) if verbose or alone or len(report.premises) <= FEW else _premises(report),
        _inherits(report, verbose),
        [f"warning: {text}" for text in report.cautions],
        [report.headline + "; -v has the rest" * (not whole), report.settings, *report.caveats, *notes],
    ]
    told: set[str] = set()
    for heading, text, result in findings(report):  # last, where the eye falls
        # Under a variant the table has every refutation, and one explanation of each claim's will do.
        if verbose or not (report.variant and result and result.claim in told):
            sections.append([heading, indent(text, "    ")])
        told |= {result.claim} if result and result.counterexample else set()
    return "\n\n".join("\n".join(lines) for lines in sections if lines)

"""What the results mean for one language: first its laws, then the theorems, then what it inherits."""

from pathlib import Path
from typing import NamedTuple

from .report import Guarantee, Report
from .results import Result


class Finding(NamedTuple):
    heading: str
    text: str
    result: Result | None = None


def _finding(report: Report, result: Result) -> Finding:
    what = "broken" if result.claim in report.laws and result.verdict == "refuted" else result.verdict
    who = f"{result.language}: {result.name if result.id or result.premise else result.claim}"
    saved = f"\nsaved as {Path(result.counterexample.file).name}" if result.counterexample else ""
    return Finding(f"{who} is {what}: {report.statements[result.claim].text}", result.details + saved, result)


class Diagnosis:
    def __init__(self, report: Report, language: str) -> None:
        self.report, self.language = report, language
        rows = [r for r in [*report.exhaustive, *report.results] if r.language == language]
        self.results = {r.claim: r for r in rows if not r.nodes}
        failed = [r for r in rows if (r.finished or r.counterexample) and not r.expected]
        # A refuted law leads. A wrong typing rule makes the generator look wrong too, so that comes next.
        self.laws = sorted([r for r in failed if r.claim in report.laws], key=lambda r: r.verdict != "refuted")
        theorems = [r for r in failed if r.claim not in report.laws]
        self.consequences = [r for r in theorems if r.blame or self._cause(r.claim)]
        self.theorems = [r for r in theorems if r not in self.consequences]

    def _cause(self, claim: str) -> Result | None:
        """The first failed law that the claim rests on. One about a trait matters only where that is needed."""
        statements = self.report.statements
        return next((law for law in self.laws if {*statements[law.claim].needs} <= {*statements[claim].needs}), None)

    def findings(self) -> list[Finding]:
        """Each thing that went wrong, the cause first."""
        # Where no law is refuted, one reason may stand for many. A generator's is always its own.
        told = [law for law in self.laws if law is self.laws[0] or law.forms is not None]
        found = [_finding(self.report, law) for law in told]
        for heading, rows in (
            ("Other laws that did not hold", [law for law in self.laws if law not in told]),
            ("Theorems that did not hold, and that rest on those laws", self.consequences),
        ):
            if rows:
                found.append(Finding(f"{self.language}: {heading}", ", ".join(dict.fromkeys(r.claim for r in rows))))
        return found + [_finding(self.report, theorem) for theorem in self.theorems]

    def inherits(self) -> dict[str, str]:
        return {name: self._inherited(guarantee) for name, guarantee in self.report.guarantees.items()}

    def _inherited(self, guarantee: Guarantee) -> str:
        rows = [self.results[claim] for claim in guarantee.claims if claim in self.results]
        if lacking := [row for row in rows if row.verdict == "not-applicable"]:
            return f"no: {lacking[0].reason}"
        below = [r for r in self.consequences + self.theorems if r.claim in (*guarantee.claims, *guarantee.rests_on)]
        causes = [*(self._cause(row.claim) for row in rows), *(r.blame or r for r in below)]
        if failed := sorted(filter(None, causes), key=lambda r: not r.counterexample):
            return f"{'no' if failed[0].counterexample else 'unknown'}: {failed[0].claim} is {failed[0].verdict}"
        if len(rows) < len(guarantee.claims) or not all(row.finished for row in rows):
            return "not tested"
        tested = all(law in self.results and self.results[law].finished for law in self.report.laws)
        return f"yes{'' if tested else ', if the untested laws hold'}: held on {sum(r.useful for r in rows):,} cases"


def findings(report: Report) -> list[Finding]:
    unexpected = [r for r in [*report.errata, *report.premises] if r.finished and not r.expected]
    found = [finding for language in report.languages for finding in Diagnosis(report, language).findings()]
    return found + [_finding(report, result) for result in unexpected]

"""What the results mean for one language: first its laws, then the theorems, then what it inherits."""

from pathlib import Path

from ..local.language import TRAITS
from ..theorems import CLAIMS
from .report import Report
from .results import Result

GENERATOR = "L.generator"
GUARANTEES = {
    "complete projection": ("T8", "T9"),
    "sound projection": ("T10.1", "T10.2", "T10.3", "T10.4", "T11"),
    "preservation": ("T1",),
    "progress": ("T2",),
    "deadlock freedom": ("T12",),
}


class Diagnosis:
    def __init__(self, report: Report, language: str) -> None:
        self.report, self.language = report, language
        rows = [r for r in [*report.exhaustive, *report.results] if r.language == language]
        self.results = {r.claim: r for r in rows if not r.nodes}
        failed = [r for r in rows if r.finished and not r.expected]
        # A refuted law leads. A wrong typing rule makes the generator look wrong too, so that comes next.
        laws = [r for r in failed if r.claim.startswith("L.")]
        self.laws = sorted(laws, key=lambda r: (r.verdict != "refuted", r.claim != GENERATOR))
        theorems = [r for r in failed if not r.claim.startswith("L.")]
        self.consequences = [r for r in theorems if self._cause(r.claim)]
        self.theorems = [r for r in theorems if not self._cause(r.claim)]

    def _cause(self, claim: str) -> Result | None:
        """The first failed law that the claim rests on. A trait matters only to the claims that need it."""
        spare = {f"L.{trait}" for trait in TRAITS if trait not in self.report.statements[claim].needs}
        return next((law for law in self.laws if law.claim not in spare), None)

    def findings(self) -> list[tuple[str, str]]:
        """A heading and a text for each thing that went wrong, the cause first."""
        found = [self._finding(law) for law in self.laws[:1]]
        for heading, rows in (
            ("Other laws that did not hold", self.laws[1:]),
            ("Theorems that did not hold, and that rest on those laws", self.consequences),
        ):
            if rows:
                found.append((heading, ", ".join(dict.fromkeys(r.claim for r in rows))))
        return found + [self._finding(theorem) for theorem in self.theorems]

    def _finding(self, result: Result) -> tuple[str, str]:
        what = "is refuted" if result.verdict == "refuted" else "is inconclusive"
        if result.claim.startswith("L.") and result.verdict == "refuted":
            what = "is broken"
        saved = f"\nsaved as {Path(result.counterexample.file).name}" if result.counterexample else ""
        return f"{result.claim} {what}: {self.report.statements[result.claim].text}", result.details + saved

    def inherits(self) -> dict[str, str]:
        return {name: self._inherited(claims) for name, claims in GUARANTEES.items()}

    def _inherited(self, claims: tuple[str, ...]) -> str:
        rows = [self.results[claim] for claim in claims if claim in self.results]
        for row in rows:
            if row.verdict == "not-applicable":
                return f"no: {row.reason}"
            for failed in [self._cause(row.claim), *[r for r in self.theorems if r.claim == row.claim]]:
                if failed:
                    return (
                        f"{'no' if failed.counterexample else 'unknown'}: {failed.claim} is {failed.verdict}"
                    )
        if len(rows) < len(claims) or not all(row.finished for row in rows):
            return "not tested"
        laws = [r for claim, r in self.results.items() if claim.startswith("L.") and r.finished]
        proviso = (
            "" if len(laws) > sum(id.startswith("L.") for id in CLAIMS) else ", if the untested laws hold"
        )
        return f"yes{proviso}: held on {sum(row.useful for row in rows):,} cases"

"""What the results mean for one language: first its laws, then the theorems, then what it inherits."""

from typing import Literal, NamedTuple

from ..claims.claim import LANGUAGE_CRASHED
from ..claims.records import Guarantee
from .report import Report
from .results import Result


class Finding(NamedTuple):
    """One failure to explain in full, or several that follow from it, which are only listed."""

    heading: str
    results: list[Result]
    in_full: bool = True


class Inheritance(NamedTuple):
    """Whether a language has one of the paper's guarantees."""

    answer: Literal[
        "yes", "yes, if the untested laws hold", "yes, if the untested lemmas hold", "no", "not shown", "not tested"
    ]
    why: str = ""

    @property
    def qualifiers(self) -> str:
        """For a table that has no room for `why`."""
        return "".join(f", {word}" for word in ("restated", "partial") if f"{word}," in self.why)

    def __str__(self) -> str:
        return f"{self.answer}: {self.why}" if self.why else self.answer


def _finding(report: Report, result: Result) -> Finding:
    text = report.statements[result.claim].text
    if result.reason.startswith(LANGUAGE_CRASHED):
        return Finding(f"{result.language} crashes on a case of {result.claim}", [result])
    if result.claim in report.laws and result.verdict == "refuted" and not result.id:
        return Finding(f"{result.language} breaks {result.claim}, the law that {text[:1].lower()}{text[1:]}", [result])
    what = result.name if result.id or result.premise else result.claim
    return Finding(f"{result.language}: {what} is {result.verdict}: {text}", [result])


class Diagnosis:
    def __init__(self, report: Report, language: str) -> None:
        self.report = report
        self.language = language
        rows = [r for r in [*report.exhaustive, *report.results] if r.language == language]
        self.results = {r.claim: r for r in rows if not r.nodes}
        failed = [r for r in rows if (r.finished or r.counterexample) and not r.expected]
        # A refuted law comes first. A wrong typing rule makes the generator look wrong too, so that comes next.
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
        # One broken law may break many others. A generator's fault is always its own.
        crashes = [row for row in [*self.laws, *self.consequences] if row.reason.startswith(LANGUAGE_CRASHED)]
        smallest = sorted(crashes, key=lambda row: len(row.details))[:1]
        first = [law for law in self.laws if law not in crashes][:1]
        explained = [law for law in self.laws if law in first or law.forms is not None]
        explained = [*smallest, *explained] if smallest and self.laws[0] in crashes else [*explained, *smallest]
        found = [_finding(self.report, law) for law in explained]
        for heading, rows in (
            ("Other laws that did not hold", [law for law in self.laws if law not in explained]),
            ("Theorems that did not hold, and that rest on those laws", self.consequences),
        ):
            if rows:
                found.append(Finding(f"{self.language}: {heading}", rows, in_full=False))
        return found + [_finding(self.report, theorem) for theorem in self.theorems]

    def inherits(self) -> dict[str, Inheritance]:
        found = {}
        for name, guarantee in self.report.guarantees.items():
            answer, why = self._inherited(guarantee)
            ran = all(id in self.results for ids in guarantee.restated.values() for id in ids)
            restated = f"restated, with {guarantee.restatement}" if guarantee.restated and ran else ""
            found[name] = Inheritance(answer, "; ".join(filter(None, [why, restated])))
        return found

    def _inherited(self, guarantee: Guarantee) -> Inheritance:
        rows = [self.results[claim] for claim in guarantee.claims if claim in self.results]
        if lacking := [row for row in rows if row.verdict == "not-applicable" and row.claim not in guarantee.withdrawn]:
            return Inheritance("no", lacking[0].reason)
        failed = self.consequences + self.theorems
        own = [row for row in failed if row.claim in guarantee.claims]
        if refuted := [row for row in own if row.verdict == "refuted"]:
            return Inheritance("no", f"{(refuted[0].blame or refuted[0]).claim} is refuted")
        if guarantee.withdrawn:
            return Inheritance("not shown", f"it rests on {guarantee.withdrawn[0]}, which is withdrawn")
        stand_ins = [self.results[id] for ids in guarantee.restated.values() for id in ids if id in self.results]
        if idle := [row for row in stand_ins if row.verdict == "not-applicable"]:
            return Inheritance("not shown", f"it rests on {idle[0].claim}, and {idle[0].reason}")
        absent = [id for ids in guarantee.restated.values() for id in ids if id not in self.results]
        if absent and rows:
            return Inheritance("not shown", f"its restatement {absent[0]} did not run")
        if own:
            return Inheritance("not shown", f"{own[0].claim} is inconclusive")
        laws = [law for row in rows if (law := self._cause(row.claim))]
        below = [row.blame or row for row in failed if row.claim in guarantee.rests_on]
        if causes := sorted(laws + below, key=lambda row: not row.counterexample):
            why = f"it rests on {causes[0].claim}, which is {causes[0].verdict}"
            if held := [row.claim for row in rows if row.verdict == "held"]:
                why += f", though {', '.join(held)} held"
            return Inheritance("not shown", why)
        if len(rows) < len(guarantee.claims) or not all(row.finished for row in rows):
            return Inheritance("not tested")
        why = f"held on {sum(row.useful for row in rows):,} cases"
        basis = [self.results[id] for id in (*guarantee.claims, *guarantee.rests_on) if id in self.results]
        if partial := {row.claim: None for row in basis if row.passed_over is not None}:
            why += f"; partial, since {' and '.join(partial)} says nothing of what does not end within the fuel"
        if not self._all_ran(self.report.laws):
            return Inheritance("yes, if the untested laws hold", why)
        return Inheritance("yes" if self._all_ran(guarantee.rests_on) else "yes, if the untested lemmas hold", why)

    def _all_ran(self, claims: list[str]) -> bool:
        return all(id in self.results and self.results[id].finished for id in claims)


def findings(report: Report) -> list[Finding]:
    unexpected = [r for r in [*report.errata, *report.premises] if r.finished and not r.expected]
    found = [finding for language in report.languages for finding in Diagnosis(report, language).findings()]
    return found + [_finding(report, result) for result in unexpected]

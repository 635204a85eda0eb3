"""What the results mean for one language: first its laws, then the theorems, then what it inherits."""

from typing import Literal, NamedTuple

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

    answer: Literal["yes", "yes, if the untested laws hold", "no", "not shown", "not tested"]
    why: str = ""

    def __str__(self) -> str:
        return f"{self.answer}: {self.why}" if self.why else self.answer


def _finding(report: Report, result: Result) -> Finding:
    text = report.statements[result.claim].text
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
        explained = [law for law in self.laws if law is self.laws[0] or law.forms is not None]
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
            restated = f"restated, with {guarantee.restatement}" if guarantee.restated else ""
            found[name] = Inheritance(answer, "; ".join(filter(None, [why, restated])))
        return found

    def _inherited(self, guarantee: Guarantee) -> Inheritance:
        rows = [self.results[claim] for claim in guarantee.claims if claim in self.results]
        if lacking := [row for row in rows if row.verdict == "not-applicable" and row.claim not in guarantee.withdrawn]:
            return Inheritance("no", lacking[0].reason)
        failed = self.consequences + self.theorems
        own = [row for row in failed if row.claim in guarantee.claims]
        if refuted := [row for row in own if row.counterexample]:
            return Inheritance("no", f"{(refuted[0].blame or refuted[0]).claim} is refuted")
        if guarantee.withdrawn:
            return Inheritance("not shown", f"it rests on {guarantee.withdrawn[0]}, which is withdrawn")
        stand_ins = [self.results[id] for ids in guarantee.restated.values() for id in ids if id in self.results]
        if idle := [row for row in stand_ins if row.verdict == "not-applicable"]:
            return Inheritance("not shown", f"it rests on {idle[0].claim}, and {idle[0].reason}")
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
        laws_tested = all(law in self.results and self.results[law].finished for law in self.report.laws)
        count = f"held on {sum(row.useful for row in rows):,} cases"
        return Inheritance("yes" if laws_tested else "yes, if the untested laws hold", count)


def findings(report: Report) -> list[Finding]:
    unexpected = [r for r in [*report.errata, *report.premises] if r.finished and not r.expected]
    found = [finding for language in report.languages for finding in Diagnosis(report, language).findings()]
    return found + [_finding(report, result) for result in unexpected]

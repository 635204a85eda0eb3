"""The result of one search."""

from typing import Literal

from pydantic import NonNegativeInt, PositiveInt

from ..claims.claim import LANGUAGE_CRASHED, OTHER_CRASH
from ..claims.records import Counterexample, Kind, Record, Uses

Verdict = Literal["held", "refuted", "inconclusive", "not-applicable", "needed", "no-counterexample"]
UNFINISHED = "the run ended before this search did"


class Result(Record):
    """docs/reports.md describes the fields."""

    id: str | None = None  # of the erratum
    kind: Kind | None = None  # likewise
    claim: str
    premise: str | None = None  # that the premise audit dropped
    unstated: str | None = None  # the premise that an erratum's claim, as printed, lacks
    language: str
    family: str = ""
    verdict: Verdict
    reason: str = ""
    finished: bool = True
    too_few: bool = False  # cases, for a verdict; or that fail the dropped premise alone, for one to mean much
    seed: int
    shard: PositiveInt = 1
    shards: PositiveInt = 1
    nodes: PositiveInt | None = None  # the bound of an exhaustive search
    cases: NonNegativeInt = 0
    drawn: NonNegativeInt = 0  # of those, by Hypothesis
    useful: NonNegativeInt = 0
    distinct: NonNegativeInt = 0
    differing: NonNegativeInt | None = None
    out_of_fuel: NonNegativeInt = 0
    trapped: NonNegativeInt = 0  # of those, the cases of a law on which an interpreter trapped
    passed_over: NonNegativeInt | None = None  # of those, by a conjecture that is partial
    programs_read: NonNegativeInt = 0  # of the user's own
    cut_short: dict[str, str] = {}  # for some of their files, the limit that was met
    passed_by: dict[str, str] = {}  # for others, the premise that the program missed
    seconds: float = 0.0
    discards: dict[str, NonNegativeInt] = {}
    sizes: dict[int, PositiveInt] = {}
    rules: dict[str, NonNegativeInt] = {}
    consulted: dict[
        str, bool
    ] = {}  # a variant's rules that the claim should consult, and whether a useful case used each
    traits: dict[str, float] = {}  # the share of a sample of the cases that has each
    new_forms: dict[str, Uses] = {}  # a variant's: the useful cases that have each, and how often it stepped
    counterexample: Counterexample | None = None
    blame: "Result | None" = None  # a law that fails on the local terms of the counterexample
    forms: dict[str, Uses] | None = None
    warnings: list[str] = []
    parts: list["Result"] = []

    @property
    def identity(self) -> tuple[object, ...]:
        """Of its search. Names can be made to collide."""
        return self.id, self.claim, self.premise, self.language, self.nodes

    @property
    def name(self) -> str:
        bound = f"upto{self.nodes}" if self.nodes else None
        name = "-".join(filter(None, [self.id, self.claim, self.language, bound]))
        return f"{name} without “{self.premise}”" if self.premise else name

    @property
    def expected(self) -> bool:
        """An erratum should be found, and a claim should hold. A premise may be needed or not."""
        return self.verdict == "refuted" if self.id else self.verdict not in ("refuted", "inconclusive")

    @property
    def counterexamples(self) -> list[Counterexample]:
        """Its own, and those of its shards."""
        return [row.counterexample for row in (self, *self.parts) if row.counterexample]

    @property
    def median_size(self) -> int | None:
        below = 0
        for size, count in sorted(self.sizes.items()):
            if 2 * (below := below + count) >= sum(self.sizes.values()):
                return size
        return None

    @property
    def sentence(self) -> str:
        # The counterexample has the rest of a crash.
        reason = next(
            (crash for crash in (LANGUAGE_CRASHED, OTHER_CRASH) if self.reason.startswith(crash)), self.reason
        )
        if self.counterexample and self.verdict == "inconclusive":
            return f"inconclusive, on a case of size {self.counterexample.size}: {reason}"
        if self.counterexample:
            found = f"{self.verdict}, by a counterexample of size {self.counterexample.size}"
            return f"{found}; {reason}" if reason else found
        if self.verdict == "no-counterexample" and (self.too_few or not self.useful):
            return f"not tested: too few cases could be made that fail this premise alone ({self.useful or 'none'})"
        if self.verdict == "no-counterexample":
            return f"no counterexample in {self.useful:,} cases that fail this premise alone"
        if self.verdict != "held":
            return f"{self.verdict.replace('-', ' ')}: {self.reason}"
        changed = "" if self.differing is None else f"; the variant changed a rule's answer on {self.differing:,}"
        if self.passed_over is not None:
            changed += f"; it is partial, and passed over {self.passed_over:,} that did not end within the fuel"
        if not self.nodes:
            return f"held on {self.useful:,} cases, {self.distinct:,} of them distinct{changed}"
        text = f"no counterexample up to {self.nodes} nodes among {self.cases:,} programs"
        ran = len(self.parts) or 1
        if ran < self.shards:
            text += f" (only {ran} of {self.shards} shards)"
        if self.out_of_fuel:
            text += f"; {self.out_of_fuel:,} of them have more states than were followed"
        return text + changed

    @property
    def details(self) -> str:
        return f"{self.sentence}\n{self.counterexample.text}" if self.counterexample else self.sentence

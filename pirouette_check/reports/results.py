"""The result of one search, and of several shards of it together."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field, NonNegativeInt, PositiveInt

Verdict = Literal["held", "refuted", "inconclusive", "not-applicable", "needed", "no-counterexample"]
Kind = Literal["substantive", "typo", "convention"]
UNFINISHED = "the run ended before this search did"


class Record(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)


class Event(Record):
    at: list[str] = Field(max_length=2)
    text: str


class Counterexample(Record):
    text: str
    size: int
    file: str = Field(pattern=r"^counterexamples/[\w.-]+\.json$")  # so it stays in the output folder
    locations: list[str]
    events: list[Event]
    saved: dict[str, Any]


class Uses(Record):
    generated: NonNegativeInt = 0
    stepped: NonNegativeInt = 0


class Result(Record):
    """docs/reports.md describes the fields."""

    id: str | None = None  # of the erratum
    kind: Kind | None = None  # likewise
    claim: str
    premise: str | None = None  # that was dropped
    language: str
    verdict: Verdict
    reason: str = ""
    finished: bool = True
    seed: int
    shard: PositiveInt = 1
    shards: PositiveInt = 1
    nodes: PositiveInt | None = None  # the bound of an exhaustive search
    cases: NonNegativeInt = 0
    useful: NonNegativeInt = 0
    distinct: NonNegativeInt = 0
    differing: NonNegativeInt | None = None
    out_of_fuel: NonNegativeInt = 0
    seconds: float = 0.0
    discards: dict[str, NonNegativeInt] = {}
    sizes: dict[int, PositiveInt] = {}
    rules: dict[str, NonNegativeInt] = {}
    counterexample: Counterexample | None = None
    blame: "Result | None" = None  # a law that fails on the local terms of the counterexample
    forms: dict[str, Uses] | None = None
    warnings: list[str] = []
    parts: list["Result"] = []

    @property
    def name(self) -> str:
        bound = [f"upto{self.nodes}"] if self.nodes else []
        name = "-".join([*([self.id] if self.id else []), self.claim, self.language, *bound])
        return f"{name} without “{self.premise}”" if self.premise else name

    @property
    def expected(self) -> bool:
        """An erratum should be found, and a claim should hold. A premise may be needed or not."""
        return self.verdict == "refuted" if self.id else self.verdict not in ("refuted", "inconclusive")

    @property
    def median_size(self) -> int | None:
        below = 0
        for size, count in sorted(self.sizes.items()):
            if 2 * (below := below + count) >= sum(self.sizes.values()):
                return size
        return None

    @property
    def sentence(self) -> str:
        if self.counterexample:
            found = f"{self.verdict}, by a counterexample of size {self.counterexample.size}"
            return f"{found}; {self.reason}" if self.reason else found
        if self.verdict == "no-counterexample":
            return f"no counterexample in {self.useful:,} cases that fail this premise alone"
        if self.verdict != "held":
            return f"{self.verdict.replace('-', ' ')}: {self.reason}"
        mattered = "" if self.differing is None else f"; the change mattered on {self.differing:,}"
        if not self.nodes:
            return f"held on {self.useful:,} cases, {self.distinct:,} of them distinct{mattered}"
        ran = len(self.parts) or 1
        share = f" (only {ran} of {self.shards} shards)" if ran < self.shards else ""
        cut = f"; {self.out_of_fuel:,} of them have more states than were followed" * bool(self.out_of_fuel)
        return f"no counterexample up to {self.nodes} nodes among {self.cases:,} programs{share}{cut}{mattered}"

    @property
    def details(self) -> str:
        return "\n".join([self.sentence, *([self.counterexample.text] if self.counterexample else [])])


def combine(results: Iterable[Result]) -> list[Result]:
    """One result for each question. Two runs of one shard drew the same cases, so only one counts."""
    groups: dict[object, dict[object, Result]] = {}
    for part in [part for result in results for part in result.parts or [result]]:
        # Exhaustive shards divide the same programs whatever the seed, in a way that their number decides.
        shards = groups.setdefault((part.name, part.nodes and part.shards), {})
        key = part.shard, None if part.nodes else part.seed
        shards[key] = max(shards.get(key, part), part, key=_weight)
    return [_sum(sorted(shards.values(), key=lambda r: (r.seed, r.shard))) for shards in groups.values()]


def missing_shards(rows: Iterable[Result]) -> list[str]:
    """A sentence for each set of shards that some searches lack. Each row records how many there are."""
    lacking: dict[str, list[str]] = {}
    for row in rows:
        campaigns: dict[int | None, list[Result]] = {}
        for part in row.parts or [row]:
            campaigns.setdefault(None if part.nodes else part.seed, []).append(part)
        for seed, parts in campaigns.items():
            total, present = max(part.shards for part in parts), {part.shard for part in parts}
            absent = [str(k) for k in range(1, min(total, len(parts) + 100) + 1) if k not in present]
            if absent:
                listed = ", ".join(absent) + ", …" * (len(absent) < total - len(present))
                which = f"Shards {listed} of {total} are" if absent[1:] else f"Shard {listed} of {total} is"
                lacking.setdefault(f"{which} missing{f' under seed {seed}' * (seed is not None)}", []).append(row.name)
    return [
        f"{what}, for {names[0]}{f' and {len(names) - 1} more' * (len(names) > 1)}." for what, names in lacking.items()
    ]


def _weight(result: Result) -> tuple[bool, bool, int]:
    return result.counterexample is not None, result.finished, result.cases


def _sum(parts: Sequence[Result]) -> Result:
    def severity(r: Result) -> tuple[int, int]:
        order = ("refuted", "needed", "inconclusive", "held", "no-counterexample", "not-applicable")
        return order.index(r.verdict), r.counterexample.size if r.counterexample else 0

    if len(parts) == 1:
        return parts[0]
    totals: dict[str, Any] = {"parts": list(parts), "finished": all(r.finished for r in parts)}
    for name in ("cases", "useful", "distinct", "out_of_fuel", "seconds"):
        totals[name] = round(sum(getattr(r, name) for r in parts), 3)
    for name in ("discards", "sizes", "rules"):
        totals[name] = dict(sorted(sum((Counter(getattr(r, name)) for r in parts), Counter[Any]()).items()))
    if counted := [r.differing for r in parts if r.differing is not None]:
        totals["differing"] = sum(counted)
    if not parts[0].nodes:  # random shards may share cases, so only the largest count is sure
        totals["distinct"] = max(r.distinct for r in parts)
    return min(parts, key=severity).model_copy(update=totals)

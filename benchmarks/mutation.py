"""Which claims kill each mutant, and how soon. Every search is the one that a default run makes."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from statistics import median
from typing import Any, NamedTuple

from pirouette_check.languages import BUILT_IN
from pirouette_check.local.guard import guard
from pirouette_check.reports.results import Result
from pirouette_check.rules import RULES, Rule, Variant
from pirouette_check.theorems import CLAIMS
from pirouette_check.theorems.claim import Case
from pirouette_check.theorems.counterexample import Question
from pirouette_properties.engine import Search
from pirouette_properties.tasks import Task

from .mutants import MUTANTS, SURVIVORS

SEEDS = range(5)
LANGUAGES = sorted(BUILT_IN, key=lambda name: name != "miniml")
Pair = tuple[str, str]  # a claim and a language


class Unshrunk(Search):
    def _smallest(self, first: Case, more: Iterator[Case]) -> Case:
        return first


class Fate(NamedTuple):
    killers: list[Pair]
    seconds: list[float]  # to the first failure, for each seed under which there was one
    cases: list[int]
    size: int | None


def search(pair: Pair, variant: Variant, seed: int, engine: type[Search] = Unshrunk) -> Result:
    return engine(Task(Question(CLAIMS[pair[0]], guard(BUILT_IN[pair[1]]), None, variant), seed=seed)).run()


@cache
def callers() -> dict[str, list[str]]:
    """For each rule, the clauses whose search calls it. No other could notice a fault in it."""
    found: dict[str, dict[str, None]] = {name: {} for name in RULES}

    def spy(name: str, claim: str) -> Rule:
        def rule(*args: Any) -> Any:
            found[name][claim] = None
            return RULES[name][1](*args)

        return rule

    for claim in [id for id in CLAIMS if not id.startswith("L.")]:
        search((claim, "miniml"), Variant("spies", {name: spy(name, claim) for name in RULES}), 0)
    return {name: list(claims) for name, claims in found.items()}


def fate(name: str, claims: Sequence[str]) -> Fate:
    variant, kills = MUTANTS[name].variant(), {}
    for language in LANGUAGES:  # the others only if miniml's searches all miss
        results = {(claim, language): search((claim, language), variant, 0) for claim in claims}
        if kills := {pair: r.seconds for pair, r in results.items() if r.verdict == "refuted"}:
            break
    else:
        return Fate([], [], [], None)
    quickest = sorted(kills, key=kills.__getitem__)
    others = [(claim, language) for claim, _ in quickest for language in LANGUAGES]
    order = dict.fromkeys(
        [*quickest, *others, *((claim, language) for language in LANGUAGES for claim in claims)]
    )
    seconds, cases = [], []
    for seed in SEEDS:
        tried: list[Result] = []
        for pair in order:
            tried.append(search(pair, variant, seed))
            if tried[-1].verdict == "refuted":
                seconds.append(sum(r.seconds for r in tried))
                cases.append(sum(r.cases for r in tried))
                break
    shrunk = search(quickest[0], variant, 0, Search).counterexample
    return Fate(list(kills), seconds, cases, shrunk.size if shrunk else None)


def measure(names: Sequence[str]) -> Iterator[tuple[str, Fate]]:
    claims = [
        sorted({c for rule in MUTANTS[name].rules for c in callers()[rule]}, key=list(CLAIMS).index)
        for name in names
    ]
    with ProcessPoolExecutor() as pool:
        yield from zip(names, pool.map(fate, names, claims), strict=True)


def mutation() -> tuple[str, bool]:
    """The section of the report, and whether every mutant died under every seed or has its reason."""
    rows, survivors, unexpected = [], dict[str, list[str]](), []
    for name, found in measure(list(MUTANTS)):
        print(name, found, flush=True)
        if len(found.seconds) != (0 if name in SURVIVORS else len(SEEDS)):
            unexpected.append(f"- {name}: killed under {len(found.seconds)} of {len(SEEDS)} seeds")
        if not found.killers:
            survivors.setdefault(SURVIVORS.get(name, "No reason is known."), []).append(name)
            continue
        language = found.killers[0][1]
        killers = " ".join(claim for claim, _ in found.killers) + f" (on {language})" * (language != "miniml")
        timing = f"{1000 * median(found.seconds):,.0f} | {median(found.cases):,.0f}"
        rows.append(f"| {name} | {killers} | {timing} | {found.size} |")
    alive = sum(map(len, survivors.values()))
    lines = [
        f"Of {len(rows) + alive} mutants, {len(rows)} are killed and {alive} survive.",
        *(
            ["These are exceptions:", "", *unexpected]
            if unexpected
            else ["Each killed one dies under all five seeds."]
        ),
        "",
        "| survivors | why no claim breaks |\n|---|---|",
        *(f"| {'; '.join(names)} | {reason} |" for reason, names in survivors.items()),
        "",
        "| mutant | killed by | ms | cases | size |\n|---|---|--:|--:|--:|",
        *rows,
    ]
    return "\n".join(lines), not unexpected

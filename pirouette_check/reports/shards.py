"""The results of several shards of a search, together."""

from collections import Counter
from collections.abc import Iterable, Sequence

from ..claims.records import Uses
from .results import Result

SEVERITY = ("refuted", "needed", "inconclusive", "held", "no-counterexample", "not-applicable")
MOST_LISTED = 100  # missing shards


def combine(results: Iterable[Result]) -> list[Result]:
    """One result for each question. Two runs of one shard drew mostly the same cases, so only one counts."""
    groups: dict[object, dict[object, Result]] = {}
    for part in [part for result in results for part in result.parts or [result]]:
        # Exhaustive shards divide the same programs whatever the seed, in a way that their number decides.
        shards = groups.setdefault((part.identity, part.nodes and part.shards), {})
        key = part.shard, None if part.nodes else part.seed
        shards[key] = max(shards.get(key, part), part, key=_evidence)
    return [_sum(sorted(shards.values(), key=lambda r: (r.seed, r.shard))) for shards in groups.values()]


def _evidence(result: Result) -> tuple[bool, bool, bool, int]:
    """A longer run makes up for one that had too few cases, but not for one that met a fault."""
    met_a_fault = result.finished and result.verdict == "inconclusive" and not result.too_few
    return result.counterexample is not None, met_a_fault, result.finished, result.cases


def _severity(result: Result) -> tuple[int, int]:
    return SEVERITY.index(result.verdict), result.counterexample.size if result.counterexample else 0


def summed_uses(counts: Iterable[dict[str, Uses]]) -> dict[str, Uses]:
    total: dict[str, Uses] = {}
    for name, uses in (entry for each in counts for entry in each.items()):
        before = total.get(name, Uses())
        total[name] = Uses(generated=before.generated + uses.generated, stepped=before.stepped + uses.stepped)
    return total


def consulted(rows: Iterable[Result]) -> dict[str, bool]:
    used: dict[str, bool] = {}
    for name, is_used in (entry for row in rows for entry in row.consulted.items()):
        used[name] = used.get(name, False) or is_used
    return used


def mean_traits(rows: Sequence[Result]) -> dict[str, float]:
    """Each search counts by its number of cases."""
    described = [row for row in rows if row.traits and row.cases]
    cases = sum(row.cases for row in described)
    names = dict.fromkeys(name for row in described for name in row.traits)
    return {name: round(sum(row.traits.get(name, 0) * row.cases for row in described) / cases, 3) for name in names}


def _sum(parts: Sequence[Result]) -> Result:
    if len(parts) == 1:
        return parts[0]
    totals: dict[str, object] = {
        "parts": list(parts),
        "finished": all(part.finished for part in parts),
        "too_few": all(part.too_few for part in parts),
        "new_forms": summed_uses(part.new_forms for part in parts),
        "consulted": consulted(parts),
        "traits": mean_traits(parts),
        "warnings": list(dict.fromkeys(text for part in parts for text in part.warnings)),
    }
    for name in ("cases", "drawn", "useful", "distinct", "out_of_fuel", "trapped", "seconds"):
        totals[name] = round(sum(getattr(part, name) for part in parts), 3)
    for name in ("discards", "sizes", "rules"):
        counts = sum((Counter(getattr(part, name)) for part in parts), Counter[str]())
        totals[name] = dict(sorted(counts.items()))
    for name in ("differing", "passed_over"):
        if counted := [count for part in parts if (count := getattr(part, name)) is not None]:
            totals[name] = sum(counted)
    if not parts[0].nodes:  # random shards may share cases, so only the largest count is sure
        totals["distinct"] = max(part.distinct for part in parts)
    return min(parts, key=_severity).model_copy(update=totals)


def _absent(parts: Sequence[Result], seed: int | None) -> str | None:
    """The shards that one campaign lacks, in words. Each row records how many there are."""
    total = max(part.shards for part in parts)
    present = {part.shard for part in parts}
    absent = [str(k) for k in range(1, min(total, len(parts) + MOST_LISTED) + 1) if k not in present]
    if not absent:
        return None
    if len(absent) < total - len(present):
        absent.append("…")
    which = f"Shards {', '.join(absent)} of {total} are" if absent[1:] else f"Shard {absent[0]} of {total} is"
    return f"{which} missing" if seed is None else f"{which} missing under seed {seed}"


def missing_shards(rows: Iterable[Result]) -> list[str]:
    """A sentence for each set of shards that some searches lack."""
    lacking: dict[str, list[str]] = {}
    for row in rows:
        campaigns: dict[int | None, list[Result]] = {}
        for part in row.parts or [row]:
            campaigns.setdefault(None if part.nodes else part.seed, []).append(part)
        for seed, parts in campaigns.items():
            if what := _absent(parts, seed):
                lacking.setdefault(what, []).append(row.name)
    return [
        f"{what}, for {first} and {len(others)} more." if others else f"{what}, for {first}."
        for what, (first, *others) in lacking.items()
    ]

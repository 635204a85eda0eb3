"""Whether the search reaches faults that it was not built for, and which of its parts it needs for that."""

from multiprocessing import get_context

from pirouette_check.edits import growing
from pirouette_strategies import features
from tests.inputs import conjectures, rules

from .searching import SEEDS, in_parallel, search, table
from .unplanned import SET_ASIDE, TUNED_ON, Fault

REPORTED = [
    Fault("ANY_PAYLOAD", "T8", rules.ANY_PAYLOAD, {}),
    Fault("FLATTEN_LETS", "T3", rules.FLATTEN_LETS, {}),
    Fault("IDLE_TAKES_THEN", "T12", rules.IDLE_TAKES_THEN, {}),
    Fault("SENDS_ONCE", conjectures.SENDS_ONCE, None, {}),
]
GROUPS = {"missed by release 0.2": REPORTED, "tuned on": TUNED_ON, "set aside": SET_ASIDE}
FAULTS = {fault.name: fault for group in GROUPS.values() for fault in group}


def _sizes(name: str) -> list[int]:
    """Of the counterexample, under each seed that finds one."""
    fault = FAULTS[name]
    results = [search(fault.claim, fault.variant, seed, shrink=True) for seed in SEEDS]
    return [result.counterexample.size for result in results if result.counterexample]


def unplanned() -> tuple[str, bool]:
    sizes = in_parallel(_sizes, FAULTS)
    rows = []
    shares = {}
    for name, group in GROUPS.items():
        found = [size for fault in group for size in sizes[fault.name]]
        runs = len(group) * len(SEEDS)
        shares[name] = len(found) / runs
        rows.append([name, len(group), f"{len(found)} of {runs}", max(found)])
    lines = [table(["faults", "number", "runs that refute", "largest"], rows)]
    if missed := [f"`{name}` ({len(found)} of 5)" for name, found in sizes.items() if len(found) < len(SEEDS)]:
        lines += ["", f"Missed under some seed: {', '.join(missed)}."]
    reported_well = all(len(sizes[f.name]) == len(SEEDS) and max(sizes[f.name]) <= 14 for f in REPORTED)
    return "\n".join(lines), reported_well and shares["set aside"] >= 0.95


# Those that take the search longest, among the ones that it was tuned on.
HARD = [
    "ANY_PAYLOAD",
    "IDLE_TAKES_THEN",
    "either_direction_under_an_if",
    "any_two_open_payloads_merge",
    "onlookers_see_a_literal_guard",
    "a_message_leaves_a_callee_and_captures",
]
PARTS = {kind.__name__: kind for kind in [*growing.EDITS, *features.FEATURES]}


def _without(part: str) -> list[int | None]:
    """For each hard fault, the cases that it took to find. None if it was missed."""
    if part == "every edit":
        growing.EDITS.clear()
        growing.EDITS[lambda attempt: None] = 1
    elif PARTS.get(part) in growing.EDITS:
        del growing.EDITS[PARTS[part]]
    elif part in PARTS:
        features.FEATURES.remove(PARTS[part])
    results = [search(FAULTS[name].claim, FAULTS[name].variant) for name in HARD]
    return [result.cases if result.verdict == "refuted" else None for result in results]


def ablation() -> tuple[str, bool]:
    parts = ["nothing", "every edit", *PARTS]
    rows = []
    with get_context("fork").Pool(maxtasksperchild=1) as pool:
        for part, counts in zip(parts, pool.imap(_without, parts), strict=True):
            missed = [f"`{name}`" for name, count in zip(HARD, counts, strict=True) if count is None]
            rows.append([part, f"{sum(filter(None, counts)):,}", ", ".join(missed)])
            print(rows[-1], flush=True)
    return table(["without", "cases, to find the rest", "missed"], rows), not rows[0][2]

"""Whether the search reaches faults that it was not built for."""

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

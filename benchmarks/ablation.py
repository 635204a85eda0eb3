"""What the search misses without each kind of edit, and without each kind of feature."""

from collections.abc import Callable
from functools import partial
from statistics import geometric_mean

from pirouette_check.calculus import rules
from pirouette_check.edits import growing, local_growing
from pirouette_check.reports.results import Result
from pirouette_strategies import features, subjects

from . import extensions, labels, reach, rich, system_f
from .mutants import LENIENT
from .searching import in_new_processes, search, table

Probe = Callable[[int], Result]  # the search for one fault, under a seed
NOTHING = "nothing"
SEEDS = (0, 1, 2)


def _unplanned(name: str, seed: int) -> Result:
    return search(reach.FAULTS[name].claim, reach.FAULTS[name].variant, seed)


def _in_the_source(name: str, claim: str, seed: int) -> Result:
    rules._RULES.update(LENIENT[name].variant().rules)
    return search(claim, None, seed)


def _in_a_new_form(example: str, bug: str, seed: int) -> Result:
    return search(extensions.BUGS[example][bug].claim, extensions.planted(example, bug), seed)


def _in_a_language(language: type, fault: str, law: str, seed: int) -> Result:
    return search(law, None, seed, language=language(fault))


# Faults of many kinds, among those that take the search longest.
RULE_FAULTS: dict[str, Probe] = {
    **{
        name: partial(_unplanned, name)
        for name in (
            "ANY_PAYLOAD",
            "IDLE_TAKES_THEN",
            "any_two_open_payloads_merge",
            "onlookers_see_a_literal_guard",
            "no_redex_is_four_deep",
            "no_value_is_forwarded_three_times",
        )
    },
    **{
        name: partial(_in_the_source, name, claim)
        for name, claim in (
            ("type.AppGlobal compares all but kind", "T1"),
            ("type.FunGlobal compares all but kind", "T1"),
            ("merge.Var without `a == b`", "T9"),
            ("nd.Send without `a.l == b.l`", "T21"),
        )
    },
    "a half is taken too soon": partial(_in_a_new_form, "pairs", "a half is taken too soon"),
}
LANGUAGE_FAULTS: dict[str, Probe] = {
    fault: partial(_in_a_language, language, fault, law)
    for language, fault, law in (
        (rich.Rich, "cons ignores List.element", "L.preservation"),
        (rich.Rich, "match ignores Sum.right", "L.preservation"),
        (rich.Rich, "no step under inr", "L.progress"),
        (labels.Labels, "a record may repeat a label", "L.preservation"),
        (labels.Labels, "a case only counts its arms", "L.progress"),
        (system_f.SystemF, "shifting a type skips parameters", "L.preservation"),
    )
}
FAULTS = RULE_FAULTS | LANGUAGE_FAULTS

EDITS = {kind.__name__: kind for kind in [*growing.EDITS, growing.consume]}
FEATURES = {f"the feature {kind.__name__}": kind for kind in features.FEATURES}
LOCAL_EDITS = {f"local {kind.__name__}": kind for kind in local_growing.LOCAL_EDITS}


def _never_applies(*args: object) -> None:
    return None


def _remove(part: str) -> None:
    """An edit's function is emptied, so that the edits and the families that call it go without it too."""
    if part in FEATURES:
        features.FEATURES.remove(FEATURES[part])
    elif part == "consume":
        subjects._put_to_use = lambda generation, draft: draft
    elif part in EDITS:
        EDITS[part].__code__ = _never_applies.__code__
    elif part in LOCAL_EDITS:
        LOCAL_EDITS[part].__code__ = (lambda editor, e: e).__code__


def _cases(job: tuple[str, str, int]) -> int | None:
    """Those that it took to find the fault. None if it was missed."""
    part, fault, seed = job
    _remove(part)
    result = FAULTS[fault](seed)
    return result.cases if result.verdict == "refuted" else None


def _table(parts: list[str], faults: dict[str, Probe]) -> tuple[str, bool]:
    """And whether each part is needed: without it, some fault is missed under most seeds."""
    first = in_new_processes(_cases, [(part, fault, 0) for part in [NOTHING, *parts] for fault in faults])
    missed = [(part, fault) for (part, fault, _), cases in first.items() if cases is None]
    again = in_new_processes(_cases, [(*pair, seed) for pair in missed for seed in SEEDS[1:]])
    rows = []
    needed = set()
    for part in [NOTHING, *parts]:
        pairs = [(first[part, fault, 0], first[NOTHING, fault, 0]) for fault in faults]
        ratio = geometric_mean([without / whole for without, whole in pairs if without and whole])
        misses = {f: 1 + sum(again[p, f, seed] is None for seed in SEEDS[1:]) for p, f in missed if p == part}
        rows.append([part, f"{ratio:.1f}", "; ".join(f"{fault} ({count})" for fault, count in misses.items())])
        if any(count > 1 for count in misses.values()):
            needed.add(part)
    header = ["without", "cases to find the rest, as a ratio", "missed, and under how many seeds of 3"]
    return table(header, rows), needed == set(parts)


def ablation() -> tuple[str, bool]:
    of_rules, rules_met = _table([*EDITS, *FEATURES], RULE_FAULTS)
    of_languages, languages_met = _table(list(LOCAL_EDITS), LANGUAGE_FAULTS)
    return f"{of_rules}\n\n{of_languages}", rules_met and languages_met

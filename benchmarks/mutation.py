"""Whether a claim kills each mutant, and how soon. Every search is the one that a default run makes."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from pirouette_check.calculus import Variant, rules

from .mutants import LENIENT, MUTANTS, SURVIVORS, Mutant
from .searching import SEEDS, in_new_processes, in_parallel, search, table

GLANCE = 1.5  # seconds

# For each judgment, the paper's clauses that rest on it, the likeliest to notice first.
SUSPECTS = {
    "binding": "T1 T13.3 T13.4 T13.1 T8 T18.3 T18.4 T14.5 T16.3",
    "value": "T2 T18.5 T18.6 T1 T12 T9 T11",
    "step": "T9 T11 T8 T1 T2 T4 T10.1",
    "weak": "T5.1 T5.2",
    "equiv-step": "T5.2 T5.1",
    "type": "T2 T1 T12 T13.1",
    "swap": "T6 T4 T3 T5.2",
    "equiv": "T6 T4 T3",
    "label": "T9 T11 T12 T7.2",
    "control": "T11 T9 T10.1 T10.4 T17 T21 T12",
    "system": "T11 T9 T12 T7.2",
    "merge": "T20.3 T15.2 T15.1 T9 T8 T12",
    "nd": "T21 T22 T19.2 T20.3 T20.5 T16.5 T9",
    "project": "T8 T9 T11 T12 T18.1 T18.2 T6",
    "redex": "T8 T9 T10.1",
}
# A rule that accepts too much is scored only against the claims that give its judgment a meaning.
TRULY = {
    "type": "T1 T2",
    "merge": "T9 T12",
    "project": "T9 T12 T11",
    "swap": "T6 T4 T3",
    "equiv": "T6 T4 T3",
    "nd": "T21 T22 T19.2",
}


class Kill(NamedTuple):
    claim: str
    seconds: float  # to the first failure, with every search that missed before it
    size: int  # 0 if it was not shrunk


def kills(variant: Variant | None, claims: Sequence[str], seeds: Sequence[int], shrunk: int = 0) -> list[Kill]:
    """One for each seed under which a claim is refuted. A mutant that survives the first is not tried again.

    The first `shrunk` counterexamples are shrunk. A claim that kills goes first under the next seed.
    """
    found: list[Kill] = []
    claims = list(claims)
    for seed in seeds:
        spent = 0.0
        for claim in claims:
            result = search(claim, variant, seed, shrink=len(found) < shrunk)
            spent += result.seconds
            if result.verdict == "refuted":
                found.append(Kill(claim, round(spent, 2), result.counterexample.size if result.counterexample else 0))
                claims.sort(key=lambda other: other != claim)
                break
        if not found:
            break
    return found


def _fate(mutant: Mutant, claims: str, shrunk: int = 0) -> list[Kill]:
    """A miss takes long, so each claim first gets a glance, and one that kills there goes first.

    A mutant that we argue to break no claim gets no more than that.
    """
    variant = mutant.variant()
    suspects = claims.split()
    for claim in suspects:
        if search(claim, variant, SEEDS[0], seconds=GLANCE).verdict == "refuted":
            return kills(variant, sorted(suspects, key=lambda other: other != claim), SEEDS, shrunk)
    return [] if mutant.name in SURVIVORS else kills(variant, suspects, SEEDS, shrunk)


def _judgment(mutant: Mutant) -> str:
    return mutant.rules[-1].split(".")[0]


def _any_claim(name: str) -> list[Kill]:
    return _fate(MUTANTS[name], SUSPECTS[_judgment(MUTANTS[name])])


def _true_claim(name: str) -> list[Kill]:
    return _fate(LENIENT[name], TRULY[_judgment(LENIENT[name])], shrunk=1)


def _as_an_edit(name: str) -> list[Kill]:
    """As if the source had been edited: the generators see the fault too, and there is nothing to compare with."""
    rules._RULES.update(LENIENT[name].variant().rules)
    return kills(None, TRULY[_judgment(LENIENT[name])].split(), SEEDS[:1])


def _seconds(fates: Sequence[list[Kill]]) -> list[float]:
    """The times under the later seeds, if there are any: the glance had already made the first seed's cases."""
    return [kill.seconds for found in fates for kill in found[1:] or found]


def _survivors(fates: dict[str, list[Kill]]) -> tuple[list[str], bool]:
    """A line for each reason, and whether every survivor has a known one."""
    reasons: dict[str, list[str]] = defaultdict(list)
    for name, found in fates.items():
        if len(found) < len(SEEDS):
            why = (
                f"Killed under only {len(found)} of {len(SEEDS)} seeds."
                if found
                else SURVIVORS.get(name, "No reason is known.")
            )
            reasons[why].append(name)
    lines = [f"- {'; '.join(names)}. {why}" for why, names in reasons.items()]
    return lines, reasons.keys() <= {*SURVIVORS.values()}


def mutation() -> tuple[str, bool]:
    fates = in_parallel(_any_claim, MUTANTS)
    killed = [found for found in fates.values() if len(found) == len(SEEDS)]
    seconds = _seconds(killed)
    lines, explained = _survivors(fates)
    summary = (
        f"Of {len(fates)} mutants, {len(killed)} die under each of the seeds {SEEDS}, "
        f"in a median of {median(seconds):.2f} s and at worst {max(seconds):.1f} s. The others:"
    )
    return "\n".join([summary, "", *lines]), explained


def lenient() -> tuple[str, bool]:
    fates = in_parallel(_true_claim, LENIENT)
    edited = in_new_processes(_as_an_edit, [name for name in fates if fates[name]])
    missed = [name for name in edited if not edited[name]]
    rows = []
    for judgment, claims in TRULY.items():
        names = [name for name in fates if _judgment(LENIENT[name]) == judgment]
        found = [kill for name in names for kill in fates[name]]
        seconds = _seconds([fates[name] for name in names])
        rows.append(
            [
                f"`{judgment}`",
                ", ".join(claims.split()),
                len(names),
                sum(len(fates[name]) == len(SEEDS) for name in names),
                f"{median(seconds):.2f}",
                f"{max(seconds):.1f}",
                max(kill.size for kill in found),
                sum(bool(edited.get(name)) for name in names),
            ]
        )
    header = ["rules", "scored against", "mutants", "die under 5 seeds", "median s", "worst s", "largest"]
    lines, explained = _survivors(fates)
    if missed:
        lines.append(f"- Missed only as an edit: {'; '.join(missed)}.")
    small = all(kill.size <= 16 for found in fates.values() for kill in found)
    return "\n".join([table([*header, "die as an edit"], rows), "", *lines]), explained and small and not missed

"""Whether a claim kills each mutant, and how soon. Every search is the one that a default run makes."""

from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import median
from typing import NamedTuple

from pirouette_check.calculus import Variant, rules
from pirouette_check.calculus.guard import guard
from pirouette_check.claims.counterexample import Question
from pirouette_check.languages import BUILT_IN
from pirouette_check.reports.results import Result
from pirouette_check.runtime.depth import rare_collections
from pirouette_check.search.engine import Search
from pirouette_check.search.tasks import Task
from pirouette_properties.catalogue import CATALOGUE

from .mutants import LENIENT, MUTANTS, SURVIVORS, Mutant

SEEDS = range(5)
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
    "type": "T2 T1",
    "merge": "T9 T12",
    "project": "T9 T12 T11",
    "swap": "T6 T4 T3",
    "equiv": "T6 T4 T3",
    "nd": "T21 T22 T19.2",
}


class Unshrunk(Search):
    def _refuted(self, first, shrink=True):
        self._ended = self._result("refuted")


class Kill(NamedTuple):
    claim: str
    seconds: float  # to the first failure, with every search that missed before it
    size: int


def search(claim: str, variant: Variant | None, seed: int, engine: type[Search] = Unshrunk, **options) -> Result:
    question = Question(CATALOGUE.claims[claim], guard(BUILT_IN["miniml"]), None, variant)
    return engine(Task(CATALOGUE, question, seed=seed, **options)).run()


def kills(variant: Variant | None, claims: Sequence[str], seeds: Sequence[int], engine: type[Search]) -> list[Kill]:
    """One for each seed under which a claim is refuted. A mutant that survives the first is not tried again."""
    found, claims = [], list(claims)
    for seed in seeds:
        spent = 0.0
        for claim in claims:
            spent += (result := search(claim, variant, seed, engine)).seconds
            if result.verdict == "refuted":
                found.append(Kill(claim, spent, result.counterexample.size if result.counterexample else 0))
                claims.sort(key=lambda other: other != claim)
                break
        if not found:
            break
    return found


def _judgment(mutant: Mutant) -> str:
    return mutant.rules[-1].split(".")[0]


def _any_claim(name: str) -> list[Kill]:
    with rare_collections():
        return kills(MUTANTS[name].variant(), SUSPECTS[_judgment(MUTANTS[name])].split(), SEEDS, Unshrunk)


def _true_claim(name: str) -> list[Kill]:
    with rare_collections():
        return kills(LENIENT[name].variant(), TRULY[_judgment(LENIENT[name])].split(), SEEDS, Search)


def _as_an_edit(name: str) -> list[Kill]:
    """As if the source had been edited: the generators see the fault too, and there is nothing to compare with."""
    rules._RULES.update(LENIENT[name].variant().rules)
    with rare_collections():
        return kills(None, TRULY[_judgment(LENIENT[name])].split(), SEEDS[:1], Unshrunk)


def _measured(fate, names: Sequence[str]) -> dict[str, list[Kill]]:
    found = {}
    with ProcessPoolExecutor() as pool:
        for name, result in zip(names, pool.map(fate, names), strict=True):
            print(name, [(k.claim, round(k.seconds, 2), k.size) for k in result], flush=True)
            found[name] = result
    return found


def _survivors(fates: dict[str, list[Kill]]) -> tuple[list[str], bool]:
    reasons: dict[str, list[str]] = defaultdict(list)
    for name, found in fates.items():
        if len(found) < len(SEEDS):
            why = f"Killed under only {len(found)} of 5 seeds." if found else SURVIVORS.get(name, "No reason is known.")
            reasons[why].append(name)
    return [f"- {'; '.join(names)}. {why}" for why, names in reasons.items()], reasons.keys() <= {*SURVIVORS.values()}


def _times(found: Sequence[Kill]) -> str:
    return f"{median(k.seconds for k in found):.2f} | {max(k.seconds for k in found):.1f}"


def mutation() -> tuple[str, bool]:
    fates = _measured(_any_claim, list(MUTANTS))
    killed, (lines, met) = [found for found in fates.values() if len(found) == len(SEEDS)], _survivors(fates)
    head = f"Of {len(fates)} mutants, {len(killed)} die under all five seeds"
    seconds = [k.seconds for found in killed for k in found]
    return "\n".join(
        [f"{head}, in a median of {median(seconds):.2f} s and at worst {max(seconds):.1f} s. The others:", "", *lines]
    ), met


def lenient() -> tuple[str, bool]:
    fates = _measured(_true_claim, list(LENIENT))
    search("L.var", None, 0)  # so that every child inherits what is known of miniml
    with get_context("fork").Pool(maxtasksperchild=1) as pool:
        killable = [name for name in fates if fates[name]]
        edited = dict(zip(killable, pool.map(_as_an_edit, killable, chunksize=1), strict=True))
    print("missed as edits:", [name for name in edited if not edited[name]])
    rows = ["| rules | scored against | mutants | die under 5 seeds | median s | worst s | largest | die as an edit |"]
    rows.append("|---|---|--:|--:|--:|--:|--:|--:|")
    for judgment, claims in TRULY.items():
        names = [name for name in fates if _judgment(LENIENT[name]) == judgment]
        found, dead = [k for name in names for k in fates[name]], sum(len(fates[name]) == len(SEEDS) for name in names)
        cells = f"{len(names)} | {dead} | {_times(found)} | {max(k.size for k in found)}"
        rows.append(
            f"| `{judgment}` | {', '.join(claims.split())} | {cells} | {sum(bool(edited.get(n)) for n in names)} |"
        )
    lines, met = _survivors(fates)
    return "\n".join([*rows, "", *lines]), met and all(k.size <= 16 for found in fates.values() for k in found)

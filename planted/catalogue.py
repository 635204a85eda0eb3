"""Every planted fault, with one claim that it breaks, and the search for it."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import NamedTuple

from examples import records, system_f
from pirouette_check import Language, Variant
from pirouette_check.calculus.machinery import rules
from pirouette_check.calculus.machinery.rulebook import PAPERS
from pirouette_check.claims.claim import Claim
from pirouette_check.reports.results import Result
from planted import conjectures, extensions, unplanned
from planted import wrong_rules as wrong
from planted.interpreters import faults as interpreters
from planted.languages import labels, lists, rich
from planted.mutants import LENIENT, MUTANTS, SURVIVORS, Mutant, table
from planted.searching import search

# The claim that most faults in each judgment break, or the law that most faults in a language do.
USUALLY_BREAKS = {
    **dict.fromkeys(["binding", "type"], "T1"),
    **dict.fromkeys(["step", "label", "merge", "project"], "T9"),
    **dict.fromkeys(["control", "system"], "T11"),
    **dict.fromkeys(["swap", "equiv"], "T6"),
    "value": "T2",
    "weak": "T5.1",
    "equiv-step": "T5.2",
    "nd": "T21",
    "redex": "T8",
    "language": "L.preservation",
}
BREAKS = dict(table("breaks.txt"))  # the exceptions


class Fault(NamedTuple):
    set: str
    name: str
    claim: str
    search: Callable[[int], Result]  # under a seed. It may alter the built-in rules, so it needs a process of its own


def breaks(mutant: Mutant) -> str:
    return BREAKS.get(mutant.name) or USUALLY_BREAKS[mutant.rules[-1].partition(".")[0]]


def law_broken_by(language: str, fault: str) -> str:
    usual = lists.FAULTS[fault].split()[0] if language == "lists" else USUALLY_BREAKS["language"]
    return BREAKS.get(f"{language}: {fault}", usual)


def _as_a_variant(claim: Claim | str, variant: Callable[[], Variant | None], seed: int) -> Result:
    return search(claim, variant(), seed)


def _in_the_source(mutant: Mutant, seed: int) -> Result:
    """The generators see the fault too, and the search is not told which rule changed."""
    rules._RULES.update(mutant.variant().rules)
    PAPERS.clear()
    return search(breaks(mutant), None, seed)


def _in_a_language(law: str, language: Callable[[], Language], seed: int) -> Result:
    return search(law, None, seed, language=language())


@cache
def _records(bug: str) -> Language:
    """That file reads its bug from a global, so the language is good until this is called with another."""
    records.BUG = bug
    return records.Records()


UNPLANNED = [
    *unplanned.FAULTS,
    unplanned.Fault("ANY_PAYLOAD", "T8", wrong.ANY_PAYLOAD, {}),
    unplanned.Fault("FLATTEN_LETS", "T3", wrong.FLATTEN_LETS, {}),
    unplanned.Fault("IDLE_TAKES_THEN", "T12", wrong.IDLE_TAKES_THEN, {}),
    unplanned.Fault("SENDS_ONCE", conjectures.SENDS_ONCE, None, {}),
]
LANGUAGES = {
    "rich": (rich.Rich, [*rich.PLAIN, *rich.SUBTLE]),
    "lists": (lists.Lists, [fault for fault, laws in lists.FAULTS.items() if laws]),
    "System F": (system_f.SystemF, system_f.FAULTS),
    "labels": (labels.Labels, labels.FAULTS),
    "records": (_records, ["duplicate_labels", "nonexhaustive"]),
}
PATTERN_FAULTS = {
    "a guarded arm counts as covering": ("L.preservation", " for a in arms if a.guard is None]", " for a in arms]"),
    "each column is covered alone": (
        "L.progress",
        "        return bool(rows)\n",
        "        return bool(rows)\n    if ts[1:]:\n"
        "        return all(covers([row[i : i + 1] for row in rows], ts[i : i + 1]) for i in range(len(ts)))\n",
    ),
}
SETS = {"pairs": "new forms", "multicast": "new forms", "decisions": "new forms, held out"}
SETS |= {"timeouts": "races", "parallel": "races"}


def _faults() -> Iterator[Fault]:
    for name, claim, variant, _ in UNPLANNED:
        id = claim if isinstance(claim, str) else "a conjecture"
        yield Fault("unplanned", name, id, partial(_as_a_variant, claim, lambda variant=variant: variant))
    for name, mutant in (MUTANTS | LENIENT).items():
        if name not in SURVIVORS:
            claim = breaks(mutant)
            kind = "lenient" if name in LENIENT else "mutants"
            yield Fault(kind, name, claim, partial(_as_a_variant, claim, mutant.variant))
    for name, mutant in LENIENT.items():
        if name not in SURVIVORS:
            yield Fault("lenient, in the source", name, breaks(mutant), partial(_in_the_source, mutant))
    for example, bugs in extensions.BUGS.items():
        for name, bug in bugs.items():
            planted = partial(extensions.planted, example, name)
            claim = extensions.broken_claim(example, name)
            yield Fault(
                SETS.get(example, "follow-ups"), f"{example}: {name}", bug.claim, partial(_as_a_variant, claim, planted)
            )
    for name, (law, old, new) in PATTERN_FAULTS.items():
        faulty = partial(extensions.edited, extensions.ROOT / "planted/languages/patterns.py", old, new, "LANGUAGE")
        yield Fault("patterns", name, law, partial(_in_a_language, law, faulty))
    for name, fault in interpreters.FAULTS.items():
        faulty = partial(interpreters.planted, name)
        yield Fault("interpreters", name, fault.law, partial(_in_a_language, fault.law, faulty))
    for language, (planted, faults) in LANGUAGES.items():
        for fault in faults:
            law = law_broken_by(language, fault)
            yield Fault("languages", f"{language}: {fault}", law, partial(_in_a_language, law, partial(planted, fault)))


FAULTS = list(_faults())

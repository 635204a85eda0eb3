"""Bugs planted in the examples that add forms. Each is one edit to the example's text."""

from collections import Counter
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from pirouette_check import Variant
from pirouette_check.languages.loading import load_object
from pirouette_properties.catalogue import CATALOGUE

from .mutation import Kill, kills
from .searching import SEEDS, in_parallel, search, table

EXAMPLES = Path(__file__).parent.parent / "examples"


class Bug(NamedTuple):
    claim: str  # one that it breaks
    old: str
    new: str


BUGS = {
    "pairs": {
        "Snd has the left type": Bug("T1", "τ.left if isinstance(C, Fst) else τ.right", "τ.left"),
        "a pair's right half is not typed": Bug(
            "T1",
            "K.infer(C.right, Γ, Δ))",
            "K.type_of(C.right, Γ, Δ) or K.infer(C.left, Γ, Δ))",
        ),
        "one value makes a pair a value": Bug("T1", "K.is_value(t.left) and K.is_value(t.right)", "K.is_value(t.left)"),
        "the right half ignores the block set": Bug("T9", "K.steps(C.right, B)", "K.steps(C.right)"),
        "a half is taken under any block set": Bug("T9", "if not B and isinstance", "if isinstance"),
        "a half is taken too soon": Bug(
            "T9", "isinstance(C.pair, Pair) and K.is_value(C.pair)", "isinstance(C.pair, Pair)"
        ),
        "a location takes a half too soon": Bug("T11", "Both) and K.is_value(E.pair)", "Both)"),
        "a location takes a half alone": Bug("T9", "[(label.IOTA_SYNC, E.pair.left", "[(label.IOTA, E.pair.left"),
        "a location steps its halves in order": Bug(
            "T9",
            "in K.control_steps(E.right, v)]",
            "in K.control_steps(E.right, v) if K.is_value(E.left)]",
        ),
        "a location gives both halves one label": Bug(
            "T8",
            "(label.Arg(l), E.but(right=right))",
            "(label.Fun(l), E.but(right=right))",
        ),
    },
    "multicast": {
        "the sender may receive": Bug("T2", "    if C.sender in C.receivers:\n", "    if False:\n"),
        "one receiver is typed": Bug(
            "T1",
            "    for l in C.receivers:\n        Γ",
            "    for l in sorted(C.receivers)[:1]:\n        Γ",
        ),
        "two receivers get the value": Bug(
            "T1",
            "    for l in C.receivers:\n        body",
            "    for l in sorted(C.receivers)[:2]:\n        body",
        ),
        "a blocked receiver is delivered to": Bug("T9", "C.sender in B or C.receivers & B or", "C.sender in B or"),
        "only all blocked receivers stop it": Bug("T9", "C.receivers & B or", "(C.receivers and C.receivers <= B) or"),
        "the receivers can be overtaken": Bug("T9", "B | {C.sender} | C.receivers", "B | {C.sender}"),
        "an unevaluated term is sent": Bug("T9", " or not K.lang.is_value(C.e):", ":"),
        "the system waits for one receiver": Bug(
            "T11",
            "receivers = sorted(offer.receivers)",
            "receivers = sorted(offer.receivers)[:1]",
        ),
        "any sender's offer is received": Bug("T11", "K.merge_labels(sent, got) == L", "K.merge_labels(sent, got)"),
        "wrappers need not match": Bug(
            "T11", "K.merge_labels(sent, got) == L", "label.core(got) == label.Recv(sender, offer.v)"
        ),
    },
}


@cache
def planted(example: str, bug: str) -> Variant:
    _, old, new = BUGS[example][bug]
    text = (EXAMPLES / f"{example}.py").read_text("utf-8")
    if text.count(old) != 1:
        raise ValueError(f"{bug}: {example}.py does not have `{old}` exactly once")
    with TemporaryDirectory() as folder:
        path = Path(folder, f"{example}_{list(BUGS[example]).index(bug)}.py")
        path.write_text(text.replace(old, new), "utf-8")
        return load_object(f"{path}:VARIANT", Variant)


def _fate(job: tuple[str, str]) -> list[Kill]:
    example, bug = job
    return kills(planted(example, bug), [BUGS[example][bug].claim], SEEDS, shrunk=len(SEEDS))


def extensions() -> tuple[str, bool]:
    fates = in_parallel(_fate, [(example, bug) for example in BUGS for bug in BUGS[example]])
    caught = [job for job, found in fates.items() if len(found) == len(SEEDS)]
    rows = []
    for example in BUGS:
        found = [kill for job in fates if job[0] == example for kill in fates[job]]
        claims = ", ".join(dict.fromkeys(kill.claim for kill in found))
        count = sum(job[0] == example for job in caught)
        rows.append([example, len(BUGS[example]), count, max(kill.size for kill in found), claims])
    lines = [table(["example", "bugs", "refuted under 5 seeds", "largest", "claims"], rows)]
    if missed := [f"{job[1]} ({len(fates[job])} of 5)" for job in fates if job not in caught]:
        lines += ["", f"Missed: {'; '.join(missed)}."]
    small = [job for job in caught if all(kill.size <= 14 for kill in fates[job])]
    return "\n".join(lines), len(small) >= 18


def _verdicts(job: tuple[str, int]) -> str:
    example, seed = job
    variant = load_object(f"{EXAMPLES / example}.py:VARIANT", Variant)
    theorems = [claim for claim in CATALOGUE.claims.values() if not claim.is_law]
    results = [search(claim, variant, seed, profile="quick") for claim in theorems]
    held = sum(result.verdict == "held" for result in results)
    return "; ".join([f"{held} held", *(f"{r.claim} is {r.verdict}" for r in results if r.verdict != "held")])


def correct() -> tuple[str, bool]:
    found = in_parallel(_verdicts, [(example, seed) for example in BUGS for seed in range(10)])
    outcomes = Counter((example, verdicts) for (example, _), verdicts in found.items())
    lines = [f"- {example}, under {seeds} of 10 seeds: {verdicts}." for (example, verdicts), seeds in outcomes.items()]
    return "\n".join(lines), len(outcomes) == len(BUGS)

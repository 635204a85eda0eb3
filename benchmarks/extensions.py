"""Bugs planted in the examples that add forms. Each is one edit to the example's text."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from pirouette_check import Variant
from pirouette_check.languages.loading import load_object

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

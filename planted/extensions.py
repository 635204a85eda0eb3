"""Bugs planted in variants that add forms. Each is one edit to the text of the variant's file."""

from functools import cache
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from pirouette_check import Variant
from pirouette_check.claims.claim import Claim
from pirouette_check.languages.loading import load_object
from pirouette_properties.catalogue import CATALOGUE

ROOT = Path(__file__).parent.parent
FILES = {name: ROOT / f"examples/{name}.py" for name in ("pairs", "multicast")}
FILES |= {name: ROOT / f"examples/{name}.py" for name in ("asynchronous", "unsynchronised")}
FILES |= {name: ROOT / f"planted/{name}.py" for name in ("decisions", "loop", "timeouts", "parallel")}
TWO_STEPS = "B.(1 + 1) ~> C.x; D.(1 + 1)"


class Bug(NamedTuple):
    claim: str  # one that it breaks: the paper's, or one of the file's own CLAIMS
    old: str
    new: str
    witness: str = ""  # a program on which it does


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
    "asynchronous": {
        "a blocked receiver fetches": Bug("T9", " if C.l2 not in B else []", ""),
        "the receiver can be overtaken": Bug("T9", "K.steps(C.body, B | {C.l2})", "K.steps(C.body, B)"),
        "the sender waits for the fetch": Bug("T11", "B | {C.l2}", "B | {C.l1, C.l2}"),
        "the value goes to the sender": Bug(
            "T1", "K.substitute(C.body, C.l2, 0, C.v)", "K.substitute(C.body, C.l1, 0, C.v)"
        ),
        "a queue is a stack": Bug(
            "T9",
            "queue.but(rest=appended(queue.rest, v)) if isinstance(queue, Queue) else Queue(v, ctrl.Unit())",
            "Queue(v, queue or ctrl.Unit())",
        ),
        "one queue for each pair of locations": Bug("T11", 'f"{l1}>{l2}", *path]', 'f"{l1}>{l2}"]'),
        "a fetch empties the queue": Bug("T9", "{key: Π[key].rest}", "{key: ctrl.Unit()}"),
    },
    "unsynchronised": {
        "any step is taken alone": Bug("Results", " if label.core(l) == label.IOTA_SYNC]", "]"),
        "a call beneath a wrapper waits": Bug("T12", "label.core(l) == label.IOTA_SYNC", "l == label.IOTA_SYNC"),
        "the last location never calls": Bug("Completeness", "for loc in Π for", "for loc in list(Π)[:-1] or Π for"),
        "the others are dropped": Bug("Completeness", "Π.updated({loc: E})", "type(Π)({loc: E})"),
        "every location gets the reduct": Bug("Results", "Π.updated({loc: E})", "Π.updated(dict.fromkeys(Π, E))"),
    },
    "loop": {"a follower merges only the first body": Bug("T12", "K.merge(a.body, b.body)", "a.body")},
    "timeouts": {
        "the clock ticks only while the work waits": Bug(
            "T11", "in K.steps(C.clock, B)]", "in K.steps(C.clock, B) if not K.steps(C.work, B)]"
        ),
        "a location that listens to the clock does not work": Bug(
            "T9", "in K.control_steps(E.work, v)]", "in K.control_steps(E.work, v) if type(E.clock) is not ctrl.AllowL]"
        ),
        "the clock expires only once the work waits": Bug(
            "T11", "K.is_value(C.clock) else", "K.is_value(C.clock) and not K.steps(C.work) else"
        ),
    },
    "parallel": {
        "each location may see another winner": Bug(
            "T11", "[(Won(d), E.then) for d in winners(K, E)]", '[(Won(d), E.then) for d in "LR" if winners(K, E)]'
        ),
        "a location that sees both done takes the left": Bug("T9", "in winners(K, E)]", "in winners(K, E)[:1]]"),
        "a half that can move holds up the other": Bug(
            "T11", "in K.steps(C.left, B)]", "in K.steps(C.left, B) if not K.steps(C.right, B)]"
        ),
    },
    # Written before the small programs that a search begins with, and not searched until those were finished.
    "decisions": {
        "the decider may listen": Bug(
            "T2", "    if C.l in C.listeners:\n", "    if False:\n", "Decide{A, A.true, {A}, A.true, A.true}"
        ),
        "the second arm is not typed": Bug(
            "T1", "C.e, C.then, C.orelse), Γ", "C.e, C.then, C.then), Γ", "Decide{A, A.false, {}, A.true, B.true}"
        ),
        "a blocked listener is told": Bug(
            "T9", " or C.listeners & B or", " or", "B[L] ~> C; Decide{A, A.true, {B}, A.true, A.true}"
        ),
        "only the first listener cannot be overtaken": Bug(
            "T9",
            "B | {C.l} | C.listeners",
            "B | {C.l, *sorted(C.listeners)[:1]}",
            "Decide{A, A.true, {B, C}, C.(1 + 1), C.(1 + 1)}",
        ),
        "the arms may take different steps": Bug(
            "T9", " in both if R1 == R2]", " in both]", f"Decide{{A, A.true, {{}}, {TWO_STEPS}, {TWO_STEPS}}}"
        ),
        "a third listener is an onlooker": Bug(
            "T12",
            "orelse) if l in C.listeners else",
            "orelse) if l in sorted(C.listeners)[:2] else",
            "Decide{A, A.true, {B, C, D}, A.true, A.true}",
        ),
        "an onlooker follows the first arm": Bug(
            "T9", "else K.merge(then, orelse)", "else then", "Decide{A, A.false, {}, B.true, B.false}"
        ),
        "a listener who is not ready is left behind": Bug(
            "T11",
            "                for programs in",
            "                ways = {m: found for m, found in ways.items() if found}\n                for programs in",
            "B[L] ~> C; Decide{A, A.true, {B}, A.true, A.true}",
        ),
        "a listener may take either arm": Bug(
            "T11", " if said.d == heard.d else None", "", "Decide{A, A.true, {B}, B.true, B.false}"
        ),
        "wrappers need not match": Bug(
            "T11",
            "K.merge_labels(sent, got) == L",
            "label.core(got) == label.Allow(l, said.d)",
            "Decide{A, A.true, {B}, A.true, A.true} Decide{A, A.true, {B}, A.true, A.true}",
        ),
    },
}


def edited(file: Path, old: str, new: str, name: str) -> object:
    """The object of this name, in a copy of the file with one edit."""
    text = file.read_text("utf-8")
    if text.count(old) != 1:
        raise ValueError(f"{file.name} does not have `{old}` exactly once")
    with TemporaryDirectory() as folder:
        path = Path(folder, f"{file.stem}_{sha256((old + new).encode()).hexdigest()[:8]}.py")
        path.write_text(text.replace(old, new), "utf-8")
        return load_object(f"{path}:{name}", object)


@cache
def planted(example: str, bug: str) -> Variant:
    _, old, new, _ = BUGS[example][bug]
    return edited(FILES[example], old, new, "VARIANT")


def broken_claim(example: str, bug: str) -> Claim | str:
    """A restatement of `unsynchronised` names no new form, so the unedited file's serves."""
    id = BUGS[example][bug].claim
    return (
        id if id in CATALOGUE.claims else next(x for x in load_object(f"{FILES[example]}:CLAIMS", list) if x.id == id)
    )

"""Asynchronous messages: the sender posts a value and goes on, and the receiver fetches it later.

    pirouette-check audit --variant examples/asynchronous.py:VARIANT \\
        --conjecture examples/asynchronous.py:CLAIMS --lang miniml

A message waits in a queue, which is one more entry of the system. VARIANT has a queue for each sender, receiver and
path of Fun and Arg wrappers. ONE_QUEUE has only one for each sender and receiver, and refutes T11: a function and its
argument run side by side, so each can fetch the message that was meant for the other. Announcements stay synchronous.
"""

from pirouette_check import RULES, Variant, assume, conjecture, expect, variant
from pirouette_check.terms import Expr, Loc, chor, ctrl, form, label, redex

# The forms


@form(at="l1", body=["l2"])
class Transit(chor.Chor):
    """l1.v ~> l2.x; body, once v has been posted."""

    RUNTIME = True
    l1: Loc
    v: Expr
    l2: Loc
    body: chor.Chor


@form(rest=[])
class Queue(ctrl.Control):
    """The oldest value, and then the others or ()."""

    RUNTIME = True
    v: Expr
    rest: ctrl.Control


@form()
class Posted(redex.Redex):
    l1: Loc
    v: Expr
    l2: Loc


@form()
class Fetched(redex.Redex):
    l1: Loc
    v: Expr
    l2: Loc


@form()
class Post(label.Label):
    l1: Loc
    v: Expr
    l2: Loc


@form()
class Fetch(label.Label):
    l1: Loc
    v: Expr
    l2: Loc


# Choreographies


@variant("type.Transit", on=Transit)
def transit_type(K, C, Γ, Δ):
    return K.infer(chor.Send(C.l1, C.v, C.l2, C.body), Γ, Δ)


@variant("step.SendV")
def post(K, C, B):
    if C.l1 not in B and C.l1 != C.l2 and K.lang.is_value(C.e):
        return [(Posted(C.l1, C.e, C.l2), Transit(C.l1, C.e, C.l2, C.body))]
    return []


@variant("step.Fetch", on=Transit)
def fetch(K, C, B):
    return [(Fetched(C.l1, C.v, C.l2), K.substitute(C.body, C.l2, 0, C.v))] if C.l2 not in B else []


@variant("step.TransitI", on=Transit)
def overtake(K, C, B):
    return [(R, C.but(body=body)) for R, body in K.steps(C.body, B | {C.l2})]


def swap(first, second, like):
    return variant(f"swap.{first.__name__}{second.__name__}", on=(first, second))(RULES[like])


# A posted message may be reordered as it could before. Without these, T4 fails after the first step.
swaps = Variant.of(
    "swaps",
    *(swap(Transit, other, "swap.SwapSendSend") for other in (Transit, chor.Send, chor.Sync)),
    *(swap(other, Transit, "swap.SwapSendSend") for other in (chor.Send, chor.Sync)),
    swap(Transit, chor.If, "swap.SwapSendIf"),
    swap(chor.If, Transit, "swap.SwapIfSend"),
)

# Projection


@variant("project.Transit", on=Transit)
def project_transit(K, C, l):
    body = K.epp(C.body, l)
    return ctrl.Recv(C.l1, body) if l == C.l2 else body


@variant("redex.Posted", on=Posted)
def view_of_a_post(K, R, l):
    return label.Send(R.v, R.l2) if l == R.l1 else None


@variant("redex.Fetched", on=Fetched)
def view_of_a_fetch(K, R, l):
    return label.Recv(R.l1, R.v) if l == R.l2 else None


@variant("redex.System.Message", on=(Posted, Fetched))
def system_label(K, R):
    return (Post if isinstance(R, Posted) else Fetch)(R.l1, R.v, R.l2)


def in_transit(C, path=()):
    """Each posted message with its wrappers, the oldest first. The two arms of an `if` have posted the same."""
    if isinstance(C, Transit):
        yield C, path
    if isinstance(C, Transit | chor.Send | chor.Sync | chor.If):
        yield from in_transit(C.then if isinstance(C, chor.If) else C.body, path)
    if isinstance(C, chor.AppLocal | chor.AppGlobal):
        yield from in_transit(C.fun, (*path, "Fun"))
    if isinstance(C, chor.DefLocal | chor.AppGlobal):
        yield from in_transit(C.arg, (*path, "Arg"))


# Systems. A queue's key has a ">", and an empty queue has no entry.


def programs(Π):
    return ctrl.System({l: E for l, E in Π.items() if ">" not in l})


def wrappers(l):
    return (type(l).__name__, *wrappers(l.inner)) if isinstance(l, label.Fun | label.Arg) else ()


def appended(queue, v):
    return queue.but(rest=appended(queue.rest, v)) if isinstance(queue, Queue) else Queue(v, ctrl.Unit())


def with_a_message(Π, key, v):
    return Π.updated({key: appended(Π.get(key), v)})


def without_the_oldest(Π, key):
    after = Π.updated({key: Π[key].rest})
    return ctrl.System({l: E for l, E in after.items() if l != key or isinstance(E, Queue)})


@variant("system.SynchronizedInternal")
def together(K, Π):
    return [(L, Π.updated(after)) for L, after in RULES["system.SynchronizedInternal"](K, programs(Π))]


def asynchronous(name, channel):
    """`channel` gives the key of a queue, from the sender, the receiver and the wrappers."""

    @variant("epp.System")
    def with_queues(K, C, locs):
        Π = ctrl.System({l: K.epp(C, l) for l in sorted(locs)})
        for message, path in in_transit(C):
            if {message.l1, message.l2} <= locs:
                Π = with_a_message(Π, channel(message.l1, message.l2, path), message.v)
        return Π

    @variant("system.Comm")
    def system_post(K, Π):
        for sender, E in programs(Π).items():
            for l, E2 in K.control_steps(E):
                if isinstance(sent := label.core(l), label.Send) and sent.l in Π and sent.l != sender:
                    key = channel(sender, sent.l, wrappers(l))
                    yield Post(sender, sent.v, sent.l), with_a_message(Π.updated({sender: E2}), key, sent.v)

    @variant("system.Fetch", on=ctrl.System)
    def system_fetch(K, Π):
        for key, queue in [(key, queue) for key, queue in Π.items() if isinstance(queue, Queue)]:
            for receiver, E in programs(Π).items():
                for l, E2 in K.control_steps(E, queue.v):
                    if isinstance(got := label.core(l), label.Recv) and key == channel(got.l, receiver, wrappers(l)):
                        yield Fetch(got.l, queue.v, receiver), without_the_oldest(Π.updated({receiver: E2}), key)

    choreographies = transit_type, post, fetch, overtake, swaps
    projection = project_transit, with_queues, view_of_a_post, view_of_a_fetch, system_label
    return Variant.of(name, *choreographies, *projection, together, system_post, system_fetch)


VARIANT = asynchronous("asynchronous", lambda l1, l2, path: " ".join([f"{l1}>{l2}", *path]))
ONE_QUEUE = asynchronous("one queue", lambda l1, l2, path: f"{l1}>{l2}")

# T10.2 is about a send and a receive that meet. They no longer do, so each half gets a statement of its own.


def explains(K, C, l, taken, E2):
    return any(K.project_redex(R, l) == taken and K.project(C2, l) == E2 for R, C2 in K.steps(C))


@conjecture("Posts", over="untyped", replaces="T10.2")
def POSTS(K, C, locs):
    """Local soundness: a projection's send is a step of the choreography."""
    steps = [(l, *step) for l in sorted(locs) if (E := K.project(C, l)) for step in K.control_steps(E)]
    for l, taken, E2 in assume([step for step in steps if isinstance(label.core(step[1]), label.Send)], "no send"):
        expect(explains(K, C, l, taken, E2), "no step of C accounts for the send", at=l, expected=(taken, E2))


@conjecture("Fetches", over="untyped", replaces="T10.2")
def FETCHES(K, C):
    """Local soundness: a projection's receive of the oldest message in a queue is a step of the choreography."""
    oldest = {(message.l1, message.l2, path): message.v for message, path in reversed(list(in_transit(C)))}
    receives = [
        (l2, taken, E2)
        for (l1, l2, path), v in oldest.items()
        if (E := K.project(C, l2))
        for taken, E2 in K.control_steps(E, v)
        if label.core(taken) == label.Recv(l1, v) and wrappers(taken) == path
    ]
    for l, taken, E2 in assume(receives, "no receive"):
        expect(explains(K, C, l, taken, E2), "no step of C accounts for the receive", at=l, expected=(taken, E2))


CLAIMS = [POSTS, FETCHES]

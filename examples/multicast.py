"""A message to several locations, as in MultiChor. It is one step for the sender and all its receivers."""

from itertools import product

from pirouette_check import NoType, Undefined, Variant, variant
from pirouette_check.terms import Expr, Loc, Locs, bind, chor, ctrl, form, label, redex

# The forms. A receiver needs none of its own: it does the paper's `receive`.


@form(at="sender", body=["receivers"])
class Multicast(chor.Chor):
    sender: Loc
    e: Expr
    receivers: Locs
    body: chor.Chor


@form(body=[])
class SendToAll(ctrl.Control):
    e: Expr
    receivers: Locs
    body: ctrl.Control


@form()
class MulticastV(redex.Redex):
    sender: Loc
    v: Expr
    receivers: Locs


@form()
class Offer(label.Label):
    """The sender's half."""

    v: Expr
    receivers: Locs


@form()
class Cast(label.Label):
    """The whole, for a system."""

    sender: Loc
    v: Expr
    receivers: Locs


@variant("type.Multicast", on=Multicast)
def multicast_type(K, C, Γ, Δ):
    if C.sender in C.receivers:
        raise NoType(C, f"{C.sender} cannot send to itself")
    t = K.infer(chor.Done(C.sender, C.e), Γ, Δ).t
    for l in C.receivers:
        Γ = bind(Γ, l, t)
    return K.infer(C.body, Γ, Δ)


# Steps of choreographies


@variant("step.MulticastE", on=Multicast)
def evaluate(K, C, B):
    if C.sender in B:
        return []
    return [(redex.Done(C.sender, C.e, e), C.but(e=e)) for e in K.lang.steps(C.e)]


@variant("step.MulticastV", on=Multicast)
def deliver(K, C, B):
    if C.sender in B or C.receivers & B or C.sender in C.receivers or not K.lang.is_value(C.e):
        return []
    body = C.body
    for l in C.receivers:
        body = K.substitute(body, l, 0, C.e)
    return [(MulticastV(C.sender, C.e, C.receivers), body)]


@variant("step.MulticastI", on=Multicast)
def overtake(K, C, B):
    return [(R, C.but(body=body)) for R, body in K.steps(C.body, B | {C.sender} | C.receivers)]


# Steps of control programs and of systems


@variant("control.SendToAllE", on=SendToAll)
def control_evaluate(K, E, v):
    return [(label.IOTA, E.but(e=e)) for e in K.lang.steps(E.e)]


@variant("control.SendToAllV", on=SendToAll)
def control_offer(K, E, v):
    return [(Offer(E.e, E.receivers), E.body)] if K.lang.is_value(E.e) else []


@variant("label.MergeCast", on=(Offer, label.Recv))
def merge_cast(K, offer, receive):
    return Cast(receive.l, offer.v, offer.receivers) if offer.v == receive.v else None


@variant("system.Cast", on=ctrl.System)
def cast(K, Π):
    for sender in Π:
        for sent, rest in K.control_steps(Π[sender]):
            offer = label.core(sent)
            if not (isinstance(offer, Offer) and offer.receivers <= Π.keys() - {sender}):
                continue
            L = Cast(sender, offer.v, offer.receivers)
            receivers = sorted(offer.receivers)
            ways = [
                [E for got, E in K.control_steps(Π[l], offer.v) if K.merge_labels(sent, got) == L] for l in receivers
            ]
            for programs in product(*ways):
                yield L, Π.updated({sender: rest, **dict(zip(receivers, programs, strict=True))})


# Projection


@variant("project.Multicast", on=Multicast)
def project(K, C, l):
    if l == C.sender and l in C.receivers:
        raise Undefined
    body = K.epp(C.body, l)
    if l == C.sender:
        return SendToAll(C.e, C.receivers, body)
    return ctrl.Recv(C.sender, body) if l in C.receivers else body


@variant("redex.MulticastV", on=MulticastV)
def project_redex(K, R, l):
    if l == R.sender:
        return Offer(R.v, R.receivers)
    return label.Recv(R.sender, R.v) if l in R.receivers else None


@variant("redex.System.MulticastV", on=MulticastV)
def system_label(K, R):
    return Cast(R.sender, R.v, R.receivers)


VARIANT = Variant.of(
    "multicast",
    multicast_type,
    evaluate,
    deliver,
    overtake,
    control_evaluate,
    control_offer,
    merge_cast,
    cast,
    project,
    project_redex,
    system_label,
)

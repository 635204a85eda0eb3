"""The semantics of systems (Figure 8). A rule returns the (label, system) pairs that it derives."""

from __future__ import annotations

from itertools import product
from typing import TYPE_CHECKING

from . import label
from .ctrl import System
from .label import IOTA, IOTA_SYNC
from .machinery.rules import rule

if TYPE_CHECKING:
    from .judgments import Calculus

Steps = list[tuple[label.Label, System]]


@rule("system", System)
def Internal(K: Calculus, Π: System) -> Steps:  # Fun(ι) and Arg(ι) too: erratum R2
    return [
        (IOTA, Π.updated({loc: E})) for loc in Π for l, E in K.control_steps(Π[loc]) if K.merge_labels(l, l) is IOTA
    ]


@rule("system", System)
def SynchronizedInternal(K: Calculus, Π: System) -> Steps:
    if not Π:
        return [(IOTA_SYNC, Π)]  # "every location steps" holds vacuously
    found: Steps = []
    first, *others = Π.values()
    for l, E in K.control_steps(first):
        if K.merge_labels(l, l) is IOTA_SYNC:
            options = [[E2 for l2, E2 in K.control_steps(other) if l2 == l] for other in others]
            found += [(IOTA_SYNC, System(zip(Π, Es, strict=True))) for Es in product([E], *options)]
    return found


@rule("system", System)
def Comm(K: Calculus, Π: System) -> Steps:
    return [
        (L, Π.updated({sender: E1, sent.l: E2}))
        for sender in Π
        for l1, E1 in K.control_steps(Π[sender])
        if isinstance(sent := label.core(l1), label.Send) and sent.l in Π and sender != sent.l
        for l2, E2 in K.control_steps(Π[sent.l], sent.v)
        if isinstance(L := K.merge_labels(l1, l2), label.Comm) and L.l1 == sender
    ]


@rule("system", System)
def Choice(K: Calculus, Π: System) -> Steps:
    return [
        (L, Π.updated({sender: E1, sent.l: E2}))
        for sender in Π
        for l1, E1 in K.control_steps(Π[sender])
        if isinstance(sent := label.core(l1), label.Choose) and sent.l in Π and sender != sent.l
        for l2, E2 in K.control_steps(Π[sent.l])
        if isinstance(L := K.merge_labels(l1, l2), label.Choice) and L.l1 == sender
    ]

"""Choreography equivalence ≡ (appendix C), and a decision procedure built from its rules.

A swap rule exchanges the root of C with its first subterm, `inner`, or returns None. No swap shifts a
variable: the two actions have no location in common, and each location has its own indices.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, cast

from . import chor
from .chor import Chor, If, Send, Sync
from .machinery.forms import head, own_locations
from .machinery.rules import rule

if TYPE_CHECKING:
    from .judgments import Calculus


def disjoint(first: Chor, second: Chor) -> bool:
    """Every swap's side conditions."""
    return set(own_locations(first)).isdisjoint(own_locations(second))


@rule("swap", Send, Send, name="SwapSendSend")
@rule("swap", Send, Sync, name="SwapSendSync")
@rule("swap", Sync, Send, name="SwapSyncSend")
@rule("swap", Sync, Sync, name="SwapSyncSync")
def swap_messages(K: Calculus, C: Send | Sync, inner: Send | Sync) -> Chor | None:
    """a; b; C  ≡  b; a; C"""
    return inner.but(body=C.but(body=inner.body)) if disjoint(C, inner) else None


@rule("swap", Send, If, name="SwapSendIf")
@rule("swap", Sync, If, name="SwapSyncIf")
def swap_into_if(K: Calculus, C: Send | Sync, inner: If) -> Chor | None:
    """a; if l.e then C1 else C2  ≡  if l.e then a; C1 else a; C2"""
    if disjoint(C, inner):
        return inner.but(then=C.but(body=inner.then), orelse=C.but(body=inner.orelse))
    return None


@rule("swap", If, Send, name="SwapIfSend")
@rule("swap", If, Sync, name="SwapIfSync")
def swap_out_of_if(K: Calculus, C: If, inner: Send | Sync) -> Chor | None:
    """if l.e then a; C1 else a; C2  ≡  a; if l.e then C1 else C2"""
    if head(inner) == head(C.orelse) and disjoint(C, inner):
        return inner.but(body=C.but(then=inner.body, orelse=cast("Send | Sync", C.orelse).body))
    return None


@rule("swap", If, If)
def SwapIfIf(K: Calculus, C: If, inner: If) -> Chor | None:
    """if a then (if b then C1 else C2) else (if b then C3 else C4)  ≡  the same with b outside"""
    if head(inner) == head(C.orelse) and disjoint(C, inner):
        other = cast("If", C.orelse)
        return inner.but(
            then=C.but(then=inner.then, orelse=other.then),
            orelse=C.but(then=inner.orelse, orelse=other.orelse),
        )
    return None


@rule("equiv", chor.Var, name="VarRefl")
@rule("equiv", chor.Done, name="DoneRefl")
@rule("equiv", Send, name="SendCong")
@rule("equiv", Sync, name="SyncCong")
@rule("equiv", If, name="IfCong")
@rule("equiv", chor.DefLocal, name="DefLocalCong")
@rule("equiv", chor.FunLocal, name="FunLocalCong")
@rule("equiv", chor.FunGlobal, name="FunGlobalCong")
@rule("equiv", chor.AppLocal, name="AppLocalCong")
@rule("equiv", chor.AppGlobal, name="AppGlobalCong")
def congruent(K: Calculus, C1: Chor, C2: Chor) -> bool:
    if head(C1) != head(C2):
        return False
    # A list, since a generator would recurse through C, which caps the depth.
    return False not in [K.equivalent(a, b) for a, b in zip(C1.subterms(), C2.subterms(), strict=True)]


def fronts(K: Calculus, C: Chor) -> list[Chor]:
    """C, then one equivalent term for each other action that swaps can pull to the front.

    Together with congruence this decides ≡: if C1 ≡ C2, then C1's first action is at a front of C2, and
    what follows the two is equivalent. That takes the place of the rule Trans.
    """
    inside: list[Chor] = []  # C, with each action that can follow its own in the place where a swap looks
    if isinstance(C, If):
        arms = [(a, b) for a in K.fronts(C.then) for b in K.fronts(C.orelse) if type(a) is type(b)]
        inside = [C.but(then=a, orelse=b) for a, b in arms]
        if type(C.then) is not type(C.orelse) and not isinstance(C.then, Send | Sync | If):
            inside.append(C)  # for a variant's swap, which may not ask that the arms begin alike
    elif type(C) in K.swapping:
        first = next(iter(C.BINDS))
        inside = [C.but(**{first: front}) for front in K.fronts(getattr(C, first))]
    return [C, *[swapped for D in inside for swapped in K.swaps(D)]]


def matches_a_front(K: Calculus, C1: Chor, C2: Chor) -> bool:
    if K.congruent(C1, C2):
        return True
    for front in K.fronts(C2)[1:]:  # noqa: SIM110 (`any` would recurse through C, which caps the depth)
        if K.congruent(C1, front):
            return True
    return False

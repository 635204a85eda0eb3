"""A location's view ⟦R⟧l of a redex, which may be undefined (None), and a system's view ⟦R⟧."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import label, redex
from .label import IOTA, IOTA_SYNC, Label
from .machinery.rules import rule
from .machinery.sorts import Loc

if TYPE_CHECKING:
    from .judgments import Calculus

LOCAL_STEPS = (redex.Done, redex.IfE, redex.IfT, redex.IfF, redex.AppLocalE)
JOINT_STEPS = (redex.DefLocal, redex.AppLocal, redex.AppGlobal)


@rule("redex", *LOCAL_STEPS)
def Local(K: Calculus, R: redex.Done | redex.IfE | redex.IfT | redex.IfF | redex.AppLocalE, l: Loc) -> Label | None:
    return IOTA if l == R.l else None


@rule("redex", redex.SendE)
def SendE(K: Calculus, R: redex.SendE, l: Loc) -> Label | None:
    return IOTA if l == R.l1 else None


@rule("redex", redex.SendV)
def SendV(K: Calculus, R: redex.SendV, l: Loc) -> Label | None:
    if l == R.l1 != R.l2:
        return label.Send(R.v, R.l2)
    return label.Recv(R.l1, R.v) if l == R.l2 != R.l1 else None


@rule("redex", redex.Sync)
def Sync(K: Calculus, R: redex.Sync, l: Loc) -> Label | None:
    if l == R.l1 != R.l2:
        return label.Choose(R.d, R.l2)
    return label.Allow(R.l1, R.d) if l == R.l2 != R.l1 else None


@rule("redex", *JOINT_STEPS)
def Joint(K: Calculus, R: redex.Redex, l: Loc) -> Label | None:
    return IOTA_SYNC


@rule("redex", redex.Arg)
def Arg(K: Calculus, R: redex.Arg, l: Loc) -> Label | None:
    return label.Arg(inner) if (inner := K.project_redex(R.inner, l)) else None


@rule("redex", redex.Fun)
def Fun(K: Calculus, R: redex.Fun, l: Loc) -> Label | None:
    return label.Fun(inner) if (inner := K.project_redex(R.inner, l)) else None


@rule("redex")
def System(K: Calculus, R: redex.Redex) -> Label:
    R = redex.core(R)
    if isinstance(R, redex.SendV):
        return label.Comm(R.l1, R.v, R.l2)
    if isinstance(R, redex.Sync):
        return label.Choice(R.l1, R.d, R.l2)
    return IOTA_SYNC if isinstance(R, JOINT_STEPS) else IOTA

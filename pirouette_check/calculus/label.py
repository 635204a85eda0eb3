"""Control labels (Figure 7), system labels and label merge (Figure 8)."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .language import Expr
from .machinery.forms import Form, form, unwrapped
from .machinery.rules import rule
from .machinery.sorts import LABEL, Loc, Side

if TYPE_CHECKING:
    from .judgments import Calculus


class Label(Form):
    """A control label l or a system label L; ι and ι-sync are both."""

    __slots__ = ()
    SORT = LABEL


@form()
class Iota(Label):
    pass


@form()
class IotaSync(Label):
    pass


@form()
class Send(Label):
    v: Expr
    l: Loc


@form()
class Recv(Label):
    l: Loc
    v: Expr


@form()
class Choose(Label):
    d: Side
    l: Loc


@form()
class Allow(Label):
    l: Loc
    d: Side


@form()
class Fun(Label):
    inner: Label


@form()
class Arg(Label):
    inner: Label


@form()
class Comm(Label):
    l1: Loc
    v: Expr
    l2: Loc


@form()
class Choice(Label):
    l1: Loc
    d: Side
    l2: Loc


IOTA = Iota()
IOTA_SYNC = IotaSync()


def core(label: Label) -> Label:
    """The label without its wrappers, such as Fun and Arg."""
    return unwrapped(label)


def offered(label: Label) -> Expr | None:
    """The value in a label, which is the one to offer if the step receives."""
    inner = core(label)
    return getattr(inner, inner.EXPRS[0]) if inner.EXPRS else None


# l1 ⋈ l2 ▷ L. A rule returns L, or None.


@rule("label", Iota, Iota)
def MergeIota(K: Calculus, a: Iota, b: Iota) -> Label | None:
    return IOTA


@rule("label", IotaSync, IotaSync)
def MergeSync(K: Calculus, a: IotaSync, b: IotaSync) -> Label | None:
    return IOTA_SYNC


@rule("label", Send, Recv)
def MergeComm(K: Calculus, a: Send, b: Recv) -> Label | None:
    return Comm(b.l, a.v, a.l) if K.lang.same(a.v, b.v) else None


@rule("label", Choose, Allow)
def MergeChoice(K: Calculus, a: Choose, b: Allow) -> Label | None:
    return Choice(b.l, a.d, a.l) if a.d == b.d else None


@rule("label", Fun, Fun, name="MergeFun")
@rule("label", Arg, Arg, name="MergeArg")
def merge_inside(K: Calculus, a: Fun | Arg, b: Fun | Arg) -> Label | None:
    return K.merge_labels(a.inner, b.inner)

"""Control labels (Figure 7), system labels and label merge (Figure 8)."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..runtime.trees import Tree, tree
from .binding import Loc
from .language import Expr
from .rules import rule

if TYPE_CHECKING:
    from .judgments import Calculus


class Label(Tree):
    """A control label l or a system label L; ι and ι-sync are both."""

    __slots__ = ()


@tree
class Iota(Label):
    pass


@tree
class IotaSync(Label):
    pass


@tree
class Send(Label):
    v: Expr
    l: Loc


@tree
class Recv(Label):
    l: Loc
    v: Expr


@tree
class Choose(Label):
    d: str
    l: Loc


@tree
class Allow(Label):
    l: Loc
    d: str


@tree
class Fun(Label):
    inner: Label


@tree
class Arg(Label):
    inner: Label


@tree
class Comm(Label):
    l1: Loc
    v: Expr
    l2: Loc


@tree
class Choice(Label):
    l1: Loc
    d: str
    l2: Loc


IOTA, IOTA_SYNC = Iota(), IotaSync()


def core(label: Label) -> Label:
    """The label without its Fun and Arg wrappers."""
    while isinstance(label, Fun | Arg):
        label = label.inner
    return label


# l1 ⋈ l2 ▷ L. A rule returns L, or None.


@rule("label", Iota, Iota)
def MergeIota(K: Calculus, a: Iota, b: Iota) -> Label | None:
    return IOTA


@rule("label", IotaSync, IotaSync)
def MergeSync(K: Calculus, a: IotaSync, b: IotaSync) -> Label | None:
    return IOTA_SYNC


@rule("label", Send, Recv)
def MergeComm(K: Calculus, a: Send, b: Recv) -> Label | None:
    return Comm(b.l, a.v, a.l) if a.v == b.v else None


@rule("label", Choose, Allow)
def MergeChoice(K: Calculus, a: Choose, b: Allow) -> Label | None:
    return Choice(b.l, a.d, a.l) if a.d == b.d else None


@rule("label", Fun, Fun, name="MergeFun")
@rule("label", Arg, Arg, name="MergeArg")
def merge_inside(K: Calculus, a: Fun | Arg, b: Fun | Arg) -> Label | None:
    return K.merge_labels(a.inner, b.inner)

"""Redices: the labels of choreography steps (appendix A.2)."""

from __future__ import annotations

from ..runtime.trees import Tree, tree
from .binding import Loc
from .chor import own_locations
from .language import Expr


class Redex(Tree):
    __slots__ = ()


@tree
class Done(Redex):
    l: Loc
    e1: Expr
    e2: Expr


@tree
class IfE(Redex):
    l: Loc
    e1: Expr
    e2: Expr


@tree
class IfT(Redex):
    l: Loc


@tree
class IfF(Redex):
    l: Loc


@tree
class SendE(Redex):
    l1: Loc
    e1: Expr
    e2: Expr
    l2: Loc


@tree
class SendV(Redex):
    l1: Loc
    v: Expr
    l2: Loc


@tree
class Sync(Redex):
    l1: Loc
    d: str
    l2: Loc


@tree
class DefLocal(Redex):
    l: Loc
    v: Expr


@tree
class AppLocalE(Redex):
    l: Loc
    e1: Expr
    e2: Expr


@tree
class AppLocal(Redex):
    l: Loc
    v: Expr


@tree
class AppGlobal(Redex):
    pass


@tree
class Arg(Redex):
    inner: Redex


@tree
class Fun(Redex):
    inner: Redex


def core(R: Redex) -> Redex:
    """R without its Fun and Arg wrappers."""
    while isinstance(R, Fun | Arg):
        R = R.inner
    return R


def locations(R: Redex) -> list[Loc]:
    """The locations named in R."""
    return own_locations(core(R))

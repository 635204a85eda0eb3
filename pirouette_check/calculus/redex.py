"""Redices: the labels of choreography steps (appendix A.2)."""

from __future__ import annotations

from .language import Expr
from .machinery.forms import Form, fields_of, form, own_locations, unwrapped
from .machinery.sorts import REDEX, Loc, Side


class Redex(Form):
    __slots__ = ()
    SORT = REDEX


@form()
class Done(Redex):
    l: Loc
    e1: Expr
    e2: Expr


@form()
class IfE(Redex):
    l: Loc
    e1: Expr
    e2: Expr


@form()
class IfT(Redex):
    l: Loc


@form()
class IfF(Redex):
    l: Loc


@form()
class SendE(Redex):
    l1: Loc
    e1: Expr
    e2: Expr
    l2: Loc


@form()
class SendV(Redex):
    l1: Loc
    v: Expr
    l2: Loc


@form()
class Sync(Redex):
    l1: Loc
    d: Side
    l2: Loc


@form()
class DefLocal(Redex):
    l: Loc
    v: Expr


@form()
class AppLocalE(Redex):
    l: Loc
    e1: Expr
    e2: Expr


@form()
class AppLocal(Redex):
    l: Loc
    v: Expr


@form()
class AppGlobal(Redex):
    pass


@form()
class Arg(Redex):
    inner: Redex


@form()
class Fun(Redex):
    inner: Redex


def core(R: Redex) -> Redex:
    """R without its wrappers, such as Fun and Arg."""
    return unwrapped(R)


def locations(R: Redex) -> list[Loc]:
    """The locations named in R."""
    R = core(R)
    return own_locations(R) + [l for name in fields_of(R, REDEX) for l in locations(getattr(R, name))]

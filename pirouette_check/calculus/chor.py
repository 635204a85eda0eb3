"""Choreographies and their types (Figures 2 and 4)."""

from __future__ import annotations

from collections.abc import Mapping

from ..runtime.caching import per_tree, union
from .binding import GLOBAL, Term, Variable
from .language import Expr, LocalContext, LocalType
from .machinery.forms import Form, form, own_locations
from .machinery.sorts import CHOR, TYPE, Loc, Side


class Type(Form):
    __slots__ = ()
    SORT = TYPE


@form()
class At(Type):
    """l.t"""

    l: Loc
    t: LocalType


@form()
class LocalArrow(Type):
    """l.t -> result"""

    l: Loc
    t: LocalType
    result: Type


@form()
class GlobalArrow(Type):
    """param => result"""

    param: Type
    result: Type


Gamma = Mapping[Loc, LocalContext]  # kept already projected: Γ[l] is the paper's Γ|l
Delta = tuple[Type, ...]


class Chor(Term):
    __slots__ = ()
    SORT = CHOR


@form()
class Var(Variable, Chor):
    """X"""


@form(at="l")
class Done(Chor):
    """l.e"""

    l: Loc
    e: Expr


@form(at="l1", body=["l2"])
class Send(Chor):
    """l1.e ~> l2.x; body"""

    l1: Loc
    e: Expr
    l2: Loc
    body: Chor


@form(at="l", then=[], orelse=[])
class If(Chor):
    """if l.e then then else orelse"""

    l: Loc
    e: Expr
    then: Chor
    orelse: Chor


@form(body=[])
class Sync(Chor):
    """l1[d] ~> l2; body, where d is "L" or "R"."""

    l1: Loc
    d: Side
    l2: Loc
    body: Chor


@form(arg=[], body=["l"])
class DefLocal(Chor):
    """let l.x := arg in body"""

    l: Loc
    arg: Chor
    body: Chor


@form(body=[GLOBAL, "l"])
class FunLocal(Chor):
    """fun F(l.x : param) : result := body. Only typing reads the annotations."""

    l: Loc
    body: Chor
    param: LocalType | None = None
    result: Type | None = None


@form(body=[GLOBAL, GLOBAL])
class FunGlobal(Chor):
    """fun F(X : param) : result := body, in which X is variable 0 and F is variable 1."""

    body: Chor
    param: Type | None = None
    result: Type | None = None


@form(at="l", fun=[])
class AppLocal(Chor):
    """fun @ l.e"""

    l: Loc
    fun: Chor
    e: Expr


@form(fun=[], arg=[])
class AppGlobal(Chor):
    """fun arg"""

    fun: Chor
    arg: Chor


@per_tree
def location_names(C: Chor) -> frozenset[Loc]:
    """LN(C). Annotations don't count."""
    return union(frozenset(own_locations(C)), *[location_names(sub) for sub in C.subterms()])

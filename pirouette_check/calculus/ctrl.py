"""Control programs and systems (Figure 6, with the one-branch choices of section 5.2)."""

from __future__ import annotations

from typing import ClassVar

from .binding import GLOBAL, LOCAL, Term, Variable
from .language import Expr
from .machinery.forms import form
from .machinery.sorts import CONTROL, SYSTEM, Loc, Side


class Control(Term):
    __slots__ = ()
    SORT = CONTROL


@form()
class Var(Variable, Control):
    """X"""


@form(body=[GLOBAL, LOCAL])
class FunLocal(Control):
    """fun F(x) := body"""

    body: Control


@form(body=[GLOBAL, GLOBAL])
class FunGlobal(Control):
    """fun F(X) := body, in which X is variable 0 and F is variable 1."""

    body: Control


@form(at=LOCAL, fun=[])
class AppLocal(Control):
    fun: Control
    e: Expr


@form(fun=[], arg=[])
class AppGlobal(Control):
    fun: Control
    arg: Control


@form()
class Unit(Control):
    """()"""


@form(at=LOCAL)
class Ret(Control):
    e: Expr


@form(arg=[], body=[LOCAL])
class LetRet(Control):
    """let ret(x) := arg in body"""

    arg: Control
    body: Control


@form(at=LOCAL, body=[])
class Send(Control):
    """send e to l; body"""

    e: Expr
    l: Loc
    body: Control


@form(body=[LOCAL])
class Recv(Control):
    """receive x from l; body"""

    l: Loc
    body: Control


@form(at=LOCAL, then=[], orelse=[])
class If(Control):
    e: Expr
    then: Control
    orelse: Control


@form(body=[])
class Choose(Control):
    """choose d for l; body"""

    d: Side
    l: Loc
    body: Control


@form(left=[])
class AllowL(Control):
    """allow l choice | L => left"""

    l: Loc
    left: Control
    right: ClassVar[None] = None


@form(right=[])
class AllowR(Control):
    """allow l choice | R => right"""

    l: Loc
    right: Control
    left: ClassVar[None] = None


@form(left=[], right=[])
class AllowLR(Control):
    """allow l choice | L => left | R => right"""

    l: Loc
    left: Control
    right: Control


Allow = AllowL | AllowR | AllowLR


class System(dict[Loc, Control]):
    """Π: a control program for each location. Never changed once it is built."""

    SORT = SYSTEM

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def updated(self, changes: dict[Loc, Control]) -> System:
        Π = System(self)
        Π.update(changes)
        return Π

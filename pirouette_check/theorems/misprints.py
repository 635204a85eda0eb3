"""Errata R1 to R6: the rules as the report prints them. Each replaces the repaired rule of its name."""

from typing import Any

from ..binding import GLOBAL, LOCAL, Space, Term
from ..calculus import Calculus
from ..choreographies import redices as redex
from ..choreographies import semantics
from ..choreographies import terms as chor
from ..choreographies.semantics import Blocked, Steps
from ..control import semantics as control
from ..control import systems
from ..control import terms as ctrl
from ..control.labels import IOTA, IOTA_SYNC
from ..rules import Variant
from ..syntax.printer import UNSUBSTITUTED


def _leaving_F(K: Calculus, fun: Any, space: Space, new: Any) -> Any:
    """The function's body with `new` for its parameter. F, out of its binder, is now a free variable."""
    var = chor.Var if isinstance(fun, chor.Chor) else ctrl.Var
    F = var(K.free(fun).get(GLOBAL, 0).bit_length(), hint=UNSUBSTITUTED)
    body: Term = K.substitute(fun.body, space, 0, K.shift(new, GLOBAL) if space == GLOBAL else new)
    return K.substitute(body, GLOBAL, 0, F)


def deflocal_any_block_set(K: Calculus, C: chor.DefLocal, B: Blocked) -> Steps:
    return semantics.DefLocal(K, C, frozenset())


def internal_bare_iota(K: Calculus, Π: ctrl.System) -> systems.Steps:
    return [(IOTA, Π.updated({loc: E})) for loc in Π for l, E in K.control_steps(Π[loc]) if l == IOTA]


def control_app_local(K: Calculus, E: ctrl.AppLocal, v: Any) -> control.Steps:
    return [(IOTA_SYNC, _leaving_F(K, E.fun, LOCAL, E.e)) for _ in control.AppLocal(K, E, v)]


def control_app_global(K: Calculus, E: ctrl.AppGlobal, v: Any) -> control.Steps:
    return [(IOTA_SYNC, _leaving_F(K, E.fun, GLOBAL, E.arg)) for _ in control.AppGlobal(K, E, v)]


def if_false_as_if_true(K: Calculus, C: chor.If, B: Blocked) -> Steps:
    return [(redex.IfT(C.l), reduct) for _, reduct in semantics.IfF(K, C, B)]


def sync_any_redex(K: Calculus, C: chor.Sync, B: Blocked) -> Steps:
    """There are infinitely many redices, so three stand for them all."""
    others = [redex.IfT(C.l1), redex.AppGlobal()]
    return [(R, reduct) for own, reduct in semantics.Sync(K, C, B) for R in (own, *others)]


def equiv_app_local(K: Calculus, C: chor.AppLocal) -> list[chor.Chor]:
    return [_leaving_F(K, C.fun, C.l, C.e) for _ in semantics.AppLocal(K, C, frozenset())]


def equiv_app_global(K: Calculus, C: chor.AppGlobal) -> list[chor.Chor]:
    if not semantics.AppGlobal(K, C, frozenset()):
        return []
    X = chor.Var(K.free(C.fun).get(GLOBAL, 0).bit_length() + 1)  # free too, in the copy of the body
    body = _leaving_F(K, C.fun, GLOBAL, X)
    return [_leaving_F(K, C.fun, GLOBAL, body)]


R1 = Variant("R1", {"step.DefLocal": deflocal_any_block_set})
R2 = Variant("R2", {"system.Internal": internal_bare_iota})
R3 = Variant("R3", {"control.AppLocal": control_app_local, "control.AppGlobal": control_app_global})
R4 = Variant("R4", {"step.IfF": if_false_as_if_true, "weak.IfF": if_false_as_if_true})
R5 = Variant("R5", {"step.Sync": sync_any_redex, "weak.Sync": sync_any_redex})
R6 = Variant("R6", {"equiv-step.AppLocal": equiv_app_local, "equiv-step.AppGlobal": equiv_app_global})

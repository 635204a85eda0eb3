"""Pirouette with a parallel composition.  C ::= ... | (C1 ∥ C2); C3

C1 and C2 run side by side. Once one of them is a value, all locations may drop both together, and go on with C3.
"""

from pirouette_check import Variant, variant
from pirouette_check.terms import Side, chor, ctrl, form, label, redex


@form(left=[], right=[], then=[])
class First(chor.Chor):
    left: chor.Chor
    right: chor.Chor
    then: chor.Chor


@form(left=[], right=[], then=[])
class Racing(ctrl.Control):
    left: ctrl.Control
    right: ctrl.Control
    then: ctrl.Control


@form()
class Wins(redex.Redex):
    d: Side


@form()
class Won(label.Label):
    d: Side


def winners(K, t):
    return [d for d, half in (("L", t.left), ("R", t.right)) if K.is_value(half)]


@variant("type.First", on=First)
def first_type(K, C, Γ, Δ):
    K.infer(C.left, Γ, Δ)
    K.infer(C.right, Γ, Δ)
    return K.infer(C.then, Γ, Δ)


@variant("step.Left", on=First)
def step_left(K, C, B):
    return [(redex.Fun(R), C.but(left=left)) for R, left in K.steps(C.left, B)]


@variant("step.Right", on=First)
def step_right(K, C, B):
    return [(redex.Arg(R), C.but(right=right)) for R, right in K.steps(C.right, B)]


@variant("step.Wins", on=First)
def wins(K, C, B):
    return [] if B else [(Wins(d), C.then) for d in winners(K, C)]


@variant("control.Left", on=Racing)
def control_left(K, E, v):
    return [(label.Fun(l), E.but(left=left)) for l, left in K.control_steps(E.left, v)]


@variant("control.Right", on=Racing)
def control_right(K, E, v):
    return [(label.Arg(l), E.but(right=right)) for l, right in K.control_steps(E.right, v)]


@variant("control.Won", on=Racing)
def won(K, E, v):
    return [(Won(d), E.then) for d in winners(K, E)]


@variant("label.Won", on=(Won, Won))
def agree(K, a, b):
    return label.IOTA_SYNC if a.d == b.d else None


@variant("project.First", on=First)
def project(K, C, l):
    return Racing(K.epp(C.left, l), K.epp(C.right, l), K.epp(C.then, l))


@variant("redex.Wins", on=Wins)
def view(K, R, l):
    return Won(R.d)


@variant("redex.System.Wins", on=Wins)
def system_view(K, R):
    return label.IOTA_SYNC


STEPS = [step_left, step_right, wins, control_left, control_right, won]
VARIANT = Variant.of("parallel", first_type, *STEPS, agree, project, view, system_view)

"""Pairs of choreographies, with their projections `Fst` and `Snd`, in the manner of Chorλ.

Every location holds a pair, of its views of the two halves. Taking a half is a joint step, as a call is.
"""

from pirouette_check import NoType, Variant, variant
from pirouette_check.terms import chor, ctrl, form, label, redex

# The forms


@form()
class Times(chor.Type):
    left: chor.Type
    right: chor.Type


@form(left=[], right=[])
class Pair(chor.Chor):
    left: chor.Chor
    right: chor.Chor


@form(pair=[])
class Fst(chor.Chor):
    pair: chor.Chor


@form(pair=[])
class Snd(chor.Chor):
    pair: chor.Chor


@form(left=[], right=[])
class Both(ctrl.Control):
    left: ctrl.Control
    right: ctrl.Control


@form(pair=[])
class First(ctrl.Control):
    pair: ctrl.Control


@form(pair=[])
class Second(ctrl.Control):
    pair: ctrl.Control


@form()
class Take(redex.Redex):
    """A half is taken from a pair of values."""


# Types and values


@variant("type.Pair", on=Pair)
def pair_type(K, C, Γ, Δ):
    return Times(K.infer(C.left, Γ, Δ), K.infer(C.right, Γ, Δ))


@variant("type.Half", on=(Fst, Snd))
def half_type(K, C, Γ, Δ):
    τ = K.infer(C.pair, Γ, Δ)
    if not isinstance(τ, Times):
        raise NoType(C.pair, "expected a pair, but it has type {}", τ)
    return τ.left if isinstance(C, Fst) else τ.right


@variant("value.Pair", on=(Pair, Both))
def pair_value(K, t):
    return K.is_value(t.left) and K.is_value(t.right)


# Steps of choreographies. The paper's wrappers Fun and Arg serve to say which half stepped.


@variant("step.PairLeft", on=Pair)
def step_left(K, C, B):
    return [(redex.Fun(R), C.but(left=left)) for R, left in K.steps(C.left, B)]


@variant("step.PairRight", on=Pair)
def step_right(K, C, B):
    return [(redex.Arg(R), C.but(right=right)) for R, right in K.steps(C.right, B)]


@variant("step.HalfI", on=(Fst, Snd))
def step_inside(K, C, B):
    return [(redex.Arg(R), C.but(pair=pair)) for R, pair in K.steps(C.pair, B)]


@variant("step.Take", on=(Fst, Snd))
def take(K, C, B):
    if not B and isinstance(C.pair, Pair) and K.is_value(C.pair):
        return [(Take(), C.pair.left if isinstance(C, Fst) else C.pair.right)]
    return []


# Steps of control programs


@variant("control.BothLeft", on=Both)
def control_left(K, E, v):
    return [(label.Fun(l), E.but(left=left)) for l, left in K.control_steps(E.left, v)]


@variant("control.BothRight", on=Both)
def control_right(K, E, v):
    return [(label.Arg(l), E.but(right=right)) for l, right in K.control_steps(E.right, v)]


@variant("control.HalfI", on=(First, Second))
def control_inside(K, E, v):
    return [(label.Arg(l), E.but(pair=pair)) for l, pair in K.control_steps(E.pair, v)]


@variant("control.Take", on=(First, Second))
def control_take(K, E, v):
    if isinstance(E.pair, Both) and K.is_value(E.pair):
        return [(label.IOTA_SYNC, E.pair.left if isinstance(E, First) else E.pair.right)]
    return []


# Projection


@variant("project.Pair", on=Pair)
def project_pair(K, C, l):
    return Both(K.epp(C.left, l), K.epp(C.right, l))


@variant("project.Half", on=(Fst, Snd))
def project_half(K, C, l):
    return First(K.epp(C.pair, l)) if isinstance(C, Fst) else Second(K.epp(C.pair, l))


@variant("redex.Take", on=Take)
def project_take(K, R, l):
    return label.IOTA_SYNC


@variant("redex.System.Take", on=Take)
def system_label(K, R):
    return label.IOTA_SYNC


VARIANT = Variant.of(
    "pairs",
    pair_type,
    half_type,
    pair_value,
    step_left,
    step_right,
    step_inside,
    take,
    control_left,
    control_right,
    control_inside,
    control_take,
    project_pair,
    project_half,
    project_take,
    system_label,
)

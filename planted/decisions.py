"""An `if` whose outcome a set of listeners learns in the same step. extensions.py plants bugs in it."""

from itertools import product

from pirouette_check import RULES, NoType, Undefined, Variant, variant
from pirouette_check.terms import Expr, Loc, Locs, Side, chor, ctrl, form, label, redex


@form(at="l", then=[], orelse=[])
class Decide(chor.Chor):
    l: Loc
    e: Expr
    listeners: Locs
    then: chor.Chor
    orelse: chor.Chor


@form(then=[], orelse=[])
class Proclaim(ctrl.Control):
    e: Expr
    listeners: Locs
    then: ctrl.Control
    orelse: ctrl.Control


@form()
class Decided(redex.Redex):
    l: Loc
    d: Side
    listeners: Locs


@form()
class Proclaims(label.Label):
    d: Side
    listeners: Locs


@form()
class Decision(label.Label):
    l: Loc
    d: Side
    listeners: Locs


def outcomes(K, t):
    return [("L", t.then)] if t.e == K.lang.true else [("R", t.orelse)] if t.e == K.lang.false else []


@variant("type.Decide", on=Decide)
def decide_type(K, C, Γ, Δ):
    if C.l in C.listeners:
        raise NoType(C, f"{C.l} cannot listen to itself")
    return K.infer(chor.If(C.l, C.e, C.then, C.orelse), Γ, Δ)


@variant("step.DecideE", on=Decide)
def evaluate(K, C, B):
    return [] if C.l in B else [(redex.IfE(C.l, C.e, e), C.but(e=e)) for e in K.lang.steps(C.e)]


@variant("step.DecideV", on=Decide)
def decide(K, C, B):
    if C.l in B or C.listeners & B or C.l in C.listeners:
        return []
    return [(Decided(C.l, d, C.listeners), arm) for d, arm in outcomes(K, C)]


@variant("step.DecideI", on=Decide)
def overtake(K, C, B):
    blocked = B | {C.l} | C.listeners
    both = product(K.steps(C.then, blocked), K.steps(C.orelse, blocked))
    return [(R1, C.but(then=then, orelse=orelse)) for (R1, then), (R2, orelse) in both if R1 == R2]


@variant("control.ProclaimE", on=Proclaim)
def control_evaluate(K, E, v):
    return [(label.IOTA, E.but(e=e)) for e in K.lang.steps(E.e)]


@variant("control.ProclaimV", on=Proclaim)
def proclaim(K, E, v):
    return [(Proclaims(d, E.listeners), arm) for d, arm in outcomes(K, E)]


@variant("label.MergeDecision", on=(Proclaims, label.Allow))
def merge_decision(K, said, heard):
    return Decision(heard.l, said.d, said.listeners) if said.d == heard.d else None


@variant("system.Decision", on=ctrl.System)
def decision(K, Π):
    for l in Π:
        for sent, rest in K.control_steps(Π[l]):
            said = label.core(sent)
            if isinstance(said, Proclaims) and said.listeners <= Π.keys() - {l}:
                L = Decision(l, said.d, said.listeners)
                ways = {
                    m: [E for got, E in K.control_steps(Π[m]) if K.merge_labels(sent, got) == L]
                    for m in sorted(said.listeners)
                }
                for programs in product(*ways.values()):
                    yield L, Π.updated({l: rest, **dict(zip(ways, programs, strict=True))})


@variant("project.Decide", on=Decide)
def project(K, C, l):
    then, orelse = K.epp(C.then, l), K.epp(C.orelse, l)
    if l == C.l and l in C.listeners:
        raise Undefined
    if l == C.l:
        return Proclaim(C.e, C.listeners, then, orelse)
    return ctrl.AllowLR(C.l, then, orelse) if l in C.listeners else K.merge(then, orelse)


@variant("redex.Decided", on=Decided)
def view(K, R, l):
    if l == R.l:
        return Proclaims(R.d, R.listeners)
    return label.Allow(R.l, R.d) if l in R.listeners else None


@variant("redex.System")
def system_label(K, R):
    core = redex.core(R)
    return Decision(core.l, core.d, core.listeners) if isinstance(core, Decided) else RULES["redex.System"](K, R)


VARIANT = Variant.of(
    "decisions",
    *(decide_type, evaluate, decide, overtake, control_evaluate, proclaim, merge_decision, decision),
    *(project, view, system_label),
)

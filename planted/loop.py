"""l.x := state; while cond do l.x := body; l.x. The loop is decided at l, which broadcasts each decision."""

from itertools import product

from pirouette_check import RULES, NoType, Variant, variant
from pirouette_check.terms import LOCAL, Expr, Loc, Side, bind, chor, ctrl, form, label, redex


@form(state=[], cond=["l"], body=["l"])
class While(chor.Chor):
    l: Loc
    state: chor.Chor
    cond: chor.Chor
    body: chor.Chor


@form(at="l", test=[], cond=["l"], body=["l"])
class Turn(chor.Chor):  # the state is e, and this turn's test is running
    l: Loc
    e: Expr
    test: chor.Chor
    cond: chor.Chor
    body: chor.Chor


@form(state=[], cond=[LOCAL], body=[LOCAL])
class Lead(ctrl.Control):
    state: ctrl.Control
    cond: ctrl.Control
    body: ctrl.Control


@form(test=[], cond=[LOCAL], body=[LOCAL])
class Decide(ctrl.Control):
    e: Expr
    test: ctrl.Control
    cond: ctrl.Control
    body: ctrl.Control


@form(state=[], cond=[], body=[])
class Follow(ctrl.Control):
    l: Loc
    state: ctrl.Control
    cond: ctrl.Control
    body: ctrl.Control


@form(test=[], cond=[], body=[])
class Await(ctrl.Control):
    l: Loc
    test: ctrl.Control
    cond: ctrl.Control
    body: ctrl.Control


@form()
class Entered(redex.Redex):
    l: Loc


@form()
class Decided(redex.Redex):
    l: Loc
    d: Side


@form()
class Tell(label.Label):
    d: Side


@form()
class Hear(label.Label):  # a follower's half, and the system's label
    l: Loc
    d: Side


def side(K, e):
    return "L" if e == K.lang.true else "R" if e == K.lang.false else None


def running(t):
    return "state" if hasattr(t, "state") else "test"


@variant("type.While", on=(While, Turn))
def typing(K, C, Γ, Δ):
    τ = K.infer(C.state if isinstance(C, While) else chor.Done(C.l, C.e), Γ, Δ)
    if not isinstance(τ, chor.At) or τ.l != C.l:
        raise NoType(C, "the state is not at the leader")
    inner = bind(Γ, C.l, τ.t)
    for σ in [K.infer(C.cond, inner, Δ), *([K.infer(C.test, Γ, Δ)] if isinstance(C, Turn) else [])]:
        if σ != chor.At(C.l, K.lang.bool_type):
            raise NoType(C, "the test is not the leader's Boolean")
    if K.infer(C.body, inner, Δ) != τ:
        raise NoType(C.body, "expected the state's type, {}", τ)
    return τ


@variant("step.WhileI", on=(While, Turn))
def inside(K, C, B):
    return [(redex.Arg(R), C.but(**{running(C): D})) for R, D in K.steps(getattr(C, running(C)), B)]


@variant("step.Enter", on=While)
def enter(K, C, B):
    if B or not (isinstance(V := C.state, chor.Done) and V.l == C.l and K.is_value(V)):
        return []
    return [(Entered(C.l), Turn(C.l, V.e, K.substitute(C.cond, C.l, 0, V.e), C.cond, C.body))]


@variant("step.Decide", on=Turn)
def decide(K, C, B):
    if B or not (isinstance(T := C.test, chor.Done) and T.l == C.l and (d := side(K, T.e))):
        return []
    return [
        (
            Decided(C.l, d),
            While(C.l, K.substitute(C.body, C.l, 0, C.e), C.cond, C.body) if d == "L" else chor.Done(C.l, C.e),
        )
    ]


@variant("control.LoopI", on=(Lead, Decide, Follow, Await))
def within(K, E, v):
    return [(label.Arg(a), E.but(**{running(E): F})) for a, F in K.control_steps(getattr(E, running(E)), v)]


@variant("control.Lead", on=Lead)
def lead(K, E, v):
    if not (isinstance(V := E.state, ctrl.Ret) and K.is_value(V)):
        return []
    return [(label.IOTA_SYNC, Decide(V.e, K.substitute(E.cond, LOCAL, 0, V.e), E.cond, E.body))]


@variant("control.Decide", on=Decide)
def tell(K, E, v):
    if not (isinstance(E.test, ctrl.Ret) and (d := side(K, E.test.e))):
        return []
    return [(Tell(d), Lead(K.substitute(E.body, LOCAL, 0, E.e), E.cond, E.body) if d == "L" else ctrl.Ret(E.e))]


@variant("control.Follow", on=Follow)
def follow(K, E, v):
    return [(label.IOTA_SYNC, Await(E.l, E.cond, E.cond, E.body))] if K.is_value(E.state) else []


@variant("control.Await", on=Await)
def hear(K, E, v):
    return (
        [(Hear(E.l, "L"), Follow(E.l, E.body, E.cond, E.body)), (Hear(E.l, "R"), ctrl.Unit())]
        if K.is_value(E.test)
        else []
    )


@variant("label.MergeTell", on=(Tell, Hear))
def meet(K, a, b):
    return b if a.d == b.d else None


@variant("system.Broadcast", on=ctrl.System)
def broadcast(K, Π):
    for l in Π:
        for a, E in K.control_steps(Π[l]):
            if isinstance(told := label.core(a), Tell):
                ways = {
                    m: [F for b, F in K.control_steps(Π[m]) if K.merge_labels(a, b) == Hear(l, told.d)]
                    for m in Π
                    if m != l
                }
                for Fs in product(*ways.values()):
                    yield Hear(l, told.d), Π.updated({l: E, **dict(zip(ways, Fs))})


@variant("merge.Follow", on=(Follow, Follow))
def merge(K, a, b):
    return (
        Follow(a.l, K.merge(a.state, b.state), K.merge(a.cond, b.cond), K.merge(a.body, b.body)) if a.l == b.l else None
    )


@variant("project.While", on=(While, Turn))
def project(K, C, l):
    now, cond, body = (K.epp(D, l) for D in (getattr(C, running(C)), C.cond, C.body))
    if l == C.l:
        return Lead(now, cond, body) if isinstance(C, While) else Decide(C.e, now, cond, body)
    return (Follow if isinstance(C, While) else Await)(C.l, now, cond, body)


@variant("redex.Loop", on=(Entered, Decided))
def view(K, R, l):
    return label.IOTA_SYNC if isinstance(R, Entered) else Tell(R.d) if l == R.l else Hear(R.l, R.d)


@variant("redex.System")
def whole(K, R):
    S = redex.core(R)
    return (
        label.IOTA_SYNC
        if isinstance(S, Entered)
        else Hear(S.l, S.d)
        if isinstance(S, Decided)
        else RULES["redex.System"](K, R)
    )


VARIANT = Variant.of(
    "loop",
    typing,
    inside,
    enter,
    decide,
    within,
    lead,
    tell,
    follow,
    hear,
    meet,
    broadcast,
    merge,
    project,
    view,
    whole,
)

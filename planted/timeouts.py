"""Pirouette with a timeout.  C ::= ... | C1 within C2

C1 is the work, and C2 is a clock that runs beside it. Once either is a value, all locations may leave together, with
that value.
"""

from pirouette_check import NoType, Variant, variant
from pirouette_check.terms import chor, ctrl, form, label, redex


@form(work=[], clock=[])
class Within(chor.Chor):
    work: chor.Chor
    clock: chor.Chor


@form(work=[], clock=[])
class Timed(ctrl.Control):
    work: ctrl.Control
    clock: ctrl.Control


@form()
class Finish(redex.Redex):
    pass


@form()
class Expire(redex.Redex):
    pass


@form()
class Expired(label.Label):
    """The two ways to leave have different labels, so that all locations take the same one."""


@variant("type.Within", on=Within)
def within_type(K, C, Γ, Δ):
    τ = K.infer(C.work, Γ, Δ)
    if K.infer(C.clock, Γ, Δ) != τ:
        raise NoType(C.clock, "expected the type of the work, {}", τ)
    return τ


@variant("step.Work", on=Within)
def work(K, C, B):
    return [(redex.Fun(R), C.but(work=work)) for R, work in K.steps(C.work, B)]


@variant("step.Tick", on=Within)
def tick(K, C, B):
    return [(redex.Arg(R), C.but(clock=clock)) for R, clock in K.steps(C.clock, B)]


@variant("step.Finish", on=Within)
def finish(K, C, B):
    return [(Finish(), C.work)] if not B and K.is_value(C.work) else []


@variant("step.Expire", on=Within)
def expire(K, C, B):
    """Nobody knows that the work is done until all are asked, so the clock may win even then."""
    return [(Expire(), C.clock)] if not B and K.is_value(C.clock) else []


@variant("control.Work", on=Timed)
def local_work(K, E, v):
    return [(label.Fun(l), E.but(work=work)) for l, work in K.control_steps(E.work, v)]


@variant("control.Tick", on=Timed)
def local_tick(K, E, v):
    return [(label.Arg(l), E.but(clock=clock)) for l, clock in K.control_steps(E.clock, v)]


@variant("control.Finish", on=Timed)
def local_finish(K, E, v):
    return [(label.IOTA_SYNC, E.work)] if K.is_value(E.work) else []


@variant("control.Expire", on=Timed)
def local_expire(K, E, v):
    return [(Expired(), E.clock)] if K.is_value(E.clock) else []


@variant("label.Expired", on=(Expired, Expired))
def all_expire(K, a, b):
    return label.IOTA_SYNC


@variant("project.Within", on=Within)
def project(K, C, l):
    return Timed(K.epp(C.work, l), K.epp(C.clock, l))


@variant("redex.Leave", on=(Finish, Expire))
def view(K, R, l):
    return label.IOTA_SYNC if isinstance(R, Finish) else Expired()


@variant("redex.System.Leave", on=(Finish, Expire))
def system_view(K, R):
    return label.IOTA_SYNC


STEPS = [work, tick, finish, expire, local_work, local_tick, local_finish, local_expire]
VARIANT = Variant.of("timeouts", within_type, *STEPS, all_expire, project, view, system_view)

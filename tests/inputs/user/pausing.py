"""A correct extension in which a location sleeps, and slips that one could make in it."""

from pirouette_check import RULES, Variant, assume, conjecture, eventually, expect, premise, variant
from pirouette_check.terms import Expr, Loc, chor, ctrl, form, label, redex


@form(body=[])
class Sleep(chor.Chor):
    l: Loc
    body: chor.Chor


@form(body=[])
class Ticks(ctrl.Control):
    n: int
    body: ctrl.Control


@form()
class Slept(redex.Redex):
    l: Loc


def sleeping(tick):
    @variant("step.Sleep", on=Sleep)
    def step(K, C, B):
        """A location wakes, or the others go on."""
        beneath = [(R, C.but(body=body)) for R, body in K.steps(C.body, B | {C.l})]
        return beneath if C.l in B else [(Slept(C.l), C.body), *beneath]

    @variant("project.Sleep", on=Sleep)
    def project(K, C, l):
        return Ticks(1, K.epp(C.body, l)) if l == C.l else K.epp(C.body, l)

    return Variant.of(
        "sleep",
        variant("type.Sleep", on=Sleep)(lambda K, C, Γ, Δ: K.infer(C.body, Γ, Δ)),
        variant("control.Ticks", on=Ticks)(lambda K, E, v: [(label.IOTA, E.but(n=E.n + tick) if E.n else E.body)]),
        variant("redex.Slept", on=Slept)(lambda K, R, l: label.IOTA if l == R.l else None),
        step,
        project,
    )


SLEEP, LIVELOCK = sleeping(-1), sleeping(+1)


@conjecture("Completeness", replaces=["T8", "T9"])
def COMPLETENESS(K, C, locs):
    """The system catches up with each step of the choreography."""
    premise("LN(C) ⊆ 𝔏", K.locations(C) <= locs)
    for _, C2 in assume(K.steps(C), "takes no step"):
        goal = K.project_system(C2, locs)
        caught_up = eventually(K, K.project_system(C, locs), lambda Π, goal=goal: K.system_less_nd(goal, Π))
        expect(caught_up, "it never catches up")


@form(at="l1", body=["l2"])
class Transit(chor.Chor):
    RUNTIME = True
    l1: Loc
    v: Expr
    l2: Loc
    body: chor.Chor


def as_a_send(C):
    return chor.Send(*(getattr(C, name) for name in C.FIELDS))


def like_a_send(cls):
    typing = variant(f"type.{cls.__name__}", on=cls)(lambda K, C, Γ, Δ: K.infer(as_a_send(C), Γ, Δ))
    return typing | variant(f"project.{cls.__name__}", on=cls)(lambda K, C, l: K.epp(as_a_send(C), l))


NEVER_ARISES = SLEEP | like_a_send(Transit)
NEVER_FIRES = variant("step.Hurry", on=chor.Send)(lambda K, C, B: K.steps(C.body) if B == {} else [])
SAME_SEND = variant("step.SendI")(lambda K, C, B: RULES["step.SendI"](K, C, B))
EAGER = variant("step.SendI")(lambda K, C, B: [(R, C.but(body=body)) for R, body in K.steps(C.body, B | {C.l1})])


@variant("step.SendV")
def RARELY_STUCK(K, C, B):
    return [] if K.lang.text(C.e) == "1000003" else RULES["step.SendV"](K, C, B)

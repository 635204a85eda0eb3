"""Sums of local values at one location, with a `case` that branches there, as an `if` does.

It refutes T8: an onlooker takes part in the step that picks an arm, and yet still offers both arms afterwards. So
CLAIMS restates that theorem up to ≤ND.

    pirouette-check audit --variant examples/sums.py:VARIANT --conjecture examples/sums.py:CLAIMS --lang miniml
"""

from pirouette_check import NoType, Variant, assume, conjecture, expect, premise, variant
from pirouette_check.terms import LOCAL, Expr, Loc, LocalType, Side, bind, chor, ctrl, form, label, redex

# The forms


@form()
class Either(chor.Type):
    l: Loc
    left: LocalType
    right: LocalType


@form(at="l")
class Inject(chor.Chor):
    l: Loc
    side: Side
    e: Expr
    other: LocalType  # of the side that is not taken


@form(subject=[], left=["l"], right=["l"])
class Case(chor.Chor):
    l: Loc
    subject: chor.Chor
    left: chor.Chor
    right: chor.Chor


@form()
class Tagged(ctrl.Control):
    side: Side
    e: Expr


@form(subject=[], left=[LOCAL], right=[LOCAL])
class Branch(ctrl.Control):
    subject: ctrl.Control
    left: ctrl.Control
    right: ctrl.Control


@form()
class Chosen(redex.Redex):
    """A `case` takes an arm. All locations take this step together, since all took part in its subject."""

    l: Loc
    side: Side


# Types and values


@variant("type.Inject", on=Inject)
def inject_type(K, C, Γ, Δ):
    t = K.infer(chor.Done(C.l, C.e), Γ, Δ).t
    return Either(C.l, t, C.other) if C.side == "L" else Either(C.l, C.other, t)


@variant("type.Case", on=Case)
def case_type(K, C, Γ, Δ):
    τ = K.infer(C.subject, Γ, Δ)
    if not isinstance(τ, Either) or τ.l != C.l:
        raise NoType(C.subject, f"expected a sum at {C.l}, but it has type {{}}", τ)
    result = K.infer(C.left, bind(Γ, C.l, τ.left), Δ)
    if result != K.infer(C.right, bind(Γ, C.l, τ.right), Δ):
        raise NoType(C.right, "expected the first arm's type, {}", result)
    return result


@variant("value.Inject", on=(Inject, Tagged))
def inject_value(K, t):
    return K.lang.is_value(t.e)


# Steps of choreographies


@variant("step.InjectE", on=Inject)
def evaluate(K, C, B):
    return [(redex.Done(C.l, C.e, e), C.but(e=e)) for e in K.lang.steps(C.e)] if C.l not in B else []


@variant("step.CaseI", on=Case)
def step_subject(K, C, B):
    return [(redex.Arg(R), C.but(subject=subject)) for R, subject in K.steps(C.subject, B)]


@variant("step.Case", on=Case)
def choose(K, C, B):
    V = C.subject
    if not B and isinstance(V, Inject) and V.l == C.l and K.is_value(V):
        return [(Chosen(C.l, V.side), K.substitute(C.left if V.side == "L" else C.right, C.l, 0, V.e))]
    return []


# Steps of control programs


@variant("control.TaggedE", on=Tagged)
def control_evaluate(K, E, v):
    return [(label.IOTA, E.but(e=e)) for e in K.lang.steps(E.e)]


@variant("control.BranchI", on=Branch)
def control_subject(K, E, v):
    return [(label.Arg(l), E.but(subject=subject)) for l, subject in K.control_steps(E.subject, v)]


@variant("control.Branch", on=Branch)
def control_choose(K, E, v):
    V = E.subject
    if isinstance(V, Tagged) and K.is_value(V):
        return [(label.IOTA_SYNC, K.substitute(E.left if V.side == "L" else E.right, LOCAL, 0, V.e))]
    return []


# Projection


@form(first=[], second=[])
class Then(ctrl.Control):
    """An onlooker's `case`. The paper's encoding of `let` would put the arms in a function, where ≤ND cannot look."""

    first: ctrl.Control
    second: ctrl.Control


@variant("control.ThenI", on=Then)
def control_first(K, E, v):
    return [(label.Arg(l), E.but(first=first)) for l, first in K.control_steps(E.first, v)]


@variant("control.Then", on=Then)
def control_then(K, E, v):
    return [(label.IOTA_SYNC, E.second)] if K.is_value(E.first) else []


@variant("project.Inject", on=Inject)
def project_inject(K, C, l):
    return Tagged(C.side, C.e) if l == C.l else ctrl.Unit()


@variant("project.Case", on=Case)
def project_case(K, C, l):
    subject, left, right = (K.epp(part, l) for part in (C.subject, C.left, C.right))
    return Branch(subject, left, right) if l == C.l else Then(subject, K.merge(left, right))


@variant("redex.Chosen", on=Chosen)
def project_chosen(K, R, l):
    return label.IOTA_SYNC


@variant("redex.System.Chosen", on=Chosen)
def system_label(K, R):
    return label.IOTA_SYNC


VARIANT = Variant.of(
    "sums",
    inject_type,
    case_type,
    inject_value,
    evaluate,
    step_subject,
    choose,
    control_evaluate,
    control_subject,
    control_choose,
    control_first,
    control_then,
    project_inject,
    project_case,
    project_chosen,
    system_label,
)


@conjecture("LocalCompleteness", over="untyped", replaces="T8")
def LOCAL_COMPLETENESS(K, C, B, locs):
    """A location that sees a step takes it, up to ≤ND, and any other only loses nondeterminism."""
    for l in premise("⟦C⟧ℓ is defined", sorted(locs), where=lambda l: K.project(C, l)):
        for R, C2 in assume(K.steps(C, B), "takes no step"):
            E, E2, seen = K.project(C, l), K.project(C2, l), K.project_redex(R, l)
            after = [F for taken, F in K.control_steps(E, label.offered(seen)) if taken == seen] if seen else [E]
            follows = E2 is not None and any(K.less_nd(E2, F) for F in after)
            expect(follows, "the location cannot follow the step", step=R, at=l, expected=E2, found=after)


CLAIMS = [LOCAL_COMPLETENESS]

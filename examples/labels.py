"""A choice among any number of labels, where the paper has only L and R.

An offer is a list of arms, sorted by label. A label travels as the text of its number, in the place of L or R. So the
paper's redex, labels and system rule for a choice serve as they are.
"""

from pirouette_check import NoType, Undefined, Variant, variant
from pirouette_check.terms import Loc, chor, ctrl, form, label, redex


@form(body=[])
class Select(chor.Chor):
    l1: Loc
    tag: int
    l2: Loc
    body: chor.Chor


@form(body=[])
class Pick(ctrl.Control):
    tag: int
    l: Loc
    body: ctrl.Control


@form(body=[], rest=[])
class Arm(ctrl.Control):
    l: Loc
    tag: int
    body: ctrl.Control
    rest: ctrl.Control

    def well_formed(self):
        """The list ends in (), or goes on with a later label from the same location."""
        rest = self.rest
        return rest == ctrl.Unit() or (isinstance(rest, Arm) and rest.l == self.l and rest.tag > self.tag)


def arms(E):
    return {E.tag: E.body, **arms(E.rest)} if isinstance(E, Arm) else {}


def offer(l, bodies):
    E = ctrl.Unit()
    for tag in sorted(bodies, reverse=True):
        E = Arm(l, tag, bodies[tag], E)
    return E


@variant("type.Select", on=Select)
def select_type(K, C, Γ, Δ):
    if C.l1 == C.l2:
        raise NoType(C, f"{C.l1} cannot send to itself")
    return K.infer(C.body, Γ, Δ)


@variant("step.Select", on=Select)
def select(K, C, B):
    if C.l1 in B or C.l2 in B or C.l1 == C.l2:
        return []
    return [(redex.Sync(C.l1, str(C.tag), C.l2), C.body)]


@variant("step.SelectI", on=Select)
def overtake(K, C, B):
    return [(R, C.but(body=body)) for R, body in K.steps(C.body, B | {C.l1, C.l2})]


@variant("control.Pick", on=Pick)
def pick(K, E, v):
    return [(label.Choose(str(E.tag), E.l), E.body)]


@variant("control.Arm", on=Arm)
def allow(K, E, v):
    return [(label.Allow(E.l, str(tag)), body) for tag, body in arms(E).items()]


@variant("merge.Arm", on=(Arm, Arm))
def merge(K, a, b):
    if a.l != b.l:
        return None
    left, right = arms(a), arms(b)
    return offer(a.l, left | right | {tag: K.merge(left[tag], right[tag]) for tag in left if tag in right})


@variant("nd.Arm", on=(Arm, Arm))
def fewer_arms(K, a, b):
    right = arms(b)
    return a.l == b.l and all(tag in right and K.less_nd(body, right[tag]) for tag, body in arms(a).items())


@variant("project.Select", on=Select)
def project(K, C, l):
    if l == C.l1 == C.l2:
        raise Undefined
    body = K.epp(C.body, l)
    if l == C.l1:
        return Pick(C.tag, C.l2, body)
    return offer(C.l1, {C.tag: body}) if l == C.l2 else body


VARIANT = Variant.of("labels", select_type, select, overtake, pick, allow, merge, fewer_arms, project)

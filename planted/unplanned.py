"""Wrong rules and false conjectures that were written with no thought for the search, each with a witness."""

from typing import NamedTuple

from pirouette_check import RULES, Variant, assume, conjecture, expect, variant
from pirouette_check.calculus.binding import nodes, size
from pirouette_check.claims.claim import Claim
from pirouette_check.terms import GLOBAL, LOCAL, bind, chor, ctrl, label, redex


class Fault(NamedTuple):
    name: str
    claim: Claim | str
    variant: Variant | None
    witness: dict  # as in a counterexample's file


FAULTS: list[Fault] = []


def wrong(rule, claim, C=None, on=None, **parts):
    def register(f):
        FAULTS.append(Fault(f.__name__, claim, variant(rule, on=on)(f), parts | ({"C": C} if C else {})))

    return register


def false(C=None, over="programs", **parts):
    def register(f):
        FAULTS.append(Fault(f.__name__, conjecture(f.__name__, over)(f), None, parts | ({"C": C} if C else {})))

    return register


def count(t, *forms):
    return sum(isinstance(node, forms) for node in nodes(t))


def whole_run(K, C):
    """The redices, without their wrappers, of a run that ends."""
    taken = []
    while (steps := K.steps(C)) and len(taken) < 40:
        R, C = steps[0]
        taken.append(redex.core(R))
    assume(not steps, "does not end")
    return taken


LOOP = "(fun F(A.x : int) : A.int := if A.(x < 2) then F @ A.(x + 1) else A.x) @ A.0"
UNIT = ["Unit"]


@wrong("step.IfI", "T8", "if A.true then B[L] ~> C; C.1 else B[R] ~> C; C.2")
def either_direction_under_an_if(K, C, B):
    def undirected(R):
        return (R.l1, R.l2) if isinstance(R, redex.Sync) else R

    return [
        (R1, C.but(then=then, orelse=orelse))
        for R1, then in K.steps(C.then, B | {C.l})
        for R2, orelse in K.steps(C.orelse, B | {C.l})
        if undirected(R1) == undirected(R2)
    ]


@wrong("step.LetBody", "T9", "let A.x := A.1 in B.1 ~> C.y; C.y", on=chor.DefLocal)
def a_message_overtakes_a_let(K, C, B):
    steps = K.steps(C.body, B | K.locations(C.arg) | {C.l})
    return [(R, C.but(body=body)) for R, body in steps if isinstance(R, redex.SendV)]


@wrong("binding.Substitute", "T1", "(fun F(X : A.int) : A.int := let A.y := X in X) A.1")
def a_second_use_is_not_substituted(K, t, space, n, new):
    done = RULES["binding.Substitute"](K, t, space, n, new)
    if isinstance(t, chor.DefLocal) and space == GLOBAL and K.free(t.arg).get(GLOBAL, 0) >> n & 1:
        return done.but(body=t.body)
    return done


@wrong("binding.Substitute", "T1", "B.1 ~> A.x; B.1 ~> A.y; B.1 ~> A.z; A.x")
def a_far_local_variable_is_not_substituted(K, t, space, n, new):
    if isinstance(t, chor.Done) and n >= 2:
        return t
    return RULES["binding.Substitute"](K, t, space, n, new)


@wrong("control.AppLocal", "T12", LOOP, locs=["A"])
def a_function_unfolds_only_once(K, E, v):
    if not RULES["control.AppLocal"](K, E, v):
        return []
    spent = E.fun.but(body=K.replace(E.fun.body, GLOBAL, 0, ctrl.Unit()))
    return [(label.IOTA_SYNC, K.substitute(K.substitute(E.fun.body, LOCAL, 0, E.e), GLOBAL, 0, spent))]


@wrong(
    "project.FunLocal",
    "T12",
    "(fun F(X : A.int -> A.int) : A.int := (fun G(A.y : int) : A.int -> A.int := X) @ A.1 @ A.1)"
    " (fun H(A.z : int) : A.int := A.z ~> B.w; A.z)",
)
def an_onlooker_drops_a_variable_body(K, C, l):
    if l != C.l and isinstance(C.body, chor.Var):
        return ctrl.FunGlobal(ctrl.Unit())
    return RULES["project.FunLocal"](K, C, l)


@wrong("project.If", "T18.4", "if A.y0 then A[L] ~> B; B.1 else A[R] ~> B; B.1", l="A", x=0, e="true")
def onlookers_see_a_literal_guard(K, C, l):
    E = RULES["project.If"](K, C, l)
    return K.epp(C.then, l) if l != C.l and C.e == K.lang.true else E


@wrong("merge.L_Unit", "T12", "if A.false then A[L] ~> B; A.1 else A.1", on=(ctrl.AllowL, ctrl.Unit))
def a_choice_merges_with_nothing(K, a, b):
    return a if a.left == b else None


@wrong("merge.Send", "T9", "A.1 ~> B.x; A.2 ~> B.y; if A.false then B.x ~> A.z; A.z else B.y ~> A.z; A.z")
def any_two_open_payloads_merge(K, a, b):
    return RULES["merge.Send"](K, a, b.but(e=a.e) if K.lang.free(a.e) and K.lang.free(b.e) else b)


@wrong("nd.Recv", "T21", E1=["Recv", "A", ["Ret", "y0"]], E2=["Recv", "A", ["Send", "y0", "A", UNIT]], v="true")
def open_receivers_are_related(K, a, b):
    both_use_it = K.free(a.body).get(LOCAL, 0) & K.free(b.body).get(LOCAL, 0) & 1
    return a.l == b.l and (bool(both_use_it) or K.less_nd(a.body, b.body))


@wrong(
    "nd.LR_L", "T21", on=(ctrl.AllowLR, ctrl.AllowL), E1=["AllowLR", "A", UNIT, UNIT], E2=["AllowL", "A", UNIT], v="1"
)
def equal_branches_count_as_one(K, a, b):
    return a.l == b.l and a.left == a.right and K.less_nd(a.left, b.left)


@wrong(
    "nd.AppGlobal",
    "T21",
    E1=["AppGlobal", ["AllowLR", "A", UNIT, UNIT], UNIT],
    E2=["AppGlobal", ["AllowL", "A", UNIT], UNIT],
    v="1",
)
def a_callee_is_contravariant(K, a, b):
    return K.less_nd(b.fun, a.fun) and K.less_nd(a.arg, b.arg)


@wrong("swap.SwapSendSend", "T3", C1="A.1 ~> C.x; B.true ~> C.y; C.y", C2="B.true ~> C.x; A.1 ~> C.y; C.y")
def one_receiver_swaps_two_messages(K, C, inner):
    apart = C.l1 != inner.l1 and C.l2 != inner.l1 and C.l1 != inner.l2
    return inner.but(body=C.but(body=inner.body)) if apart else None


@wrong(
    "swap.SendLet",
    "T3",
    on=(chor.Send, chor.DefLocal),
    C1="A.1 ~> B.x; let C.y := C.1 in B.x",
    C2="let C.y := (A.1 ~> B.x; C.1) in B.y0",
)
def a_message_moves_into_a_let(K, C, inner):
    return inner.but(arg=C.but(body=inner.arg)) if inner.l not in (C.l1, C.l2) else None


@wrong(
    "swap.CallSend",
    "T14.1",
    on=(chor.AppLocal, chor.Send),
    C1="(A.1 ~> B.x; Y0) @ B.y0",
    C2="A.1 ~> B.x; Y0 @ B.x",
)
def a_message_leaves_a_callee_and_captures(K, C, inner):
    return inner.but(body=C.but(fun=inner.body))


@wrong("system.Comm", "T11", "(A.(1 + 1) ~> B.x; fun F(X : B.int) : B.int := X) (A.2 ~> B.y; B.y)")
def a_message_ignores_its_wrappers(K, Π):
    return [
        (label.Comm(sender, sent.v, sent.l), Π.updated({sender: E1, sent.l: E2}))
        for sender in Π
        for l1, E1 in K.control_steps(Π[sender])
        if isinstance(sent := label.core(l1), label.Send) and sent.l in Π and sender != sent.l
        for l2, E2 in K.control_steps(Π[sent.l], sent.v)
        if label.core(l2) == label.Recv(sender, sent.v)
    ]


@wrong("system.Quorum", "T11", "(fun F(X : B.int) : A.int := A.1 ~> C.x; D[L] ~> A; A.1) B.(1 + 1)", on=ctrl.System)
def three_locations_do_not_wait_for_a_fourth(K, Π):
    if len(Π) != 4:
        return []
    without = [ctrl.System({l: Π[l] for l in Π if l != absent}) for absent in Π if not K.is_value(Π[absent])]
    steps = [step for three in without for step in RULES["system.SynchronizedInternal"](K, three)]
    return [(L, Π.updated(moved)) for L, moved in steps]


@wrong("type.Var", "T1", "(fun F(X : A.int) : A.int := (fun G(Y : A.int) : A.int := F) A.1) A.1")
def a_far_variable_has_a_nearer_ones_type(K, C, Γ, Δ):
    return Δ[2] if 2 < C.index < len(Δ) else RULES["type.Var"](K, C, Γ, Δ)


@wrong("type.Send", "T1", "B.1 ~> A.x; B.true ~> A.y; A.x")
def a_message_is_bound_at_the_far_end(K, C, Γ, Δ):
    t = RULES["type.Send"](K, C.but(body=chor.Done(C.l2, K.lang.var(0))), Γ, Δ).t
    return K.infer(C.body, {**Γ, C.l2: (*Γ.get(C.l2, ()), t)}, Δ)


@wrong("type.FunLocal", "T1", "(fun F(A.x : int) : B.int := B.y0) @ A.1")
def a_parameter_is_in_scope_everywhere(K, C, Γ, Δ):
    for l in K.locations(C) - {C.l}:
        Γ = Γ if Γ.get(l) else bind(Γ, l, C.param)
    return RULES["type.FunLocal"](K, C, Γ, Δ)


@wrong("step.Lazy", "T9", "(fun F(X : A.int) : A.int := let A.y := X in X) A.(1 + 1)", on=chor.AppGlobal)
def an_argument_used_twice_is_passed_by_name(K, C, B):
    if B or not isinstance(C.fun, chor.FunGlobal) or K.free(C) or K.is_value(C.arg):
        return []
    reduct = K.call(C.fun, GLOBAL, C.arg)
    return [(redex.AppGlobal(), reduct)] if sum(node is C.arg for node in nodes(reduct)) > 1 else []


@wrong("control.LetRet", "T12", "let A.x := A.1 in fun F(B.y : int) : A.int := A.x")
def a_let_does_not_reach_into_a_function(K, E, v):
    closure = isinstance(E.body, ctrl.FunGlobal)
    return [(l, E.body if closure else reduct) for l, reduct in RULES["control.LetRet"](K, E, v)]


@false(LOOP)
def no_test_runs_three_times(K, C):
    tests = sum(isinstance(R, redex.IfT | redex.IfF) for R in whole_run(K, C))
    expect(tests <= 2 * count(C, chor.If), "too many tests")


@false(
    "(fun F(X : A.int -> A.int) : A.int := let A.y := X @ A.1 in X @ A.y) (fun G(A.x : int) : A.int := A[L] ~> B; A.x)"
)
def no_announcement_is_made_twice(K, C):
    made = sum(isinstance(R, redex.Sync) for R in whole_run(K, C))
    expect(made <= count(C, chor.Sync), "too many announcements")


@false("A.1 ~> B.x; B.x ~> A.y; B.x ~> C.z; B.x ~> A.w; A.w")
def no_value_is_forwarded_three_times(K, C):
    def uses(t, l, n):
        here = isinstance(t, chor.Send) and t.l1 == l and t.e == K.lang.var(n)
        return here + sum(uses(getattr(t, name), l, n + t.bound_in(name).count(l)) for name in t.BINDS)

    expect(all(uses(t.body, t.l2, 0) < 3 for t in nodes(C) if isinstance(t, chor.Send)), "forwarded three times")


@false("if A.true then (if B.true then C.(1 + 1) else C.(1 + 1)) else (if B.true then C.(1 + 1) else C.(1 + 1))")
def no_step_is_taken_under_two_ifs(K, C):
    if isinstance(C, chor.If) and isinstance(C.then, chor.If):
        below = [R for R, _ in K.steps(C) if not {C.l, C.then.l} & {*redex.locations(R)}]
        expect(not below, "a step under two ifs")


@false(
    "(fun F(X : A.int -> A.int) : A.int -> A.int := if A.true then X else if A.true then X else X)"
    " (fun G(A.x : int) : A.int := A[L] ~> B; A[L] ~> B; A[L] ~> B; A.x)"
)
def without_recursion_a_step_adds_few_nodes(K, C):
    own_name = {chor.FunLocal: 1, chor.FunGlobal: 2}
    assume(not any(K.free(f.body).get(GLOBAL, 0) & own_name[type(f)] for f in nodes(C) if type(f) in own_name), "loops")
    expect(all(size(C2) <= size(C) + 3 for _, C2 in K.steps(C)), "it grows by more than three")


@false("A.(1 + 1) ~> B.x; C.(1 + 1) ~> B.y; D.(1 + 1) ~> B.z; E.(1 + 1)")
def at_most_three_steps_are_enabled(K, C):
    expect(len(K.steps(C)) <= 3, "four steps")


@false("let A.x := (let A.x := (let A.x := (let A.x := A.(1 + 1) in A.x) in A.x) in A.x) in A.x")
def no_redex_is_four_deep(K, C):
    def depth(R):
        return 1 + depth(R.inner) if isinstance(R, redex.Fun | redex.Arg) else 0

    expect(all(depth(R) < 4 for R, _ in K.steps(C)), "four deep")


@false(
    over="mergeables", E1=["If", "true", *[["AllowL", "A", UNIT]] * 2], E2=["If", "true", *[["AllowR", "A", UNIT]] * 2]
)
def a_merge_makes_one_new_choice(K, E1, E2):
    E = assume(K.merged(E1, E2), "they do not merge")
    expect(count(E, ctrl.AllowLR) <= count(E1, ctrl.AllowLR) + count(E2, ctrl.AllowLR) + 1, "two new choices")

"""Further theorems, which the paper uses or suggests without stating them."""

from itertools import combinations

from pirouette_check.calculus import Calculus
from pirouette_check.calculus.chor import Chor
from pirouette_check.calculus.ctrl import Control, System
from pirouette_check.calculus.machinery.sorts import Locs
from pirouette_check.claims.cases import Run
from pirouette_check.claims.claim import theorem
from pirouette_check.claims.runs import successors
from pirouette_check.claims.statements import assume, expect, paths, premise, same
from pirouette_properties.test_projection import system
from pirouette_strategies.families.programs import EACH_STATE, unannounced, untyped
from pirouette_strategies.families.related import chains


@theorem("X.diamond", "suggested by §3.1", over=untyped, along=EACH_STATE, needs=("determinism",))
def test_diamond(K: Calculus, C: Chor, locs: Locs) -> None:
    """Two different steps of a choreography, or of its system, can be joined in one step each.

    If S → S1, S → S2 and S1 ≠ S2, where S is C or ⟦C⟧𝔏, then S1 → S3 and S2 → S3 for some S3.
    """
    starts: list[Chor | System] = [C, *filter(None, [K.project_system(C, locs)])]
    forks = [(a, b) for S in starts for a, b in combinations(successors(K, S), 2) if a[1] != b[1]]
    for first, second in assume(forks, "has no two steps"):
        left, right = ({S for _, S in successors(K, step[1])} for step in (first, second))  # lists are far too slow
        expect(left & right, "two steps cannot be joined", step=first[0], first=first, second=second)


@theorem("X.redex-determines", "suggested by §3.1", over=unannounced, along=EACH_STATE)
def test_a_redex_determines_the_reduct(K: Calculus, C: Chor, B: Locs) -> None:
    """A redex determines the reduct.

    If C —R,B→ C1 and C —R,B→ C2, then C1 = C2.
    """
    first = dict(reversed(steps := assume(K.steps(C, B), "takes no step")))
    for R, C2 in steps:
        same("one redex has two reducts", first[R], C2, step=R)


@theorem("X.weak-is-step", "suggested by Theorem 5, §4", over=unannounced, semantics=("weak",), along=EACH_STATE)
def test_a_weak_step_is_a_step(K: Calculus, C: Chor, B: Locs) -> None:
    """A weak step is a step, with the same redex.

    If C —R,B→w C2, then C —R,B→ C2.
    """
    for step in assume(K.weak_steps(C, B), "takes no step"):
        expect(step in K.steps(C, B), "this weak step is no step", step=step[0], expected=step, found=K.steps(C, B))


@theorem("X.stays-projectable", "used by Theorems 8 and 9, §5.4", over=untyped, along=EACH_STATE)
def test_a_step_keeps_a_projection(K: Calculus, C: Chor, B: Locs, locs: Locs) -> None:
    """A step keeps a choreography projectable.

    If ⟦C⟧ℓ is defined and C —R,B→ C2, then ⟦C2⟧ℓ is defined.
    """
    for l in premise("⟦C⟧ℓ is defined", sorted(locs), where=lambda l: K.project(C, l)):
        for R, C2 in assume(K.steps(C, B), "takes no step"):
            expect(K.project(C2, l), "the reduct has no projection", step=R, at=l, found=C2)


@theorem("X.multi-step", "used in the proof of Theorem 12, §5.4", over=untyped)
def test_global_soundness_over_many_steps(K: Calculus, C: Chor, locs: Locs, run: Run) -> None:
    """Global soundness holds over any number of steps.

    If LN(C) ⊆ 𝔏 ≠ ∅ and ⟦C⟧𝔏 —Ls→* Π, then C —Rs,∅→* C2 with ⟦Rs⟧ = Ls and ⟦C2⟧𝔏 ≤ND Π.
    """
    premise("LN(C) ⊆ 𝔏", K.locations(C) <= locs)
    premise("𝔏 ≠ ∅", locs)
    assume(K.system_steps(start := system(K, C, locs)), "takes no step")
    following = {id(start): (start, [C])}  # for each system on the way, the choreographies that have kept up
    for Π, L, previous, _ in paths(K, run, start):
        if previous:
            before = following[id(previous.state)][1]
            reducts = [C2 for C1 in before for R, C2 in K.steps(C1) if K.system_label(R) == L]
            kept = [C2 for C2 in reducts if (Π1 := K.project_system(C2, locs)) is not None and K.system_less_nd(Π1, Π)]
            expect(kept, "the choreography cannot follow the last step", expected=Π, found=before)
            following[id(Π)] = Π, kept if len(kept) == 1 else list(dict.fromkeys(kept))


@theorem("X.nd-is-merge", "suggested by Theorem 20, §G.5", over=chains)
def test_the_order_is_that_of_merge(K: Calculus, E1: Control, E2: Control) -> None:
    """≤ND is the order that merge induces.

    E1 ≤ND E2 exactly when E1 ⊔ E2 = E2.
    """
    for left, right in ((E1, E2), (E2, E1)):
        merge = K.merged(left, right)
        ordered = K.less_nd(left, right)
        what = "left ≤ND right, but the merge is not right" if ordered else "the merge is right, but not left ≤ND right"
        expect(ordered == (merge == right), what, left=left, right=right, merge=merge)

"""Endpoint projection.

`locs` is the paper's 𝔏. A claim about one location is checked at each of them. A projection that a hypothesis
speaks of is assumed to exist; one that only the conclusion speaks of is a named premise.
"""

from pirouette_check.calculus import Calculus, label, redex
from pirouette_check.calculus.binding import GLOBAL, LOCAL
from pirouette_check.calculus.chor import Chor
from pirouette_check.calculus.ctrl import Control, System
from pirouette_check.calculus.label import IOTA, IOTA_SYNC, Label, offered
from pirouette_check.calculus.language import Expr
from pirouette_check.calculus.machinery.sorts import Loc, Locs
from pirouette_check.claims.cases import GlobalVar, LocalVar, Run
from pirouette_check.claims.claim import SOUND, theorem
from pirouette_check.claims.runs import finished
from pirouette_check.claims.statements import Unmet, along, assume, expect, premise, same
from pirouette_properties.test_equivalence import variables
from pirouette_strategies.families.programs import EACH_STATE, equivalents, runnable, substitutions, untyped, values
from pirouette_strategies.families.related import BESIDE, BOTH_SYSTEMS, projected_systems, systems


def system(K: Calculus, C: Chor, locs: Locs) -> System:
    if (Π := K.project_system(C, locs)) is None:
        raise Unmet("unprojectable")
    return Π


def views(K: Calculus, C: Chor, locs: Locs) -> dict[Loc, Control]:
    return assume({l: E for l in sorted(locs) if (E := K.project(C, l))}, "unprojectable")


def pointwise(K: Calculus, Π1: System, Π2: System) -> bool:
    """≤ND on systems as printed, where Π2 may have more locations."""
    return all(l in Π2 and K.less_nd(Π1[l], Π2[l]) for l in Π1)


@theorem("T6", "Theorem 6, §5.4", 1411, over=equivalents)
def test_equivalence_begets_equality(K: Calculus, C1: Chor, C2: Chor, locs: Locs) -> None:
    """Equivalence begets equality: equivalent choreographies project alike, or neither projects.

    If C1 ≡ C2, then ⟦C1⟧ℓ = ⟦C2⟧ℓ.
    """
    premise("C1 ≡ C2", K.equivalent(C1, C2))
    for l in assume([l for l in sorted(locs) if K.project(C1, l) or K.project(C2, l)], "unprojectable"):
        same("⟦C2⟧ is not ⟦C1⟧", K.project(C1, l), K.project(C2, l), at=l)


@theorem("T7.1", "Theorem 7, part 1, §5.4", 1457, over=systems, along=BOTH_SYSTEMS)
def test_system_steps_lift(K: Calculus, Π1: System, Π2: System) -> None:
    """A system's step lifts to any more nondeterministic system over the same locations.

    If Π1 ≤ND Π2, dom Π1 = dom Π2 and Π1 —L→ Π1′, then Π2 —L→ Π2′ for some Π2′ ≥ND Π1′.
    """
    premise("Π1 ≤ND Π2", pointwise(K, Π1, Π2))
    premise("the same locations", Π1.keys() == Π2.keys())
    found = K.system_steps(Π2)
    for L, reduct in assume(K.system_steps(Π1), "takes no step"):
        matched = any(L == L2 and pointwise(K, reduct, other) for L2, other in found)
        expect(matched, "Π2 cannot match Π1's step, up to ≤ND", step=L, expected=reduct, found=found)


@theorem("T7.2", "Theorem 7, part 2, §5.4", 1458, over=projected_systems, along=BESIDE)
def test_system_steps_lower(K: Calculus, C: Chor, locs: Locs, Π2: System, Π1: System | None = None) -> None:
    """A system's step lowers to a less nondeterministic one, if that is a choreography's projection.

    If Π1 = ⟦C⟧𝔏, Π1 ≤ND Π2, dom Π1 = dom Π2 and Π2 —L→ Π2′, then Π1 —L→ Π1′ for some Π1′ ≤ND Π2′.
    """
    Π1 = system(K, C, locs) if Π1 is None else Π1  # a saved case may leave it out
    premise("Π1 is a projection", system(K, C, locs) == Π1)
    premise("Π1 ≤ND Π2", pointwise(K, Π1, Π2))
    premise("the same locations", Π1.keys() == Π2.keys())
    found = K.system_steps(Π1)
    for L, reduct in assume(K.system_steps(Π2), "takes no step"):
        matched = any(L == L1 and pointwise(K, other, reduct) for L1, other in found)
        expect(matched, "Π1 cannot match Π2's step, up to ≤ND", step=L, expected=reduct, found=found)


@theorem("T8", "Theorem 8, §5.4", 1467, over=untyped, along=EACH_STATE)
def test_local_completeness(K: Calculus, C: Chor, B: Locs, locs: Locs) -> None:
    """Local completeness: a location that sees a step takes it, and any other only loses nondeterminism.

    If ⟦C⟧ℓ is defined and C —R,B→ C2, then ⟦C⟧ℓ —⟦R⟧ℓ→ ⟦C2⟧ℓ, or ⟦R⟧ℓ is undefined and ⟦C2⟧ℓ ≤ND ⟦C⟧ℓ.
    """
    for l in premise("⟦C⟧ℓ is defined", sorted(locs), where=lambda l: K.project(C, l)):
        for R, C2 in assume(K.steps(C, B), "takes no step"):
            E = K.project(C, l)
            E2 = K.project(C2, l)
            seen = K.project_redex(R, l)
            if seen is None:
                what = "a location outside the step has a new program that is not ≤ND its old one"
                expect(E and E2 and K.less_nd(E2, E), what, step=R, at=l, expected=E, found=E2)
            else:
                found = K.control_steps(E, offered(seen)) if E else []
                what = "the location's program cannot take its part of the step"
                expect((seen, E2) in found, what, step=R, at=l, program=E, expected=(seen, E2), found=found)


@theorem("T9", "Theorem 9, §5.4", 1472, over=untyped, along=EACH_STATE)
def test_global_completeness(K: Calculus, C: Chor, B: Locs, locs: Locs) -> None:
    """Global completeness: the projected system follows each step of the choreography, up to ≤ND.

    If ⟦C⟧𝔏 is defined, C —R,B→ C2 and R's locations are in 𝔏, then ⟦C⟧𝔏 —⟦R⟧→ Π for some Π ≥ND ⟦C2⟧𝔏.
    """
    premise("⟦C⟧𝔏 is defined", (Π := K.project_system(C, locs)) is not None)
    steps = assume(K.steps(C, B), "takes no step")
    for R, C2 in premise("R's locations are in 𝔏", steps, where=lambda step: {*redex.locations(step[0])} <= locs):
        L = K.system_label(R)
        Π2 = K.project_system(C2, locs)
        found = [] if Π is None else K.system_steps(Π)
        matched = Π2 is not None and any(L == L2 and K.system_less_nd(Π2, other) for L2, other in found)
        expect(matched, "the system cannot follow the step", step=R, system=Π, expected=(L, Π2), found=found)


def explained(K: Calculus, C: Chor, parts: dict[Loc, tuple[Label, Control | None]]) -> None:
    """Some step of C has these labels at these locations, and these reducts where one is given."""
    matched = any(
        all(K.project_redex(R, l) == seen and E in (None, K.project(C2, l)) for l, (seen, E) in parts.items())
        for R, C2 in K.steps(C)
    )
    expected = {l: (seen, E) if E else seen for l, (seen, E) in parts.items()}
    expect(
        matched, "no step of C accounts for what its projection does", expected=expected or IOTA_SYNC, found=K.steps(C)
    )


def meetings(
    K: Calculus, C: Chor, locs: Locs, kind: type[label.Comm | label.Choice]
) -> list[dict[Loc, tuple[Label, Control | None]]]:
    """The pairs of steps, at two locations, whose labels merge to one of this kind."""
    programs = views(K, C, locs)
    return [
        {l1: first, L.l2: second}
        for l1, E1 in programs.items()
        for first in K.control_steps(E1)
        if isinstance(sent := label.core(first[0]), label.Send | label.Choose) and sent.l in programs
        for second in K.control_steps(programs[sent.l], offered(sent))
        if isinstance(L := K.merge_labels(first[0], second[0]), kind) and L.l1 == l1
    ]


@theorem("T10.1", "Theorem 10, part 1, §5.4", 1486, over=untyped, along=EACH_STATE)
def test_local_soundness_internal(K: Calculus, C: Chor, locs: Locs) -> None:
    """Local soundness: an internal step of a projection is a step of the choreography.

    If ⟦C⟧ℓ —l→ E and l ⋈ l ▷ ι, then C —R,∅→ C2 with ⟦R⟧ℓ = l and ⟦C2⟧ℓ = E.
    """
    steps = [(l, seen, E2) for l, E in views(K, C, locs).items() for seen, E2 in K.control_steps(E)]
    for l, seen, E2 in premise("l ⋈ l ▷ ι", steps, where=lambda step: K.merge_labels(step[1], step[1]) == IOTA):
        explained(K, C, {l: (seen, E2)})


@theorem("T10.2", "Theorem 10, part 2, §5.4", 1487, over=untyped, along=EACH_STATE)
def test_local_soundness_message(K: Calculus, C: Chor, locs: Locs) -> None:
    """Local soundness: a send and a receive that match are a step of the choreography.

    If ⟦C⟧ℓi —li→ Ei for i = 1, 2, and l1 ⋈ l2 ▷ ℓ1.v ⇝ ℓ2, then C —R,∅→ C2 with ⟦R⟧ℓi = li and ⟦C2⟧ℓi = Ei.
    """
    for parts in assume(meetings(K, C, locs, label.Comm), "no such step"):
        explained(K, C, parts)


@theorem("T10.3", "Theorem 10, part 3, §5.4", 1493, over=untyped, along=EACH_STATE)
def test_local_soundness_choice(K: Calculus, C: Chor, locs: Locs) -> None:
    """Local soundness: a choice and an allow that match are a step of the choreography.

    If ⟦C⟧ℓi —li→ Ei for i = 1, 2, and l1 ⋈ l2 ▷ ℓ1[d] ⇝ ℓ2, then C —R,∅→ C2 with ⟦R⟧ℓi = li and ⟦C2⟧ℓi = Ei.
    """
    for parts in assume(meetings(K, C, locs, label.Choice), "no such step"):
        explained(K, C, parts)


@theorem("T10.4", "Theorem 10, part 4, §5.4", 1499, over=untyped, along=EACH_STATE)
def test_local_soundness_synchronized(K: Calculus, C: Chor, locs: Locs) -> None:
    """Local soundness: a synchronized step that every location can take is a step of the choreography.

    If LN(C) ⊆ 𝔏 ≠ ∅, l ⋈ l ▷ ι-sync and ⟦C⟧ℓ —l→ Eℓ for all ℓ ∈ 𝔏, then C —R,∅→ C2 with ⟦R⟧ℓ = l for all ℓ ∈ 𝔏.
    """
    premise("LN(C) ⊆ 𝔏", K.locations(C) <= locs)
    premise("𝔏 ≠ ∅", locs)
    Π = system(K, C, locs)
    first, *others = [[l for l, _ in K.control_steps(Π[loc])] for loc in sorted(locs)] or [[IOTA_SYNC]]
    joint = [l for l in first if K.merge_labels(l, l) == IOTA_SYNC and all(l in other for other in others)]
    for seen in assume(joint, "no such step"):
        explained(K, C, dict.fromkeys(sorted(locs), (seen, None)))


@theorem("T11", "Theorem 11, §5.4", 1513, over=untyped, along=EACH_STATE)
def test_global_soundness(K: Calculus, C: Chor, locs: Locs) -> None:
    """Global soundness: the choreography follows each step of its projected system, up to ≤ND.

    If LN(C) ⊆ 𝔏 ≠ ∅ and ⟦C⟧𝔏 —L→ Π, then C —R,∅→ C2 with ⟦R⟧ = L and ⟦C2⟧𝔏 ≤ND Π.
    """
    premise("LN(C) ⊆ 𝔏", K.locations(C) <= locs)
    premise("𝔏 ≠ ∅", locs)
    Π = system(K, C, locs)
    found = [(K.system_label(R), K.project_system(C2, locs)) for R, C2 in K.steps(C)]
    for L, Π2 in assume(K.system_steps(Π), "takes no step"):
        matched = any(L == L1 and Π1 is not None and K.system_less_nd(Π1, Π2) for L1, Π1 in found)
        expect(matched, "the choreography cannot follow the step", step=L, system=Π, expected=Π2, found=found)


@theorem("T12", "Theorem 12, §5.4", 1524, over=runnable, needs=SOUND)
def test_deadlock_freedom(K: Calculus, C: Chor, locs: Locs, run: Run) -> None:
    """Deadlock freedom: the system of a closed, well-typed choreography stops only at values.

    If ·;· ⊢ C : τ, LN(C) ⊆ 𝔏 and ⟦C⟧𝔏 →* Π, then Π takes a step or has a value at every location.
    """
    premise("LN(C) ⊆ 𝔏", K.locations(C) <= locs)
    premise("well typed", K.type_of(C))
    for Π in along(K, run, system(K, C, locs)):
        expected = "a step, or a value at every location"
        expect(K.system_steps(Π) or finished(K, Π), "the system deadlocks", expected=expected, found=Π)


@theorem("T18.1", "Theorem 18, part 1, §G.4", 2363, over=substitutions)
def test_projection_keeps_local_variables(K: Calculus, C: Chor, locs: Locs) -> None:
    """A projection's free local variables are the choreography's at that location.

    If ⟦C⟧ℓ is defined, then FEVℓ(C) = FEV(⟦C⟧ℓ).
    """
    for l in premise("⟦C⟧ℓ is defined", sorted(locs), where=lambda l: K.project(C, l)):
        same(
            "FEV(⟦C⟧) is not FEV(C) there",
            variables(K, C, l),
            variables(K, E := K.project(C, l), LOCAL),
            at=l,
            program=E,
        )


@theorem("T18.2", "Theorem 18, part 2, §G.4", 2364, over=substitutions)
def test_projection_keeps_choreography_variables(K: Calculus, C: Chor, locs: Locs) -> None:
    """A projection's free control variables are the choreography's free choreography variables.

    If ⟦C⟧ℓ is defined, then FCV(C) = FV(⟦C⟧ℓ).
    """
    for l in premise("⟦C⟧ℓ is defined", sorted(locs), where=lambda l: K.project(C, l)):
        same(
            "FV(⟦C⟧) is not FCV(C)",
            variables(K, C, GLOBAL),
            variables(K, E := K.project(C, l), GLOBAL),
            at=l,
            program=E,
        )


@theorem("T18.3", "Theorem 18, part 3, §G.4", 2365, over=substitutions)
def test_projection_commutes_with_substitution(K: Calculus, C1: Chor, X: GlobalVar, C2: Chor, locs: Locs) -> None:
    """Where both terms project, projection commutes with substituting for a choreography variable.

    If ⟦C1⟧ℓ and ⟦C2⟧ℓ are defined, then ⟦C1[X ↦ C2]⟧ℓ = ⟦C1⟧ℓ[X ↦ ⟦C2⟧ℓ].
    """
    some = premise("⟦C1⟧ℓ is defined", sorted(locs), where=lambda l: K.project(C1, l))
    C = K.replace(C1, GLOBAL, X, C2)
    for l in premise("⟦C2⟧ℓ is defined", some, where=lambda l: K.project(C2, l)):
        E1, E2 = K.project(C1, l), K.project(C2, l)
        same("⟦C1[X ↦ C2]⟧ is not ⟦C1⟧[X ↦ ⟦C2⟧]", E1 and E2 and K.replace(E1, GLOBAL, X, E2), K.project(C, l), at=l)


@theorem("T18.4", "Theorem 18, part 4, §G.4", 2366, over=substitutions)
def test_projection_commutes_with_local_substitution(
    K: Calculus, C: Chor, l: Loc, x: LocalVar, e: Expr, locs: Locs
) -> None:
    """Where C projects, substituting at l substitutes in l's projection and leaves the others alone.

    If ⟦C⟧ℓ2 is defined, then ⟦C[ℓ1 | x ↦ e]⟧ℓ2 is ⟦C⟧ℓ2[x ↦ e] if ℓ1 = ℓ2, and ⟦C⟧ℓ2 otherwise.
    """
    C2 = K.replace(C, l, x, e)
    for l2 in premise("⟦C⟧ℓ2 is defined", sorted(locs), where=lambda l2: K.project(C, l2)):
        expected = K.replace(E, LOCAL, x, e) if (E := K.project(C, l2)) and l2 == l else E
        same("projection does not commute with [l | x ↦ e]", expected, K.project(C2, l2), at=l2)


@theorem("T18.5", "Theorem 18, part 5, §G.4", 2373, over=values)
def test_a_value_projects_to_a_value(K: Calculus, C: Chor, locs: Locs) -> None:
    """Where a value projects, it projects to a value.

    If C is a value and ⟦C⟧ℓ is defined, then ⟦C⟧ℓ is a value.
    """
    premise("C is a value", K.is_value(C))
    for l in premise("⟦C⟧ℓ is defined", sorted(locs), where=lambda l: K.project(C, l)):
        expect((E := K.project(C, l)) and K.is_value(E), "its projection is not a value", at=l, found=E)


@theorem("T18.6", "Theorem 18, part 6, §G.4", 2374, over=values)
def test_only_a_value_projects_to_a_value_everywhere(K: Calculus, C: Chor) -> None:
    """A choreography that projects to a value at every location, named in it or not, is a value.

    If ⟦C⟧ℓ is a value for every ℓ ∈ LN(C), and for one ℓ ∉ LN(C), then C is a value.
    """
    *named, other = [(E := K.project(C, l)) and K.is_value(E) for l in (*K.locations(C), "#other")]
    premise("a value at each of LN(C)", all(named))
    premise("a value outside LN(C)", other)  # all such locations look alike
    expect(K.is_value(C), "C is not a value")

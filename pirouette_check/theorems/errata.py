"""The 14 errata of the printed report. They say nothing about the authors' Coq proofs.

A misprinted rule (R) is a variant of the calculus, under which a claim should fail. A misstated claim (S)
is a statement as printed, which should fail in the repaired calculus.
"""

from collections.abc import Sequence

import attrs

from ..binding import GLOBAL, LOCAL, Loc
from ..calculus import Calculus
from ..choreographies.terms import Chor
from ..control.terms import Control, System
from ..local.language import Expr, LocalContext
from ..rules import Variant
from . import CLAIMS, control, laws, misprints, projection
from .claim import Claim, Statement, assume
from .equivalence import same
from .projection import Locs


@attrs.frozen
class Erratum:
    id: str
    lines: str
    printed: str
    repair: str
    claims: dict[str, Claim]  # those that it breaks, as printed
    variant: Variant | None = None
    language: str = "miniml"


def _rule(variant: Variant, lines: str, printed: str, repair: str, *breaks: str) -> Erratum:
    return Erratum(variant.name, lines, printed, repair, {id: CLAIMS[id] for id in breaks}, variant)


def _printed(statements: dict[str, Statement]) -> dict[str, Claim]:
    return {id: attrs.evolve(CLAIMS[id], statement=f, needs=()) for id, f in statements.items()}


def T12_any_locations(K: Calculus, C: Chor, locs: Locs, run: Sequence[int]) -> None:
    projection.deadlock_free(K, C, locs, run)


def T20_4_upwards(K: Calculus, E1: Control, E2: Control, E3: Control, E4: Control) -> None:
    control.ordered(K, E1, E2)
    control.ordered(K, E3, E4)
    control.below(K, "E1 ⊔ E3 is defined, but E2 ⊔ E4 is not", control.merged(K, E1, E3), K.merged(E2, E4))


def T16_3_equation(K: Calculus, E1: Control, E2: Control, x: int, e: Expr) -> None:
    control.distributes(K, E1, E2, LOCAL, x, e)


def T16_4_equation(K: Calculus, E1: Control, E2: Control, X: int, E: Control) -> None:
    control.distributes(K, E1, E2, GLOBAL, X, E)


def T18_3_equation(K: Calculus, C1: Chor, X: int, C2: Chor, locs: Locs) -> None:
    for l in assume(sorted(locs), "no locations"):
        E1, E2 = K.project(C1, l), K.project(C2, l)
        found = K.project(K.substitute(C1, GLOBAL, X, C2), l)
        same("⟦C1[X ↦ C2]⟧ is not ⟦C1⟧[X ↦ ⟦C2⟧]", E1 and E2 and K.substitute(E1, GLOBAL, X, E2), found, at=l)


def T18_4_equation(K: Calculus, C: Chor, l: Loc, x: int, e: Expr, locs: Locs) -> None:
    for l2 in assume(sorted(locs), "no locations"):
        E, found = K.project(C, l2), K.project(K.substitute(C, l, x, e), l2)
        expected = K.substitute(E, LOCAL, x, e) if E and l2 == l else E
        same("projection does not commute with [l | x ↦ e]", expected, found, at=l2)


def T18_4_wrong_location(K: Calculus, C: Chor, l: Loc, x: int, e: Expr, locs: Locs) -> None:
    E = assume(K.project(C, l), "unprojectable")
    for l2 in projection.views(K, C, locs - {l}):
        same("⟦C[l | x ↦ e]⟧ elsewhere is not ⟦C⟧ at l", E, K.project(K.substitute(C, l, x, e), l2), at=l2)


def _pointwise(K: Calculus) -> projection.Order:
    return lambda Π1, Π2: all(l in Π2 and K.less_nd(Π1[l], Π2[l]) for l in Π1)


def T7_1_more_locations(K: Calculus, Π1: System, Π2: System) -> None:
    projection.lifts(K, Π1, Π2, _pointwise(K))


def T7_2_more_locations(K: Calculus, C: Chor, locs: Locs, Π2: System) -> None:
    projection.lowers(K, projection.system(K, C, locs), Π2, _pointwise(K))


def weakening_backwards(K: Calculus, γ: LocalContext, ξ: Sequence[int], e: Expr) -> None:
    renamed = K.lang.rename(e, laws.renaming(ξ))
    laws.has_type(K, "e⟨ξ⟩ does not have e's type in γ∘ξ", laws.composed(γ, ξ), renamed, laws.typed(K, γ, e))


_ALL = [
    _rule(
        misprints.R1,
        "1783",
        "DefLocal has no condition on the block set.",
        "Every location takes part in it, so the block set must be empty, as for both applications.",
        *("T8", "T9"),
    ),
    _rule(
        misprints.R2,
        "1126",
        "Internal lifts a control step to the system only if its label is exactly ι.",
        "The ι may stand under Fun and Arg wrappers: the condition is l ⋈ l ▷ ι.",
        *("T9", "T12"),
    ),
    _rule(
        misprints.R3,
        "2194, 2209",
        "Applying a control function substitutes for its parameter, but not for F.",
        "The function itself is substituted for F.",
        *("T8", "T9", "T11", "T12"),
    ),
    _rule(misprints.R4, "1772, 1866", "IfF is labelled with the redex IfT.", "Its redex is IfF.", "T5.1"),
    _rule(
        misprints.R5,
        "1824, 1916",
        "Sync is labelled with an arbitrary redex R.",
        "Its redex is Sync(l1, d, l2), as at line 648.",
        *("T8", "T9"),
    ),
    _rule(
        misprints.R6,
        "1992, 2007",
        "In the equivalence-based semantics, AppLocal leaves F, and AppGlobal puts the body for X.",
        "Both substitute the argument and the function, as the block-set rules do.",
        *("T5.1", "T5.2"),
    ),
    Erratum(
        "S1",
        "1526",
        "Deadlock freedom is claimed for any set of locations 𝔏.",
        "Require LN(C) ⊆ 𝔏 ≠ ∅, as T11 does.",
        _printed({"T12": T12_any_locations}),
    ),
    Erratum(
        "S2",
        "2396",
        "If E1 ≤ND E2, E3 ≤ND E4 and E1 ⊔ E3 is defined, then E2 ⊔ E4 is defined.",
        "It is E1 ⊔ E3 that is defined whenever E2 ⊔ E4 is.",
        _printed({"T20.4": T20_4_upwards}),
    ),
    Erratum(
        "S3",
        "2352",
        "Merge is claimed to preserve steps over any local language.",
        "Require that local steps be deterministic.",
        _printed({"T17": CLAIMS["T17"].statement}),
        language="coin",
    ),
    Erratum(
        "S4",
        "2344, 2345, 2365, 2366",
        "Substitution commutes with merge and with projection, whether or not they are defined.",
        "Assume that the original merge or projection exists: substituting can make two branches agree.",
        _printed(
            {
                "T16.3": T16_3_equation,
                "T16.4": T16_4_equation,
                "T18.3": T18_3_equation,
                "T18.4": T18_4_equation,
            }
        ),
    ),
    Erratum(
        "S5",
        "2370",
        "For l1 ≠ l2, substituting at l1 and projecting to l2 gives ⟦C⟧ at l1.",
        "It gives ⟦C⟧ at l2.",
        _printed({"T18.4": T18_4_wrong_location}),
    ),
    Erratum(
        "S6",
        "1448",
        "Π1 ≤ND Π2 lets Π2 have more locations than Π1.",
        "The two systems have the same locations.",
        _printed({"T7.1": T7_1_more_locations, "T7.2": T7_2_more_locations}),
    ),
    Erratum(
        "S7",
        "1574",
        "Nameless Weakening concludes Γ∘ξ ⊢ e⟨ξ⟩ : t from Γ ⊢ e : t.",
        "It concludes Γ ⊢ e⟨ξ⟩ : t from Γ∘ξ ⊢ e : t.",
        _printed({"L.weakening": weakening_backwards}),
    ),
    Erratum(
        "S8",
        "357",
        "The third substitution equation allows x = y.",
        "Require x ≠ y.",
        _printed({"L.subst-commute": laws.commute}),
    ),
]
ERRATA = {erratum.id: erratum for erratum in _ALL}

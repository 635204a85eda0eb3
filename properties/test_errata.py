"""The errata of the printed report. They say nothing about the authors' Coq proofs.

Each is a test that passes when the search refutes the text as printed. A misprinted rule (R) is a variant of the
calculus. A misstated claim (S) is mostly one of our statements less a premise. In `wrong` and `right`, // ends
a rule's premises, and «» mark what changes.
"""

from typing import NotRequired, TypedDict, Unpack

import attrs

from pirouette_check.calculus import RULES, Calculus, Variant, chor, ctrl, redex
from pirouette_check.calculus.binding import GLOBAL, LOCAL, Space, Term
from pirouette_check.calculus.ctrl import Control
from pirouette_check.calculus.judgments import EMPTY
from pirouette_check.calculus.label import IOTA, IOTA_SYNC
from pirouette_check.calculus.language import Expr, LocalContext
from pirouette_check.calculus.machinery.rules import Rule
from pirouette_check.calculus.machinery.sorts import Loc, Locs
from pirouette_check.calculus.semantics import Steps
from pirouette_check.claims.cases import LocalVar, Renaming
from pirouette_check.claims.catalogue import Erratum
from pirouette_check.claims.claim import Claim
from pirouette_check.claims.records import Correction, Kind
from pirouette_check.claims.statements import assume, same
from pirouette_check.syntax.printer import UNSUBSTITUTED, Printer
from pirouette_properties import (
    test_equivalence,
    test_laws,
    test_merge,
    test_nondeterminism,
    test_projection,
    test_typing,
)

CLAIMS = {
    claim.id: claim
    for module in (test_equivalence, test_laws, test_merge, test_nondeterminism, test_projection, test_typing)
    for claim in vars(module).values()
    if isinstance(claim, Claim)
}


class _Wording(TypedDict):
    printed: str
    repair: str
    wrong: str
    right: str
    setting: NotRequired[str]


def erratum(
    id: str,
    kind: Kind,
    place: str,
    line: int,
    *breaks: Claim,
    rules: dict[str, Rule] | None = None,
    language: str = "miniml",
    law: Claim | None = None,
    **wording: Unpack[_Wording],
) -> Erratum:
    correction = Correction(kind=kind, place=place, line=line, **wording)
    return Erratum(id, correction, breaks, Variant(id, rules) if rules else None, language, law)


def freed(K: Calculus, fun: Term, which: int) -> Term:
    """The function's first or second variable, out of its binder and so free, but still under the binder's name."""
    var = chor.Var if isinstance(fun, chor.Chor) else ctrl.Var
    free = K.free(fun).get(GLOBAL, 0).bit_length()
    names, _ = Printer(K.lang).bind(fun, Printer(K.lang).scope(fun))
    return var(free + which, hint=UNSUBSTITUTED._replace(names=(names[which],)))


def leaving_F(K: Calculus, fun: Term, space: Space, new: Term | Expr) -> Term:
    """The function's body with `new` for its parameter, and nothing for F."""
    body = K.substitute(fun.subterms()[0], space, 0, K.shift(new, GLOBAL) if space == GLOBAL else new)
    return K.substitute(body, GLOBAL, 0, freed(K, fun, 0))


def body_for_X(K: Calculus, fun: chor.Chor) -> Term:
    return leaving_F(K, fun, GLOBAL, leaving_F(K, fun, GLOBAL, freed(K, fun, 1)))  # X is free in the copy of the body


def if_false_as_if_true(K: Calculus, C: chor.If, B: Locs) -> Steps:
    return [(redex.IfT(C.l), reduct) for _, reduct in RULES["step.IfF"](K, C, B)]


def sync_any_redex(K: Calculus, C: chor.Sync, B: Locs) -> Steps:
    """There are infinitely many redices, so three stand for them all."""
    others = [redex.IfT(C.l1), redex.AppGlobal()]
    return [(R, reduct) for own, reduct in RULES["step.Sync"](K, C, B) for R in (own, *others)]


def merge_defined_upwards(K: Calculus, E1: Control, E2: Control, E3: Control, E4: Control) -> None:
    assume(K.less_nd(E1, E2) and K.less_nd(E3, E4), "not ≤ND")
    lower = assume(K.merged(E1, E3), "the merge is undefined")
    test_nondeterminism.below(K, "E1 ⊔ E3 is defined, but E2 ⊔ E4 is not", lower, K.merged(E2, E4))


def projected_at_the_first(K: Calculus, C: chor.Chor, l: Loc, x: LocalVar, e: Expr, locs: Locs) -> None:
    E = assume(K.project(C, l), "unprojectable")
    for l2 in test_projection.views(K, C, locs - {l}):
        same("⟦C[l | x ↦ e]⟧ elsewhere is not ⟦C⟧ at l", E, K.project(K.replace(C, l, x, e), l2), at=l2)


def weakening_backwards(K: Calculus, γ: LocalContext, ξ: Renaming, e: Expr) -> None:
    assume((t := K.lang.type_of(γ, e)) is not None, "ill typed")
    renamed = K.lang.rename(e, test_laws.renaming(ξ))
    test_laws.has_type(K, "e⟨ξ⟩ does not have e's type in γ∘ξ", test_laws.composed(γ, ξ), renamed, t)


test_R1 = erratum(
    "R1",
    "substantive",
    "rule DefLocal, §A.2",
    1783,
    CLAIMS["T9"],
    CLAIMS["T8"],
    printed="DefLocal has no condition on the block set.",
    repair="Every location takes part in it, so the block set must be empty, as for both applications.",
    wrong="Value(v) // let ℓ.x := ℓ.v in C  —DefLocal(ℓ, v), «B»→  C[ℓ | x ↦ v]",
    right="Value(v) // let ℓ.x := ℓ.v in C  —DefLocal(ℓ, v), «∅»→  C[ℓ | x ↦ v]",
    rules={"step.DefLocal": lambda K, C, B: RULES["step.DefLocal"](K, C, EMPTY)},
)
test_R2 = erratum(
    "R2",
    "substantive",
    "rule Internal, Figure 8, §5.1",
    1126,
    CLAIMS["T12"],
    CLAIMS["T9"],
    printed="Internal lifts a control step to the system only if its label is exactly ι.",
    repair="The ι may stand under Fun and Arg wrappers: the condition is l ⋈ l ▷ ι.",
    wrong="Π(ℓ) —«ι»→ E // Π —ι→ Π[ℓ ↦ E]",
    right="Π(ℓ) —«l»→ E  and  «l ⋈ l ▷ ι» // Π —ι→ Π[ℓ ↦ E]",
    rules={
        "system.Internal": lambda K, Π: [
            (IOTA, Π.updated({m: E})) for m in Π for l, E in K.control_steps(Π[m]) if l == IOTA
        ]
    },
)
test_R3 = erratum(
    "R3",
    "substantive",
    "rules AppLocal and AppGlobal, Figure 7 and §D",
    1061,
    CLAIMS["T12"],
    CLAIMS["T8"],
    CLAIMS["T9"],
    CLAIMS["T11"],
    printed="Applying a control function substitutes for its parameter, but not for F.",
    repair="The function itself is substituted for F.",
    wrong="Value(v) // (fun F(x) := E) v —ι-sync→ E[x ↦ v]\nValue(V) // (fun F(X) := E) V —ι-sync→ E[X ↦ V]",
    right="Value(v) // (fun F(x) := E) v —ι-sync→ E[x ↦ v]«[F ↦ fun F(x) := E]»\n"
    "Value(V) // (fun F(X) := E) V —ι-sync→ E[X ↦ V]«[F ↦ fun F(X) := E]»",
    rules={
        "control.AppLocal": lambda K, E, v: [
            (IOTA_SYNC, leaving_F(K, E.fun, LOCAL, E.e)) for _ in RULES["control.AppLocal"](K, E, v)
        ],
        "control.AppGlobal": lambda K, E, v: [
            (IOTA_SYNC, leaving_F(K, E.fun, GLOBAL, E.arg)) for _ in RULES["control.AppGlobal"](K, E, v)
        ],
    },
)
test_R4 = erratum(
    "R4",
    "typo",
    "rule IfF, §A.2 and §A.3",
    1772,
    CLAIMS["T5.1"],
    printed="IfF is labelled with the redex IfT.",
    repair="Its redex is IfF.",
    wrong="ℓ ∉ B // if ℓ.false then C1 else C2  —«IfT»(ℓ), B→  C2",
    right="ℓ ∉ B // if ℓ.false then C1 else C2  —«IfF»(ℓ), B→  C2",
    rules=dict.fromkeys(["step.IfF", "weak.IfF"], if_false_as_if_true),
)
test_R5 = erratum(
    "R5",
    "typo",
    "rule Sync, §A.2 and §A.3",
    1824,
    CLAIMS["T9"],
    CLAIMS["T8"],
    CLAIMS["T5.1"],
    printed="Sync is labelled with an arbitrary redex R.",
    repair="Its redex is Sync(ℓ1, d, ℓ2), as in Figure 3.",
    wrong="ℓ1, ℓ2 ∉ B  and  ℓ1 ≠ ℓ2 // ℓ1[d] ⇝ ℓ2; C  —«R», B→  C",
    right="ℓ1, ℓ2 ∉ B  and  ℓ1 ≠ ℓ2 // ℓ1[d] ⇝ ℓ2; C  —«Sync(ℓ1, d, ℓ2)», B→  C",
    rules=dict.fromkeys(["step.Sync", "weak.Sync"], sync_any_redex),
)
test_R6 = erratum(
    "R6",
    "typo",
    "rules AppLocal and AppGlobal, §A.4",
    1992,
    CLAIMS["T5.1"],
    CLAIMS["T5.2"],
    printed="In the equivalence-based semantics, AppLocal leaves F, and AppGlobal puts the body for X.",
    repair="Both substitute the argument and the function, as the block-set rules do.",
    wrong="Value(v) // (fun F(ℓ.x) := C) ℓ.v →≡ C[ℓ | x ↦ v]\nValue(V) // (fun F(X) := C) V →≡ C[X ↦ «C»]",
    right="Value(v) // (fun F(ℓ.x) := C) ℓ.v →≡ C[ℓ | x ↦ v]«[F ↦ fun F(ℓ.x) := C]»\n"
    "Value(V) // (fun F(X) := C) V →≡ C[X ↦ «V»]«[F ↦ fun F(X) := C]»",
    rules={
        "equiv-step.AppLocal": lambda K, C: [leaving_F(K, C.fun, C.l, C.e) for _ in RULES["equiv-step.AppLocal"](K, C)],
        "equiv-step.AppGlobal": lambda K, C: [body_for_X(K, C.fun) for _ in RULES["equiv-step.AppGlobal"](K, C)],
    },
)
test_R7 = erratum(
    "R7",
    "convention",
    "Theorem 5's list of changes, §4",
    937,
    CLAIMS["T5.1"],
    printed="The list leaves the weak AppLocalArg free to step under any block set, unless its first item is read as "
    "covering an argument.",
    repair="It steps only under the empty block set, as §A.3 has it.",
    wrong="e1 → e2  and  «ℓ ∉ B» // C ℓ.e1  —AppLocalE(ℓ, e1, e2), «B»→w  C ℓ.e2",
    right="e1 → e2 // C ℓ.e1  —AppLocalE(ℓ, e1, e2), «∅»→w  C ℓ.e2",
    rules={"weak.AppLocalArg": RULES["step.AppLocalArg"]},
)
test_S1 = erratum(
    "S1",
    "substantive",
    "Theorem 12, §5.4",
    1526,
    CLAIMS["T12"].dropping("LN(C) ⊆ 𝔏"),
    printed="Deadlock freedom is claimed for any set of locations 𝔏.",
    repair="Require LN(C) ⊆ 𝔏, as Theorem 11 does. Its 𝔏 ≠ ∅ is not needed here.",
    wrong="If ·;· ⊢ C : τ and ⟦C⟧𝔏 →* Π, then Π steps or has only values.",
    right="If ·;· ⊢ C : τ, «LN(C) ⊆ 𝔏» and ⟦C⟧𝔏 →* Π, then Π steps or has only values.",
)
test_S2 = erratum(
    "S2",
    "substantive",
    "Theorem 20, part 4, §G.5",
    2396,
    attrs.evolve(CLAIMS["T20.4"], statement=merge_defined_upwards),
    printed="If two programs merge, then so do any two more nondeterministic ones.",
    repair="Definedness flows the other way: it is E1 ⊔ E3 that is defined whenever E2 ⊔ E4 is.",
    wrong="If E1 ≤ND E2, E3 ≤ND E4 and «E1 ⊔ E3» is defined, then «E2 ⊔ E4» is, and E1 ⊔ E3 ≤ND E2 ⊔ E4.",
    right="If E1 ≤ND E2, E3 ≤ND E4 and «E2 ⊔ E4» is defined, then «E1 ⊔ E3» is, and E1 ⊔ E3 ≤ND E2 ⊔ E4.",
)
test_S3 = erratum(
    "S3",
    "substantive",
    "Theorem 17, §G.3",
    2352,
    CLAIMS["T17"].dropping("determinism"),
    printed="Merge is claimed to preserve steps over any local language.",
    repair="Require that local steps be deterministic.",
    wrong="If E1 —l→ E1′, E2 —l→ E2′ and E1 ⊔ E2 is defined, then E1 ⊔ E2 —l→ E1′ ⊔ E2′.",
    right="If «local steps are deterministic», E1 —l→ E1′, E2 —l→ E2′ and E1 ⊔ E2 is defined, "
    "then E1 ⊔ E2 —l→ E1′ ⊔ E2′.",
    language="coin",
)
test_S4 = erratum(
    "S4",
    "convention",
    "Theorems 16 and 18, parts 3 and 4, §G.3 and §G.4",
    2344,
    CLAIMS["T18.3"].dropping("⟦C1⟧ℓ is defined"),
    CLAIMS["T18.4"].dropping("⟦C⟧ℓ2 is defined"),
    CLAIMS["T16.3"].dropping("E1 ⊔ E2 is defined"),
    CLAIMS["T16.4"].dropping("E1 ⊔ E2 is defined"),
    printed="Substitution commutes with merge and projection, which is false if both sides must be defined together.",
    repair="Assume that the original merge or projection exists: substituting can make two branches agree.",
    wrong="E1[x ↦ e] ⊔ E2[x ↦ e] = (E1 ⊔ E2)[x ↦ e]\n⟦C1[X ↦ C2]⟧ℓ = ⟦C1⟧ℓ[X ↦ ⟦C2⟧ℓ]",
    right="«If E1 ⊔ E2 is defined», E1[x ↦ e] ⊔ E2[x ↦ e] = (E1 ⊔ E2)[x ↦ e]\n"
    "«If ⟦C1⟧ℓ and ⟦C2⟧ℓ are defined», ⟦C1[X ↦ C2]⟧ℓ = ⟦C1⟧ℓ[X ↦ ⟦C2⟧ℓ]",
)
test_S5 = erratum(
    "S5",
    "typo",
    "Theorem 18, part 4, §G.4",
    2370,
    attrs.evolve(CLAIMS["T18.4"], statement=projected_at_the_first),
    printed="For ℓ1 ≠ ℓ2, substituting at ℓ1 and projecting to ℓ2 gives ⟦C⟧ at ℓ1.",
    repair="It gives ⟦C⟧ at ℓ2.",
    wrong="If ℓ1 ≠ ℓ2, then ⟦C[ℓ1 | x ↦ e]⟧ℓ2 = ⟦C⟧«ℓ1».",
    right="If ℓ1 ≠ ℓ2, then ⟦C[ℓ1 | x ↦ e]⟧ℓ2 = ⟦C⟧«ℓ2».",
)
test_S6 = erratum(
    "S6",
    "substantive",
    "≤ND on systems, before Theorem 7, §5.4",
    1448,
    CLAIMS["T7.1"].dropping("the same locations"),
    CLAIMS["T7.2"].dropping("the same locations"),
    printed="Π1 ≤ND Π2 lets Π2 have more locations than Π1.",
    repair="The two systems have the same locations.",
    wrong="Π1 ≤ND Π2 if dom Π1 «⊆» dom Π2 and Π1(ℓ) ≤ND Π2(ℓ) for every ℓ ∈ dom Π1.",
    right="Π1 ≤ND Π2 if dom Π1 «=» dom Π2 and Π1(ℓ) ≤ND Π2(ℓ) for every ℓ ∈ dom Π1.",
)
test_S7 = erratum(
    "S7",
    "typo",
    "rule Weakening, §6",
    1574,
    attrs.evolve(CLAIMS["L.weakening"], statement=weakening_backwards),
    printed="Nameless Weakening composes the renaming with the wrong context.",
    repair="It concludes Γ ⊢ e⟨ξ⟩ : t from Γ∘ξ ⊢ e : t.",
    wrong="«Γ» ⊢ e : t // «Γ∘ξ» ⊢ e⟨ξ⟩ : t",
    right="«Γ∘ξ» ⊢ e : t // «Γ» ⊢ e⟨ξ⟩ : t",
)
test_S8 = erratum(
    "S8",
    "convention",
    "the third substitution equation, §2.3",
    357,
    CLAIMS["L.subst-commute"].dropping("x ≠ y"),
    printed="The third substitution equation allows x = y.",
    repair="Require x ≠ y.",
    wrong="If x ∉ FV(e3), then e1[x ↦ e2][y ↦ e3] = e1[y ↦ e3][x ↦ e2[y ↦ e3]].",
    right="If «x ≠ y» and x ∉ FV(e3), then e1[x ↦ e2][y ↦ e3] = e1[y ↦ e3][x ↦ e2[y ↦ e3]].",
)
test_S9 = erratum(
    "S9",
    "substantive",
    "sound type systems, §2.4; Theorems 2 and 12, Corollary 1",
    452,
    CLAIMS["T2"],
    CLAIMS["C1"],
    CLAIMS["T12"],
    printed="A term that is typed in the empty context is taken to be closed, which no law demands.",
    setting="The counterexamples are over the language `unscoped`, which obeys every printed law. Its terms are "
    "e ::= x | true | false | not e, and its values are true and false. It has the steps not true → false and "
    "not false → true, also beneath a not. Its one type is bool, and its one typing rule is Γ ⊢ e : bool, for every Γ "
    "and e. Run it with `pirouette-check audit --lang unscoped`.",
    repair="Soundness also demands that a well-typed term's free variables be in its context.",
    wrong="Sound: Boolean Invertibility, Preservation and Progress.",
    right="Sound: Boolean Invertibility, Preservation, Progress, and «Γ ⊢ e : t implies FV(e) ⊆ dom Γ».",
    language="unscoped",
    law=CLAIMS["L.typed-closed"],
)

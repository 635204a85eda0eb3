"""The laws: the paper's demands on a local language.

γ and δ are local contexts; σ and ξ are tables, and the identity beyond their ends. The most basic laws come
first, because a report leads with the first one that is broken.
"""

from collections.abc import Callable
from copy import deepcopy
from functools import partial
from typing import Any, cast

from pirouette_check.calculus import Calculus
from pirouette_check.calculus.language import Expr, IllTyped, LocalContext, LocalType
from pirouette_check.calculus.machinery.guard import NO_TYPE, Guarded
from pirouette_check.claims.cases import LocalVar, Renaming, Substitution
from pirouette_check.claims.claim import theorem
from pirouette_check.claims.statements import assume, expect, premise
from pirouette_check.languages.grammar import shape
from pirouette_check.languages.interpreters.judgments import Ending, Interpreter
from pirouette_check.languages.interpreters.naming import REUSING, Style
from pirouette_check.languages.interpreters.seals import holds, unsealed
from pirouette_check.languages.interpreters.syntax import free_names
from pirouette_check.languages.specimens import grammar, specimens
from pirouette_check.runtime import reflection
from pirouette_check.runtime.errors import LanguageFault
from pirouette_check.runtime.identity import distinct
from pirouette_strategies.families.local_terms import (
    EACH_REDUCT,
    closed_local_terms,
    indices,
    local_substitutions,
    local_terms,
    renamings,
    running_local_terms,
)

SUBTYPING = (
    "the paper wants the very same type. A language with subtyping needs explicit coercions, or `fits`: "
    "see Subtyping and inference, in docs/languages.md"
)
INFERENCE = (
    "the paper wants the very same type, and inference may give a reduct a more general one. "
    "Such a language needs `fits`: see Subtyping and inference, in docs/languages.md"
)
ALPHA = "they differ only in names. If those are bound, make == and hash hold of α-variants"


def is_our_work(lang: Guarded) -> str | None:
    """An interpreter has no part in these laws, so they are no evidence about it."""
    return "over an interpreter, this tests only our own substitution" if isinstance(lang.raw, Interpreter) else None


def has_one_answer(lang: Guarded) -> str | None:
    return "an interpreter's `type_of` gives one type, so this cannot fail" if is_our_work(lang) else None


def has_big_steps(lang: Guarded) -> str | None:
    is_big = isinstance(lang.raw, Interpreter) and lang.raw.has_big_steps
    return "under a big step a value is a term that takes no step, so this cannot fail" if is_big else None


def has_no_names(lang: Guarded) -> str | None:
    has_names = isinstance(lang.raw, Interpreter) and lang.raw.syntax.has_names and lang.raw.syntax.binders.scopes
    return None if has_names else "it is only for an interpreter whose binders have names"


def table(K: Calculus, σ: Substitution) -> Callable[[int], Expr]:
    return lambda n: σ[n] if n < len(σ) else K.lang.var(n)


def renaming(ξ: Renaming) -> Callable[[int], int]:
    return lambda n: ξ[n] if n < len(ξ) else n


def composed(γ: LocalContext, ξ: Renaming) -> LocalContext:
    """γ∘ξ"""
    assume(all(n < len(γ) for n in ξ), "ξ leaves the context")
    return tuple(γ[renaming(ξ)(n)] for n in range(max(len(γ), len(ξ))))


def single(K: Calculus, e1: Expr, x: int, e2: Expr) -> Expr:
    """e1[x ↦ e2] as with names: no other variable moves."""
    return K.lang.substitute(e1, lambda n: e2 if n == x else K.lang.var(n))


def occurs(K: Calculus, x: int, e: Expr) -> bool:
    return bool(K.lang.free(e) >> x & 1)


def equal(K: Calculus, what: str, expected: Expr, found: Expr) -> None:
    if not K.lang.same(expected, found):
        note = {"note": ALPHA} if expected != found and reflection.is_renaming(expected, found) else {}
        expect(False, what, expected=K.lang.text(expected), found=K.lang.text(found), **note)


def _are_related(lang: Guarded, a: object, b: object) -> bool:
    """Whether two types differ only as subtypes or instances do: in their width, or where one has Top or a variable."""
    if lang.same(a, b):
        return True
    if shape(a) == shape(b):
        first, second = reflection.parts(a), reflection.parts(b)
        return len(first) != len(second) or all(map(partial(_are_related, lang), first, second))
    known = specimens(lang).closed
    return any(not any(shape(u) == shape(t) and lang.is_value(known[u][0]) for u in known) for t in (a, b))


def has_type(K: Calculus, what: str, γ: LocalContext, e: Expr, t: LocalType | None, is_a_reduct: bool = False) -> None:
    """γ ⊢ e : t. Where the premise audit leaves no t, e has no type either."""
    found = K.lang.typings(γ, e) or [None]
    if not any(K.lang.same(t, u) for u in found):
        expected, *shown = ["no type" if u is None else K.lang.show_type(u) for u in (t, *found)]
        why = K.lang.infer(γ, e)
        more = {"because": str(why)} if isinstance(why, IllTyped) and why.args != (NO_TYPE,) else {}
        if is_a_reduct and t is not None and found[0] is not None and _are_related(K.lang, t, found[0]):
            more["note"] = SUBTYPING if any(sort.types for sort in grammar(K.lang).sorts.values()) else INFERENCE
        expect(False, what, term=K.lang.text(e), expected=expected, found=shown, **more)


def reducts(K: Calculus, e: Expr) -> tuple[Expr, ...]:
    """The steps of e. An inert language has none to test, so there the test is that it has none."""
    if K.lang.raw.inert:
        expect(not K.lang.steps(e), "the language is declared inert, but this term takes a step")
        return ()
    return assume(K.lang.steps(e), "takes no step")


@theorem("L.subst-var", "first equation, §6", 1556, over=local_substitutions, unless=is_our_work)
def test_subst_var(K: Calculus, x: LocalVar, σ: Substitution) -> None:
    """Substituting into a variable looks it up.

    var(x)[σ] = σ(x).
    """
    equal(K, "var(x)[σ] is not σ(x)", table(K, σ)(x), K.lang.substitute(K.lang.var(x), table(K, σ)))


@theorem("L.subst-identity", "second equation, §6", 1557, over=local_terms, unless=is_our_work)
def test_subst_identity(K: Calculus, e: Expr) -> None:
    """Putting each variable for itself changes nothing.

    e[n ↦ var(n)] = e.
    """
    equal(K, "e[n ↦ var(n)] is not e", e, K.lang.substitute(e, K.lang.var))


@theorem("L.rename", "the equation for renaming, §6", 1565, over=renamings, unless=is_our_work)
def test_rename(K: Calculus, e: Expr, ξ: Renaming) -> None:
    """Renaming is substituting variables.

    e⟨ξ⟩ = e[n ↦ var(ξ(n))].
    """
    substituted = K.lang.substitute(e, lambda n: K.lang.var(renaming(ξ)(n)))
    equal(K, "e⟨ξ⟩ is not e[n ↦ var(ξ(n))]", substituted, K.lang.rename(e, renaming(ξ)))


@theorem("L.subst-compose", "third equation, §6", 1558, over=local_substitutions, unless=is_our_work)
def test_subst_compose(K: Calculus, e: Expr, σ1: Substitution, σ2: Substitution) -> None:
    """Two substitutions in turn are their composition.

    e[σ1][σ2] = e[n ↦ σ1(n)[σ2]].
    """
    substitute = K.lang.substitute
    first = table(K, σ1)
    second = table(K, σ2)
    at_once = substitute(e, lambda n: substitute(first(n), second))
    equal(K, "e[σ1][σ2] is not e[n ↦ σ1(n)[σ2]]", at_once, substitute(substitute(e, first), second))


@theorem("L.subst-extensional", "fourth equation, §6", 1559, over=local_substitutions, unless=is_our_work)
def test_subst_extensional(K: Calculus, e: Expr, σ: Substitution) -> None:
    """Two substitutions that agree everywhere give the same term.

    If σ1(n) = σ2(n) for every n, then e[σ1] = e[σ2].
    """
    once, again = (K.lang.substitute(e, table(K, copy)) for copy in (σ, deepcopy(σ)))
    equal(K, "equal substitutions give different terms", once, again)


@theorem("L.subst-commute", "third equation, §2.3", 357, over=local_substitutions, unless=is_our_work)
def test_subst_commute(K: Calculus, e1: Expr, x: LocalVar, e2: Expr, y: LocalVar, e3: Expr) -> None:
    """Substitutions for two different variables commute.

    If x ≠ y and x ∉ FV(e3), then e1[x ↦ e2][y ↦ e3] = e1[y ↦ e3][x ↦ e2[y ↦ e3]].
    """
    premise("x ≠ y", x != y)
    premise("x is not free in e3", not occurs(K, x, e3))
    left, right = single(K, single(K, e1, x, e2), y, e3), single(K, single(K, e1, y, e3), x, single(K, e2, y, e3))
    equal(K, "e1[x ↦ e2][y ↦ e3] is not e1[y ↦ e3][x ↦ e2[y ↦ e3]]", right, left)


@theorem("L.closed-var", "closedness, §6", 1550, over=indices, unless=is_our_work)
def test_closed_var(K: Calculus, x: LocalVar, n: int) -> None:
    """A variable is closed above the numbers beyond its index.

    var(x) is closed above n exactly when x < n.
    """
    closed = not K.lang.free(K.lang.var(x)) >> n
    expect(closed == (x < n), "is var(x) closed above n?", expected=x < n, found=closed)


@theorem("L.free-variables", "free variables, §2.3", 361, over=local_substitutions, unless=is_our_work)
def test_free_variables(K: Calculus, e1: Expr, x: LocalVar, e2: Expr) -> None:
    """Substituting for a variable that is not free changes nothing.

    If x ∉ FV(e1), then e1[x ↦ e2] = e1.
    """
    premise("x is not free", not occurs(K, x, e1))
    equal(K, "e1[x ↦ e2] is not e1", e1, single(K, e1, x, e2))


@theorem("L.values-closed", "values, §2.3", 365, over=local_terms, unless=is_our_work)
def test_values_closed(K: Calculus, e: Expr) -> None:
    """Values are closed.

    If e is a value, then FV(e) = ∅.
    """
    what = "value" if premise("e is a value", K.lang.is_value(e)) else "term"
    expect(not K.lang.free(e), f"this {what} has a free variable")


@theorem("L.values-stop", "the local semantics, §2.3", 372, over=local_terms, unless=has_big_steps)
def test_values_stop(K: Calculus, e: Expr) -> None:
    """Values take no step.

    If e is a value, then there is no e2 with e → e2.
    """
    what = "value" if premise("e is a value", K.lang.is_value(e)) else "term"
    for reduct in K.lang.steps(e):
        expect(False, f"this {what} takes a step", expected="no step", found=K.lang.text(reduct))


@theorem("L.booleans", "Figure 1, True and False, §2.4", 429, over=local_terms)
def test_booleans(K: Calculus, γ: LocalContext) -> None:
    """true and false are two values, and in any context both have the Boolean type.

    γ ⊢ true : bool and γ ⊢ false : bool.
    """
    expect(not K.lang.same(K.lang.true, K.lang.false), "true and false are the same term")
    for name, e in (("true", K.lang.true), ("false", K.lang.false)):
        expect(K.lang.is_value(e), f"{name} is not a value")
        has_type(K, f"{name} is not of the Boolean type", γ, e, K.lang.bool_type)


@theorem("L.unique-typing", "unique typing, §2.4", 417, over=local_terms, unless=has_one_answer)
def test_unique_typing(K: Calculus, γ: LocalContext, e: Expr) -> None:
    """A term has at most one type in a context. This can fail only if the language overrides `typings`.

    If γ ⊢ e : t1 and γ ⊢ e : t2, then t1 = t2.
    """
    assume((t := K.lang.type_of(γ, e)) is not None, "ill typed")
    if others := [u for u in K.lang.typings(γ, e) if not K.lang.same(t, u)]:
        expect(False, "e has several types", found=[K.lang.show_type(u) for u in distinct([t, *others])])


@theorem("L.var", "rule Var, §6", 1572, over=local_terms)
def test_var(K: Calculus, γ: LocalContext, x: LocalVar) -> None:
    """A variable has the type that the context gives it.

    γ ⊢ var(x) : γ(x).
    """
    assume(x < len(γ), "x is not in the context")
    has_type(K, "var(x) does not have type γ(x)", γ, K.lang.var(x), γ[x])


@theorem("L.typed-closed", "missing from §2.4: erratum S9", 452, over=local_terms, needs=("progress",))
def test_typed_closed(K: Calculus, γ: LocalContext, e: Expr) -> None:
    """The free variables of a well-typed term are in its context.

    If γ ⊢ e : t, then FV(e) ⊆ dom γ.
    """
    premise("well typed", K.lang.type_of(γ, e) is not None)
    expect(not K.lang.free(e) >> len(γ), "e has a variable that is not in the context")


@theorem("L.extensionality", "rule Extensionality, §6", 1573, over=local_terms)
def test_extensionality(K: Calculus, γ: LocalContext, e: Expr) -> None:
    """Equal contexts give a term the same type.

    If γ(n) = δ(n) for every n, and γ ⊢ e : t, then δ ⊢ e : t.
    """
    premise("well typed", (t := K.lang.type_of(γ, e)) is not None)
    has_type(K, "a copy of the context gives another type", tuple(map(deepcopy, γ)), e, t)


@theorem("L.exchange", "Figure 1, Exchange, §2.4", 430, over=local_terms)
def test_exchange(K: Calculus, γ: LocalContext, e: Expr) -> None:
    """The last two variables of the context may change places.

    If γ, x : t1, y : t2 ⊢ e : t and x ≠ y, then γ, y : t2, x : t1 ⊢ e : t.
    """
    assume(len(γ) >= 2, "too few variables")
    premise("well typed", (t := K.lang.type_of(γ, e)) is not None)
    swapped = K.lang.rename(e, renaming((1, 0)))
    has_type(K, "exchanging two variables changes the type", (γ[1], γ[0], *γ[2:]), swapped, t)


@theorem("L.weakening-named", "Figure 1, Weakening, §2.4", 432, over=local_terms)
def test_weakening_named(K: Calculus, γ: LocalContext, t: LocalType, e: Expr) -> None:
    """A fresh variable may be added to the context.

    If γ ⊢ e : t1 and y is fresh, then γ, y : t ⊢ e : t1.
    """
    premise("well typed", (t1 := K.lang.type_of(γ, e)) is not None)
    has_type(K, "adding a variable of type t changes the type", (t, *γ), K.lang.rename(e, lambda n: n + 1), t1)


@theorem("L.weakening", "rule Weakening, §6", 1574, over=renamings)
def test_weakening(K: Calculus, γ: LocalContext, ξ: Renaming, e: Expr) -> None:
    """Renaming into a context keeps a term's type.

    If γ∘ξ ⊢ e : t, then γ ⊢ e⟨ξ⟩ : t.
    """
    premise("well typed", (t := K.lang.type_of(composed(γ, ξ), e)) is not None)
    has_type(K, "renaming changes the type", γ, K.lang.rename(e, renaming(ξ)), t)


@theorem("L.strengthening-named", "Figure 1, Strengthening, §2.4", 433, over=local_terms)
def test_strengthening_named(K: Calculus, γ: LocalContext, e: Expr) -> None:
    """The last variable of the context may be dropped if it is not free, and the term keeps its type.

    If γ, x : t1 ⊢ e : t and x ∉ FV(e), then γ ⊢ e : t.
    """
    assume(γ, "too few variables")
    premise("well typed", (t := K.lang.type_of(γ, e)) is not None)
    premise("x is not free", not occurs(K, 0, e))
    lowered = K.lang.rename(e, lambda n: n - 1 if n else len(γ))  # were x free, it would now be unbound
    has_type(K, "dropping the last variable changes the type", γ[1:], lowered, t)


@theorem("L.strengthening", "rule Strengthening, §6", 1575, over=local_terms)
def test_strengthening(K: Calculus, γ: LocalContext, δ: LocalContext, e: Expr) -> None:
    """A term that is closed above n keeps its type when the context from n on is replaced.

    If e is closed above n, γ and δ agree below n, and γ ⊢ e : t, then δ ⊢ e : t.
    """
    assume((n := K.lang.free(e).bit_length()) <= len(γ), "a variable is not in the context")
    premise("well typed", (t := K.lang.type_of(γ, e)) is not None)
    has_type(K, "putting δ for the unused end of γ changes the type", γ[:n] + δ, e, t)


@theorem("L.substitution-named", "Figure 1, Substitution, §2.4", 434, over=local_substitutions)
def test_substitution_named(K: Calculus, γ: LocalContext, e1: Expr, e2: Expr) -> None:
    """Putting a term for a variable of its type keeps the type.

    If γ ⊢ e1 : t1 and γ, x : t1 ⊢ e2 : t2, then γ ⊢ e2[x ↦ e1] : t2.
    """
    assume((t1 := K.lang.type_of(γ, e1)) is not None, "e1 is ill typed")
    premise("e2 is well typed", (t2 := K.lang.type_of((t1, *γ), e2)) is not None)
    result = K.lang.substitute(e2, lambda n: K.lang.var(n - 1) if n else e1)
    has_type(K, "substituting e1 for e2's variable 0 changes the type", γ, result, t2)


@theorem("L.substitution", "rule Substitution, §6", 1576, over=local_substitutions)
def test_substitution(K: Calculus, γ: LocalContext, σ: Substitution, e: Expr) -> None:
    """A substitution that respects types keeps the type.

    If γ ⊢ σ(n) : δ(n) for every n, and δ ⊢ e : t, then γ ⊢ e[σ] : t.
    """
    δ = tuple(K.lang.type_of(γ, entry) for entry in σ)
    assume(all(t is not None for t in δ), "σ is ill typed")
    premise("e is well typed", (t := K.lang.type_of(δ + γ[len(σ) :], e)) is not None)
    has_type(K, "substitution changes the type", γ, K.lang.substitute(e, table(K, σ)), t)


@theorem(
    "L.preservation", "Preservation, §2.4", 451, over=running_local_terms, along=EACH_REDUCT, needs=("preservation",)
)
def test_preservation(K: Calculus, γ: LocalContext, e: Expr) -> None:
    """A step keeps a term's type.

    If γ ⊢ e : t and e → e2, then γ ⊢ e2 : t.
    """
    premise("well typed", (t := K.lang.type_of(γ, e)) is not None)
    for reduct in reducts(K, e):
        has_type(K, "e steps to a term that does not have its type", γ, reduct, t, is_a_reduct=True)


@theorem("L.progress", "Progress, §2.4", 452, over=running_local_terms, along=EACH_REDUCT, needs=("progress",))
def test_progress(K: Calculus, e: Expr) -> None:
    """A closed, well-typed term is a value or takes a step.

    If e is closed and · ⊢ e : t, then e is a value or e → e2.
    """
    premise("e is closed", not K.lang.free(e))
    premise("well typed", (t := K.lang.type_of((), e)) is not None)
    if K.lang.is_value(e):
        return
    try:
        if K.lang.steps(e):
            return
        ending = K.lang.raw.ending(e) if isinstance(K.lang.raw, Interpreter) else None
        how = {"found": ending.why} if ending and ending.why else {}
    except LanguageFault as fault:  # an evaluator that trusts its checker crashes where another is stuck
        how = {"found": str(fault)}
    expect(False, "e is ill typed and stuck" if t is None else "e is well typed, but stuck", **how)


@theorem(
    "L.bool-inversion",
    "Boolean Invertibility, §2.4",
    450,
    over=closed_local_terms,
    along=EACH_REDUCT,
    needs=("bool-inversion",),
)
def test_bool_inversion(K: Calculus, e: Expr) -> None:
    """The only values of the Boolean type are true and false.

    If e is a value and · ⊢ e : bool, then e = true or e = false.
    """
    premise("e is a value", K.lang.is_value(e))
    premise("e has the Boolean type", K.lang.same(K.lang.type_of((), e), K.lang.bool_type))
    expect(K.lang.same(e, K.lang.true) or K.lang.same(e, K.lang.false), "e is neither true nor false")


@theorem(
    "L.determinism", "missing from §2.3: erratum S3", 2352, over=local_terms, along=EACH_REDUCT, needs=("determinism",)
)
def test_determinism(K: Calculus, e: Expr) -> None:
    """A term takes at most one step. The paper omits this demand, which T17 needs.

    If e → e1 and e → e2, then e1 = e2.
    """
    if len(found := reducts(K, e)) > 1:
        expect(False, "e takes several steps", found=[K.lang.text(reduct) for reduct in found])
    for again in K.lang.steps_again(e) if found and not K.lang.is_built_in else ():
        equal(K, "e takes another step when it is asked again", found[0], again)


@theorem("L.alpha", "our own demand", over=running_local_terms, along=EACH_REDUCT, unless=has_no_names)
def test_alpha(K: Calculus, γ: LocalContext, e: Expr) -> None:
    """Neither the type nor the result of a term depends on the names of its bound variables.

    If e1 and e2 differ only in those names, then γ gives them one type, and they have one step, up to such names.
    """
    language = cast("Interpreter", assume(not has_no_names(K.lang) and K.lang.raw, "it has no names"))
    e, names = unsealed(e), free_names(max(len(γ), K.lang.free(e).bit_length()))
    assume(any(holds(e, cls) for cls in language.syntax.binders.scopes), "it binds nothing")

    def compare(what: str, style: Style, usual: object, other: object, show: Callable[[Any], str]) -> None:
        if usual != other:
            expect(
                False, what, expected=show(usual), renamed=language.notation.shown(e, names, style), found=show(other)
            )

    def own_type(style: Style) -> LocalType | None:
        t = language.own_type(γ, e) if style == "apart" else language.type_under(γ, e, style)
        return None if isinstance(t, IllTyped) else t

    def a_type(t: LocalType | None) -> str:
        return "no type" if t is None else K.lang.show_type(t)

    def a_result(outcome: Expr) -> str:
        return (
            ": ".join(filter(None, [outcome.how, outcome.why])) if isinstance(outcome, Ending) else K.lang.text(outcome)
        )

    for style in REUSING:
        compare("other names give e another type", style, own_type("apart"), own_type(style), a_type)
        if language.can_run(e):
            compare(
                "other names give e another result",
                style,
                language.outcome(e),
                language.outcome_under(e, style),
                a_result,
            )

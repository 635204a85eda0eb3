"""The paper's demands on a local language. Here γ and δ are local contexts.

σ and ξ are tables, and the identity beyond their ends. The most basic laws come first, because a
report leads with the first one that is broken.
"""

from collections.abc import Callable, Sequence
from copy import deepcopy

from ..calculus import Calculus
from ..local.language import Expr, LocalContext, LocalType
from .claim import Along, Refuted, assume, claim, expect
from .runs import State

EACH_REDUCT = Along(("e",), lambda K, case, e: [(None, State([reduct])) for reduct in K.lang.steps(e)])


def table(K: Calculus, σ: Sequence[Expr]) -> Callable[[int], Expr]:
    return lambda n: σ[n] if n < len(σ) else K.lang.var(n)


def renaming(ξ: Sequence[int]) -> Callable[[int], int]:
    return lambda n: ξ[n] if n < len(ξ) else n


def single(K: Calculus, e1: Expr, x: int, e2: Expr) -> Expr:
    """e1[x ↦ e2] as with names: no other variable moves."""
    return K.lang.substitute(e1, lambda n: e2 if n == x else K.lang.var(n))


def occurs(K: Calculus, x: int, e: Expr) -> bool:
    return bool(K.lang.free(e) >> x & 1)


def equal(K: Calculus, what: str, expected: Expr, found: Expr) -> None:
    if expected != found:
        raise Refuted(what, {"expected": K.lang.text(expected), "found": K.lang.text(found)})


def typed(K: Calculus, γ: LocalContext, e: Expr) -> LocalType:
    t = K.lang.type_of(γ, e)
    assume(t is not None, "ill typed")
    return t


def has_type(K: Calculus, what: str, γ: LocalContext, e: Expr, t: LocalType) -> None:
    if t not in (found := K.lang.typings(γ, e)):
        types = [K.lang.show_type(other) for other in found] or "no type"
        raise Refuted(what, {"term": K.lang.text(e), "expected": K.lang.show_type(t), "found": types})


def reducts(K: Calculus, e: Expr) -> tuple[Expr, ...]:
    """The steps of e. An inert language has none to test, so there the test is that it has none."""
    if K.lang.raw.inert:
        expect(not K.lang.steps(e), "the language is declared inert, but this term takes a step")
        return ()
    return assume(K.lang.steps(e), "takes no step")


@claim("L.subst-var", 1556)
def subst_var(K: Calculus, x: int, σ: Sequence[Expr]) -> None:
    """Substituting into a variable looks it up: var(x)[σ] = σ(x)."""
    equal(K, "var(x)[σ] is not σ(x)", table(K, σ)(x), K.lang.substitute(K.lang.var(x), table(K, σ)))


@claim("L.subst-identity", 1557)
def subst_identity(K: Calculus, e: Expr) -> None:
    """Putting each variable for itself changes nothing."""
    equal(K, "e[n ↦ var(n)] is not e", e, K.lang.substitute(e, K.lang.var))


@claim("L.rename", 1565)
def rename(K: Calculus, e: Expr, ξ: Sequence[int]) -> None:
    """Renaming by ξ is substituting var(ξ(n)) for each n."""
    substituted = K.lang.substitute(e, lambda n: K.lang.var(renaming(ξ)(n)))
    equal(K, "e⟨ξ⟩ is not e[n ↦ var(ξ(n))]", substituted, K.lang.rename(e, renaming(ξ)))


@claim("L.subst-compose", 1558)
def subst_compose(K: Calculus, e: Expr, σ1: Sequence[Expr], σ2: Sequence[Expr]) -> None:
    """Two substitutions in turn are their composition: e[σ1][σ2] = e[n ↦ σ1(n)[σ2]]."""
    substitute, first, second = K.lang.substitute, table(K, σ1), table(K, σ2)
    composed = substitute(e, lambda n: substitute(first(n), second))
    equal(K, "e[σ1][σ2] is not e[n ↦ σ1(n)[σ2]]", composed, substitute(substitute(e, first), second))


@claim("L.subst-extensional", 1559)
def subst_extensional(K: Calculus, e: Expr, σ: Sequence[Expr]) -> None:
    """Two substitutions that agree everywhere give the same term."""
    once, again = (K.lang.substitute(e, table(K, copy)) for copy in (σ, deepcopy(σ)))
    equal(K, "equal substitutions give different terms", once, again)


def commute(K: Calculus, e1: Expr, x: int, e2: Expr, y: int, e3: Expr) -> None:
    assume(not occurs(K, x, e3), "x is free in e3")
    right = single(K, single(K, e1, y, e3), x, single(K, e2, y, e3))
    equal(
        K,
        "e1[x ↦ e2][y ↦ e3] is not e1[y ↦ e3][x ↦ e2[y ↦ e3]]",
        right,
        single(K, single(K, e1, x, e2), y, e3),
    )


@claim("L.subst-commute", 357)
def subst_commute(K: Calculus, e1: Expr, x: int, e2: Expr, y: int, e3: Expr) -> None:
    """If x ≠ y and x is not free in e3, then e1[x ↦ e2][y ↦ e3] = e1[y ↦ e3][x ↦ e2[y ↦ e3]]."""
    assume(x != y, "x = y")
    commute(K, e1, x, e2, y, e3)


@claim("L.closed-var", 1550)
def closed_var(K: Calculus, x: int, n: int) -> None:
    """var(x) is closed above n exactly when x < n."""
    closed = not K.lang.free(K.lang.var(x)) >> n
    expect(closed == (x < n), "is var(x) closed above n?", expected=x < n, found=closed)


@claim("L.free-variables", 361)
def free_variables(K: Calculus, e1: Expr, x: int, e2: Expr) -> None:
    """Substituting for a variable that is not free changes nothing."""
    assume(not occurs(K, x, e1), "x is free")
    equal(K, "x is not in FV(e1), yet e1[x ↦ e2] is not e1", e1, single(K, e1, x, e2))


@claim("L.values-closed", 365)
def values_closed(K: Calculus, e: Expr) -> None:
    """Values are closed."""
    assume(K.lang.is_value(e), "not a value")
    expect(not K.lang.free(e), "this value has a free variable")


@claim("L.values-stop", 372)
def values_stop(K: Calculus, e: Expr) -> None:
    """Values take no step."""
    assume(K.lang.is_value(e), "not a value")
    if found := K.lang.steps(e):
        raise Refuted("this value takes a step", {"expected": "no step", "found": K.lang.text(found[0])})


@claim("L.booleans", 429)
def booleans(K: Calculus, γ: LocalContext) -> None:
    """true and false are two values, and in any context both have the Boolean type."""
    expect(K.lang.true != K.lang.false, "true and false are the same term")
    for name, e in (("true", K.lang.true), ("false", K.lang.false)):
        expect(K.lang.is_value(e), f"{name} is not a value")
        has_type(K, f"{name} is not of the Boolean type", γ, e, K.lang.bool_type)


@claim("L.unique-typing", 417)
def unique_typing(K: Calculus, γ: LocalContext, e: Expr) -> None:
    """A term has at most one type in a context."""
    found = list(dict.fromkeys([typed(K, γ, e), *K.lang.typings(γ, e)]))
    expect(len(found) == 1, "e has several types", found=[K.lang.show_type(t) for t in found])


@claim("L.var", 1572)
def var(K: Calculus, γ: LocalContext, x: int) -> None:
    """A variable has the type that the context gives it."""
    assume(x < len(γ), "x is not in the context")
    has_type(K, "var(x) does not have type γ(x)", γ, K.lang.var(x), γ[x])


@claim("L.extensionality", 1573)
def extensionality(K: Calculus, γ: LocalContext, e: Expr) -> None:
    """Equal contexts give a term the same type."""
    has_type(K, "a copy of the context gives another type", tuple(map(deepcopy, γ)), e, typed(K, γ, e))


@claim("L.exchange", 430)
def exchange(K: Calculus, γ: LocalContext, e: Expr) -> None:
    """The last two variables of the context may change places."""
    assume(len(γ) >= 2, "fewer than two variables")
    swapped = K.lang.rename(e, renaming((1, 0)))
    has_type(K, "exchanging two variables changes the type", (γ[1], γ[0], *γ[2:]), swapped, typed(K, γ, e))


@claim("L.weakening-named", 432)
def weakening_named(K: Calculus, γ: LocalContext, t: LocalType, e: Expr) -> None:
    """A new variable may be added to the context."""
    shifted = K.lang.rename(e, lambda n: n + 1)
    has_type(K, "adding a variable of type t changes the type", (t, *γ), shifted, typed(K, γ, e))


def composed(γ: LocalContext, ξ: Sequence[int]) -> LocalContext:
    """γ∘ξ"""
    assume(all(n < len(γ) for n in ξ), "ξ leaves the context")
    return tuple(γ[renaming(ξ)(n)] for n in range(max(len(γ), len(ξ))))


@claim("L.weakening", 1574)
def weakening(K: Calculus, γ: LocalContext, ξ: Sequence[int], e: Expr) -> None:
    """If γ∘ξ ⊢ e : t, then γ ⊢ e⟨ξ⟩ : t."""
    t = typed(K, composed(γ, ξ), e)
    has_type(K, "renaming changes the type", γ, K.lang.rename(e, renaming(ξ)), t)


@claim("L.strengthening-named", 433)
def strengthening_named(K: Calculus, γ: LocalContext, e: Expr) -> None:
    """The last variable of the context may be dropped if it is not free."""
    assume(γ and not occurs(K, 0, e), "the last variable is free, or missing")
    lowered = K.lang.rename(e, lambda n: max(n - 1, 0))
    has_type(K, "dropping an unused variable changes the type", γ[1:], lowered, typed(K, γ, e))


@claim("L.strengthening", 1575)
def strengthening(K: Calculus, γ: LocalContext, δ: LocalContext, e: Expr) -> None:
    """A term that is closed above n keeps its type when the context from n on is replaced."""
    t, n = typed(K, γ, e), K.lang.free(e).bit_length()
    assume(n <= len(γ), "a variable is not in the context")
    has_type(K, "putting δ for the unused end of γ changes the type", γ[:n] + δ, e, t)


@claim("L.substitution-named", 434)
def substitution_named(K: Calculus, γ: LocalContext, e1: Expr, e2: Expr) -> None:
    """If γ ⊢ e1 : t1 and γ, x : t1 ⊢ e2 : t2, then γ ⊢ e2[x ↦ e1] : t2."""
    t2 = typed(K, (typed(K, γ, e1), *γ), e2)
    result = K.lang.substitute(e2, lambda n: K.lang.var(n - 1) if n else e1)
    has_type(K, "substituting e1 for e2's variable 0 changes the type", γ, result, t2)


@claim("L.substitution", 1576)
def substitution(K: Calculus, γ: LocalContext, σ: Sequence[Expr], e: Expr) -> None:
    """If γ ⊢ σ(n) : δ(n) for every n, and δ ⊢ e : t, then γ ⊢ e[σ] : t."""
    t = typed(K, tuple(typed(K, γ, entry) for entry in σ) + γ[len(σ) :], e)
    has_type(K, "substitution changes the type", γ, K.lang.substitute(e, table(K, σ)), t)


@claim("L.preservation", 451, needs=("preservation",), along=EACH_REDUCT)
def preservation(K: Calculus, γ: LocalContext, e: Expr) -> None:
    """A step keeps a term's type."""
    t = typed(K, γ, e)
    for reduct in reducts(K, e):
        has_type(K, "e steps to a term that does not have its type", γ, reduct, t)


@claim("L.progress", 452, needs=("progress",), along=EACH_REDUCT)
def progress(K: Calculus, e: Expr) -> None:
    """A closed, well-typed term is a value or takes a step."""
    assume(not K.lang.free(e), "open")
    t = typed(K, (), e)
    expect(K.lang.is_value(e) or K.lang.steps(e), "e is well typed, but stuck", type=K.lang.show_type(t))


@claim("L.bool-inversion", 450, needs=("bool-inversion",), along=EACH_REDUCT)
def bool_inversion(K: Calculus, e: Expr) -> None:
    """The only values of the Boolean type are true and false."""
    assume(K.lang.is_value(e) and K.lang.type_of((), e) == K.lang.bool_type, "not a Boolean value")
    expect(e in (K.lang.true, K.lang.false), "this value has the Boolean type, but is neither true nor false")


@claim("L.determinism", 2352, needs=("determinism",), along=EACH_REDUCT)
def determinism(K: Calculus, e: Expr) -> None:
    """A term takes at most one step. The paper omits this demand, which T17 needs: erratum S3."""
    if len(found := reducts(K, e)) > 1:
        raise Refuted("e takes several steps", {"found": [K.lang.text(reduct) for reduct in found]})

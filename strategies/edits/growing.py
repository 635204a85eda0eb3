"""The edits that make new cases. They follow from the declarations of the forms, and know no rule.

A generator that follows the right rules never makes the terms that only a wrong rule accepts. So an edit is blind,
and the calculus under test says whether to keep it. Only branching names a form.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import reduce
from typing import cast

import attrs

from pirouette_check.calculus import chor
from pirouette_check.calculus.binding import GLOBAL, Term, Variable
from pirouette_check.calculus.language import NoTerm
from pirouette_check.calculus.machinery.forms import fields_of, malformed, mentioned
from pirouette_check.calculus.machinery.sorts import CHOR, EXPR, LOC, LOCAL_TYPE, TYPE, Loc
from pirouette_check.claims.families import Generation
from pirouette_check.rewriting.inhabitants import consumers
from pirouette_check.rewriting.locations import LOCATIONS, exchanged
from pirouette_check.rewriting.sites import Draft
from pirouette_check.runtime.errors import Fault
from pirouette_check.runtime.routes import at

from .attempts import Attempt
from .building import Builder, pick_form

TRIES = 12  # of one kind of edit, so that kinds which seldom fit still occur
NEW_LOCATIONS = (1, 1, 2)  # that an edit may bring in. A message needs two, to be independent of the rest
AT_THE_ROOT = 20  # percent of tries, beside its fair share


Kind = Callable[[Attempt], Draft | None]


def graft(attempt: Attempt) -> Draft | None:
    """A new node of any form, with the old one among its subterms.

    B.1  becomes  A.true ~> B.x; B.1
    """
    site = attempt.site
    return attempt.wrap(attempt.node(attempt.form, site.Γ, site.Δ, site.node, 1))


def consume(attempt: Attempt) -> Draft | None:
    """A new node round the whole, whose type is a part of the old type. So a function gets called, and runs.

    fun F(A.x) := B.1  becomes  (fun F(A.x) := B.1) @ A.true
    """
    root = attempt.draft.sites[0]
    if not (root.τ and (found := consumers(attempt.K, root.τ))):
        return None
    node, hole = attempt.choose.pick(found)
    return attempt.draft.replaced(root.route, attempt.varied(node, root.Γ).but(**{hole: root.node}))


def _set(attempt: Attempt, name: str, value: object) -> Draft | None:
    form = type(attempt.site.node)
    return attempt.apply(lambda old: old.but(**{name: value}) if type(old) is form else None)


def field(attempt: Attempt) -> Draft | None:
    """Another value for one field, or for a location or a type throughout. A local term mostly keeps its type.

    A[L] ~> B; C.1  becomes  A[R] ~> B; C.1
    """
    node = attempt.site.node
    if not (names := [name for name in node.FIELDS if name not in node.BINDS]):
        return None
    name = attempt.choose.pick(names)
    sort = node.SORTS[name]
    old = getattr(node, name)
    if sort == EXPR:
        t = attempt.K.lang.type_of(attempt.site.Γ.get(node.local_space(), ()), old)
        if attempt.choose.chance(20):
            t = attempt.another(LOCAL_TYPE, t)
        return _set(attempt, name, attempt.expr(attempt.site.Γ, node.local_space(), t))
    new = attempt.another(sort, old)
    if sort in (LOC, LOCAL_TYPE, TYPE) and attempt.choose.chance(25):
        return attempt.apply(lambda t: exchanged(t.SORT, t, sort, lambda x: new if x == old else x))
    return _set(attempt, name, new)


def use_local(attempt: Attempt) -> Draft | None:
    """A local variable that is in scope: for the node's own local term, or in a new node round it.

    A.1 ~> B.x; B.2  becomes  A.1 ~> B.x; B.x
    """
    site = attempt.site
    choose = attempt.choose
    if not (spaces := [space for space in sorted(site.Γ) if site.Γ[space]]):
        return None
    space = choose.pick(spaces)
    variable = attempt.K.lang.var(choose.below(len(site.Γ[space])))
    if space == site.node.local_space() and choose.chance(70):
        return _set(attempt, choose.pick(site.node.EXPRS), variable)
    form = choose.pick([form for form in attempt.K.forms[attempt.sort] if form.EXPRS])
    given = {choose.pick(form.EXPRS): variable}
    if form.AT in form.FIELDS:
        given[form.AT] = space
    return attempt.wrap(attempt.node(form, site.Γ, site.Δ, site.node, **given))


def use(attempt: Attempt) -> Draft | None:
    """A choreography or control variable that is in scope, or a new node round one, which may be a call of it.

    fun F(A.x) := B.1  becomes  fun F(A.x) := F @ A.x
    """
    site = attempt.site
    choose = attempt.choose
    if not site.Δ:
        return None
    index = choose.below(len(site.Δ))
    if site.Δ[index] == site.τ or choose.chance(25):
        return attempt.put(attempt.variable(index))
    attempt.met.clear()
    attempt.meet(site.Δ[index])
    return attempt.put(
        attempt.node(pick_form(attempt.K, choose, attempt.sort), site.Γ, site.Δ, attempt.variable(index))
    )


def _variation(attempt: Attempt) -> Term | None:
    """The node with one edit somewhere inside it."""
    choose = attempt.choose
    inside = attempt.inside()
    where = choose.pick([inner for inner in inside if inner.node.BINDS or choose.chance(30)] or inside)
    kind = field if choose.chance(65) else choose.pick((graft, graft, use, use_local))
    edited = kind(attempt.at(where))
    return cast("Term", at(edited.terms, attempt.site.route)) if edited else None


def _branching(attempt: Attempt, other: Term) -> chor.If:
    """An `if` that mostly takes the other term and not the node, at a location that mostly has no part in the node."""
    site = attempt.site
    choose = attempt.choose
    lang = attempt.K.lang
    outsiders = [l for l in attempt.locs if l not in mentioned(site.node)]
    l = choose.pick(outsiders if outsiders and choose.chance(75) else attempt.locs)
    condition, then, orelse = choose.pick([(lang.false, site.node, other), (lang.true, other, site.node)])
    if choose.chance(30):
        condition = attempt.expr(site.Γ, l, lang.bool_type)
    return chor.If(l, condition, cast("chor.Chor", then), cast("chor.Chor", orelse))


def twin(attempt: Attempt) -> Draft | None:
    """An `if` between the node and a variation of it, or itself, or any term of its type.

    A[L] ~> B; B.1  becomes  if C.false then A[L] ~> B; B.1 else A[R] ~> B; B.1
    """
    site = attempt.site
    if attempt.choose.chance(15):
        other: Term | None = attempt.small(site.Γ, site.Δ, site.τ)
    else:
        other = _variation(attempt) if attempt.choose.chance(85) else site.node
    return attempt.put(_branching(attempt, other)) if other else None


def _action(attempt: Attempt, form: type[Term], locs: Sequence[Loc]) -> Callable[[Term], Term]:
    """A new node at these locations, with a hole that is mostly its last subterm."""
    site = attempt.site
    builder = Builder(attempt.K, attempt.choose, locs, site)
    builder.met.clear()
    node = builder.node(form, site.Γ, site.Δ)
    *_, hole = form.BINDS if attempt.choose.chance(70) else [attempt.choose.pick(list(form.BINDS))]
    return lambda t: node.but(**{hole: reduce(attempt.K.shift, node.bound_in(hole), t)})


def reorder(attempt: Attempt) -> Draft | None:
    """Two new actions, in one order here and in the other at a counterpart, or in the other arm of a new `if`.

    A.1  becomes  if E.false then A[L] ~> B; C[L] ~> D; A.1 else C[L] ~> D; A[L] ~> B; A.1
    """
    choose = attempt.choose
    forms = [form for form in attempt.K.forms[attempt.sort] if form.BINDS]
    form = choose.pick(forms)
    first = _action(attempt, form, LOCATIONS[:2])
    second = _action(attempt, choose.pick([form, choose.pick(forms)]), LOCATIONS[choose.pick((1, 2, 2, 2)) :][:2])
    site = attempt.site
    if others := attempt.counterparts():
        other = choose.pick(others)
        return attempt.draft.replaced(site.route, first(second(site.node))).replaced(
            other.route, second(first(other.node))
        )
    if attempt.sort != CHOR:
        return None
    here = attempt.at(site._replace(node=first(second(site.node))))
    return attempt.draft.replaced(site.route, _branching(here, second(first(site.node))))


# The next two edits change what a judgment says of a part, and are kept only if it says the same of the whole. Under
# right rules they seldom are, so they add few cases. A rule that overlooks something lets them through.


def mistype(attempt: Attempt) -> Draft | None:
    """A subterm gives way to one of a nearby type, and the whole keeps its type.

    if A.true then B.1 else B.2  becomes  if A.true then B.1 else C.2
    """
    whole, *parts = attempt.draft.sites
    # A type that is made of types has many more ways to be wrong.
    sites = [site for site in parts if site.τ and (fields_of(site.τ, TYPE) or attempt.choose.chance(5))]
    if not (whole.τ and sites):
        return None
    site = attempt.choose.pick(sites)
    new = attempt.draft.replaced(site.route, attempt.small(site.Γ, site.Δ, attempt.another(TYPE, site.τ)))
    return new if attempt.K.type_of(new.C, new.Γ, new.Δ) == whole.τ else None


def misproject(attempt: Attempt) -> Draft | None:
    """A variation takes the node's place, or stands beside it. A location sees it change, but not the whole.

    B.1  becomes  if A.false then B.1 else B.2
    """
    K = attempt.K
    old = cast("chor.Chor", attempt.site.node)
    if not (other := cast("chor.Chor | None", _variation(attempt))):
        return None
    new = attempt.draft.replaced(attempt.site.route, _branching(attempt, other) if attempt.choose.chance(70) else other)
    for l in attempt.locs:
        before = K.project(attempt.draft.C, l)
        if before and K.project(other, l) != K.project(old, l) and K.project(new.C, l) == before:
            return new
    return None


def free(attempt: Attempt) -> Draft | None:
    """A subterm or a local term becomes a new variable of the context.

    A[L] ~> B; B.1  becomes  A[L] ~> B; X,  or  A[L] ~> B; B.y
    """
    site = attempt.site
    draft = attempt.draft
    if site.node.EXPRS and attempt.choose.chance(60):
        space = site.node.local_space()
        name = attempt.choose.pick(site.node.EXPRS)
        t = attempt.K.lang.type_of(site.Γ.get(space, ()), getattr(site.node, name))
        opened = _set(attempt, name, attempt.K.lang.var(site.depth(space)))
        γ = (*draft.Γ.get(space, ()), attempt.K.lang.bool_type if t is None else t)
        return opened and attrs.evolve(opened, Γ={**draft.Γ, space: γ})
    if isinstance(site.node, Variable):
        return None
    opened = attempt.put(attempt.variable(site.depth(GLOBAL)))
    return opened and attrs.evolve(opened, Δ=(*draft.Δ, site.τ or attempt.value(TYPE)))


# Each kind of edit, with its weight.
EDITS: dict[Kind, int] = {
    graft: 12,
    field: 8,
    mistype: 12,
    misproject: 6,
    use_local: 4,
    use: 2,
    twin: 10,
    reorder: 3,
    free: 1,
}
FOR_CHOREOGRAPHIES = (twin, mistype, misproject)


def edited(
    generation: Generation,
    draft: Draft,
    accepts: Callable[[Draft], object] = bool,
    kind: Kind | None = None,
    form: type[Term] | None = None,
) -> Draft | None:
    """The draft with one edit, of a random kind and form unless they are given. None if no try was accepted."""
    K = generation.K
    choose = generation.choose
    sort = draft.sites[0].node.SORT
    if kind is None:
        usable = [kind for kind in EDITS if sort == CHOR or kind not in FOR_CHOREOGRAPHIES]
        kind = choose.pick([kind for kind in usable for _ in range(EDITS[kind])])
    named = set[Loc]().union(*map(mentioned, draft.terms.values()))
    spare = [l for l in LOCATIONS if l not in named]
    locs = sorted(named) + spare[: max(choose.pick(NEW_LOCATIONS), 3 - len(named))]
    form = form or pick_form(K, choose, sort)
    for _ in range(TRIES):
        # A malformed edit may trouble a correct language. A rule that crashes is reported by the claims that call it.
        with suppress(Fault, NoTerm):
            # What is done at the root is sure to be reached by a run.
            site = draft.sites[0] if sort == CHOR and choose.chance(AT_THE_ROOT) else choose.pick(draft.sites)
            new = kind(Attempt(K, choose, locs, draft, site, form))
            if new and new != draft and not malformed(new.terms) and accepts(new):
                return new
    return None

"""The edits that make new cases. They follow from the declarations of the forms, and know no rule.

A generator that follows the right rules never makes the terms that only a wrong rule accepts. So an edit is blind,
and the calculus under test says whether to keep it. Only `twin` and `abstract` name a form.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import cast

import attrs

from ..calculus import Calculus, chor
from ..calculus.binding import GLOBAL, Term, Variable
from ..calculus.forms import annotation_fields, fields_of, head
from ..calculus.language import Choices, NoTerm
from ..calculus.sorts import CHOR, EXPR, LOC, LOCAL_TYPE, TYPE, Loc
from ..runtime.errors import Fault
from .attempts import Attempt
from .building import Builder, pick_form
from .cuts import hoisted, moved_out
from .locations import LOCATIONS, exchanged, mentioned
from .routes import at, replaced
from .sites import Draft

TRIES = 12  # of one kind of edit, so that kinds which seldom fit still occur
AT_THE_ROOT = 20  # percent of tries, beside its fair share


Kind = Callable[[Attempt], Draft | None]


def graft(attempt: Attempt) -> Draft | None:
    """A new node of any form, with the old one among its subterms."""
    site = attempt.site
    return attempt.wrap(attempt.node(attempt.form, site.Γ, site.Δ, site.node, 1))


def consume(attempt: Attempt) -> Draft | None:
    """A new node round the whole, whose type is a part of the old type. So a function gets called, and runs."""
    root = attempt.draft.sites[0]
    parts = [getattr(root.τ, name) for name in fields_of(root.τ, TYPE)] if root.τ else []
    K = attempt.K
    for _ in range(TRIES if parts else 0):
        builder = Builder(K, attempt.choose, attempt.locs, root)
        new = builder.node(pick_form(K, attempt.choose, CHOR), root.Γ, root.Δ, root.node)
        if K.type_of(cast("chor.Chor", new), root.Γ, root.Δ) in parts:
            return attempt.draft.replaced(root.route, new)
    return None


def _set(attempt: Attempt, name: str, value: object) -> Draft | None:
    form = type(attempt.site.node)
    return attempt.apply(lambda old: old.but(**{name: value}) if type(old) is form else None)


def field(attempt: Attempt) -> Draft | None:
    """Another value for one field, which a local term takes from its own type; or for a location, throughout."""
    node = attempt.site.node
    if not (names := [name for name in node.FIELDS if name not in node.BINDS]):
        return None
    name = attempt.choose.pick(names)
    sort = node.SORTS[name]
    old = getattr(node, name)
    if sort == EXPR:
        t = attempt.K.lang.type_of(attempt.site.Γ.get(node.local_space(), ()), old)
        return _set(attempt, name, attempt.expr(attempt.site.Γ, node.local_space(), t))
    new = attempt.another(sort, old)
    if sort in (LOC, LOCAL_TYPE, TYPE) and attempt.choose.chance(25):
        return attempt.apply(lambda t: exchanged(t.SORT, t, sort, lambda x: new if x == old else x))
    return _set(attempt, name, new)


def diverge(attempt: Attempt) -> Draft | None:
    """Two siblings that began alike come to differ in one field, which a rule that compares them may overlook."""
    node = attempt.site.node
    if not any(head(other.node) == head(node) for other in attempt.counterparts()):
        return None
    attempt.mirrors = False
    return field(attempt)


def retype(attempt: Attempt) -> Draft | None:
    """An annotation, a local term or the whole node gives way to one of a nearby type."""
    site = attempt.site
    names = [*annotation_fields(site.node), *site.node.EXPRS]
    if not names or attempt.choose.chance(40):
        return attempt.put(attempt.small(site.Γ, site.Δ, site.τ and attempt.nearby(site.τ)))
    name = attempt.choose.pick(names)
    old = getattr(site.node, name)
    if site.node.SORTS[name] != EXPR:
        return _set(attempt, name, attempt.another(site.node.SORTS[name], old))
    space = site.node.local_space()
    t = attempt.another(LOCAL_TYPE, attempt.K.lang.type_of(site.Γ.get(space, ()), old))
    return _set(attempt, name, attempt.expr(site.Γ, space, t))


def use_local(attempt: Attempt) -> Draft | None:
    """A local variable that is in scope: for the node's own local term, or in a new node round it."""
    site = attempt.site
    choose = attempt.choose
    if not (spaces := [space for space in sorted(site.Γ) if site.Γ[space]]):
        return None
    space = choose.pick(spaces)
    variable = attempt.K.lang.var(choose.below(len(site.Γ[space])))
    if space == site.node.local_space() and choose.chance(70):
        return _set(attempt, choose.pick(site.node.EXPRS), variable)
    form = cast("type[Term]", choose.pick([form for form in attempt.K.forms[attempt.sort] if form.EXPRS]))
    given = {choose.pick(form.EXPRS): variable}
    if form.AT in form.FIELDS:
        given[form.AT] = space
    return attempt.wrap(attempt.node(form, site.Γ, site.Δ, site.node, **given))


def use(attempt: Attempt) -> Draft | None:
    """A choreography or control variable that is in scope, or a new node round one, which may be a call of it."""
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


def copy(attempt: Attempt) -> Draft | None:
    """A subterm from elsewhere in this draft, or from another, and most often one of the same type."""
    choose = attempt.choose
    sites = choose.pick((attempt.draft, attempt.donor)).sites
    alike = [other for other in sites if other.τ == attempt.site.τ]
    return attempt.put(choose.pick(alike if alike and choose.chance(70) else sites).node)


def hoist(attempt: Attempt) -> Draft | None:
    """A subterm in its parent's place."""
    if not attempt.site.node.BINDS:
        return None
    name = attempt.choose.pick(list(attempt.site.node.BINDS))
    return attempt.apply(lambda old: hoisted(attempt.K, old, name))


def recast(attempt: Attempt) -> Draft | None:
    """Another form, with as many of the same fields as it can take."""
    site = attempt.site
    spare = list(site.node.FIELDS)
    given = {}
    for name, sort in attempt.form.SORTS.items():
        if fitting := [old for old in spare if site.node.SORTS[old] == sort]:
            taken = name if name in fitting and attempt.choose.chance(75) else attempt.choose.pick(fitting)
            given[name] = getattr(site.node, taken)
            spare.remove(taken)
    return attempt.put(attempt.node(attempt.form, site.Γ, site.Δ, **given))


def twin(attempt: Attempt) -> Draft | None:
    """The node and a copy of it with one edit, or else any term of its type, as the two arms of an `if`."""
    site = attempt.site
    choose = attempt.choose
    lang = attempt.K.lang
    other = site.node
    if choose.chance(15):
        other = attempt.small(site.Γ, site.Δ, site.τ)
    elif choose.chance(85):
        inside = attempt.inside()
        where = choose.pick([inner for inner in inside if inner.node.BINDS or choose.chance(30)] or inside)
        inner = Attempt(attempt.K, choose, attempt.locs, attempt.draft, where, attempt.donor, attempt.form)
        inner.mirrors = False
        kind = field if choose.chance(65) else choose.pick((retype, graft, graft, hoist, use, use_local))
        if not (edited := kind(inner)):
            return None
        other = at(edited.terms, site.route)
    outsiders = [l for l in attempt.locs if l not in mentioned(site.node)]
    l = choose.pick(outsiders if outsiders and choose.chance(75) else attempt.locs)
    guard = choose.pick((lang.true, lang.false)) if choose.chance(70) else attempt.expr(site.Γ, l, lang.bool_type)
    then, orelse = choose.pick([(site.node, other), (other, site.node)])
    return attempt.put(chor.If(l, guard, cast("chor.Chor", then), cast("chor.Chor", orelse)))


def abstract(attempt: Attempt) -> Draft | None:
    """A call, run backwards. A subterm becomes the argument, and several places of its type the parameter."""
    K = attempt.K
    outer = attempt.site
    inside = attempt.inside()
    chosen = attempt.choose.pick(inside)
    argument = moved_out(K, chosen, outer)
    if not (argument and chosen.τ and outer.τ):
        return None
    body = K.shift(outer.node, GLOBAL, 2)
    for site in reversed(inside):  # the inner ones first, while their routes still lead somewhere
        if site is chosen or (site.τ == chosen.τ and len(site.route) > 1 and attempt.choose.chance(50)):
            body = replaced(body, site.route[len(outer.route) :], chor.Var(len(site.Δ) - len(outer.Δ)))
    function = chor.FunGlobal(cast("chor.Chor", body), chosen.τ, outer.τ)
    return attempt.put(chor.AppGlobal(function, cast("chor.Chor", argument)))


def free(attempt: Attempt) -> Draft | None:
    """A subterm or a local term becomes a new variable of the context."""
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
    graft: 8,
    consume: 6,
    field: 3,
    diverge: 5,
    retype: 4,
    use_local: 4,
    use: 2,
    twin: 10,
    abstract: 3,
    copy: 3,
    hoist: 2,
    recast: 1,
    free: 1,
}
FOR_CHOREOGRAPHIES = (consume, twin, abstract)


def edited(
    K: Calculus,
    choose: Choices,
    draft: Draft,
    accepts: Callable[[Draft], object],
    donor: Draft | None = None,
    kind: Kind | None = None,
) -> Draft | None:
    """The draft with one edit, of a random kind unless one is given. None if no try was accepted."""
    sort = draft.sites[0].node.SORT
    if kind is None:
        usable = [kind for kind in EDITS if sort == CHOR or kind not in FOR_CHOREOGRAPHIES]
        kind = choose.pick([kind for kind in usable for _ in range(EDITS[kind])])
    named = set[Loc]().union(*map(mentioned, draft.terms.values()))
    spare = [l for l in LOCATIONS if l not in named]
    locs = sorted(named) + spare[: max(1, 3 - len(named))]
    form = pick_form(K, choose, sort)
    for _ in range(TRIES):
        # A malformed edit may trouble a correct language. A rule that crashes is reported by the claims that call it.
        with suppress(Fault, NoTerm):
            # What is done at the root is sure to be reached by a run.
            site = draft.sites[0] if sort == CHOR and choose.chance(AT_THE_ROOT) else choose.pick(draft.sites)
            new = kind(Attempt(K, choose, locs, draft, site, donor or draft, form))
            if new and new != draft and accepts(new):
                return new
    return None

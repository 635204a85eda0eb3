"""The edits that make a term smaller or simpler. The shrinker tries them all."""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import cast

from ..calculus import Calculus, binding, chor, ctrl
from ..calculus.binding import GLOBAL, Space, Term, Variable, local_terms
from ..calculus.forms import annotation_fields, fields_of, is_new
from ..calculus.language import Expr
from ..calculus.sorts import LOCS, NUMBER, TYPE
from ..runtime.routes import is_within
from .inhabitants import inhabitant
from .local_cuts import LocalCuts
from .routes import AnyTerm, Edit
from .sites import Site


def leaf(K: Calculus, like: AnyTerm) -> AnyTerm:
    """The simplest term of the same sort."""
    if isinstance(like, chor.Chor):
        return cast("AnyTerm", chor.Done(min(K.locations(like), default="A"), K.lang.true))
    return cast("AnyTerm", ctrl.Unit())


def hoisted(K: Calculus, t: AnyTerm, name: str) -> AnyTerm | None:
    """A subterm in its parent's place, with something closed for the variables that the parent bound."""
    if not t.BINDS:
        return None
    if name not in t.BINDS:
        name = next(iter(t.BINDS))
    # A variable most likely stands for a local term that is at hand, as one that is received does for the message.
    at_hand = [e for node in (t, *[getattr(t, other) for other in t.BINDS if other != name]) for e in local_terms(node)]
    e = next((e for e in at_hand if not K.lang.free(e)), K.lang.true)
    sub: AnyTerm = getattr(t, name)
    for space in reversed(t.bound_in(name)):
        sub = K.substitute(sub, space, 0, leaf(K, t) if space == GLOBAL else e)
    return sub


def moved_out(K: Calculus, inner: Site, outer: Site) -> Term | None:
    """The inner site's term, as it reads at the outer one. None if it uses a variable that is bound between them."""
    t = inner.node
    for space, mask in K.free(t).items():
        between = inner.depth(space) - outer.depth(space)
        if between < 0 or mask & ((1 << between) - 1):
            return None
        t = K.shift(t, space, -between)
    return t


def closed(K: Calculus, t: AnyTerm, spaces: list[Space] | None = None, kept: int = 0) -> AnyTerm:
    """t, with the simplest terms for its free variables, but for the first few of each space."""
    for space in list(K.free(t)) if spaces is None else spaces:
        for _ in range(K.free(t).get(space, 0).bit_length() - kept):  # not until none is left: a variant may leave some
            t = K.substitute(t, space, kept, leaf(K, t) if space == GLOBAL else K.lang.true)
    return t


def _constant(new: Term) -> Edit:
    return lambda old: new


def _with_field(form: type[Term], name: str, value: object, old: Term) -> Term | None:
    return old.but(**{name: value}) if type(old) is form else None


def _narrowed(form: type[Term], narrower: type[Term], old: Term) -> Term | None:
    return narrower(**{name: getattr(old, name) for name in narrower.FIELDS}) if type(old) is form else None


def _leaves(K: Calculus, node: Term) -> list[Term]:
    if not isinstance(node, chor.Chor):
        return [ctrl.Unit(), ctrl.Ret(K.lang.true), ctrl.Var(0)]
    simplest = [chor.Done(l, K.lang.true) for l in sorted(K.locations(node))[:3]]
    own = [chor.Done(node.local_space(), e) for e in local_terms(node)]
    return [*simplest, *own, chor.Var(0)]


def cuts(K: Calculus, site: Site, sites: list[Site]) -> Iterator[Edit]:
    """Edits that remove nodes."""
    node = site.node
    if not node.BINDS:
        return
    for name in node.BINDS:
        yield partial(hoisted, K, name=name)
    for form in K.forms[node.SORT]:  # such as a choice with one of its two branches
        if form.BINDS and form.SORTS.items() < node.SORTS.items() and not isinstance(node, chor.Chor):
            yield partial(_narrowed, type(node), form)
    inside = [other for other in sites if other is not site and is_within(other.route, site.route)]
    same_type = [moved_out(K, other, site) for other in inside if site.τ and other.τ == site.τ]
    leaves = [other.node for other in inside if not other.node.BINDS]
    closed_parts = [other.node for other in inside if other.node.BINDS and not K.free(other.node)]
    reducts = [reduct for _, reduct in K.steps(node)] if isinstance(node, chor.Chor) else []
    candidates = [
        inhabitant(K, site.τ) if site.τ else None,
        *_leaves(K, node),
        *leaves[:4],
        *same_type[:6],
        *closed_parts[:6],
    ]
    for new in dict.fromkeys([*candidates, *reducts]):
        if new and binding.size(new) < binding.size(node):
            yield _constant(new)


def _with_local_term(name: str, e: Expr, old: Term) -> Term | None:
    return old.but(**{name: e}) if name in old.EXPRS else None


def simplifications(K: Calculus, local: LocalCuts, site: Site) -> Iterator[Edit]:
    """Edits that keep the nodes, but make what is in one simpler."""
    node = site.node
    for name in node.EXPRS:
        old = getattr(node, name)
        if old != K.lang.true:
            cheaper = (e for e in local.smaller(old) if local.anatomy.size(e) <= local.anatomy.size(old))
            yield from (partial(_with_local_term, name, e) for e in islice(cheaper, 40))
    for name in fields_of(node, LOCS):
        locs = getattr(node, name)
        yield from (partial(_with_field, type(node), name, locs - {l}) for l in sorted(locs))
    for name in fields_of(node, NUMBER):
        yield from (partial(_with_field, type(node), name, n) for n in range(min(getattr(node, name), 3)))
    annotations = annotation_fields(node)
    if annotations and not is_new(type(node)):  # only the paper's are known to be optional
        yield lambda old: old.but(**dict.fromkeys(annotations)) if type(old) is type(node) else None
    for name in fields_of(node, TYPE) if is_new(type(node)) else ():
        yield partial(_with_field, type(node), name, chor.At("A", K.lang.bool_type))
    if not node.BINDS or isinstance(node, Variable):
        yield from map(_constant, _leaves(K, node))

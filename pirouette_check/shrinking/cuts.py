"""The edits that make a term smaller or simpler. The shrinker tries them all."""

from collections.abc import Iterator
from functools import partial
from itertools import islice

from ..calculus import Calculus, binding, chor, ctrl
from ..calculus.binding import Term, Variable, local_terms
from ..calculus.language import Expr
from ..calculus.machinery.forms import annotation_fields, fields_of, is_new
from ..calculus.machinery.sorts import LOCS, NUMBER, TYPE
from ..rewriting.inhabitants import inhabitant
from ..rewriting.routes import Edit
from ..rewriting.simplest import hoisted
from ..rewriting.sites import Site
from ..runtime.routes import is_within
from .local_cuts import LocalCuts


def moved_out(K: Calculus, inner: Site, outer: Site) -> Term | None:
    """The inner site's term, as it reads at the outer one. None if it uses a variable that is bound between them."""
    t = inner.node
    for space, mask in K.free(t).items():
        between = inner.depth(space) - outer.depth(space)
        if between < 0 or mask & ((1 << between) - 1):
            return None
        t = K.shift(t, space, -between)
    return t


def _constant(new: Term) -> Edit:
    return lambda old: new


def _with_field(form: type[Term], name: str, value: object, old: Term) -> Term | None:
    return old.but(**{name: value}) if type(old) is form else None


def _narrowed(form: type[Term], narrower: type[Term], old: Term) -> Term | None:
    return narrower(**{name: getattr(old, name) for name in narrower.FIELDS}) if type(old) is form else None


def _leaves(K: Calculus, node: Term) -> list[Term]:
    if not isinstance(node, chor.Chor):
        return [ctrl.Unit(), ctrl.Ret(K.lang.true), ctrl.Var(0), *map(ctrl.Ret, local_terms(node))]
    simplest = [chor.Done(l, K.lang.true) for l in sorted(K.locations(node))[:3]]
    own = [chor.Done(node.local_space(), e) for e in local_terms(node)]
    return [*simplest, *own, chor.Var(0)]


def cuts(K: Calculus, site: Site, sites: list[Site]) -> Iterator[Edit]:
    """Edits that remove nodes.

    if A.true then B.1 else B.2  becomes  B.1,  or  A.true
    """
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
    """Edits that keep the nodes, but make what is in one simpler.

    A.(1 + 2) ~> B.x; B.x  becomes  A.1 ~> B.x; B.x
    """
    node = site.node
    for name in node.EXPRS:
        old = getattr(node, name)
        if old != K.lang.true:
            cheaper = (e for e in local.smaller(old) if local.grammar.size(e) <= local.grammar.size(old))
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

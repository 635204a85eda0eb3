"""Every closed, well-typed choreography of a size, over three locations, up to renaming them.

It lists the well-scoped trees from the declarations of the forms, and the calculus under test says which have a type.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations

from pirouette_check.calculus import Calculus
from pirouette_check.calculus.binding import GLOBAL, Space, Term, Variable
from pirouette_check.calculus.chor import At, Chor
from pirouette_check.calculus.language import Expr
from pirouette_check.calculus.machinery.forms import FormClass, malformed
from pirouette_check.calculus.machinery.guard import Guarded
from pirouette_check.calculus.machinery.sorts import CHOR, EXPR, LOC, LOCAL_TYPE, LOCS, SIDE, TYPE, Loc, Value
from pirouette_check.languages.specimens import grammar, specimens
from pirouette_check.runtime.caching import per_language

LOCATIONS = ("A", "B", "C")
Scope = tuple[Space, ...]  # the space of each variable that is bound
Found = Iterable[tuple[Value, int]]  # each tree, and how many locations are in use after it


@per_language
def closed_terms(lang: Guarded) -> tuple[Expr, Expr]:
    """The closed terms. `false` stands for itself if the generator offers no term that steps to it."""
    reducible = [e for e in specimens(lang).closed.get(lang.bool_type, ()) if lang.false in lang.steps(e)]
    return lang.true, min(reducible, key=lambda e: (grammar(lang).size(e), len(lang.text(e))), default=lang.false)


def few_values(lang: Guarded, node: Term, name: str, locs: Sequence[Loc], scope: Scope) -> Sequence[object]:
    """What a field other than a subterm may hold. The only local type is the Boolean one."""
    sort = node.SORTS[name]
    if sort == EXPR:
        return (*closed_terms(lang), lang.var(0)) if node.local_space() in scope else closed_terms(lang)
    if sort == LOCS:
        return [frozenset(some) for count in range(4) for some in combinations(locs, count)]
    values = {LOC: locs, SIDE: "LR", LOCAL_TYPE: [lang.bool_type], TYPE: [At(l, lang.bool_type) for l in locs]}
    return values.get(sort, range(scope.count(GLOBAL) if isinstance(node, Variable) else 3))


def blank(form: FormClass) -> tuple[Term, list[str]]:
    """A node with nothing in it, and its fields in an order in which each can be filled."""
    names = sorted(form.FIELDS, key=lambda name: (name in form.BINDS, name not in form.LOCATED))
    return form(*[None for _ in names]), names


class Enumerator:
    def __init__(self, K: Calculus) -> None:
        self.K = K
        self._small = cache(lambda *wanted: list(self._trees(*wanted)))

    def programs(self, size: int, shard: int = 1, shards: int = 1) -> Iterator[Chor]:
        """Neighbours share subterms and states, so a shard takes them in blocks."""
        for i, (C, _) in enumerate(self._trees(size, 0, ())):
            if i // 4 ** (size - 1) % shards == shard - 1 and not malformed(C) and self.K.type_of(C):
                yield C

    def _trees(self, size: int, used: int, scope: Scope) -> Found:
        for form in self.K.forms[CHOR]:
            if len(form.BINDS) < size and bool(form.BINDS) == (size > 1):
                yield from self._completed(*blank(form), size - 1, used, scope)

    def _completed(self, node: Term, names: list[str], nodes: int, used: int, scope: Scope) -> Found:
        """With these fields filled, and so many nodes in them."""
        if not names:
            yield node, used
            return
        name, *rest = names
        if name not in node.BINDS:
            for value, now in self._values(node, name, used, scope).items():
                yield from self._completed(node.but(**{name: value}), rest, nodes, now, scope)
            return
        inner = tuple(sorted([*scope, *node.bound_in(name)]))
        for size in range(1, nodes - len(rest) + 1) if rest else [nodes]:
            # Small trees are kept and shared, with what is known about them; large ones would fill the memory.
            for sub, now in (self._small if size <= 2 else self._trees)(size, used, inner):
                yield from self._completed(node.but(**{name: sub}), rest, nodes - size, now, scope)

    def _values(self, node: Term, name: str, used: int, scope: Scope) -> dict[object, int]:
        """The unused locations are all alike, so only the next one is tried. A set may bring in several."""
        found: dict[object, int] = {}
        for now in range(used, 4)[: 4 if node.SORTS[name] == LOCS else 2]:
            found = dict.fromkeys(few_values(self.K.lang, node, name, LOCATIONS[:now], scope), now) | found
        return found

"""The neighbours of a program; and what a search begins with: written programs, recast in any new forms."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, combinations, count, permutations, product
from typing import Any

from pirouette_check.calculus.binding import GLOBAL, Term, nodes, size
from pirouette_check.calculus.chor import Chor, Sync
from pirouette_check.calculus.machinery.forms import is_new, malformed, mentioned
from pirouette_check.calculus.machinery.sorts import CHOR, LOC, LOCS, NUMBER, Sort
from pirouette_check.claims.families import Generation
from pirouette_check.rewriting.announcing import announced
from pirouette_check.rewriting.locations import LOCATIONS, relocated
from pirouette_check.rewriting.routes import within
from pirouette_check.rewriting.simplest import closed
from pirouette_check.rewriting.sites import sites
from pirouette_check.runtime.errors import Fault, OutOfFuel
from pirouette_check.runtime.routes import replaced

from .small_trees import any_node, small_trees, some, variations
from .written import EVERYDAY, read, translated

NEIGHBOURING_NODES = 8000  # in all the neighbours of one of a user's programs


def neighbours(generation: Generation, C: Chor) -> list[Chor]:
    """Those that differ in one field, in one location throughout a subterm, in the order of two subterms, or by one
    more announcement before a leaf.

    A[L] ~> B; B.true  has  A[R] ~> B; B.true,  and  A[L] ~> C; C.true,  and  A[L] ~> B; A[L] ~> B; B.true
    """
    choose = generation.choose
    named = sorted(mentioned(C))
    locs = [*some(choose, named, 5), *[l for l in LOCATIONS if l not in named][:1]]
    found = []
    for route, node, Γ, Δ, _ in some(choose, sites(generation.K, C, {}, ()), 40):
        changed = variations(generation, node, locs, (*[l for l in Γ if Γ[l]], *[GLOBAL for _ in Δ]))
        changed += [relocated(CHOR, node, {l: m}) for l in locs if l in mentioned(node) for m in locs if m != l]
        for first, second in combinations(node.BINDS, 2):
            if node.bound_in(first) == node.bound_in(second):
                changed.append(node.but(**{first: getattr(node, second), second: getattr(node, first)}))
        if isinstance(node, Chor) and not node.BINDS:
            changed += [Sync(l1, "L", l2, node) for l1, l2 in permutations(locs[:-1][:3], 2)]
        found += [replaced(C, route, new) for new in dict.fromkeys(changed)]
    return found


def _recast(generation: Generation, C: Term, old: type[Term], new: type[Term], numbers: Iterator[int]) -> Term:
    """Every node of one form becomes one of another. Fields are carried over by sort, and numbers count the nodes."""
    C = within(C, lambda sub: _recast(generation, sub, old, new, numbers))
    if type(C) is not old:
        return C
    spare = defaultdict[Sort, list[object]](list)
    for name, sort in old.SORTS.items():
        spare[sort].append(getattr(C, name))
    fields: dict[str, object] = {}
    for name, sort in sorted(new.SORTS.items(), key=lambda field: field[1] == LOCS):
        if spare[sort] or sort == NUMBER:
            fields[name] = spare[sort].pop(0) if spare[sort] else next(numbers)
        elif sort == LOCS and spare[LOC]:
            fields[name] = frozenset(spare.pop(LOC))
    return any_node(generation, new, LOCATIONS[:3], ()).but(**fields)


def _written(generation: Generation) -> Iterator[Any]:
    """The written programs: recast in each new form, or as they are if there is none."""
    K = generation.K
    new_forms = list(filter(is_new, K.forms[CHOR]))
    for text in EVERYDAY:
        C = translated(K.lang, K.lang.bool_type, lambda: K.lang.true, CHOR, read(text)[0].node)
        if not new_forms:
            yield C
        for old, new in product(dict.fromkeys(map(type, nodes(C))), new_forms):
            if len(old.BINDS) == len(new.BINDS):
                yield closed(K, _recast(generation, C, old, new, count()))


def some_neighbours(generation: Generation, C: Chor) -> list[Chor]:
    """All of a small program's, and a sample of a large one's."""
    return some(generation.choose, neighbours(generation, C), max(20, NEIGHBOURING_NODES // size(C)))


def first_programs(generation: Generation, most: int) -> Iterator[Chor]:
    """`most` bounds the small trees."""
    K = generation.K
    seen: set[Chor] = set()
    for C in chain(_written(generation) if most else (), (C for (C,) in small_trees(generation, CHOR, most))):
        if C in seen or malformed(C):
            continue
        seen.add(C)
        yield C
        with suppress(Fault, OutOfFuel):  # the claims that make the same call will report it
            if K.type_of(C) and (told := announced(K, C)) != C:
                yield told

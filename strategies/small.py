"""What a search begins with: every small tree of a variant's new forms, and the neighbours of written programs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import count, product
from typing import Any, NamedTuple, TypeVar

from pirouette_check.calculus import Calculus
from pirouette_check.calculus.binding import GLOBAL, Term, Variable, nodes, size
from pirouette_check.calculus.chor import Chor
from pirouette_check.calculus.forms import is_new, malformed, mentioned, own_locations
from pirouette_check.calculus.language import Choices
from pirouette_check.calculus.sorts import CHOR, CONTROL, LOC, LOCS, NUMBER, Loc, Sort
from pirouette_check.claims.families import Generation
from pirouette_check.edits.announcing import announced
from pirouette_check.edits.cuts import closed
from pirouette_check.edits.locations import LOCATIONS, relocated
from pirouette_check.edits.routes import within
from pirouette_check.edits.sites import sites
from pirouette_check.runtime.errors import Fault, OutOfFuel
from pirouette_check.runtime.routes import replaced

from .exhaustive import Scope, blank, few_values
from .written import EVERYDAY, read, translated

T = TypeVar("T")
LARGEST = 5  # nodes of a small tree
FILLINGS = 4  # of each, if there is room
ALIKE = 75  # percent of nodes take their fields from the last node of their form
NEIGHBOURING_NODES = 8000  # in all the neighbours of one of a user's programs


class Outline(NamedTuple):
    """A tree of forms, without their fields. None stands for any of the paper's leaves."""

    form: Any
    subtrees: tuple["Outline", ...]
    has_a_new_form: bool


@cache
def _outlines(forms: tuple[Any, ...], nodes: int) -> list[Outline]:
    found = [Outline(None, (), False)] if nodes == 1 else []
    for form in forms:
        for sizes in product(range(1, nodes), repeat=len(form.BINDS)):
            for subtrees in product(*[_outlines(forms, n) for n in sizes]) if sum(sizes) == nodes - 1 else ():
                found.append(Outline(form, subtrees, is_new(form) or any(sub.has_a_new_form for sub in subtrees)))
    return found


def outlines(K: Calculus, sort: Sort, most: int) -> tuple[list[Outline], int]:
    """All that hold a new form, up to the largest size at which there are not too many; and that size."""
    forms = tuple([form for form in K.forms[sort] if form.BINDS or is_new(form)])
    found: list[Outline] = []
    for n in range(LARGEST if any(map(is_new, forms)) else 0):
        more = [outline for outline in _outlines(forms, n + 1) if outline.has_a_new_form]
        if len(found) + len(more) > most:
            return found, n
        found += more
    return found, LARGEST if found else 0


def _some(choose: Choices, items: Sequence[T], most: int) -> list[T]:
    return list(items) if len(items) <= most else sorted(items, key=lambda _: choose.below(1 << 30))[:most]


def _variations(generation: Generation, node: Term, locs: Sequence[Loc], scope: Scope) -> list[Term]:
    """The node with another value in one field."""
    values = {
        name: few_values(generation.lang, node, name, locs, scope) for name in node.FIELDS if name not in node.BINDS
    }
    return [node.but(**{name: x}) for name in values for x in values[name] if x != getattr(node, name)]


def _any_node(generation: Generation, form: type[Term], locs: Sequence[Loc], scope: Scope) -> Term:
    """Without its subterms. It seldom names a location twice."""
    for _ in range(3):
        node, names = blank(form)
        for name in names[: len(names) - len(form.BINDS)]:
            node = node.but(**{name: generation.choose.pick(few_values(generation.lang, node, name, locs, scope))})
        if len(set(own_locations(node))) == len(own_locations(node)):
            break
    return node


def _filled(generation: Generation, sort: Sort, outline: Outline, copies: int = 1) -> list[Any]:
    """Terms of this outline, whose parts are often alike, or nearly."""
    choose = generation.choose
    has_a_set = any(LOCS in form.SORTS.values() for form in generation.K.forms[sort])
    locs = LOCATIONS[: choose.pick((2, 3, 4 if has_a_set else 3))]  # a set of three, and one outside it
    leaves = [form for form in generation.K.forms[sort] if not (form.BINDS or is_new(form))]
    last: dict[type, Term] = {}

    def term(outline: Outline, scope: Scope) -> Term:
        form = outline.form or choose.pick(
            [leaf for leaf in leaves if GLOBAL in scope or not issubclass(leaf, Variable)]
        )
        if not (form in last and form.BINDS and choose.chance(ALIKE)):
            last[form] = _any_node(generation, form, locs, scope)
        elif choose.chance(50):
            last[form] = choose.pick(_variations(generation, last[form], locs, scope) or [last[form]])
        node = last[form]
        subtrees = zip(form.BINDS, outline.subtrees, strict=True)
        return node.but(**{name: term(sub, (*scope, *node.bound_in(name))) for name, sub in subtrees})

    return [term(outline, ()) for _ in range(copies)]


def _small_trees(generation: Generation, sort: Sort, most: int, copies: int = 1) -> Iterator[list[Any]]:
    found, _ = outlines(generation.K, sort, most)
    for outline in found:
        yield from (_filled(generation, sort, outline, copies) for _ in range(min(FILLINGS, most // len(found))))


def neighbours(generation: Generation, C: Chor) -> list[Chor]:
    """Those that differ in one field, or in one location throughout a subterm. Of a large program, only some."""
    choose = generation.choose
    named = sorted(mentioned(C))
    locs = [*_some(choose, named, 5), *[l for l in LOCATIONS if l not in named][:1]]
    found = []
    for route, node, Γ, Δ, _ in _some(choose, sites(generation.K, C, {}, ()), 40):
        changed = _variations(generation, node, locs, (*[l for l in Γ if Γ[l]], *[GLOBAL for _ in Δ]))
        changed += [relocated(CHOR, node, {l: m}) for l in locs if l in mentioned(node) for m in locs if m != l]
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
    return _any_node(generation, new, LOCATIONS[:3], ()).but(**fields)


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


def first_programs(generation: Generation, own: Sequence[Chor], most: int) -> Iterator[Chor]:
    """`most` bounds the small trees. A fifth as many more are neighbours of the written programs."""
    K = generation.K
    choose = generation.choose
    for C in own:
        yield from _some(choose, neighbours(generation, C), max(20, NEIGHBOURING_NODES // size(C)))
    written = [C for C in _written(generation) if not malformed(C)] if most else []
    nearby = _some(choose, [other for C in written for other in neighbours(generation, C)], most // 5)
    for C in dict.fromkeys([*written, *(C for (C,) in _small_trees(generation, CHOR, most)), *nearby]):
        yield C
        with suppress(Fault, OutOfFuel):  # the claims that make the same call will report it
            if not malformed(C) and K.type_of(C) and (told := announced(K, C)) != C:
                yield told


def first_pairs(generation: Generation, most: int) -> Iterator[list[Any]]:
    return _small_trees(generation, CONTROL, most // 4, copies=2)

"""Every small tree that holds one of a variant's new forms, with a few choices of its fields."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple, TypeVar

from pirouette_check.calculus import Calculus
from pirouette_check.calculus.binding import GLOBAL, Term, Variable
from pirouette_check.calculus.language import Choices
from pirouette_check.calculus.machinery.forms import FormClass, is_new, own_locations
from pirouette_check.calculus.machinery.sorts import CONTROL, LOCS, Loc, Sort
from pirouette_check.claims.families import Generation
from pirouette_check.rewriting.locations import LOCATIONS

from .exhaustive import Scope, blank, few_values

T = TypeVar("T")
LARGEST = 5  # nodes of a small tree
FILLINGS = 4  # of each, if there is room
ALIKE = 75  # percent of nodes take their fields from the last node of their form


class Outline(NamedTuple):
    """A tree of forms, without their fields. None stands for any of the paper's leaves."""

    form: FormClass
    subtrees: tuple["Outline", ...]
    has_a_new_form: bool


@lru_cache(maxsize=4 * LARGEST)
def _outlines(forms: tuple[FormClass, ...], nodes: int) -> list[Outline]:
    found = [Outline(None, (), False)] if nodes == 1 else []
    for form in forms:
        for sizes in product(range(1, nodes), repeat=len(form.BINDS)):
            for subtrees in product(*[_outlines(forms, n) for n in sizes]) if sum(sizes) == nodes - 1 else ():
                found.append(Outline(form, subtrees, is_new(form) or any(sub.has_a_new_form for sub in subtrees)))
    return found


def outlines(K: Calculus, sort: Sort, most: int, all_forms: bool = False) -> tuple[list[Outline], int]:
    """All that hold a new form, or simply all, up to the largest size at which they are few enough; and that size."""
    forms = tuple([form for form in K.forms[sort] if form.BINDS or is_new(form)])
    found: list[Outline] = []
    for n in range(LARGEST if all_forms or any(map(is_new, forms)) else 0):
        more = [outline for outline in _outlines(forms, n + 1) if all_forms or outline.has_a_new_form]
        if len(found) + len(more) > most:
            return found, n
        found += more
    return found, LARGEST if found else 0


def some(choose: Choices, items: Sequence[T], most: int) -> list[T]:
    return list(items) if len(items) <= most else sorted(items, key=lambda _: choose.below(1 << 30))[:most]


def variations(generation: Generation, node: Term, locs: Sequence[Loc], scope: Scope) -> list[Term]:
    """The node with another value in one field."""
    values = {
        name: few_values(generation.lang, node, name, locs, scope) for name in node.FIELDS if name not in node.BINDS
    }
    return [node.but(**{name: x}) for name in values for x in values[name] if x != getattr(node, name)]


def any_node(generation: Generation, form: type[Term], locs: Sequence[Loc], scope: Scope) -> Term:
    """Without its subterms. It seldom names a location twice."""
    for _ in range(3):
        node, names = blank(form)
        for name in names[: len(names) - len(form.BINDS)]:
            node = node.but(**{name: generation.choose.pick(few_values(generation.lang, node, name, locs, scope))})
        if len(set(own_locations(node))) == len(own_locations(node)):
            break
    return node


def filled(generation: Generation, sort: Sort, outline: Outline, copies: int = 1) -> list[Any]:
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
            last[form] = any_node(generation, form, locs, scope)
        elif choose.chance(50):
            last[form] = choose.pick(variations(generation, last[form], locs, scope) or [last[form]])
        node = last[form]
        subtrees = zip(form.BINDS, outline.subtrees, strict=True)
        return node.but(**{name: term(sub, (*scope, *node.bound_in(name))) for name, sub in subtrees})

    return [term(outline, ()) for _ in range(copies)]


def small_trees(generation: Generation, sort: Sort, most: int, copies: int = 1) -> Iterator[list[Any]]:
    found, _ = outlines(generation.K, sort, most)
    for outline in found:
        yield from (filled(generation, sort, outline, copies) for _ in range(min(FILLINGS, most // len(found))))


def first_pairs(generation: Generation, most: int) -> Iterator[list[Any]]:
    return small_trees(generation, CONTROL, most // 4, copies=2)

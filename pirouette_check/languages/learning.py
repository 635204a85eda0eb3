"""The grammar of a `Language`, as learnt from a sample of its terms and types."""

import sys
from collections import defaultdict
from collections.abc import Iterable, Sequence

from ..calculus.language import Expr, LocalType
from ..runtime.identity import distinct
from ..runtime.reflection import ATOMS, NAMED, kind, parts, tag
from .grammar import ROOT, Grammar, Slot, is_bare, shape

MOSTLY = 0.9  # of what a slot held must look like types. Not all, since a term may happen to look like one
ALWAYS = 20  # times that a slot held one kind of term and no other, before that is taken for a rule
TEMPLATES = 40  # that are kept, for each kind and each slot


def learnt(variable: Expr, terms: Sequence[Expr], types: Sequence[LocalType]) -> Grammar:
    grammar = Grammar(is_declared=False)
    grammar.term_kinds = {kind(e) for e in terms} - {tuple}
    grammar.type_shapes = set(map(shape, types))
    _find_sequences(grammar, terms, types)
    _classify(grammar, terms, types)
    for e in terms:
        for _, _, node in grammar.subterms(e):
            if not (isinstance(node, ATOMS) or kind(node) in (kind(variable), tuple)):
                grammar.forms.setdefault(kind(node), []).append(node)
    grammar.term_kinds |= grammar.forms.keys()
    grammar.forms = {form: _a_few(nodes) for form, nodes in grammar.forms.items()}
    grammar.named = named(place.content for x in (*terms, *types) for place in grammar.inside(x))
    return grammar


def siblings(classes: Iterable[type]) -> list[type]:
    """The classes that are defined in the same modules as these, unless those are Python's own."""
    modules = {cls.__module__ for cls in classes} & sys.modules.keys() - sys.stdlib_module_names
    defined = [x for module in sorted(modules) for x in vars(sys.modules[module]).values()]
    return list(dict.fromkeys(x for x in defined if isinstance(x, type) and x.__module__ in modules))


def named(things: Iterable[object]) -> dict[str, object]:
    """The classes of these things and the others that their modules define; and those things that have a name."""
    seen = {x if isinstance(x, NAMED) else type(x) for x in things}
    classes = [x for x in seen if isinstance(x, type)]
    return {x.__qualname__: x for x in (*siblings(classes), *seen)}


def _a_few(things: Sequence[object]) -> list[object]:
    return distinct(things[:: 1 + len(things) // TEMPLATES])


def _held(grammar: Grammar, roots: Iterable[object]) -> dict[Slot, list[object]]:
    held = defaultdict[Slot, list[object]](list)
    for root in roots:
        for _, slot, content in grammar.inside(root):
            if content is not None and slot != ROOT:
                held[slot].append(content)
    return held


def _find_sequences(grammar: Grammar, terms: Sequence[Expr], types: Sequence[LocalType]) -> None:
    """A tuple is a sequence if its field was seen to hold bare tuples, and of several lengths."""
    lengths = defaultdict[object, set[int]](set)
    for e in filter(tag, terms):
        lengths[kind(e)].add(len(e))
    grammar.variadic = {tagged for tagged, seen in lengths.items() if len(seen) > 1}
    if any(map(is_bare, terms)):  # the terms themselves are bare tuples, so nothing can be told apart
        return
    for _ in range(2):  # the second time, for sequences within the items of others
        for slot, contents in _held(grammar, [*terms, *types]).items():
            plain = all(type(x) is tuple for x in contents)
            if plain and any(map(is_bare, contents)) and len({len(parts(x)) for x in contents}) > 1:
                grammar.sorts[slot].is_sequence = True


def _classify(grammar: Grammar, terms: Sequence[Expr], types: Sequence[LocalType]) -> None:
    """A field is judged by all that it was seen to hold, since terms and types may share tags."""
    in_types = {shape(place.content) for t in types for place in grammar.inside(t)}
    compound_terms = {kind(e) for e in terms if not isinstance(e, ATOMS)} - {tuple}

    def looks_like_a_type(x: object, slot: Slot) -> bool:
        if isinstance(x, ATOMS):
            return shape(x) in in_types
        inner = (place.content for place in grammar.inside(x, (), slot))
        return grammar.is_type(x) and all(kind(part) not in compound_terms or grammar.is_type(part) for part in inner)

    def holds_types(slot: Slot, found: list[object]) -> bool:
        return sum(looks_like_a_type(x, slot) for x in found) > MOSTLY * len(found) or all(
            shape(place.content) in in_types for x in found for place in grammar.inside(x, (), slot)
        )

    held = _held(grammar, terms)
    single = {slot: found for slot, found in held.items() if not grammar.is_sequence(found[0], slot)}
    annotated = {slot for slot, found in single.items() if holds_types(slot, found)}
    nested = {slot for slot in single.keys() - annotated if any(kind(x) in compound_terms for x in held[slot])}
    with_subterms = {node for node, _ in nested}
    for slot, found in held.items():
        sort = grammar.sorts[slot]
        shapes = set(map(shape, found))
        are_atoms = all(isinstance(x, ATOMS) for x in found)
        if slot in nested:
            sort.terms = True
            sort.only = shapes if len(shapes) == 1 and len(found) >= ALWAYS else set()
        elif slot in annotated and not (are_atoms and slot[0] not in with_subterms):  # in a leaf it is no annotation
            sort.types = True
            sort.only = shapes if are_atoms or len(shapes) == 1 else set()
        else:
            sort.leaves = distinct(x for x in found if isinstance(x, ATOMS))
            sort.any_of = [number for number in (int, float) if any(type(x) is number for x in sort.leaves)]
            sort.templates = _a_few([x for x in found if not isinstance(x, ATOMS)])

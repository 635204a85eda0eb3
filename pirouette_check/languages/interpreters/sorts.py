"""The sort of each field of an interpreter's classes: from its annotation, from the examples, or from `choices`."""

import ast
import sys
from collections import abc
from collections.abc import Collection, Iterator, Sequence
from enum import Enum
from inspect import Parameter
from typing import Annotated, Any, ForwardRef, Literal, cast, get_args, get_origin

from ...runtime.copies import Copy
from ...runtime.errors import DeclarationError
from ...runtime.identity import distinct
from ...runtime.reflection import ATOMS, COLLECTIONS, parts, render
from ..grammar import ITEM, FieldSort, Grammar, Slot, shape
from .classes import Constructor, alternatives, is_pythons_own, tips

MADE_UP = (int, float, str, bytes)
CONTAINERS: dict[object, type] = {
    **{cls: cls for cls in (tuple, *COLLECTIONS)},
    **dict.fromkeys([abc.Sequence, abc.Collection, abc.Iterable], tuple),
    **dict.fromkeys([abc.Mapping, abc.MutableMapping], dict),
    abc.MutableSequence: list,
    abc.Set: frozenset,
    abc.MutableSet: set,
}


class Sorts:
    """It fills a grammar."""

    def __init__(self, terms: Sequence[type], types: Sequence[type], values: Sequence[object], hints: Collection[str]):
        self.terms = list(terms)
        self.types = list(types)
        self.type_values = list(values)
        self.hints = hints
        self.grammar = Grammar(is_declared=True)
        self.grammar.term_kinds = set(terms)
        self.grammar.type_shapes = {*types, *map(shape, values), *(shape(cls) for cls in types)}
        self.constructors: dict[type, Constructor] = {}
        self.left_out: dict[type, str] = {}  # classes that an annotation has among the terms, and the field
        self.others: dict[type, object] = {}  # an example of each class that is neither a term nor a type
        self._annotated: set[Slot] = set()
        for cls in [*terms, *(cls for cls in types if not issubclass(cls, ATOMS))]:
            self.constructor(cls)

    def constructor(self, cls: type) -> Constructor:
        if cls not in self.constructors:
            found = self.constructors[cls] = Constructor(cls, self.hints)
            for i, field in enumerate(found.fields):
                hint, is_variadic = found.annotation(field)
                self._read(tuple[hint, ...] if is_variadic else hint, (cls, i), cls)  # type: ignore[valid-type]
        return self.constructors[cls]

    def blank(self, cls: type) -> Copy:
        return Copy(cls, [None] * len(self.constructor(cls).fields))

    def title(self, slot: Slot) -> str:
        """Of the field that the slot is, or is within."""
        owner, i = slot
        if isinstance(owner, type):
            return f"{owner.__name__}.{self.constructors[owner].fields[i]}"
        return self.title(cast("Slot", owner))

    def is_type(self, x: object) -> bool:
        if isinstance(x, ATOMS):
            return shape(x) in self.grammar.type_shapes or (type(x) in self.types and x is not None)
        return self.grammar.is_type(x)

    def inner(self, slot: Slot) -> Iterator[Slot]:
        """The slots of what may stand in this one, other than a term or a type."""
        for template in self.grammar.sort(slot).templates:
            if self.grammar.is_sequence(template, slot):
                yield slot, ITEM
            else:
                yield from (inner for _, inner, _ in self.grammar.fields(template, slot))

    def within(self, slots: Sequence[Slot]) -> list[Slot]:
        found = list(slots)
        for slot in found:
            found += [inner for inner in self.inner(slot) if inner not in found]
        return found

    def slots_of(self, cls: type) -> list[Slot]:
        return self.within([(cls, i) for i in range(len(self.constructor(cls).fields))])

    # From annotations

    def _resolved(self, hint: object, owner: type) -> list[object]:
        """Its alternatives. A name that cannot be found says nothing."""
        found: list[object] = []
        for member in alternatives(hint):
            if isinstance(member, str | ForwardRef):
                names = {cls.__name__: cls for cls in (*self.terms, *self.types)}
                scope = getattr(sys.modules.get(owner.__module__), "__dict__", {})
                try:  # it is the text of an annotation in the user's own code
                    member = eval(member if isinstance(member, str) else member.__forward_arg__, dict(scope), names)
                except (NameError, AttributeError, SyntaxError, TypeError):
                    continue
                found += self._resolved(member, owner)
            elif get_origin(member) is Annotated:
                found += self._resolved(get_args(member)[0], owner)
            elif member not in (Any, object, Parameter.empty):
                found.append(member)
        return found

    def _read(self, hint: object, slot: Slot, owner: type) -> None:
        sort = self.grammar.sorts[slot]
        members = self._resolved(hint, owner)
        mentioned = {tip: None for x in members if isinstance(x, type) and not get_origin(x) for tip in (x, *tips(x))}
        for kinds, role in ((self.terms, "terms"), (self.types, "types")):
            compound = [cls for cls in kinds if not issubclass(cls, ATOMS) or issubclass(cls, Enum)]
            if owner in kinds and issubclass(owner, ATOMS):
                continue
            if own := [cls for cls in compound or kinds if cls in mentioned]:
                setattr(sort, role, True)
                is_open = len(own) >= len(compound) or any(cls in MADE_UP for cls in mentioned)
                sort.only = set() if is_open or (sort.terms and sort.types) else set(own)
                members = [x for x in members if not (isinstance(x, type) and {x, *tips(x)} & {*kinds})]
        if sort.types:  # any other class is a variable of inference, or stands for values such as "int"
            members = [x for x in members if not isinstance(x, type) or x in CONTAINERS or isinstance(None, x)]
        if sort.terms and not sort.only:
            self._note_those_left_out(mentioned, members, slot)
        for member in members:
            self._read_member(member, slot, owner)
        if (
            sort.leaves
            and not (sort.templates or sort.any_of)
            and all(x is None or self.is_type(x) for x in sort.leaves)
        ):
            sort.types |= any(x is not None for x in sort.leaves)  # as Literal["int", "bool"] is
            sort.leaves = [x for x in sort.leaves if x is None]
        if not sort.is_unknown:
            self._annotated.add(slot)

    def _note_those_left_out(self, mentioned: Collection[type], beside: Collection[object], slot: Slot) -> None:
        modules = {cls.__module__ for cls in self.terms if not is_pythons_own(cls)}
        for cls in mentioned:
            if cls.__module__ in modules and not (cls in (*self.terms, *self.types, *beside) or cls.__subclasses__()):
                self.left_out.setdefault(cls, self.title(slot))

    def _read_member(self, hint: object, slot: Slot, owner: type) -> None:
        sort = self.grammar.sorts[slot]
        origin, args = get_origin(hint) or hint, get_args(hint)
        if hint in (None, type(None)):
            sort.leaves.append(None)
        elif origin is Literal:
            sort.leaves += args
        elif hint is bool or (isinstance(hint, type) and issubclass(hint, Enum)):
            sort.leaves += [True, False] if hint is bool else list(hint)
        elif hint in MADE_UP:
            sort.any_of.append(hint)
        elif origin is tuple and args and ... not in args:
            sort.templates.append(Copy(tuple, [None] * len(args)))
            for i, arg in enumerate(args):
                self._read(arg, (slot, i), owner)
        elif origin in CONTAINERS:
            self._add_sequence(CONTAINERS[origin], slot)
            item = tuple[args[0], args[1]] if CONTAINERS[origin] is dict and args else next(iter(args), Any)  # type: ignore[valid-type]
            self._read(item, (slot, ITEM), owner)
        elif isinstance(origin, type) and not is_pythons_own(origin):
            sort.templates += [self.blank(cls) for cls in tips(origin)]

    def _add_sequence(self, cls: type, slot: Slot) -> None:
        """It takes the place of any other kind: an example knows better than `Sequence` does."""
        sort = self.grammar.sorts[slot]
        sort.templates = [Copy(cls), *(x for x in sort.templates if not self.grammar.is_sequence(x, slot))]
        sort.is_sequence = cls is tuple

    # From examples

    def observe(self, x: object) -> None:
        """A term or a type, or anything else that has fields."""
        if isinstance(x, ATOMS):
            return
        found = self.constructor(type(x))
        for name in found.hints:
            found.hint_values.setdefault(name, getattr(x, name, None))
        for i, part in enumerate(found.read(x)):
            self._observe_in(part, (found.cls, i))

    def observe_type(self, t: object) -> None:
        """An answer of `type_of`, which may be a variable of inference."""
        if self.is_type(t):
            self.observe(t)

    def _observe_in(self, x: object, slot: Slot) -> None:
        sort = self.grammar.sorts[slot]
        cls = type(x)
        is_open = slot not in self._annotated
        is_a_term = cls in self.terms and (sort.terms or not isinstance(x, ATOMS))
        if is_a_term or self._stands_as_a_type(x, slot):
            sort.terms |= is_a_term
            sort.types |= not is_a_term
            sort.any_of = [other for other in sort.any_of if other is not cls]
            self.observe(x)
        elif isinstance(x, ATOMS):
            sort.leaves = distinct([*sort.leaves, x, *([True, False] if cls is bool else [])])
            if is_open and cls in MADE_UP and cls not in sort.any_of:
                sort.any_of.append(cls)
        elif cls is tuple and not (sort.is_sequence or (is_open and self._is_a_sequence(x, slot))):  # type: ignore[arg-type]
            sort.templates = distinct([*sort.templates, Copy(tuple, [None] * len(parts(x)))])
            for i, part in enumerate(parts(x)):
                self._observe_in(part, (slot, i))
        elif cls in (tuple, *COLLECTIONS):
            self._add_sequence(cls, slot)
            for item in parts(x):
                self._observe_in(item, (slot, ITEM))
        elif sort.terms and not is_open and self.blank(cls) not in sort.templates:
            raise DeclarationError(f"`terms` leaves out {cls.__name__}, which an example has in {self.title(slot)}")
        elif not sort.types:  # or it is a variable of inference
            sort.templates = distinct([*sort.templates, self.blank(cls)])
            self.others.setdefault(cls, x)
            self.observe(x)

    def _stands_as_a_type(self, x: object, slot: Slot) -> bool:
        if not (self.is_type(x) and isinstance(x, ATOMS)):
            return self.is_type(x)
        if self.grammar.sort(slot).types or shape(x) in map(shape, self.type_values):
            return True
        if slot not in self._annotated and type(x) in self.types:
            raise DeclarationError(
                f"{self.title(slot)}: we cannot tell whether {x!r} is a type here, since `types` has every "
                f'{type(x).__name__}. Annotate the field, or list each such type, as in types=["bool", "int", ...]'
            )
        return slot not in self._annotated

    def _is_a_sequence(self, items: tuple[object, ...], slot: Slot) -> bool:
        """A field's tuple is one if its items are alike. One within a sequence is a pair, or a triple."""
        kinds = {"term" if type(x) in self.terms else "type" if self.is_type(x) else type(x) for x in items}
        return slot[1] != ITEM and len(kinds) <= 1

    def close_the_strings(self) -> None:
        """A field holds only the strings that the examples show there, as an operator does, unless they are labels.

        Labels are the keys of dictionaries, and the strings that two fields share.
        """
        shown = {slot: {x for x in sort.leaves if type(x) is str} for slot, sort in self.grammar.sorts.items()}
        for slot, strings in shown.items():
            is_a_key = (
                slot[1] == 0 and isinstance(slot[0], tuple) and Copy(dict) in self.grammar.sort(slot[0][0]).templates
            )
            is_shared = any(strings & others for other, others in shown.items() if other != slot)
            if strings and not (is_a_key or is_shared):
                self.grammar.sorts[slot].any_of = [cls for cls in self.grammar.sorts[slot].any_of if cls is not str]

    # The end

    def require(self, cls: type) -> None:
        """That we know what each of its fields holds."""
        for slot in self.slots_of(cls):
            is_always_empty = slot[1] == ITEM and issubclass(cls, ast.AST)  # as `kwonlyargs` is
            if self.grammar.sort(slot).is_unknown and not is_always_empty:
                title = self.title(slot)
                owner, _, field = title.partition(".")
                raise DeclarationError(
                    f"{title}: nothing says what {'this field holds' if isinstance(slot[0], type) else 'is in it'}. "
                    f"Annotate it, or add a term that has it to `examples`, "
                    f'or give choices={{({owner}, "{field}"): [...]}}'
                )

    def fix(self, slot: Slot, values: Sequence[object]) -> None:
        """The slot holds one of these copies, whose insides are not ours to edit."""
        self.grammar.sorts[slot] = FieldSort(leaves=list(values), is_opaque=True)


def shown(x: object) -> str:
    return x.__name__ if isinstance(x, type) else render(x)

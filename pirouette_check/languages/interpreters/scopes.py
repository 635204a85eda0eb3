"""Reading the arguments `variable`, `binders` and `choices` of `interpreter`."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches

from ...runtime.copies import Copy
from ...runtime.errors import DeclarationError
from ...runtime.reflection import COLLECTIONS, class_of
from ..grammar import ITEM, FieldSort, Slot
from .binders import NAMELESS, Count, NameMap, Names, Scopes
from .sorts import Sorts, shown
from .syntax import Copier


def slot_of(sorts: Sorts, argument: str, cls: object, field: object) -> Slot:
    """Of a field that an argument names."""
    if not isinstance(cls, type):
        raise DeclarationError(f"`{argument}` has {shown(cls)} where a class should be")
    if cls not in sorts.constructors:
        raise DeclarationError(f"`{argument}` names {cls.__name__}, but `terms` leaves it out, and no field holds one")
    constructor = sorts.constructors[cls]
    if (i := constructor.position(field)) is None:
        named = f"`{argument}` names {cls.__name__}.{field}"
        if field in constructor.hints:
            raise DeclarationError(f"{named}, but it is among the `hints`")
        near = get_close_matches(str(field), constructor.fields, 1)
        advice = f"did you mean {near[0]!r}?" if near else f"its fields are {', '.join(constructor.fields) or 'none'}"
        raise DeclarationError(f"{named}, but {cls.__name__} has no such field; {advice}")
    return cls, i


def variable_slot(sorts: Sorts, variable: object) -> Slot:
    if isinstance(variable, tuple | list) and len(variable) == 2:
        slot = slot_of(sorts, "variable", *variable)
    elif (
        isinstance(variable, type)
        and variable in sorts.terms
        and len(fields := sorts.constructor(variable).fields) != 1
    ):
        example = f'({variable.__name__}, "{next(iter(fields), "name")}")'
        raise DeclarationError(f"`variable`: {variable.__name__} has {len(fields)} fields; say which, as in {example}")
    else:
        slot = (variable, 0)
    if slot[0] not in sorts.terms:
        raise DeclarationError(f"`variable` is {shown(slot[0])}, which is not one of the classes of `terms`")
    return slot


def has_names(sorts: Sorts, slot: Slot, binders: Mapping[type, Mapping[str, object]]) -> bool:
    sort = sorts.grammar.sort(slot)
    kinds = {*sort.any_of, *map(type, sort.leaves)} & {str, int}
    kinds = kinds or {int if type(x) is int else str for fields in binders.values() for x in fields.values()}
    if len(kinds) != 1:
        raise DeclarationError(
            f"`variable`: nothing says whether {sorts.title(slot)} holds a name or an index. "
            "Annotate it as str or int, or add a term that has a variable to `examples`"
        )
    return kinds == {str}


def read_choices(copier: Copier, choices: object) -> None:
    sorts = copier.sorts
    if not (isinstance(choices, Mapping) and all(isinstance(key, tuple) and len(key) == 2 for key in choices)):
        raise DeclarationError('`choices` should be a dictionary such as {(BinOp, "op"): ["+", "-"]}')
    for key, given in choices.items():
        slot = slot_of(sorts, "choices", *key)
        if isinstance(given, str) or not isinstance(given, Iterable) or not (values := list(given)):
            raise DeclarationError(f"`choices` should give {sorts.title(slot)} a list of values, but gives {given!r}")
        values = sorted(values, key=repr) if isinstance(given, set | frozenset) else values
        sequences = [x for x in sorts.grammar.sort(slot).templates if sorts.grammar.is_sequence(x, slot)]
        if sequences and not any(type(x) in (tuple, *COLLECTIONS) for x in values):  # they are for its items, or keys
            slot = ((slot, ITEM), 0) if class_of(sequences[0]) is dict else (slot, ITEM)
        sorts.fix(slot, list(map(copier.anything, values)))


def read_binders(sorts: Sorts, binders: Mapping[type, Mapping[str, object]], variable: Copy | None) -> Scopes:
    """`variable` is one that has no name, or None if the language has indices."""
    scopes: dict[type, dict[int, list[Names] | Count]] = {}
    for cls, fields in binders.items():
        for field, bound in fields.items():
            slot = slot_of(sorts, "binders", cls, field)
            if variable:
                paths = list(bound) if isinstance(bound, list | tuple) else [bound]
                found: list[Names] | Count = [_names(sorts, cls, path, variable) for path in paths]
            elif type(bound) is int and bound > 0:
                found = Count(bound)
            elif isinstance(bound, str) and _is_countable(sorts, counted := slot_of(sorts, "binders", cls, bound)):
                found = Count(field=counted[1])
            else:
                raise DeclarationError(
                    f"`binders` gives {sorts.title(slot)} {bound!r}, but variables are indices, so it should be a count"
                )
            inner = [sorts.grammar.sort(each) for each in sorts.within([slot])]
            if not any(sort.terms or sort.is_unknown for sort in inner):
                raise DeclarationError(
                    f"`binders` has {sorts.title(slot)} as a field in which it binds, but that holds no term. "
                    'Write the field first and then what it binds there, as in {"body": "name"}'
                )
            scopes.setdefault(cls, {})[slot[1]] = found
    return scopes


def _is_countable(sorts: Sorts, slot: Slot) -> bool:
    return bool(sorts.grammar.sort(slot).templates) or int in sorts.grammar.sort(slot).any_of


def _names(sorts: Sorts, cls: type, path: object, variable: Copy) -> Names:
    """The slots that the path leads to. From here on they hold no name."""
    if not isinstance(path, str):
        raise DeclarationError(
            f"`binders` gives {cls.__name__} {path!r}, but variables are names, so it should name a field"
        )
    first, *rest = path.split(".")
    start = slot_of(sorts, "binders", cls, first)
    slots = [start]
    for field in rest:
        inner = sorts.within(slots)
        further = [slot for slot in inner if _is_called(sorts, slot, field)]
        if sorts.constructors[variable.cls].position(field) is not None:  # the name is written as a variable
            further += [slot for slot in inner if _may_be_a_variable(sorts, slot, variable) and not further]
        if not (slots := further):
            raise DeclarationError(
                f"`binders` has the path {cls.__name__}.{path}, but nothing there has a field {field!r}"
            )
    inner = sorts.within(slots)
    found = [slot for slot in inner if _holds_strings(sorts.grammar.sort(slot))]
    found = found or [slot for slot in inner if _may_be_a_variable(sorts, slot, variable)]
    if not found:
        raise DeclarationError(f"`binders` says that {cls.__name__}.{path} holds a name, but it holds no string")
    for slot in found:
        sort = sorts.grammar.sort(slot)
        is_written_as_a_variable = sort.terms or variable in sort.leaves
        sorts.fix(slot, [variable if is_written_as_a_variable else NAMELESS, *[x for x in sort.leaves if x is None]])
        if isinstance(item := slot[0], tuple) and Copy(dict) in (outer := sorts.grammar.sort(item[0])).templates:
            outer.templates = [Copy(NameMap)]
    return Names(start[1], frozenset(found))


def _is_called(sorts: Sorts, slot: Slot, field: str) -> bool:
    owner, i = slot
    return sorts.constructors[owner].position(field) == i if isinstance(owner, type) else field == str(i)


def _holds_strings(sort: FieldSort) -> bool:
    return sort.is_unknown or str in sort.any_of or any(type(x) is str for x in sort.leaves)


def _may_be_a_variable(sorts: Sorts, slot: Slot, variable: Copy) -> bool:
    sort = sorts.grammar.sort(slot)
    return variable in sort.leaves or (sort.terms and sorts.grammar.admits(slot, variable))

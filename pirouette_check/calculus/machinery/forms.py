"""Declaring a form: of a choreography, a control program, a type, a redex or a label.

Free variables, substitution, LN, edits, storage and the generic notation all follow from the declaration.
"""

import inspect
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from operator import methodcaller
from typing import Any, ClassVar, Literal, TypeVar, cast, dataclass_transform

import attrs

from ...runtime.annotations import annotations_of
from ...runtime.caching import per_class, per_tree, union
from ...runtime.calls import brief, watched, yes_or_no
from ...runtime.errors import DeclarationError, Fault, InputError
from ...runtime.identity import confused
from ...runtime.trees import Tree, tree, values
from .sorts import CHOR, CONTROL, EXPR, LOC, LOCAL_TYPE, LOCS, NUMBER, SIDE, TERMS, TYPE, Loc, Sort, Value, sort_of

# Each space counts its own binders. There is one for each location, and these two.
Space = str
GLOBAL: Space = "#global"  # choreography and control variables
LOCAL: Space = "#local"  # a control program's local variables

_FIELD_TYPES = {LOC: "Loc", LOCS: "Locs", SIDE: "Side", NUMBER: "int", EXPR: "Expr", LOCAL_TYPE: "LocalType"}
_FIELD_TYPES[TYPE] = "chor.Type"
_PAPERS = "pirouette_check.calculus."  # the modules that declare the paper's forms
_RESERVED = ("but", "bound_in", "hint", "local_space", "memo", "show", "subterms")


class Form(Tree):
    __slots__ = ()

    RUNTIME: ClassVar[bool] = False  # whether it arises only by stepping
    SORT: ClassVar[Sort]
    SORTS: ClassVar[dict[str, Sort]]  # of each field
    BINDS: ClassVar[Mapping[str, Sequence[str]]] = {}  # for each subterm, the spaces it binds, outermost first
    AT: ClassVar[str | None] = None  # the space of its local terms
    EXPRS: ClassVar[tuple[str, ...]] = ()  # the fields that hold them
    LOCAL_PARTS: ClassVar[tuple[str, ...]] = ()  # those, and the fields that hold local types
    LOCATED: ClassVar[tuple[str, ...]] = ()  # the fields that hold a location, or a set of them


F = TypeVar("F", bound=Form)
FormClass = Any  # a form that is chosen as the program runs, and so whose fields mypy cannot know
DECLARED: list[type[Form]] = []
_CONDITIONAL: list[type[Form]] = []  # those with a method `well_formed`


@per_class
def is_new(cls: type) -> bool:
    """Whether this is a form that the paper does not have."""
    return issubclass(cls, Form) and not cls.__module__.startswith(_PAPERS)


def fields_of(node: Form | type[Form], sort: Sort) -> list[str]:
    return [name for name, own in node.SORTS.items() if own == sort]


def annotation_fields(node: Form) -> list[str]:
    """Those that hold a type, and then those that hold a local type."""
    return [*fields_of(node, TYPE), *fields_of(node, LOCAL_TYPE)]


def fields(t: Form) -> dict[str, Value]:
    """Those of one node, in their order."""
    if not isinstance(t, Form):
        raise InputError(f"`fields` takes a term, type, redex or label, but was given a {type(t).__name__}")
    return {name: getattr(t, name) for name in t.FIELDS}


class _Head(tuple[object, ...]):
    def __eq__(self, other: object) -> bool:
        return tuple.__eq__(self, other) is True and not any(map(confused, self, cast("_Head", other)))

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = tuple.__hash__


def head(node: Form) -> tuple[object, ...]:
    """The form, and everything in it but the subterms."""
    rest = (type(node), *[getattr(node, name) for name in node.FIELDS if name not in node.BINDS])
    return _Head(rest) if node.LOCAL_PARTS else rest


def own_locations(node: Form) -> list[Loc]:
    """The locations in the fields of one node."""
    found = []
    for name in node.LOCATED:
        value = getattr(node, name)
        found += [value] if isinstance(value, str) else sorted(value)
    return found


@per_tree
def mentioned(t: Form) -> frozenset[Loc]:
    """The locations in a term or a type, those in annotations included."""
    inner = [mentioned(part) for part in values(t) if isinstance(part, Form)]
    return union(frozenset(own_locations(t)), *inner)


@per_tree
def new_forms_in(t: Form) -> frozenset[type[Form]]:
    inner = [new_forms_in(part) for part in values(t) if isinstance(part, Form)]
    return union(frozenset([type(t)] if is_new(type(t)) else []), *inner)


def arises_by_stepping(x: object) -> bool:
    """Whether a form, or any container of forms, holds one that is declared RUNTIME."""
    if isinstance(x, Form):
        return any(form.RUNTIME for form in new_forms_in(x))
    return any(map(arises_by_stepping, _contents(x)))


def _contents(x: object) -> Iterable[object]:
    return x.values() if isinstance(x, dict) else x if isinstance(x, list | tuple) else ()


def malformed(x: object) -> Form | None:
    """An innermost node whose own `well_formed` says no: in a form, or in any container of forms."""
    if not _CONDITIONAL:
        return None
    if isinstance(x, Form):
        return _malformed_in(x) or None
    return next(filter(None, map(malformed, _contents(x))), None)


@per_tree
def _malformed_in(t: Form) -> Form | Literal[False]:
    if (inner := malformed(values(t))) or type(t) not in _CONDITIONAL:
        return inner or False
    test = watched(f"{type(t).__name__}.well_formed", methodcaller("well_formed"), yes_or_no, fault=Fault)
    if (answer := test(t)) is None:
        raise DeclarationError(f"{type(t).__name__}.well_formed gave no answer on {brief(t)}. Is a `return` missing?")
    return False if answer else t


def unwrapped(node: F) -> F:
    """A redex or label without its wrappers, such as Fun and Arg: the forms whose one field is another."""
    while len(node.FIELDS) == 1 and node.SORTS[node.FIELDS[0]] == node.SORT:
        node = getattr(node, node.FIELDS[0])
    return node


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(attrs.field,))
def form(at: str | None = None, **binds: Sequence[str]) -> Callable[[type[F]], type[F]]:
    """Declare a form. `at` says where its local terms are, and each subterm lists the spaces that it binds.

    A space is GLOBAL, LOCAL, or the name of a field that holds a location or a set of them.
    """
    if inspect.isclass(at):
        raise InputError(f"{at.__name__}: write @form(), with parentheses")

    def declare(cls: type[F]) -> type[F]:
        if not hasattr(cls, "SORT"):
            bases = "chor.Chor, chor.Type, ctrl.Control, redex.Redex or label.Label"
            raise InputError(f"{cls.__name__}: a form is a subclass of {bases}")
        if "ClassVar" not in str(annotations_of(cls).get("RUNTIME", "ClassVar")):
            raise InputError(f"{cls.__name__}.RUNTIME: write `RUNTIME = True`, since a name with a type is a field")
        if taken := [name for name in annotations_of(cls) if name in _RESERVED]:
            raise InputError(f"{cls.__name__}.{taken[0]}: every form has an attribute of that name; rename the field")
        cls = tree(cls)
        cls.SORTS = {field.name: _sort(cls, field.name, field.type) for field in attrs.fields(cls) if not field.kw_only}
        cls.EXPRS = tuple(fields_of(cls, EXPR))
        cls.LOCAL_PARTS = (*cls.EXPRS, *fields_of(cls, LOCAL_TYPE))
        if cls.LOCAL_PARTS:
            cls.__eq__ = _equal  # type: ignore[assignment, method-assign]
        cls.LOCATED = tuple(name for name, sort in cls.SORTS.items() if sort in (LOC, LOCS))
        cls.AT = at or (LOCAL if cls.EXPRS and cls.SORT == CONTROL else None)
        _check_binders(cls, binds)
        _check_at(cls)
        cls.BINDS = {name: binds[name] for name in cls.FIELDS if name in binds}
        DECLARED.append(cls)
        if callable(getattr(cls, "well_formed", None)):
            _CONDITIONAL.append(cls)
        return cls

    return declare


def _equal(a: Form, b: Form) -> bool:
    """For a form that holds a user's objects, whose `==` is not enough."""
    if a is b or not Tree.__eq__(a, b):
        return a is b
    for name in a.LOCAL_PARTS:
        if (mine := getattr(a, name)) is not (theirs := getattr(b, name)) and confused(mine, theirs):
            return False
    return True


def _sort(cls: type[Form], name: str, hint: object) -> Sort:
    allowed = _FIELD_TYPES | {cls.SORT: _base(cls)}
    try:
        # Under `from __future__ import annotations`, the hint is the text of the class's own source.
        sort = sort_of(eval(hint, vars(sys.modules[cls.__module__])) if isinstance(hint, str) else hint)
    except (AttributeError, IndexError, KeyError, NameError, TypeError):
        sort = None
    if sort not in allowed:
        written = hint.__name__ if isinstance(hint, type) else hint
        raise InputError(f"{cls.__name__}.{name}: its type is {written}, but should be {' or '.join(allowed.values())}")
    return sort


def _base(cls: type[Form]) -> str:
    base = next(base for base in cls.__mro__ if "SORT" in vars(base))
    return f"{base.__module__.rpartition('.')[2]}.{base.__name__}"


def _check_binders(cls: type[Form], binds: Mapping[str, Sequence[str]]) -> None:
    subterms = fields_of(cls, cls.SORT) if cls.SORT in TERMS else []
    spaces = [GLOBAL, *cls.LOCATED] if cls.SORT == CHOR else [GLOBAL, LOCAL]
    for name in subterms:
        if name not in binds:
            advice = f"add {name}=[] if it binds nothing"
            raise InputError(f"{cls.__name__}.{name}: this subterm has no entry in @form(...); {advice}")
    for name, bound in binds.items():
        where = f"{cls.__name__}.{name}"
        if name not in subterms:
            raise InputError(f"{where}: it has an entry in @form(...), but is not a field that holds a subterm")
        if not isinstance(bound, list | tuple):
            raise InputError(f"{where}: its entry should be a list of the spaces that it binds, as in {name}=[]")
        if strays := [space for space in bound if space not in spaces]:
            known = "GLOBAL, or a field of type Loc or Locs" if cls.SORT == CHOR else "GLOBAL or LOCAL"
            raise InputError(f"{where}: it binds at {strays[0]!r}, which names no location; use {known}")


def _check_at(cls: type[Form]) -> None:
    if not (cls.EXPRS and cls.SORT in TERMS):
        if cls.AT:
            raise InputError(f"{cls.__name__}.{cls.AT}: `at` places a term's fields of type Expr, and this has none")
    elif cls.AT not in (fields_of(cls, LOC) if cls.SORT == CHOR else [LOCAL]):
        wanted = "the name of a field of type Loc" if cls.SORT == CHOR else "LOCAL"
        raise InputError(f"{cls.__name__}.{cls.EXPRS[0]}: `at` is {cls.AT!r}, but should say where it is: {wanted}")

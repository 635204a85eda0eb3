"""A user's classes: which there are, what their fields are called, and how to read and make an instance."""

import ast
import sys
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from copy import deepcopy
from enum import Enum
from inspect import Parameter
from types import UnionType
from typing import Union, get_args, get_origin

import attrs

from ...runtime.annotations import annotations_of, signature
from ...runtime.errors import DeclarationError
from ...runtime.reflection import ATOMS, declared


def is_pythons_own(cls: type) -> bool:
    return cls.__module__.partition(".")[0] in sys.stdlib_module_names


def unaliased(hint: object) -> object:
    """What a `type` statement or a NewType stands for."""
    while not isinstance(hint, type) and (inner := getattr(hint, "__value__", getattr(hint, "__supertype__", None))):
        hint = inner
    return hint


def alternatives(given: object) -> list[object]:
    """The members of a union or of a list."""
    given = unaliased(given)
    if get_origin(given) in (Union, UnionType) or isinstance(given, list | tuple | set | frozenset):
        members = get_args(given) or given
        members = sorted(members, key=repr) if isinstance(members, set | frozenset) else members
        return [x for member in members for x in alternatives(member)]  # type: ignore[attr-defined]
    return [given]


def tips(cls: type) -> list[type]:
    """The classes at the tips of its hierarchy."""
    if issubclass(cls, ATOMS) or (is_pythons_own(cls) and hasattr(cls, "_fields") and cls._fields):
        return [cls]
    # A decorator that adds slots makes a second class of one name, and the first lingers.
    below = {(sub.__module__, sub.__qualname__): sub for sub in cls.__subclasses__()}
    return list(dict.fromkeys(tip for sub in below.values() for tip in tips(sub))) or [cls]


def _parameters(cls: type) -> list[Parameter]:
    if issubclass(cls, ATOMS):  # a term such as 3, which is its own one field
        return [Parameter("value", Parameter.POSITIONAL_ONLY, annotation=cls)]
    if cls.__init__ is ast.AST.__init__:  # type: ignore[misc, unused-ignore]
        return [Parameter(name, Parameter.KEYWORD_ONLY) for name in declared(cls)]
    try:
        found = signature(cls).parameters.values()
    except (TypeError, ValueError):
        raise DeclarationError(f"{cls.__name__}: we cannot tell what its constructor takes") from None
    return [parameter for parameter in found if parameter.kind is not Parameter.VAR_KEYWORD]


def _attributes(cls: type, parameters: Sequence[str]) -> dict[str, str]:
    """Where an instance keeps each argument, if that is under another name."""
    if attrs.has(cls):
        return {field.alias or field.name: field.name for field in attrs.fields(cls)}
    if hasattr(cls, "model_fields"):
        return {field.alias or name: name for name, field in cls.model_fields.items()}
    marks = {name: object() for name in parameters}
    with suppress(Exception):  # it looks at its arguments, and is then taken to keep their names
        x = cls(**marks)
        held = {id(getattr(x, name, None)): name for name in (*getattr(x, "__dict__", ()), *declared(cls), *marks)}
        return {name: held.get(id(mark), name) for name, mark in marks.items()}
    return {}


class Constructor:
    """Its `fields` are the arguments that mean something. The others are hints."""

    def __init__(self, cls: type, hints: Collection[str]) -> None:
        self.cls = cls
        self.is_atom = issubclass(cls, ATOMS) and not issubclass(cls, Enum)
        parameters = _parameters(cls)
        attributes = {} if self.is_atom else _attributes(cls, [parameter.name for parameter in parameters])
        by_name = {attributes.get(parameter.name, parameter.name): parameter for parameter in parameters}
        self.hints = {name: p for name, p in by_name.items() if name in hints or p.name in hints}
        self.hint_names = {*self.hints, *(p.name for p in self.hints.values())}
        self._parameters = {name: p for name, p in by_name.items() if name not in self.hints}
        self.fields = tuple(self._parameters)
        self.hint_values: dict[str, object] = {}  # that an example had
        self._all = list(by_name.items())
        self.is_positional = not (self.hints or self.is_atom) and all(
            p.kind <= p.POSITIONAL_OR_KEYWORD for p in parameters
        )

    def position(self, field: object) -> int | None:
        """A field may be called as the instance or as the constructor calls it."""
        return next((i for i, (name, p) in enumerate(self._parameters.items()) if field in (name, p.name)), None)

    def annotation(self, field: str) -> tuple[object, bool]:
        """That on the class, or else that on the constructor; and whether the field takes any number of arguments."""
        parameter = self._parameters[field]
        on_the_class = [annotations_of(base) for base in self.cls.__mro__ if not is_pythons_own(base)]
        found = next((each[field] for each in on_the_class if field in each), None)
        if found is not None:
            return found, False
        return parameter.annotation, parameter.kind is Parameter.VAR_POSITIONAL

    def read(self, x: object) -> Iterable[object]:
        if self.is_atom:
            return [x]
        if isinstance(x, ast.AST):
            return [getattr(x, name, None) for name in self.fields]
        try:
            return [getattr(x, name) for name in self.fields]
        except AttributeError as error:
            raise DeclarationError(
                f"{self.cls.__name__}.{error.name}: its constructor takes this, but we cannot find it on an instance. "
                "If it means nothing, add it to `hints`"
            ) from None

    def make(self, values: Sequence[object]) -> object:
        if self.is_atom:
            return values[0]
        given = dict(zip(self.fields, values, strict=True))
        args: list[object] = []
        keywords = {}
        is_past_a_default = False  # a hint that has one is left out, so what follows must be named
        for name, parameter in self._all:
            if name in given:
                value = given[name]
            elif parameter.default is parameter.empty:
                value = deepcopy(self.hint_values.get(name))
            else:
                is_past_a_default = True
                continue
            if parameter.kind is Parameter.VAR_POSITIONAL:
                args += value  # type: ignore[arg-type]
            elif parameter.kind is Parameter.KEYWORD_ONLY or is_past_a_default:
                keywords[parameter.name] = value
            else:
                args.append(value)
        return self.cls(*args, **keywords)

"""Immutable trees, whose equality and hashing work at any depth."""

from collections.abc import Callable
from operator import attrgetter
from typing import Any, ClassVar, Self, TypeVar, dataclass_transform

import attrs

from .memo import Memo, remembered


@attrs.frozen(eq=False, weakref_slot=False)
class Tree:
    """The keyword-only fields of a tree are caches and hints, which equality ignores."""

    memo: Memo = attrs.field(factory=dict, init=False, kw_only=True, repr=False)

    FIELDS: ClassVar[tuple[str, ...]]
    parts: ClassVar[Callable[[Any], tuple[Any, ...]]]

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        if type(self) is not type(other):
            return False
        parts = type(self).parts
        try:
            return parts(self) == parts(other)
        except RecursionError:  # Python 3.12 caps recursion through C, whatever the limit says
            return _equal_without_recursion(self, other)

    @remembered
    def __hash__(self) -> int:
        try:
            return hash((type(self), type(self).parts(self)))
        except RecursionError:
            inside = [self]
            for node in inside:
                inside += [part for part in type(node).parts(node) if isinstance(part, Tree)]
            for node in inside[:0:-1]:  # leaves first
                hash(node)
            return hash((type(self), type(self).parts(self)))

    def __reduce__(self) -> tuple[type[Self], tuple[Any, ...]]:
        return type(self), type(self).parts(self)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """For Hypothesis, which would otherwise print the hints too."""
        printer.text(repr(self))


def _equal_without_recursion(first: Any, second: Any) -> bool:
    pending = [(first, second)]
    while pending:
        a, b = pending.pop()
        if a is not b and isinstance(a, Tree) and type(a) is type(b):
            pending += zip(type(a).parts(a), type(b).parts(b), strict=True)
        elif a != b:
            return False
    return True


T = TypeVar("T", bound=Tree)


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(attrs.field,))
def tree(cls: type[T]) -> type[T]:
    """Make a subclass of Tree a frozen, slotted attrs class."""
    cls = attrs.frozen(eq=False, weakref_slot=False)(cls)
    names = cls.FIELDS = tuple(field.name for field in attrs.fields(cls) if not field.kw_only)
    get: Any = attrgetter(*names) if names else lambda _: ()
    cls.parts = (lambda node: (get(node),)) if len(names) == 1 else get
    return cls

"""Immutable trees, whose equality and hashing work at any depth."""

from collections.abc import Callable
from operator import attrgetter
from typing import ClassVar, Protocol, Self, TypeVar, cast, dataclass_transform

import attrs

from .caching import Memo, per_tree


class PrettyPrinter(Protocol):
    """What Hypothesis and IPython hand to `_repr_pretty_`."""

    def text(self, text: str, /) -> None: ...


@attrs.frozen(eq=False, weakref_slot=False)
class Tree:
    """The keyword-only fields of a tree are caches and hints, which equality ignores."""

    memo: Memo = attrs.field(factory=dict, init=False, kw_only=True, repr=False)

    FIELDS: ClassVar[tuple[str, ...]]
    VALUES: ClassVar[Callable[["Tree"], tuple[object, ...]]]  # reads the FIELDS of an instance

    def but(self, **changes: object) -> Self:
        """A copy with some fields changed."""
        for name in self.FIELDS:
            if name not in changes:
                changes[name] = getattr(self, name)
        return type(self)(**changes)

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        if type(other) is not type(self):
            return False
        read = type(self).VALUES
        try:
            return read(self) == read(other)
        except RecursionError:  # Python 3.12 caps recursion through C, whatever the limit says
            return _equal_without_recursion(self, other)

    @per_tree
    def __hash__(self) -> int:
        read = type(self).VALUES
        try:
            return hash((type(self), read(self)))
        except RecursionError:
            _hash_leaves_first(self)
            return hash((type(self), read(self)))

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...]]:
        return type(self), values(self)

    def _repr_pretty_(self, printer: PrettyPrinter, cycle: bool) -> None:
        """For Hypothesis, which would otherwise print the hints too."""
        printer.text(repr(self))


def values(t: Tree) -> tuple[object, ...]:
    return type(t).VALUES(t)


def _equal_without_recursion(first: Tree, second: object) -> bool:
    pending: list[tuple[object, object]] = [(first, second)]
    while pending:
        a, b = pending.pop()
        if a is not b and isinstance(a, Tree) and type(b) is type(a):
            pending += zip(values(a), values(b), strict=True)
        elif a != b:
            return False
    return True


def _hash_leaves_first(root: Tree) -> None:
    inside = [root]
    for node in inside:
        inside += [part for part in values(node) if isinstance(part, Tree)]
    for node in reversed(inside[1:]):
        hash(node)


def _reader(names: tuple[str, ...]) -> Callable[[Tree], tuple[object, ...]]:
    if len(names) > 1:
        return cast("Callable[[Tree], tuple[object, ...]]", attrgetter(*names))
    if names:
        only = attrgetter(names[0])
        return lambda node: (only(node),)
    return lambda node: ()


T = TypeVar("T", bound=Tree)


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(attrs.field,))
def tree(cls: type[T]) -> type[T]:
    """Make a subclass of Tree a frozen, slotted attrs class."""
    cls = attrs.frozen(eq=False, weakref_slot=False)(cls)
    cls.FIELDS = tuple(field.name for field in attrs.fields(cls) if not field.kw_only)
    cls.VALUES = _reader(cls.FIELDS)
    return cls

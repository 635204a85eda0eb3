"""Our own copy of a user's object. It is immutable and hashable, whatever the original is."""

from collections.abc import Iterable

UNORDERED = frozenset([dict, set, frozenset])


class Copy:
    """A class and its parts: fields, items, or for a dictionary its pairs. Each is a Copy, or a leaf such as 3.

    Two are equal if their classes and their parts are. 1, 1.0 and True all differ, as do 0.0 and -0.0.
    """

    __slots__ = ("_hash", "_key", "cls", "depths", "free", "parts", "routes")

    def __init__(self, cls: type, parts: Iterable[object] = ()) -> None:
        self.cls = cls
        self.parts = key = _in_order(cls, parts) if cls in UNORDERED else tuple(parts)
        if not _UNAMBIGUOUS.issuperset(map(type, key)):
            key = tuple([x if type(x) in _UNAMBIGUOUS else (type(x), repr(x)) for x in key])
        self._key = key
        self._hash = hash((cls, key))
        # Whoever knows the binders keeps these here.
        self.routes: list[list[tuple[str | int, ...]]] | None = None  # to the names that are bound in each part
        self.depths: tuple[int, ...] | None = None  # how many variables that is
        self.free: int | None = None  # FV, as a bit mask

    def __eq__(self, other: object) -> bool:
        return self is other or (
            type(other) is Copy and self._hash == other._hash and self.cls is other.cls and self._key == other._key
        )

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[type["Copy"], tuple[type, tuple[object, ...]]]:
        return Copy, (self.cls, self.parts)

    def __repr__(self) -> str:
        return f"{self.cls.__name__}({', '.join(map(repr, self.parts))})"


_UNAMBIGUOUS = frozenset([Copy, str, int, type(None)])


def _in_order(cls: type, parts: Iterable[object]) -> tuple[object, ...]:
    """The order of a set or a dictionary does not count, and no key comes twice."""
    by_key = {repr(x.parts[0] if cls is dict and isinstance(x, Copy) else x): x for x in parts}
    return tuple([by_key[key] for key in sorted(by_key)])

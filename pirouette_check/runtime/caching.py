"""How a result is cached. It is kept in the `memo` of a tree, a language or a calculus, and freed with it."""

from collections.abc import Callable
from functools import cache, lru_cache, wraps
from typing import Any, Protocol, TypeVar, cast

from .memory import check_memory

F = TypeVar("F", bound=Callable[..., object])
T = TypeVar("T")
Memo = dict[object, Any]
MOST_RESULTS = 400_000  # for one owner; forgetting them costs only time


class Owner(Protocol):
    @property
    def memo(self) -> Memo: ...


def per_class(f: F) -> F:
    """`functools.cache` for a function of a class, which mypy would not take to be hashable."""
    return cast("F", cache(f))


def per_owner(f: F) -> F:
    """Cache a function of one tree or one language."""

    def cached(t: Owner) -> object:
        result = t.memo.get(f)
        if result is None:
            result = t.memo[f] = f(t)
        return result

    return cast("F", wraps(f)(cached))


per_tree = per_language = per_owner


@lru_cache(maxsize=1 << 12)
def union(*sets: frozenset[T]) -> frozenset[T]:
    """Calls with equal arguments share one result. Each node of a tree keeps some sets, and most are alike."""
    return frozenset().union(*sets)


class Remembering:
    """Something that remembers its answers, each with a bit mask of what was used to find it.

    A remembered answer adds that mask to `used` again, so `used` never depends on what was asked before.
    """

    def __init__(self) -> None:
        self.memo: Memo = {}
        self.used = 0

    def _remembered(self, key: object, find: Callable[..., T], about: object, a: object, b: object = None) -> T:
        """find(about, a, b). The key may name `a` and `b` by identity, since equal terms are slow to compare."""
        memo = self.memo
        if entry := memo.get(key):
            self.used |= entry[1]
            return entry[0]  # type: ignore[no-any-return]
        if len(memo) % 1024 == 1023:
            check_memory()
            if len(memo) > MOST_RESULTS:
                memo.clear()
        outer = self.used
        self.used = 0
        try:
            answer = find(about, a, b)
            used = memo.setdefault(self.used, self.used)  # a mask is long, and few differ
            memo[key] = (answer, used, a, b)  # they are kept, so that nothing else can take their addresses
            return answer
        finally:
            self.used |= outer

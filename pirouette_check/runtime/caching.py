"""How a result about a term is cached. It is kept in the `memo` of a tree or a calculus, and freed with it."""

from collections.abc import Callable
from functools import cache, wraps
from inspect import signature
from typing import Any, Protocol, TypeVar, cast

from .memory import check_memory

F = TypeVar("F", bound=Callable[..., object])
Memo = dict[object, Any]
MOST_RESULTS = 400_000  # for one owner; forgetting them costs only time


class Owner(Protocol):
    @property
    def memo(self) -> Memo: ...


def per_class(f: F) -> F:
    """`functools.cache` for a function of a class, which mypy would not take to be hashable."""
    return cast("F", cache(f))


def per_tree(f: F) -> F:
    """Cache a function of one tree."""

    def cached(t: Owner) -> object:
        result = t.memo.get(f)
        if result is None:
            result = t.memo[f] = f(t)
        return result

    return cast("F", wraps(f)(cached))


def per_identity(f: F) -> F:
    """Cache a method of one or two arguments.

    They count by identity, since equal terms may differ in their hints, and are slow to compare.
    """
    takes_two = len(signature(f).parameters) == 3

    def cached(owner: Owner, a: object = None, b: object = None, /, **by_keyword: object) -> object:
        if by_keyword:  # no rule calls it so, and one uncached call costs little
            return f(owner, **by_keyword) if a is None else f(owner, a, **by_keyword)
        memo = owner.memo
        key = (f, id(a), id(b))
        entry = memo.get(key)
        if entry is None:
            if len(memo) % 1024 == 1023:
                check_memory()
                if len(memo) > MOST_RESULTS:
                    memo.clear()
            result = f(owner, a, b) if takes_two else f(owner, a)
            # The arguments are kept, so that nothing else can take their addresses.
            entry = memo[key] = (result, a, b)
        return entry[0]

    return cast("F", wraps(f)(cached))

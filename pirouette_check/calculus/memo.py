"""The one way in which a result about a term is cached."""

from collections.abc import Callable
from functools import cache, wraps
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])
Memo = dict[object, Any]
MOST = 400_000  # results for one owner; forgetting them costs only time


def per_class(f: F) -> F:
    """`functools.cache` for a function of a class, which mypy would not take to be hashable."""
    return cast(F, cache(f))


def remembered(f: F) -> F:
    """Keep f's results in the `memo` of its first argument, a tree or a calculus, and free them with it.

    Any other arguments count by identity: equal terms may differ in their hints, and are slow to compare.
    """

    def of_owner(owner: Any) -> Any:
        found = owner.memo.get(f)
        if found is None:
            found = owner.memo[f] = f(owner)
        return found

    def of_arguments(owner: Any, a: Any, b: Any = None) -> Any:
        memo, key = owner.memo, (f, id(a), id(b))
        found = memo.get(key)
        if found is None:
            if len(memo) > MOST:
                memo.clear()
            # The arguments are kept, so that nothing else can take their addresses.
            found = memo[key] = f(owner, a, b) if arity == 3 else f(owner, a), a, b
        return found[0]

    arity, names = f.__code__.co_argcount, f.__code__.co_varnames
    # Under f's own names for them, so that arguments can still be given by keyword.
    code = of_arguments.__code__
    of_arguments.__code__ = code.replace(co_varnames=(*names[:arity], *code.co_varnames[arity:]))
    return cast(F, wraps(f)(of_owner if arity == 1 else of_arguments))

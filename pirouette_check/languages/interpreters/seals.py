"""Seals. With subtyping or inference a term has many types, and the paper wants one. A seal says which."""

from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar, cast

from ...runtime.copies import Copy

T = TypeVar("T")


@dataclass(frozen=True)
class UsedAt:
    """How a seal is saved."""

    type: object
    term: object


class Unknown:
    """In our copy of a type, a part that is not of `types`. It has a number, and any type that it was found to be."""


def is_seal(x: object) -> bool:
    return type(x) is Copy and x.cls is UsedAt


def holds(x: object, cls: type) -> bool:
    return type(x) is Copy and (x.cls is cls or any(holds(part, cls) for part in x.parts))


def unsealed(x: T) -> T:
    """The term as the user's code gets it. It is x itself if that has no seal."""
    return cast("T", _unsealed(x) or x) if isinstance(x, Copy) else x


@lru_cache(maxsize=1 << 8)
def _unsealed(x: Copy) -> Copy | None:
    if x.cls is UsedAt:
        return unsealed(cast("Copy", x.parts[1]))
    return Copy(x.cls, map(unsealed, x.parts)) if holds(x, UsedAt) else None

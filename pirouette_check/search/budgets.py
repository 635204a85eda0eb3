"""How hard a search tries."""

from typing import NamedTuple

from ..runtime.errors import InputError

PATIENCE = 20  # times the profile's batches, for a search that has not yet got what it needs
REPEAT = 9  # a search that repeats another gets one batch in so many


class Profile(NamedTuple):
    draws: int  # cases that Hypothesis draws, where a search has full effort
    fewer_draws: int  # elsewhere
    batches: int
    thorough: int  # batches for a conjecture, or for a claim in which a variant's rule has a say
    small_trees: int  # at most. It also bounds the nearest misses
    useful: int  # cases that a claim needs, to hold
    distinct: int


PROFILES = {
    "quick": Profile(20, 10, 6, 18, 400, 25, 12),
    "default": Profile(50, 10, 42, 190, 4_000, 200, 100),
    "deep": Profile(500, 100, 500, 1_500, 40_000, 2_000, 500),
}


class Budget(NamedTuple):
    """How hard one search tries, in batches."""

    usual: int
    in_question: int  # if a variant's rule has a say in the claim. Those beyond the usual are sparse
    most: int  # while it has too few useful cases, or too few distinct ones
    useful: int
    distinct: int


def profile_named(name: str) -> Profile:
    if name not in PROFILES:
        raise InputError(f"there is no profile {name!r}; the profiles are {', '.join(PROFILES)}")
    return PROFILES[name]

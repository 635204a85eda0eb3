"""Seeded choices, and asking again when they lead to no term."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from random import Random
from typing import ParamSpec, TypeVar

from ..calculus.language import Choices, NoTerm
from ..runtime.errors import LanguageFault

T = TypeVar("T")
P = ParamSpec("P")
RESTARTS = 300  # of a whole case, before the generator is given up on


class Seeded(Choices):
    """Choices from a seeded pseudo-random stream."""

    def __init__(self, seed: int | str) -> None:
        self.random = Random(seed).random

    def below(self, n: int) -> int:
        return int(self.random() * n)

    def pick(self, options: Sequence[T]) -> T:
        return options[int(self.random() * len(options))]

    def chance(self, percent: int) -> bool:
        return self.random() * 100 < percent


def asked_again(make: Callable[P, T], *args: P.args, **options: P.kwargs) -> T:
    """Something that is made from a language's terms. Where the language has none to give, it is begun afresh."""
    for _ in range(RESTARTS):
        with suppress(NoTerm):
            return make(*args, **options)
    raise LanguageFault(f"the generator had no term to give, in {RESTARTS} attempts at one case")

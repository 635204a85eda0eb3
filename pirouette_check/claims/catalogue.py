"""Errata, and the whole set of claims that the search is handed."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import attrs

from ..calculus import Calculus, Variant
from ..calculus.chor import Chor
from ..calculus.language import Language
from ..calculus.machinery.guard import Guarded
from ..calculus.machinery.sorts import Locs, sorts_of
from ..runtime.errors import InputError
from .cases import Case
from .claim import Claim
from .families import Family, Sample
from .records import Correction, Guarantee, Misprint
from .runs import Everywhere

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


@attrs.frozen(eq=False)
class Erratum:
    """A misprinted rule is a variant of the calculus. A misstated claim fails in the repaired one."""

    id: str
    correction: Correction
    breaks: Sequence[Claim]  # as printed
    variant: Variant | None = None
    language: str = "miniml"
    law: Claim | None = None  # a new demand on the language, if that is the repair


class Home(NamedTuple):
    """Where the test of a claim or an erratum stands."""

    file: str
    function: str
    topic: str


CONJECTURES = Home("conjectures", "test_conjecture", "Conjectures")


@attrs.frozen(eq=False)
class Catalogue:
    claims: Mapping[str, Claim]
    errata: Mapping[str, Erratum]
    folder: Path  # of the tests
    homes: Mapping[str, Home]  # by id
    families: Mapping[str, Family]
    programs: Family  # whose cases show what a variant newly accepts or rejects
    strategy: "Callable[[Family, Guarded, Variant | None], SearchStrategy[Sample]]"
    enumerate: Callable[[Calculus, int, int, int], Iterator[Case]]  # of a size, a shard and the number of shards
    whole: Callable[[Chor, Locs, Everywhere], Case]  # a closed program, with every interleaving
    small_trees: Callable[[Calculus, int], int]  # the size up to which all are tried, given a bound on their number
    guarantees: Mapping[str, Guarantee]
    misprints: Sequence[Misprint]
    lacking: Mapping[str, Language]  # for each trait, a language that lacks it alone

    @property
    def laws(self) -> tuple[Claim, ...]:
        return tuple(claim for claim in self.claims.values() if claim.is_law and not claim.survey)

    def adopt(self, conjecture: Claim) -> Claim:
        """The conjecture with its family, whose cases must have every part that it reads."""
        name = conjecture.over
        if isinstance(name, Family):
            return conjecture
        if name not in self.families:
            raise InputError(f"{conjecture.id}: there is no family {name!r}; they are {', '.join(self.families)}")
        family = self.families[name]
        parts = sorts_of(family.cases)
        params = conjecture.params
        if missing := [part for part in params if part not in parts]:
            raise InputError(
                f"{conjecture.id} reads {missing[0]}, but the cases of {name} have only {', '.join(parts)}"
            )
        runs = [along for along in family.along if {*along.names} <= {*params} and "run" not in params]
        return attrs.evolve(conjecture, over=family, along=runs[0] if runs else None)

    def home(self, id: str) -> Home:
        return self.homes.get(id, CONJECTURES)

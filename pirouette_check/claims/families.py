"""A family of cases, and the subjects from which its cases are built.

A subject is what the pool holds and edits: a program, a pair of control programs, or a local term. Every family of
one kind builds on the same subjects, and adds the other parts of its cases.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import Any, Generic, NamedTuple, TypeVar

import attrs

from ..calculus import Calculus, Variant
from ..calculus.binding import Term
from ..calculus.guard import Guarded
from ..calculus.judgments import shared_calculus
from ..calculus.language import Choices, NoTerm
from ..edits.sites import Typist
from ..languages.sampling import asked_again, sampler
from .cases import Case
from .runs import Along

Feature = object  # anything hashable
S = TypeVar("S")
T = TypeVar("T", bound=Term)

_typist = lru_cache(maxsize=8)(Typist)


class Generation:
    """What the making of some cases draws on."""

    def __init__(self, lang: Guarded, choose: Choices, variant: Variant | None = None) -> None:
        self.lang = lang
        self.choose = choose
        self.local = sampler(lang)
        self.repaired = shared_calculus(lang)  # the generators follow it, so a wrong rule cannot lead them astray
        self.K = shared_calculus(lang, variant)  # the one under test, which judges edits
        self.typist = _typist(lang, variant)
        self.maybe_malformed = False  # set by whatever edits a term with no regard for the local language

    def finished(
        self, t: T, mend: Callable[[T], T] | None = None, smaller: Callable[["Generation"], T] | None = None
    ) -> T:
        """A hook for each whole term, where Hypothesis may trim it and `mend` it, or ask for a `smaller` one."""
        return t


class Observation(NamedTuple):
    """What a subject did. The pool keeps the smallest one that has each feature, within its group."""

    features: Iterable[Feature]
    size: int
    group: object
    weight: int  # of the group, when a subject is picked to edit
    maybe_malformed: bool  # whether the local language may fairly raise on it, if it was edited


@attrs.frozen(eq=False)
class Subjects(Generic[S]):
    fresh: Callable[[Generation], S]
    edited: Callable[[Generation, S, S], Iterable[S]]  # of a subject, and another to take parts from
    observed: Callable[[Calculus, Choices, S], Observation]
    edits: int  # for each fresh subject, in a thorough search
    fresh_weight: int = 0  # of the latest fresh subjects, when one is picked to edit
    local: bool = False  # whether they are about the language, and not about the rules
    # Whether a variant's difference outlasts a run.
    ends_elsewhere: Callable[[Calculus, Choices, S], bool] | None = None


class Sample(NamedTuple):
    case: Case
    maybe_malformed: bool = False
    traits: Mapping[str, bool] | None = None  # what `Family.traits` says of it, for some of the samples


@attrs.frozen(eq=False)
class Family:
    name: str
    cases: type[Case]
    subjects: Subjects[Any]
    build: Callable[[Generation, Any], Case | None]  # None for a subject that is not of this family
    effort: int = 1  # times the profile's number of batches
    share: int = 100  # the percentage of edited subjects that it takes
    along: tuple[Along, ...] = ()  # a conjecture follows the first of these whose parts it reads
    traits: Callable[[Guarded, Variant | None, Case], Mapping[str, bool]] | None = None  # how deep a case is

    def fresh_case(self, generation: Generation) -> Case:
        def attempt() -> Case:
            if (case := self.build(generation, self.subjects.fresh(generation))) is None:
                raise NoTerm
            return case

        return asked_again(attempt)

    def make(self, lang: Guarded, choose: Choices) -> Sample:
        """One case, with no pool."""
        generation = Generation(lang, choose)
        return Sample(self.fresh_case(generation), generation.maybe_malformed)

"""A family of cases, and the subjects from which its cases are built.

A subject is what the pool holds and edits: a program, a pair of control programs, or a local term. Every family of
one kind builds on the same subjects, and adds the other parts of its cases.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, Generic, Literal, NamedTuple, TypeVar

import attrs

from ..calculus import Calculus
from ..calculus.binding import Term
from ..calculus.chor import Delta, Gamma
from ..calculus.language import Choices, NoTerm
from ..calculus.machinery.forms import Form, malformed
from ..calculus.machinery.guard import Guarded
from ..languages.choices import asked_again
from ..languages.sampling import sampler
from .cases import Case
from .runs import Along

Feature = object  # anything hashable
Accepted = frozenset[tuple[type[Form], str]]  # a new form, and "type" or "project" if a program that holds it did so
S = TypeVar("S")
T = TypeVar("T", bound=Term)


@attrs.frozen
class Demand(Generic[T]):
    """What a whole term has to be, for whoever changes it."""

    Γ: Gamma = attrs.Factory(dict)
    Δ: Delta = ()
    fits: Callable[[T], bool] = lambda t: True  # whether it has the right type
    mend: Callable[[T], T] = lambda t: t  # makes it meet the whole demand, or raises NoTerm
    smaller: "Callable[[Generation], T] | None" = None  # makes another, of a few nodes


NO_DEMAND: Demand[Any] = Demand()


class Generation:
    """What the making of some cases draws on. K, the calculus under test, judges the edits."""

    def __init__(self, K: Calculus, choose: Choices) -> None:
        self.K = K
        self.rules = K.repaired  # that fresh terms follow
        self.lang = K.lang
        self.choose = choose
        self.local = sampler(K.lang)
        self.is_pointed = False  # the subject was made to show one thing, so the rest of its case should hide nothing

    def finished(self, t: T, demand: Demand[T] = NO_DEMAND) -> T:
        """A hook for each whole term, where Hypothesis may trim it."""
        return t


class Queue(NamedTuple):
    """Subjects of one kind, which compete only with each other for a place in the pool."""

    name: str
    weight: int  # its share of the edits
    is_exemplary: bool = False  # whether every claim can read its subjects, so that they show a rule at work


class Observation(NamedTuple):
    """What a subject did. The pool keeps the smallest one that has each feature."""

    features: list[Feature]
    size: int
    queue: Queue
    accepted: Accepted = frozenset()


@attrs.frozen
class Subjects(Generic[S]):
    """One kind of subject, as FuzzChick would ask for it."""

    fresh: Callable[[Generation], S]
    edited: Callable[[Generation, S], Iterable[S]]
    observed: Callable[[Generation, S], Observation]
    edits: int  # for each fresh subject
    # Each of these three is given a bound on how many to make.
    first: Callable[[Generation, int], Iterable[S]] = lambda generation, most: ()  # what a pool begins with
    races: Callable[[Generation, int], Iterable[S]] = lambda generation, most: ()  # whose parts finish in any order
    # Given the smallest subject that fired each rule, those on which that rule nearly does
    nearest_misses: Callable[[Generation, Mapping[str, S], int], Iterable[S]] = lambda generation, smallest, most: ()
    neighbours: Callable[[Generation, S], Iterable[S]] = lambda generation, own: ()  # of one of the user's own
    sparse: int = 1  # past the usual effort, a variant's claims read those on which it differs, and one in so many more
    local: bool = False  # whether they are about the language, and not about the rules


class Sample(NamedTuple):
    K: Calculus  # to check it with, which may know much about it already
    case: Case
    qualities: Mapping[str, bool] | None = None  # what `Family.qualities` says of it, for some of the samples
    accepted: Accepted = frozenset()  # in all the subjects that it was made beside
    origin: Literal["saved", "drawn", "other"] = "other"  # an earlier counterexample, or from Hypothesis
    file: str = ""  # of the user's program, if it is one with every interleaving


@attrs.frozen(eq=False)
class Family:
    name: str
    cases: type[Case]
    subjects: Subjects[Any]
    build: Callable[[Generation, Any], Case | None]  # None for a subject that is not of this family
    effort: float = 1  # times the profile's number of batches
    along: tuple[Along, ...] = ()  # a conjecture follows the first of these whose parts it reads
    qualities: Callable[[Calculus, Case], Mapping[str, bool]] | None = None  # how deep a case is
    races: bool = False  # whether it builds on those subjects too

    def fresh_case(self, generation: Generation) -> Case:
        def attempt() -> Case:
            if (case := self.build(generation, self.subjects.fresh(generation))) is None or malformed(case.parts()):
                raise NoTerm
            return case

        return asked_again(attempt)

    def make(self, lang: Guarded, choose: Choices) -> Sample:
        """One case, with no pool."""
        generation = Generation(Calculus(lang), choose)
        return Sample(generation.K, self.fresh_case(generation))

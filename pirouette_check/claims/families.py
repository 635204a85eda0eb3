"""A family of cases, and the subjects from which its cases are built.

A subject is what the pool holds and edits: a program, a pair of control programs, or a local term. Every family of
one kind builds on the same subjects, and adds the other parts of its cases.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

import attrs

from ..calculus import Calculus
from ..calculus.binding import Term
from ..calculus.chor import Chor
from ..calculus.language import Choices, NoTerm
from ..calculus.machinery.forms import Form, malformed
from ..calculus.machinery.guard import Guarded
from ..languages.sampling import asked_again, sampler
from .cases import Case
from .runs import Along

Feature = object  # anything hashable
Accepted = frozenset[tuple[type[Form], str]]  # a new form, and "type" or "project" if a program that holds it did so
S = TypeVar("S")
T = TypeVar("T", bound=Term)


class Generation:
    """What the making of some cases draws on. K, the calculus under test, judges the edits."""

    def __init__(self, K: Calculus, choose: Choices) -> None:
        self.K = K
        self.rules = K.repaired  # that fresh terms follow
        self.lang = K.lang
        self.choose = choose
        self.local = sampler(K.lang)
        self.maybe_malformed = False  # set by whatever edits a term with no regard for the local language

    def finished(
        self, t: T, mend: Callable[[T], T] | None = None, smaller: Callable[["Generation"], T] | None = None
    ) -> T:
        """A hook for each whole term, where Hypothesis may trim it and `mend` it, or ask for a `smaller` one."""
        return t


class Queue(NamedTuple):
    """Subjects of one kind, which compete only with each other for a place in the pool."""

    name: str
    weight: int  # its share of the edits


class Observation(NamedTuple):
    """What a subject did. The pool keeps the smallest one that has each feature."""

    features: list[Feature]
    size: int
    queue: Queue
    maybe_malformed: bool = True  # whether the local language may fairly raise on it, if it was edited
    accepted: Accepted = frozenset()


@attrs.frozen
class Subjects(Generic[S]):
    """One kind of subject, as FuzzChick would ask for it."""

    fresh: Callable[[Generation], S]
    edited: Callable[[Generation, S], Iterable[S]]
    observed: Callable[[Generation, S], Observation]
    edits: int  # for each fresh subject
    # What a pool begins with, given a user's own programs and a bound on the small trees of a variant's new forms
    first: Callable[[Generation, Sequence[Chor], int], Iterable[S]] = lambda generation, own, most: ()
    sparse: int = 1  # past the usual effort, a variant's claims read those on which it differs, and one in so many more
    local: bool = False  # whether they are about the language, and not about the rules


class Sample(NamedTuple):
    K: Calculus  # to check it with, which may know much about it already
    case: Case
    maybe_malformed: bool = False
    qualities: Mapping[str, bool] | None = None  # what `Family.qualities` says of it, for some of the samples
    accepted: Accepted = frozenset()  # in all the subjects that it was made beside
    saved: bool = False  # whether it is an earlier counterexample


@attrs.frozen(eq=False)
class Family:
    name: str
    cases: type[Case]
    subjects: Subjects[Any]
    build: Callable[[Generation, Any], Case | None]  # None for a subject that is not of this family
    effort: float = 1  # times the profile's number of batches
    along: tuple[Along, ...] = ()  # a conjecture follows the first of these whose parts it reads
    qualities: Callable[[Calculus, Case], Mapping[str, bool]] | None = None  # how deep a case is

    def fresh_case(self, generation: Generation) -> Case:
        def attempt() -> Case:
            if (case := self.build(generation, self.subjects.fresh(generation))) is None or malformed(case.parts()):
                raise NoTerm
            return case

        return asked_again(attempt)

    def make(self, lang: Guarded, choose: Choices) -> Sample:
        """One case, with no pool."""
        generation = Generation(Calculus(lang), choose)
        return Sample(generation.K, self.fresh_case(generation), generation.maybe_malformed)

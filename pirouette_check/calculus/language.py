"""The protocol that a local language implements (sections 2.3, 2.4 and 6)."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Annotated, Any, TypeVar

from ..runtime import reflection

Expr = Annotated[Any, "local term"]  # any immutable, hashable value but None
LocalType = Annotated[Any, "local type"]  # likewise
LocalContext = tuple[LocalType, ...]  # the type of variable n stands at position n
T = TypeVar("T")

TRAITS = ("preservation", "progress", "bool-inversion", "determinism")


class IllTyped(Exception):
    """What `Language.type_of` may raise, in place of returning None, to say why a term has no type."""

    offset: int | None = None  # of the fault in the term's text, if the language knows it


class NoTerm(Exception):
    """What a generator may raise, in place of returning None, when it has no term of a type in a context."""


class Choices(ABC):
    """The only randomness that a generator may use. Put the simplest option first."""

    @abstractmethod
    def below(self, n: int) -> int:
        """One of 0, ..., n - 1."""

    def pick(self, options: Sequence[T]) -> T:
        """One of the options. Repeat an option to make it likelier."""
        return options[self.below(len(options))]

    def chance(self, percent: int) -> bool:
        """True about `percent` times in a hundred."""
        return self.below(100) >= 100 - percent

    def __repr__(self) -> str:
        return "choose"


class Language(ABC):
    """A local language, with de Bruijn indices for variables."""

    name: str
    true: Expr
    false: Expr
    bool_type: LocalType
    traits: Collection[str] = TRAITS  # each one that is declared is tested
    inert: bool = False  # no term ever takes a step, as in the paper's Example 2
    term_forms: Collection[str] | None = None  # every result of `form_of`; by default, found from the classes

    @abstractmethod
    def var(self, n: int) -> Expr:
        """The variable with index n."""

    @abstractmethod
    def substitute(self, e: Expr, σ: Callable[[int], Expr], /) -> Expr:
        """e[σ]: put σ(n) for every free variable n at once."""

    @abstractmethod
    def is_value(self, e: Expr) -> bool:
        """Whether e is a value. Values must be closed."""

    @abstractmethod
    def steps(self, e: Expr) -> Iterable[Expr]:
        """Every term that e reaches in one step. It may be open or ill typed."""

    @abstractmethod
    def type_of(self, context: LocalContext, e: Expr) -> LocalType | None:
        """The type of e, or None."""

    @abstractmethod
    def generate_type(self, choose: Choices) -> LocalType:
        """A type that has closed terms, or a Hypothesis strategy for one."""

    @abstractmethod
    def generate(self, choose: Choices, context: LocalContext, t: LocalType, size: int) -> Expr:
        """A term of type t with roughly `size` nodes, or a Hypothesis strategy for terms."""

    def rename(self, e: Expr, ξ: Callable[[int], int]) -> Expr:
        """e⟨ξ⟩: put variable ξ(n) for every free variable n."""
        return self.substitute(e, lambda n: self.var(ξ(n)))

    def free_variables(self, e: Expr) -> Iterable[int]:
        """FV(e). By default, the variables that `substitute` asks about."""
        asked: set[int] = set()

        def σ(n: int) -> Expr:
            asked.add(n)
            return self.var(n)

        self.substitute(e, σ)
        return asked

    def typings(self, context: LocalContext, e: Expr) -> Iterable[LocalType]:
        """Every type of e. Override it if your rules are a relation, to have uniqueness tested."""
        return [t] if (t := self.type_of(context, e)) is not None else []

    def form_of(self, e: Expr) -> str:
        """The name under which e's outermost form is counted."""
        return reflection.form(e)

    def show(self, e: Expr, names: Sequence[str]) -> str:
        """e as text, where free variable n is called names[n]."""
        return reflection.render(e)

    def show_type(self, t: LocalType) -> str:
        """t as text."""
        return t if isinstance(t, str) else reflection.render(t)

    def parse(self, text: str, names: Sequence[str]) -> Expr:
        """The inverse of `show`; only `.chor` files need it. Raises ValueError for bad text."""
        raise ValueError(f"the language {self.name} has no `parse` method")

    def parse_type(self, text: str) -> LocalType:
        """The inverse of `show_type`."""
        raise ValueError(f"the language {self.name} has no `parse_type` method")

    def _for_one_run(self) -> "Language":
        """A language of ours that remembers answers gives a copy that has none."""
        return self

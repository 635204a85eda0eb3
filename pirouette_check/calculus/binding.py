"""Binding structure, declared once per form; free variables, renaming and substitution follow from it.

Variables are de Bruijn indices. Each *space* counts its own binders: there is one for each location,
one for choreography and control variables (GLOBAL), and one for a control program's local ones (LOCAL).
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, NamedTuple, Self, TypeVar, dataclass_transform

import attrs

from ..runtime.caching import per_tree
from ..runtime.trees import Tree, tree
from .rules import rule

if TYPE_CHECKING:
    from .guard import Guarded
    from .judgments import Calculus

Loc = Annotated[str, "location"]
Side = Annotated[str, "side"]  # "L" or "R"
Space = str
GLOBAL: Space = "#global"
LOCAL: Space = "#local"


class Hint(NamedTuple):
    """What the author called a term's variables, and where things start in the source."""

    names: tuple[str, ...] = ()
    offset: int | None = None
    local_offset: int | None = None  # of l.e
    marks: tuple[int, ...] = ()  # the two branches of an `if`, or the direction of an announcement


@tree
class Term(Tree):
    """A choreography or a control program."""

    hint: Hint = attrs.field(default=Hint(), kw_only=True, repr=False)

    AT: ClassVar[str | None] = None  # the space of the local term in field `e`, if the form has one
    BINDS: ClassVar[dict[str, Sequence[str]]] = {}  # for each subterm, the spaces it binds, outermost first

    def but(self, **changes: Any) -> Self:
        """A copy with some fields changed."""
        for name in self.FIELDS:
            if name not in changes:
                changes[name] = getattr(self, name)
        return type(self)(**changes, hint=self.hint)

    def subterms(self) -> list[Any]:
        return [getattr(self, name) for name in self.BINDS]

    def bound_in(self, name: str) -> list[Space]:
        return [getattr(self, space, space) for space in self.BINDS[name]]

    def local_space(self) -> Space | None:
        return self.AT and getattr(self, self.AT, self.AT)

    def head(self) -> tuple[Any, ...]:
        """The form and everything in it but the subterms."""
        return (type(self), *[getattr(self, name) for name in self.FIELDS if name not in self.BINDS])


@tree
class Variable(Term):
    index: int


T = TypeVar("T", bound=Term)


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(attrs.field,))
def form(at: str | None = None, **binds: Sequence[str]) -> Callable[[type[T]], type[T]]:
    """Declare a form. A space is GLOBAL, LOCAL, or the name of a field that holds a location."""

    def declare(cls: type[T]) -> type[T]:
        cls.AT, cls.BINDS = at, binds
        return tree(cls)

    return declare


def nodes(t: T) -> Iterator[T]:
    pending = [t]
    while pending:
        yield (t := pending.pop())
        pending += reversed(t.subterms())


@per_tree
def size(t: Term) -> int:
    """The number of choreography or control nodes."""
    return 1 + sum([size(getattr(t, name)) for name in t.BINDS])


@cache
def free_variables(lang: Guarded) -> Callable[[Term], dict[Space, int]]:
    """FEV and FCV: for each space in which a term has free variables, a bit mask of their indices."""

    @per_tree
    def free(t: Any) -> dict[Space, int]:
        found = {GLOBAL: 1 << t.index} if isinstance(t, Variable) else {}
        if t.AT and (mask := lang.free(t.e)):
            found[t.local_space()] = mask
        for name in t.BINDS:
            if inner := free(getattr(t, name)):
                bound = t.bound_in(name)
                for space, mask in inner.items():
                    if mask := mask >> bound.count(space):
                        found[space] = found.get(space, 0) | mask
        return found

    return free


def indices(mask: int) -> list[int]:
    return [n for n in range(mask.bit_length()) if mask >> n & 1]


@rule("binding")
def Rename(K: Calculus, t: Any, space: Space, ξ: Callable[[int], int], depth: int) -> Any:
    """t⟨ξ⟩ in one space, beneath `depth` binders of that space."""

    def lifted(n: int) -> int:
        return n if n < depth else ξ(n - depth) + depth

    if isinstance(t, Variable):
        return t.but(index=lifted(t.index))
    changes = {"e": K.lang.rename(t.e, lifted)} if t.local_space() == space else {}
    for name in t.BINDS:
        changes[name] = K.rename(getattr(t, name), space, ξ, depth + t.bound_in(name).count(space))
    return t.but(**changes)


@rule("binding")
def Substitute(K: Calculus, t: Any, space: Space, n: int, new: Any) -> Any:
    """t[n ↦ new]. Variable n leaves the context, so those beyond it move down by one."""
    if isinstance(t, Variable):
        return new if t.index == n else t.but(index=t.index - 1)
    changes = {}
    if t.local_space() == space:
        var = K.lang.var
        changes["e"] = K.lang.substitute(t.e, lambda m: new if m == n else var(m - 1 if m > n else m))
    for name in t.BINDS:
        index, moved = n, new
        for bound in t.bound_in(name):
            if bound == space:
                index += 1
            if space == GLOBAL:
                moved = K.shift(moved, bound)
            elif bound == space and K.lang.free(moved):
                moved = K.lang.rename(moved, lambda m: m + 1)
        changes[name] = K.substitute(getattr(t, name), space, index, moved)
    return t.but(**changes)

"""Binding structure, declared once per form; free variables, renaming and substitution follow from it.

Variables are de Bruijn indices, counted apart in each space.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple, Self, TypeVar

import attrs

from ..runtime.caching import per_language, per_tree
from ..runtime.trees import tree
from .language import Expr
from .machinery.forms import GLOBAL as GLOBAL
from .machinery.forms import LOCAL as LOCAL
from .machinery.forms import Form
from .machinery.forms import Space as Space
from .machinery.rules import rule
from .machinery.sorts import Loc as Loc

if TYPE_CHECKING:
    from .judgments import Calculus
    from .machinery.guard import Guarded


class Hint(NamedTuple):
    """What the author called a term's variables, and where things start in the source."""

    names: tuple[str, ...] = ()
    offset: int | None = None
    local_offset: int | None = None  # of l.e
    marks: tuple[int, ...] = ()  # the two branches of an `if`, or the direction of an announcement


@tree
class Term(Form):
    """A choreography or a control program."""

    hint: Hint = attrs.field(default=Hint(), kw_only=True, repr=False)

    def but(self, **changes: object) -> Self:
        """A copy with some fields changed."""
        for name in self.FIELDS:
            if name not in changes:
                changes[name] = getattr(self, name)
        changes.setdefault("hint", self.hint)
        return type(self)(**changes)  # type: ignore[arg-type]

    def subterms(self) -> list[Self]:
        return [getattr(self, name) for name in self.BINDS]

    def bound_in(self, name: str) -> list[Space]:
        """The space of each variable that is bound in one subterm, outermost first."""
        spaces: list[Space] = []
        for entry in self.BINDS[name]:
            where = getattr(self, entry, entry)
            spaces += [where] if isinstance(where, str) else sorted(where)
        return spaces

    def local_space(self) -> Space:
        """Where its local terms are. It is empty if the form has none."""
        return getattr(self, self.AT, self.AT) if self.AT else ""


@tree
class Variable(Term):
    index: int


T = TypeVar("T", bound=Term)


def local_terms(t: Term) -> list[Expr]:
    """Those in the fields of one node."""
    return [getattr(t, name) for name in t.EXPRS]


def nodes(t: T) -> Iterator[T]:
    """A term and all its subterms, outermost first."""
    pending = [t]
    while pending:
        yield (t := pending.pop())
        pending += reversed(t.subterms())


@per_tree
def size(t: Term) -> int:
    """The number of choreography or control nodes."""
    return 1 + sum([size(getattr(t, name)) for name in t.BINDS])


@per_language
def free_variables(lang: Guarded) -> Callable[[Term], dict[Space, int]]:
    """FEV and FCV: for each space in which a term has free variables, a bit mask of their indices."""

    @per_tree
    def free(t: Term) -> dict[Space, int]:
        found = {GLOBAL: 1 << t.index} if isinstance(t, Variable) else {}
        for name in t.EXPRS:
            if mask := lang.free(getattr(t, name)):
                found[t.local_space()] = found.get(t.local_space(), 0) | mask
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
def Rename(K: Calculus, t: Term, space: Space, ξ: Callable[[int], int], depth: int) -> Term:
    """t⟨ξ⟩ in one space, beneath `depth` binders of that space."""

    def lifted(n: int) -> int:
        return n if n < depth else ξ(n - depth) + depth

    if isinstance(t, Variable):
        return t.but(index=lifted(t.index))
    changes = {name: K.lang.rename(getattr(t, name), lifted) for name in t.EXPRS if t.local_space() == space}
    for name in t.BINDS:
        changes[name] = K.rename(getattr(t, name), space, ξ, depth + t.bound_in(name).count(space))
    return t.but(**changes)


@rule("binding")
def Substitute(K: Calculus, t: Term, space: Space, n: int, new: Term | Expr) -> Term:
    """t[n ↦ new]. Variable n leaves the context, so those beyond it move down by one."""
    if isinstance(t, Variable):
        return new if t.index == n else t.but(index=t.index - 1)

    def σ(m: int) -> Expr:
        return new if m == n else K.lang.var(m - 1 if m > n else m)

    changes = {name: K.lang.substitute(getattr(t, name), σ) for name in t.EXPRS if t.local_space() == space}
    for name in t.BINDS:
        index = n
        moved = new
        for bound in t.bound_in(name):
            if bound == space:
                index += 1
            if space == GLOBAL:
                moved = K.shift(moved, bound)
            elif bound == space and K.lang.free(moved):
                moved = K.lang.rename(moved, lambda m: m + 1)
        changes[name] = K.substitute(getattr(t, name), space, index, moved)
    return t.but(**changes)

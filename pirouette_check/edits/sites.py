"""The places in a term where an edit can be made, with what is in scope there."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple, cast

import attrs

from ..calculus import Calculus
from ..calculus.binding import GLOBAL, Space, Term, size
from ..calculus.chor import At, Chor, Delta, Gamma, Type
from ..calculus.typing_rules import bind
from .routes import Route, Terms, replaced


class Site(NamedTuple):
    route: Route
    node: Term
    Γ: Gamma
    Δ: Delta
    τ: Type | None  # None in a control program, or where typing failed

    def depth(self, space: Space) -> int:
        """How many variables of one space are in scope."""
        return len(self.Δ if space == GLOBAL else self.Γ.get(space, ()))


def under(K: Calculus, spaces: list[Space], Γ: Gamma, Δ: Delta) -> tuple[Gamma, Delta]:
    """The contexts beneath some binders, with the simplest type standing in for those that are not known."""
    for space in spaces:
        if space == GLOBAL:
            Δ = (At("A", K.lang.bool_type), *Δ)
        else:
            Γ = bind(Γ, space, K.lang.bool_type)
    return Γ, Δ


def _key(C: Term, Γ: Gamma, Δ: Delta) -> tuple[int, int]:
    """One subterm may stand in several places, so the number of variables is part of its key."""
    return id(C), len(Δ) + sum(map(len, Γ.values()))


class Typist(Calculus):
    """The calculus under test, which notes the contexts and the type of each subterm as it types a whole."""

    noted: dict[tuple[int, int], tuple[Gamma, Delta, Type | None]]

    def infer(self, C: Chor, Γ: Gamma, Δ: Delta) -> Type:
        key = _key(C, Γ, Δ)
        self.noted[key] = (Γ, Δ, None)
        τ = super().infer(C, Γ, Δ)
        self.noted[key] = (Γ, Δ, τ)
        return τ

    def sites(self, t: Term, Γ: Gamma, Δ: Delta, route: Route = ()) -> list[Site]:
        self.noted = {}
        self.memo.clear()
        if isinstance(t, Chor):
            self.type_of(t, Γ, Δ)
        return list(self._sites(t, Γ, Δ, route))

    def _sites(self, t: Term, Γ: Gamma, Δ: Delta, route: Route) -> Iterator[Site]:
        site = Site(route, t, *self.noted.get(_key(t, Γ, Δ), (Γ, Δ, None)))
        yield site
        for name in t.BINDS:
            yield from self._sites(getattr(t, name), *under(self, t.bound_in(name), site.Γ, site.Δ), (*route, name))


@attrs.frozen(slots=False)
class Draft:
    """What is being edited: one term or several, in their contexts."""

    typist: Typist = attrs.field(eq=False)
    terms: Terms
    Γ: Gamma = attrs.Factory(dict)
    Δ: Delta = ()

    @cached_property
    def sites(self) -> list[Site]:
        return [site for name, t in self.terms.items() for site in self.typist.sites(t, self.Γ, self.Δ, (name,))]

    @property
    def size(self) -> int:
        return sum(map(size, self.terms.values()))

    @property
    def C(self) -> Chor:
        """The choreography, in a draft of one."""
        return cast("Chor", self.terms["C"])

    def replaced(self, route: Route, new: Term) -> "Draft":
        return Draft(self.typist, replaced(self.terms, route, new), self.Γ, self.Δ)

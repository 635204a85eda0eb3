"""The places in a term where an edit can be made, with what is in scope there."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple, cast

import attrs

from ..calculus import Calculus
from ..calculus.binding import GLOBAL, Space, Term, size
from ..calculus.chor import At, Chor, Delta, Gamma, Type
from ..calculus.machinery.tracing import Call, Traced
from ..calculus.typing_rules import bind
from ..runtime.errors import Fault
from ..runtime.routes import Route, replaced
from .routes import Terms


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


def sites(K: Calculus, t: Term, Γ: Gamma, Δ: Delta, route: Route = ()) -> list[Site]:
    """Each subterm, parents first, with the contexts and the type that K's own rules give it."""
    traced = Traced(K.lang, K.variant)
    if isinstance(t, Chor):
        with suppress(Fault):  # the claims that make the same call will report it
            traced.type_of(t, Γ, Δ)
    return list(_sites(K, Site(route, t, Γ, Δ, None), traced.calls))


def _variables(Γ: Gamma, Δ: Delta) -> int:
    return len(Δ) + sum(map(len, Γ.values()))


def _sites(K: Calculus, guess: Site, calls: list[Call]) -> Iterator[Site]:
    route, t, Γ, Δ, τ = guess
    premises = []
    for call in calls:  # one subterm may stand in two places, which the number of variables tells apart
        if call.args[0] is t and call.judgment == "type" and _variables(*call.args[1:]) == _variables(Γ, Δ):
            _, Γ, Δ = call.args
            τ = call.answer
            premises = call.premises
    yield Site(route, t, Γ, Δ, τ)
    for name in t.BINDS:
        yield from _sites(K, Site((*route, name), getattr(t, name), *under(K, t.bound_in(name), Γ, Δ), None), premises)


@attrs.frozen(slots=False)
class Draft:
    """What is being edited: one term or several, in their contexts."""

    K: Calculus = attrs.field(eq=False)
    terms: Terms
    Γ: Gamma = attrs.Factory(dict)
    Δ: Delta = ()

    @cached_property
    def sites(self) -> list[Site]:
        return [site for name, t in self.terms.items() for site in sites(self.K, t, self.Γ, self.Δ, (name,))]

    @property
    def size(self) -> int:
        return sum(map(size, self.terms.values()))

    @property
    def C(self) -> Chor:
        """The choreography, in a draft of one."""
        return cast("Chor", self.terms["C"])

    def replaced(self, route: Route, new: Term) -> "Draft":
        return Draft(self.K, replaced(self.terms, route, new), self.Γ, self.Δ)

"""Making a new node of any form, from its declaration alone.

A field is often given a value that the edit has met already. That is how a call comes to fit its function, with no
knowledge of either.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import cast

from pirouette_check.calculus import Calculus, chor, ctrl
from pirouette_check.calculus.binding import GLOBAL, Space, Term, Variable
from pirouette_check.calculus.chor import Delta, Gamma, Type
from pirouette_check.calculus.language import Choices, Expr, LocalType, NoTerm
from pirouette_check.calculus.machinery.forms import Form, FormClass, fields_of, is_new, own_locations
from pirouette_check.calculus.machinery.sorts import CHOR, EXPR, LOC, LOCAL_TYPE, LOCS, SIDE, TYPE, Loc, Sort, Value
from pirouette_check.languages.sampling import sampler
from pirouette_check.rewriting.inhabitants import inhabitant
from pirouette_check.rewriting.sites import Site, under

# Percentages
MET_BEFORE = 65  # of fields
NESTED = 40  # of subterms are new nodes too, which is how redices arise
NEW_FORM = 50  # of nodes, under a variant that has any
VARIABLE = 50  # of leaves, where one is in scope
SAME_PLACE = 7  # of nodes may name one location twice


def pick_form(K: Calculus, choose: Choices, sort: Sort) -> FormClass:
    """A form that has subterms, or a new one."""
    new = list(filter(is_new, K.forms[sort])) if K.variant and choose.chance(NEW_FORM) else []
    return choose.pick(new or [form for form in K.forms[sort] if form.BINDS or is_new(form)])


def _parts(τ: Type) -> list[tuple[Sort, Value]]:
    return [(sort, getattr(τ, name)) for name, sort in τ.SORTS.items()]


class Builder:
    """It serves one attempt at one edit, at one site."""

    def __init__(self, K: Calculus, choose: Choices, locs: Sequence[Loc], site: Site) -> None:
        self.K = K
        self.choose = choose
        self.locs = locs
        self.site = site
        self.sort = site.node.SORT
        self.met: defaultdict[Sort, list[Value]] = defaultdict(list)
        if site.τ:
            self.meet(site.τ)
            self.met[TYPE].append(site.τ)  # twice: most nodes have, or give, the type of what they hold
        else:
            self.met[LOC] += own_locations(site.node)

    def meet(self, τ: Type, depth: int = 2) -> None:
        self.met[TYPE].append(τ)
        for name, sort in τ.SORTS.items():
            if sort != TYPE:
                self.met[sort].append(getattr(τ, name))
            elif depth > 1:
                self.meet(getattr(τ, name), depth - 1)

    # Fields

    def value(self, sort: Sort) -> Value:
        """For any field but a subterm or a local term."""
        met = self.met[sort]
        if met and self.choose.chance(MET_BEFORE):
            return met[self.choose.below(1 + self.choose.below(len(met)))]  # the earlier, the likelier
        met.append(self._fresh(sort))
        return met[-1]

    def _fresh(self, sort: Sort) -> object:
        choose = self.choose
        if sort == LOC:
            return choose.pick(self.locs)
        if sort == LOCS:
            return frozenset([choose.pick(self.locs) for _ in range(choose.pick((0, 1, 1, 1, 2, 2, 2, 3, 3)))])
        if sort == SIDE:
            return choose.pick("LR")
        if sort == LOCAL_TYPE:
            return self.K.lang.bool_type if choose.chance(60) else sampler(self.K.lang).type(choose)
        if sort == TYPE:
            nested = self.met[TYPE] and choose.chance(35)
            return self.made_of([], choose.pick(self.K.forms[TYPE]) if nested else self._flat_form())
        return choose.below(3)

    def _flat_form(self) -> FormClass:
        return self.choose.pick([form for form in self.K.forms[TYPE] if TYPE not in form.SORTS.values()])

    def made_of(self, parts: list[tuple[Sort, Value]], form: type[Form]) -> Type:
        """A type of this form, which uses up the parts in their order. They are split or joined to fit its fields."""
        fields = []
        for sort in form.SORTS.values():
            while parts and parts[0][0] == TYPE and sort != TYPE:
                parts[:1] = _parts(parts[0][1])
            if parts and parts[0][0] == sort:
                fields.append(parts.pop(0)[1])
            elif parts and sort == TYPE:
                fields.append(self.made_of(parts, self._flat_form()))
            else:
                fields.append(self.value(sort))
        return cast("Type", form(*fields))

    def another(self, sort: Sort, old: object) -> Value:
        """A value that is not the old one, but is near it."""
        if isinstance(old, Type):
            return self.nearby(old)
        if isinstance(old, frozenset):
            return old ^ {self.choose.pick(self.locs)}
        if sort == LOCAL_TYPE and old == self.K.lang.bool_type:
            return sampler(self.K.lang).type(self.choose)
        return next((new for _ in range(4) if (new := self._fresh(sort)) != old), old)

    def nearby(self, τ: Type) -> Type:
        """τ with one field changed; or a part of τ; or a type of another form that is made of the same parts."""
        choose = self.choose
        if τ.FIELDS and choose.chance(65):
            name = choose.pick(τ.FIELDS)
            return τ.but(**{name: self.another(τ.SORTS[name], getattr(τ, name))})
        if (inner := fields_of(τ, TYPE)) and choose.chance(25):
            return cast("Type", getattr(τ, choose.pick(inner)))
        return self.made_of(_parts(τ), choose.pick([form for form in self.K.forms[TYPE] if form is not type(τ)]))

    def expr(self, Γ: Gamma, space: Space, t: LocalType = None) -> Expr:
        """A local term of type t, or of any type."""
        γ = Γ.get(space, ())
        fitting = [n for n, bound in enumerate(γ) if t is None or t == bound]
        if fitting and self.choose.chance(VARIABLE):
            return self.K.lang.var(self.choose.pick(fitting))
        t = self.value(LOCAL_TYPE) if t is None else t
        with suppress(NoTerm):
            return sampler(self.K.lang).term(self.choose, γ, t, self.choose.pick((1, 1, 1, 3)))
        return self.K.lang.true

    # Terms

    def variable(self, index: int) -> Term:
        return (chor.Var if self.sort == CHOR else ctrl.Var)(index)

    def small(self, Γ: Gamma, Δ: Delta, τ: Type | None = None) -> Term:
        """A variable or a small term: of type τ, or of any type."""
        choose = self.choose
        fitting = [n for n, bound in enumerate(Δ) if τ is None or τ == bound]
        if fitting and choose.chance(VARIABLE):
            return self.variable(fitting[choose.below(1 + choose.below(len(fitting)))])
        if τ is None and self.site.τ and choose.chance(60):
            τ = self.value(TYPE)
        least = inhabitant(self.K, τ) if τ else None
        if least is None:
            leaves = [form for form in self.K.forms[self.sort] if not (form.BINDS or issubclass(form, Variable))]
            return self.node(choose.pick(leaves), Γ, Δ)
        return self.varied(least, Γ)

    def varied(self, t: Term, Γ: Gamma) -> Term:
        """A closed node, with other local terms of the same types."""
        types = {name: self.K.lang.type_of((), getattr(t, name)) for name in t.EXPRS}
        return t.but(**{name: self.expr(Γ, t.local_space(), types[name]) for name in types}) if types else t

    def _places(self, form: type[Term], given: dict[str, object]) -> dict[str, object]:
        """The fields that hold locations. They seldom overlap, as the two ends of a message do not."""
        fields: dict[str, object] = {}
        taken: set[Loc] = set()
        overlap = self.choose.chance(SAME_PLACE)
        for name in form.LOCATED:
            value = given[name] if name in given else self.value(form.SORTS[name])
            if not (overlap or name in given):
                if isinstance(value, frozenset):
                    value -= taken
                elif value in taken:
                    value = self.choose.pick([l for l in self.locs if l not in taken] or self.locs)
            fields[name] = value
            taken |= value if isinstance(value, frozenset) else {cast("Loc", value)}
        return fields

    def node(
        self, form: type[Term], Γ: Gamma, Δ: Delta, old: Term | None = None, nesting: int = 0, /, **given: object
    ) -> Term:
        """A node of this form, with `old` somewhere in it. Its subterms may be new nodes too, `nesting` deep."""
        choose = self.choose
        places = self._places(form, given)
        blank = cast("Callable[..., Term]", form)(*[places.get(name) for name in form.FIELDS])
        holder = choose.pick(list(form.BINDS)) if form.BINDS else None
        fields = dict(given)
        for name, sort in form.SORTS.items():
            if name in given or name in form.LOCATED:
                continue
            if name in form.BINDS:
                spaces = blank.bound_in(name)
                held = old if name == holder or choose.chance(25) else None
                for space in spaces if held else ():
                    held = self.K.shift(cast("Term", held), space)
                fields[name] = self._subterm(*under(self.K, spaces, Γ, Δ), held, nesting, spaces)
            elif sort == EXPR:
                fields[name] = self.expr(Γ, blank.local_space())
            else:
                fields[name] = self.value(sort)
        return blank.but(**fields)

    def _subterm(self, Γ: Gamma, Δ: Delta, old: Term | None, nesting: int, bound: list[Space]) -> Term:
        if nesting and self.choose.chance(NESTED if old else NESTED // 2):
            return self.node(pick_form(self.K, self.choose, self.sort), Γ, Δ, old, nesting - 1)
        if not old and GLOBAL in bound and self.choose.chance(VARIABLE):
            return self.variable(0)
        return old or self.small(Γ, Δ)

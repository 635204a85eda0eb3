"""What the edits of local terms draw on, gathered once from a language's own sample."""

from collections import defaultdict
from collections.abc import Hashable
from contextlib import suppress
from itertools import combinations
from typing import NamedTuple

from pirouette_check.calculus.language import Expr, LocalType
from pirouette_check.calculus.machinery.guard import Guarded
from pirouette_check.languages.grammar import Place, Slot, shape
from pirouette_check.languages.specimens import grammar, specimens, stock
from pirouette_check.rewriting.local_types import REFUSALS, difference, with_part
from pirouette_check.runtime.caching import per_language
from pirouette_check.runtime.identity import distinct
from pirouette_check.runtime.reflection import ATOMS, parts
from pirouette_check.runtime.routes import Route, at, is_within

LARGEST = 10  # nodes of a term that is worth editing
VARIABLES = 2  # that one form is taken to bind


class Host(NamedTuple):
    """A term with a child of type t, in whose place another can be put."""

    term: Expr
    spot: Place
    t: LocalType


class Spares:
    def __init__(self, lang: Guarded) -> None:
        self.lang = lang
        self.grammar = grammar(lang)
        self.specimens = specimens(lang)
        self.templates = self._templates()  # small, closed and well typed, by their outermost form
        self.consumers = self._consumers()
        self.neighbours = self._neighbours()
        atoms = defaultdict[Hashable, list[object]](list)
        oddments = defaultdict[Slot, list[object]](list)
        for e in self.specimens.roots:
            for place in self.oddments_in(e):
                oddments[place.slot].append(place.content)
            for place in self.atoms_in(e):
                atoms[self.surroundings(e, place)].append(place.content)
        self.atoms = {surroundings: distinct(seen) for surroundings, seen in atoms.items()}
        self.oddments = {slot: distinct(seen) for slot, seen in oddments.items()}

    def atoms_in(self, e: Expr) -> list[Place]:
        return [place for place in self.grammar.inside(e) if place.route and isinstance(place.content, ATOMS)]

    def oddments_in(self, e: Expr) -> list[Place]:
        """The compound parts that are no term, type or sequence, such as patterns."""
        terms, annotations = self.grammar.places(e)
        known = {place.route for place in terms} | {place.route for place, _ in self.grammar.sequences(e)}
        compound = [p for p in self.grammar.inside(e) if not isinstance(p.content, ATOMS) and p.route not in known]
        return [place for place in compound if not any(is_within(place.route, type.route) for type in annotations)]

    def surroundings(self, e: Expr, atom: Place) -> Hashable:
        """Its slot and the atoms beside it, since what one may be can depend on another, as in Const("int", 3)."""
        siblings = enumerate(parts(at(e, atom.route[:-1])))
        beside = [repr(x) for i, x in siblings if i != atom.route[-1] and isinstance(x, ATOMS)]
        return atom.slot, type(atom.content).__name__, tuple(beside)

    def closed_type(self, e: Expr) -> LocalType | None:
        return None if self.lang.free(e) else self.lang.type_of((), e)

    def _as_redex(self, e: Expr) -> Expr:
        """e with its closed parts cut down to small values, so that it is a redex if its form can be."""
        cut: list[Route] = []
        for route, _, part in self.grammar.subterms(e)[1:]:
            if any(is_within(route, outer) for outer in cut):
                continue
            least = self.specimens.closed.get(self.closed_type(part))
            if least and (self.grammar.size(part) > LARGEST // 2 or not self.lang.is_value(part)):
                e = with_part(e, route, least[0])
                cut.append(route)
        return e

    def _templates(self) -> dict[str, list[Expr]]:
        found = defaultdict[str, list[Expr]](list)
        closed = [e for terms in self.specimens.closed.values() for e in terms]
        for form in self.grammar.unseen:
            closed += [entry.e for entry in stock(self.lang).by_form.get(form, []) if not entry.γ]
        for e in closed:
            with suppress(*REFUSALS):
                for template in (e, self._as_redex(e)):
                    has_parts = sum(map(len, self.grammar.places(template))) > 1
                    if has_parts and self.grammar.size(template) <= LARGEST and self.closed_type(template) is not None:
                        found[self.lang.form_of(e)].append(template)
        return {form: sorted(distinct(terms), key=self.grammar.size) for form, terms in found.items()}

    def _hosts(self, e: Expr) -> list[Host]:
        with suppress(*REFUSALS):
            typed = [(spot, self.closed_type(spot.content)) for spot in self.grammar.children(e)]
            return [Host(e, spot, t) for spot, t in typed if t is not None]
        return []

    def _consumers(self) -> dict[Hashable, list[list[Host]]]:
        """For each type constructor, redices that take a value of it apart, grouped by form and by what they return.

        Such a redex has a part of the value's type as its own, and often returns a variable that it binds.
        """
        lang = self.lang
        found = defaultdict[Hashable, dict[Hashable, list[Host]]](dict)
        for e, spot, t in (host for terms in self.templates.values() for term in terms for host in self._hosts(term)):
            with suppress(*REFUSALS):
                components = [place.content for place in self.grammar.inside(t) if place.route]
                if not (lang.is_value(spot.content) and lang.steps(e) and lang.type_of((), e) in components):
                    continue
                others = [child.route for child in self.grammar.children(e) if child.route != spot.route]
                uses = {(route, n): with_part(e, route, lang.var(n)) for route in others for n in range(VARIABLES)}
                for use, term in [(None, e), *uses.items()]:
                    if self.closed_type(term) is not None:
                        found[shape(t)].setdefault((lang.form_of(e), use), []).append(Host(term, spot, t))
        return {constructor: list(groups.values()) for constructor, groups in found.items()}

    def _neighbours(self) -> list[list[tuple[LocalType, LocalType]]]:
        """Pairs of inhabited types, grouped by the component that differs. A shallow group comes several times."""
        groups = defaultdict[tuple[Hashable, bool], list[tuple[LocalType, LocalType]]](list)
        for a, b in combinations(self.specimens.types[:120], 2):
            if (way := difference(a, b)) is not None:
                group = groups[way[:2], len(way) > 2]
                if len(group) < 60:
                    group += [(a, b), (b, a)]
        return [pairs for (_, deep), pairs in groups.items() for _ in range(1 if deep else 3)]


@per_language
def spares(lang: Guarded) -> Spares:
    return Spares(lang)

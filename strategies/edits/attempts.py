"""One try at an edit: where it is made, and how its result is put in place."""

from collections.abc import Sequence

from pirouette_check.calculus import Calculus
from pirouette_check.calculus.binding import Term
from pirouette_check.calculus.language import Choices
from pirouette_check.calculus.machinery.sorts import Loc
from pirouette_check.rewriting.routes import Edit
from pirouette_check.rewriting.sites import Draft, Site
from pirouette_check.runtime.routes import is_within

from .building import Builder

MIRRORED = 65  # percent of edits are made at the like place of a sibling too, so that two arms stay alike


class Attempt(Builder):
    """One try at an edit of a draft. `form` is one to build."""

    def __init__(
        self, K: Calculus, choose: Choices, locs: Sequence[Loc], draft: Draft, site: Site, form: type[Term]
    ) -> None:
        super().__init__(K, choose, locs, site)
        self.draft = draft
        self.form = form
        self.mirrors = True

    def at(self, site: Site) -> "Attempt":
        """An edit of another site, and of no counterpart."""
        other = Attempt(self.K, self.choose, self.locs, self.draft, site, self.form)
        other.mirrors = False
        return other

    def put(self, new: Term | None) -> Draft | None:
        """The draft with a new term at the site."""
        return self.apply(lambda old: new if old == self.site.node else None)

    def wrap(self, new: Term) -> Draft | None:
        """The same, for a new term that may hold the old one. Then it can hold a counterpart too."""
        holders = [name for name in new.BINDS if getattr(new, name) == self.site.node]
        if not holders:
            return self.put(new)
        return self.apply(lambda old: new.but(**dict.fromkeys(holders, old)))

    def apply(self, edit: Edit) -> Draft | None:
        """The draft with an edit at the site, and perhaps at its counterpart."""
        if not (new := edit(self.site.node)):
            return None
        draft = self.draft.replaced(self.site.route, new)
        if self.mirrors and self.choose.chance(MIRRORED) and (others := self.counterparts()):
            other = self.choose.pick(others)
            draft = draft.replaced(other.route, edit(other.node) or other.node)
        return draft

    def counterparts(self) -> list[Site]:
        """The sites of this type whose routes differ in one step: in the other arm, or the other term of a pair."""
        route = self.site.route
        alike = [other for other in self.draft.sites if len(other.route) == len(route) and other.τ == self.site.τ]
        return [other for other in alike if sum(a != b for a, b in zip(route, other.route, strict=True)) == 1]

    def inside(self) -> list[Site]:
        return [site for site in self.draft.sites if is_within(site.route, self.site.route)]

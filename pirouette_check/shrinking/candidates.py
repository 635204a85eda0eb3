"""The cases that the shrinker tries in the place of a given one."""

from collections.abc import Callable, Iterator
from functools import partial

from ..calculus import Calculus, binding
from ..calculus.binding import Term, local_terms
from ..calculus.chor import Chor
from ..calculus.ctrl import System
from ..calculus.language import Expr
from ..calculus.machinery.forms import head, own_locations
from ..calculus.machinery.sorts import CHOR, EXPR, LOCAL_TYPE, LOCS, SYSTEM, TERMS, Loc, Sort, Value
from ..claims.cases import CONTEXT, GAMMA, LOCAL_VAR, NUMBERS, RUN, Case, locations
from ..rewriting.announcing import announced
from ..rewriting.locations import exchanged, relocated
from ..rewriting.mending import mended
from ..rewriting.routes import Edit, edited_at, rewritten
from ..rewriting.simplest import closed, hoisted
from ..rewriting.sites import Site, sites
from .cuts import cuts, simplifications
from .local_cuts import LocalCuts


def _in_every_term(case: Case, f: Callable[[Term], Term]) -> Case:
    terms = {name: f(t) for name, t in case.of_sort(*TERMS).items()}
    systems = {name: System({l: f(E) for l, E in Π.items()}) for name, Π in case.of_sort(SYSTEM).items()}
    return case.but(**terms, **systems)


def _exchanged(case: Case, wanted: Sort, f: Callable[[Value], object]) -> Case:
    return case.but(**{name: exchanged(sort, x, wanted, f) for name, sort, x in case.sorted_parts()})


class Candidates:
    def __init__(self, K: Calculus) -> None:
        self.K = K
        self.local = LocalCuts(K.lang)

    def repairs(self, case: Case) -> Iterator[Case]:
        """Those with fewer flaws, which may be larger."""
        parts = case.parts()
        if "locs" in parts:
            yield self._reprojected(case.but(locs=parts["locs"].union(*map(self.K.locations, case.leaves(CHOR)))))
        for space in [space for t in case.leaves(*TERMS) for space in self.K.free(t)]:
            yield _in_every_term(case, partial(closed, self.K, spaces=[space]))
        yield from self._mended(case)

    def smaller(self, case: Case) -> list[Iterator[Case]]:
        """Groups of candidates, which are made only as they are read: for each part, and twice for each subterm."""
        cutting = []
        simplifying = []
        for root in case.leaves(*TERMS):
            for site in (found := sites(self.K, root, *case.contexts())):
                cutting.append(self._edited(case, root, site, cuts(self.K, site, found)))
                simplifying.append(self._edited(case, root, site, simplifications(self.K, self.local, site)))
        parts = [self._with_a_smaller_part(case, *part) for part in case.sorted_parts()]
        return [*cutting, *parts, self._with_fewer_locations(case), self._with_alike_local_terms(case), *simplifying]

    def _with_a_smaller_part(self, case: Case, name: str, sort: Sort, value: Value) -> Iterator[Case]:
        yield from (case.but(**{name: smaller}) for smaller in self._smaller_part(sort, value))
        if sort == CHOR:
            yield from (self._reprojected(case.but(**{name: C})) for _, C in self.K.steps(value))
        if sort == CONTEXT:
            yield from (self._without_variable(case, name, n) for n in range(len(value)))

    def _with_alike_local_terms(self, case: Case) -> Iterator[Case]:
        in_nodes = [e for t in case.leaves(*TERMS) for node in binding.nodes(t) for e in local_terms(node)]
        if len(exprs := case.leaves(EXPR) + in_nodes) > 1:
            yield from (_exchanged(case, EXPR, edit) for edit in self.local.together(exprs))

    def _mended(self, case: Case) -> Iterator[Case]:
        """With its choreographies well typed again, and then projectable too."""
        typed = {name: mended(self.K, C, *case.contexts()) for name, C in case.of_sort(CHOR).items()}
        yield self._reprojected(case.but(**typed))
        yield case.but(**{name: announced(self.K, C) for name, C in typed.items()})

    def _reprojected(self, case: Case, count: int = 2) -> Case:
        """If the case has a program beside its systems, the first `count` of them follow it."""
        parts = case.parts()
        systems = sorted((name, Π) for name, Π in case.of_sort(SYSTEM).items() if Π)
        if systems and {"C", "locs"} <= parts.keys() and (new := self.K.project_system(parts["C"], parts["locs"])):
            return case.but(**{name: Π.updated(new) for name, Π in systems[:count]})
        return case

    def _with_fewer_locations(self, case: Case) -> Iterator[Case]:
        named = locations(case)
        for l in named:
            yield self._without_location(case, l)
            for earlier in [other for other in dict.fromkeys([*"ABC", *named]) if other < l]:
                for moves in ({l: earlier}, {l: earlier, earlier: l}):
                    yield case.but(**{name: relocated(sort, x, moves) for name, sort, x in case.sorted_parts()})

    def _without_location(self, case: Case, l: Loc) -> Case:
        """With no message to l, which is a node that names it after another; and with l in no system or set."""

        def skipped(t: Term) -> Term | None:
            if isinstance(t, Chor) and len(t.BINDS) == 1 and l in own_locations(t)[1:]:
                return rewritten(hoisted(self.K, t, next(iter(t.BINDS))) or t, skipped)
            return None

        case = _in_every_term(case, lambda t: rewritten(t, skipped))
        systems = {name: System({k: E for k, E in Π.items() if k != l}) for name, Π in case.of_sort(SYSTEM).items()}
        return case.but(**systems, **{name: locs - {l} for name, locs in case.of_sort(LOCS).items()})

    def _without_variable(self, case: Case, name: str, n: int) -> Case:
        """With one entry of a local context dropped, and a closed term in the place of that variable."""
        lang = self.K.lang
        γ = case.parts()[name]
        new = self.local.specimens.closed.get(γ[n], [lang.true])[0]

        def σ(m: int) -> Expr:
            return new if m == n else lang.var(m - 1 if m > n else m)

        exprs = {part: lang.substitute(e, σ) for part, e in case.of_sort(EXPR).items()}
        indices = {part: x - 1 for part, x in case.of_sort(LOCAL_VAR).items() if x > n}
        return case.but(**{name: γ[:n] + γ[n + 1 :]}, **exprs, **indices)

    def _smaller_part(self, sort: Sort, value: Value) -> Iterator[object]:
        """For any part but a term or a system."""
        if sort in NUMBERS:
            yield from range(min(value, 3))
        elif sort == EXPR:
            yield from self.local.smaller(value)
        elif sort == LOCAL_TYPE:
            yield from self.local.smaller_types(value)
        elif sort == LOCS:
            yield from (value - {l} for l in sorted(value))
        elif sort == GAMMA:
            yield from ({k: γ for k, γ in value.items() if k != l} for l in value)
            yield from ({**value, l: γ[:-1]} for l, γ in value.items())
        elif sort.item and (sort == RUN or sort.name == "list"):
            yield from (value[:n] for n in range(len(value)))
            for i, x in enumerate(value):
                yield from ((*value[:i], smaller, *value[i + 1 :]) for smaller in self._smaller_part(sort.item, x))

    def _edited(self, case: Case, root: Term, site: Site, edits: Iterator[Edit]) -> Iterator[Case]:
        was_typed = any(self.K.type_of(C) for C in case.leaves(CHOR))
        for edit in edits:
            for candidate in self._placed(case, root, site, edit):
                yield candidate
                if (following := self._reprojected(candidate)) is not candidate:
                    yield from (following, self._reprojected(candidate, 1))
            if was_typed and not all(map(self.K.type_of, candidate.leaves(CHOR))):
                yield next(self._mended(candidate))

    def _placed(self, case: Case, root: Term, site: Site, edit: Edit) -> Iterator[Case]:
        """The edit made on that route in every term, at every node like this one, and at this node alone."""
        node = site.node
        terms = case.leaves(*TERMS)

        def wherever(fits: Callable[[Term], bool]) -> Edit:
            return lambda t: edit(t) if fits(t) else None

        if len(terms) > 1:
            yield _in_every_term(case, lambda t: edited_at(t, site.route, wherever(lambda n: n.SORT == node.SORT)))
        everywhere = [other for t in terms for other in binding.nodes(t)]
        likenesses: list[Callable[[Term], object]] = [lambda n: n, head, type] if node.BINDS else [head]
        for key in likenesses:
            if list(map(key, everywhere)).count(key(node)) > 1:
                yield _in_every_term(case, partial(rewritten, edit=wherever(lambda n: key(n) == key(node))))  # noqa: B023
        yield _in_every_term(case, lambda t: edited_at(t, site.route, edit) if t is root else t)

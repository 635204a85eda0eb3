"""Shrinking a case as terms, not as the random choices behind it.

That serves saved, enumerated and generated cases alike, and can make one edit to several related terms
at once. A candidate may break a premise: the statement says so, and the candidate is dropped.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Any

from ..calculus import Calculus, binding, chor, ctrl, sorts
from ..calculus.binding import Term
from ..calculus.sorts import CHOR, EXPR, LOCS, NUMBERS, RUN, SYSTEM, TERMS, Sort
from ..claims import cases
from ..claims.cases import Case, locations
from ..edits.cuts import Edit, Route, at, hoisted, leaf, rewritten, routes, within
from ..edits.local_cuts import LocalShrinker
from ..edits.mending import Mender
from ..runtime import reflection
from ..runtime.caching import per_tree
from ..runtime.errors import Fault

MOST_TRIES = 10_000


def _constant(t: Term) -> Edit:
    return lambda _: t


def _everywhere(case: Case, f: Edit) -> Case:
    changes = {name: f(x) for name, sort, x in case.sorted_parts() if sort in TERMS}
    systems = {name: x for name, sort, x in case.sorted_parts() if sort == SYSTEM and x}
    return case.but(**changes, **{n: ctrl.System({l: f(E) for l, E in Π.items()}) for n, Π in systems.items()})


def _locally(case: Case, f: Edit) -> Case:
    """The case, with f applied to every local term."""

    def on(t: Any) -> Any:
        return within(t.but(e=f(t.e)) if t.AT else t, on)

    return _everywhere(case, on).but(**{name: f(e) for name, sort, e in case.sorted_parts() if sort == EXPR})


class Shrinker:
    def __init__(self, K: Calculus) -> None:
        self.K, self.local = K, LocalShrinker(K.lang)

        @per_tree
        def cost(t: Any) -> tuple[int, ...]:
            types = self._type_cost(t.param) + self._type_cost(t.result) if hasattr(t, "result") else 0
            own = (types, *(self.local.cost(t.e) if t.AT else (0, 0, 0)))
            return tuple(map(sum, zip(own, *map(cost, t.subterms()), strict=True)))

        self._cost = cost

    def _type_cost(self, t: Any) -> int:
        if isinstance(t, chor.Type):
            return 1 + sum(self._type_cost(getattr(t, name)) for name in t.FIELDS if name != "l")
        return 0 if t is None or t == self.K.lang.bool_type else 1 + reflection.weight(t, {})

    def flaws(self, case: Case) -> int:
        """What makes a counterexample less persuasive: being open, ill typed, unprojectable or half present."""
        K, parts = self.K, case.parts()
        found = sum(bool(K.free(t)) for t in case.leaves(*TERMS))
        for C in case.leaves(CHOR):
            found += K.type_of(C, parts.get("Γ"), parts.get("Δ", ())) is None
            found += K.project_system(C, K.locations(C)) is None
            found += not K.locations(C) <= parts.get("locs", K.locations(C))
        return found + sum(not parts[name] for name, sort, x in case.sorted_parts() if name == "locs" or sort == SYSTEM)

    def shrink(self, case: Case, fails: Callable[[Case], Case | None]) -> Case:
        """A smaller case that still fails. `fails` gives None, or the case at the state that failed."""
        tries, seen, best = MOST_TRIES, set(), (self.flaws(case), self._measure(case))
        while True:
            repairs = [(True, candidate) for candidate in _safely(self._repairs(case))] if best[0] else []
            smaller = ((False, candidate) for candidate in _safely(self._candidates(case)))
            for repair, candidate in islice((pair for part in (repairs, smaller) for pair in part), max(tries, 0)):
                tries -= 1
                # A candidate that a user's code cannot handle is not the failure being shrunk.
                with suppress(Fault):
                    if (key := cases.identity(candidate, candidate.parts(), ())) in seen:
                        continue
                    seen.add(key)
                    if (repair or self._measure(candidate) < best[1]) and (failed := fails(candidate)):
                        ranked = [((self.flaws(c), self._measure(c)), c) for c in (failed, candidate)]
                        if (found := min(ranked, key=lambda pair: pair[0]))[0] < best:
                            best, case = found
                            break
            else:
                return case

    def _measure(self, case: Case) -> tuple[int, ...]:
        found = [pair for _, sort, part in case.sorted_parts() for pair in sorts.leaves(sort, part)]
        terms = [t for sort, t in found if sort in TERMS]
        costs = [*map(self._cost, terms), *[(0, *self.local.cost(e)) for sort, e in found if sort == EXPR]]
        annotations, local, local_types, rank = map(sum, zip((0, 0, 0, 0), *costs, strict=True))
        types = [self._type_cost(t) for sort, t in found if sort in (sorts.TYPE, sorts.LOCAL_TYPE)]
        return (
            sum(map(binding.size, terms)),
            local,
            len(found) + len(case.parts()),
            annotations + local_types + sum(types),
            rank,
            sum(n for sort, n in found if sort in NUMBERS),
            sum(ord(l[0]) for l in locations(case)),
        )

    def _repairs(self, case: Case) -> Iterator[Case]:
        """Candidates with fewer flaws, which may be larger."""
        parts = case.parts()
        named = frozenset[str]().union(*map(self.K.locations, case.leaves(CHOR)))
        if "locs" in parts:
            yield self._reprojected(case.but(locs=parts["locs"] | named))
        for space, mask in [pair for t in case.leaves(*TERMS) for pair in self.K.free(t).items()]:
            yield _everywhere(case, partial(self._closed, space, mask.bit_length()))
        yield from self._mended(case)

    def _closed(self, space: str, count: int, t: Term) -> Term:
        for _ in range(count):
            t = self.K.substitute(t, space, 0, leaf(self.K, t) if space == binding.GLOBAL else self.K.lang.true)
        return t

    def _mended(self, case: Case) -> Iterator[Case]:
        if programs := {name: C for name, sort, C in case.sorted_parts() if sort == CHOR}:
            mender = Mender(self.K, min(locations(case), default="A"))
            contexts = case.parts().get("Γ", {}), case.parts().get("Δ", ())
            typed = {name: mender.typed(C, *contexts)[0] for name, C in programs.items()}
            yield self._reprojected(case.but(**typed))
            yield case.but(**{name: mender.projectable(C, self.K.locations(C)) for name, C in typed.items()})

    def _reprojected(self, case: Case, count: int = 2) -> Case:
        """If the case has a program beside its systems, the first `count` of them follow it."""
        parts, systems = case.parts(), {n: x for n, sort, x in case.sorted_parts() if sort == SYSTEM and x}
        if systems and {"C", "locs"} <= parts.keys() and (Π := self.K.project_system(parts["C"], parts["locs"])):
            return case.but(**{name: system.updated(Π) for name, system in sorted(systems.items())[:count]})
        return case

    def _candidates(self, case: Case) -> Iterator[Case]:
        if "run" in case.parts():
            yield from (case.but(run=case.parts()["run"][:n]) for n in range(3))
        yield from self._edited(case, self._cuts)
        for name, sort, value in case.sorted_parts():
            yield from (case.but(**{name: smaller}) for smaller in self._parts(sort, value))
            if sort == CHOR:
                yield from (self._reprojected(case.but(**{name: C})) for _, C in self.K.steps(value))
            if sort == sorts.CONTEXT:
                yield from self._without_variables(case, name)
        for l in (named := locations(case)):
            yield self._without(l, case)
            for earlier in [other for other in dict.fromkeys([*"ABC", *named]) if other < l]:
                for moves in ({l: earlier}, {l: earlier, earlier: l}):
                    move = partial(lambda moves, m: moves.get(m, m), moves)
                    yield case.but(**{n: cases.relocated(sort, x, move) for n, sort, x in case.sorted_parts()})
        if len(terms := case.leaves(EXPR) + [n.e for t in case.leaves(*TERMS) for n in binding.nodes(t) if n.AT]) > 1:
            yield from (_locally(case, edit) for edit in self.local.together(terms))
        yield from self._edited(case, self._simplifications)

    def _without_variables(self, case: Case, name: str) -> Iterator[Case]:
        """The case with one entry of a context dropped, and a closed term in place of that variable."""
        γ, var = case.parts()[name], self.K.lang.var
        for n, t in enumerate(γ):
            new = self.local.body.closed.get(t, [self.K.lang.true])[0]
            changes = {name: γ[:n] + γ[n + 1 :]}
            for part, sort, x in case.sorted_parts():
                if sort == EXPR:
                    changes[part] = self.K.lang.substitute(x, lambda m: new if m == n else var(m - (m > n)))  # noqa: B023
                elif sort == sorts.LOCAL_VAR:
                    changes[part] = x - (x > n)
            yield case.but(**changes)

    def _without(self, l: str, case: Case) -> Case:
        """The case with no messages to l, and l in no system or set."""

        def skipped(t: Any) -> Any:
            to_l = isinstance(t, chor.Send | chor.Sync) and t.l2 == l
            return rewritten(hoisted(self.K, t, "body"), skipped) if to_l else None

        case = _everywhere(case, lambda t: rewritten(t, skipped))
        systems = {n: x for n, sort, x in case.sorted_parts() if sort == SYSTEM and x}
        case = case.but(**{n: ctrl.System({k: E for k, E in Π.items() if k != l}) for n, Π in systems.items()})
        return case.but(**{name: x - {l} for name, sort, x in case.sorted_parts() if sort == LOCS})

    def _parts(self, sort: Sort, value: Any) -> Iterator[Any]:
        """Smaller values for one part of a case, if it is not a term or a system."""
        if sort in NUMBERS:
            yield from range(min(value, 3))
        elif sort == EXPR:
            yield from self.local.smaller(value)
        elif sort == sorts.LOCAL_TYPE:
            yield from self.local.simple_types
        elif sort == LOCS:
            yield from (value - {l} for l in sorted(value))
        elif sort == sorts.GAMMA:
            yield from ({k: γ for k, γ in value.items() if k != l} for l in value)
            yield from ({**value, l: γ[:-1]} for l, γ in value.items())
        elif sort.item and (sort == RUN or sort.name == "list"):
            yield from (value[:n] for n in range(len(value)))
            for i, x in enumerate(value):
                yield from ((*value[:i], smaller, *value[i + 1 :]) for smaller in self._parts(sort.item, x))

    def _edited(self, case: Case, edits: Callable[[Any], Iterator[Edit]]) -> Iterator[Case]:
        terms, typed = case.leaves(*TERMS), any(self.K.type_of(C) for C in case.leaves(CHOR))
        for root in terms:
            for route, node in routes(root):
                for edit in edits(node):
                    for candidate in self._placed(case, root, route, node, edit, len(terms) > 1):
                        yield candidate
                        if (following := self._reprojected(candidate)) is not candidate:
                            yield from (following, self._reprojected(candidate, 1))
                    if typed and not all(map(self.K.type_of, candidate.leaves(CHOR))):
                        yield next(self._mended(candidate))

    def _placed(self, case: Case, root: Term, route: Route, node: Term, edit: Edit, several: bool) -> Iterator[Case]:
        """The edit made on that route in every term, at every node like this one, and at this node alone."""

        def kin(t: Term) -> Any:
            return edit(t) if isinstance(t, chor.Chor) == isinstance(node, chor.Chor) else None

        if several:
            yield _everywhere(case, lambda t: at(t, route, kin))
        head = node.head()
        if len(alike := [n for t in case.leaves(*TERMS) for n in binding.nodes(t) if n.head() == head]) > 1:
            if node.BINDS and sum(n == node for n in alike) > 1:
                yield _everywhere(case, lambda t: rewritten(t, lambda n: edit(n) if n == node else None))
            yield _everywhere(case, lambda t: rewritten(t, lambda n: edit(n) if n.head() == head else None))
        yield _everywhere(case, lambda t: at(t, route, edit) if t is root else t)

    def _cuts(self, node: Any) -> Iterator[Edit]:
        """Edits that remove nodes."""
        for name in node.BINDS:
            yield partial(hoisted, self.K, name=name)
        if isinstance(node, ctrl.AllowLR):
            yield lambda t: ctrl.AllowL(t.l, t.left) if isinstance(t, ctrl.AllowLR) else None
            yield lambda t: ctrl.AllowR(t.l, t.right) if isinstance(t, ctrl.AllowLR) else None
        if node.BINDS:
            leaves = [n for n in binding.nodes(node) if not n.BINDS]
            yield from map(_constant, dict.fromkeys([*self._leaves(node), *leaves[:4]]))
            deeper = [n for sub in node.subterms() for n in list(binding.nodes(sub))[1:] if n.BINDS]
            yield from map(_constant, [n for n in deeper if not self.K.free(n)][:4])

    def _leaves(self, node: Term) -> list[Term]:
        if isinstance(node, chor.Chor):
            own = [chor.Done(l, node.e)] if (l := node.local_space()) else []  # type: ignore[attr-defined]
            return [*(chor.Done(l, self.K.lang.true) for l in sorted(self.K.locations(node))[:3]), *own, chor.Var(0)]
        return [ctrl.Unit(), ctrl.Ret(self.K.lang.true), ctrl.Var(0)]

    def _simplifications(self, node: Any) -> Iterator[Edit]:
        """Edits that keep the nodes, but make what is in one simpler."""
        if node.AT and node.e != self.K.lang.true:
            cheaper = (e for e in self.local.smaller(node.e) if self.local.cost(e) < self.local.cost(node.e))
            yield from (partial(lambda e, t: t.but(e=e) if t.AT else None, e) for e in islice(cheaper, 30))
        if isinstance(node, chor.FunLocal | chor.FunGlobal):
            yield lambda t: t.but(param=None, result=None) if type(t) is type(node) else None
        if not node.BINDS:
            yield from map(_constant, self._leaves(node))


def _safely(candidates: Iterator[Case]) -> Iterator[Case]:
    """Making a candidate calls the language too. If it raises, we make do with what we have."""
    with suppress(Fault):
        yield from candidates

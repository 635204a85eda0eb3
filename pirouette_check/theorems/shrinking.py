"""Shrinking a case as terms, not as the random choices behind it.

That serves saved, enumerated and generated cases alike, and can make one edit to several related terms
at once. A candidate may break a premise: the statement says so, and the candidate is dropped.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Any

from .. import binding
from ..binding import GLOBAL, Term
from ..calculus import Calculus
from ..choreographies import terms as chor
from ..control import terms as ctrl
from ..errors import LanguageFault
from ..local.language import Expr
from . import cases
from .cases import locations, relocated
from .claim import Case

MOST_TRIES = 6000
Edit = Callable[[Any], Any]


def _constant(t: Term) -> Edit:
    return lambda _: t


def _rewritten(t: Any, edit: Edit) -> Any:
    """t, with every node that `edit` has a replacement for replaced."""
    if (new := edit(t)) is not None:
        return new
    return t.but(**{name: _rewritten(getattr(t, name), edit) for name in t.BINDS})


def _paths(t: Term, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Any]]:
    yield path, t
    for name in t.BINDS:
        yield from _paths(getattr(t, name), (*path, name))


def _at(t: Any, path: tuple[str, ...], edit: Edit) -> Any:
    if not path:
        return edit(t) or t
    return t.but(**{path[0]: _at(getattr(t, path[0]), path[1:], edit)}) if path[0] in t.BINDS else t


def _everywhere(case: Case, f: Edit) -> Case:
    def on(name: str, value: Any) -> Any:
        if name[0] == "Π":
            return ctrl.System({l: f(E) for l, E in value.items()})
        return f(value) if name[0] in "CE" else value

    return {name: on(name, value) for name, value in case.items()}


class Shrinker:
    def __init__(self, K: Calculus) -> None:
        self.K, self.lang = K, K.lang
        closed = dict.fromkeys(e for _, _, e in self.lang.specimens[:80] if not self.lang.free(e))
        small = sorted(closed, key=self.lang.size)[:5]
        self.simplest = list(dict.fromkeys([self.lang.true, self.lang.false, self.lang.var(0), *small]))
        self.smallest: dict[tuple[object, bool], Expr] = {}  # of each type: a value, and a term that is none
        for e in sorted([e for _, _, e in self.lang.specimens if not self.lang.free(e)], key=self.lang.size):
            self.smallest.setdefault(self._sort(e), e)

    def _sort(self, e: Expr) -> tuple[object, bool]:
        return self.lang.type_of((), e), bool(self.lang.is_value(e))

    def shrink(self, case: Case, fails: Callable[[Case], Case | None]) -> Case:
        """A smaller case that still fails. `fails` gives None, or the case at the state that failed."""
        tries, seen = MOST_TRIES, set()
        while tries > 0:
            before, smaller = self._measure(case), None
            for candidate in islice(self._candidates(case), tries):
                tries -= 1
                key = cases.identity(candidate), *[candidate.get(name) for name in ("run", "B", "locs")]
                if key not in seen:
                    seen.add(key)
                    # A candidate that the language cannot handle is not the failure being shrunk.
                    with suppress(LanguageFault):
                        if self._measure(candidate) < before and (failed := fails(candidate)):
                            smaller = min(failed, candidate, key=self._measure)
                            break
            if smaller is None:
                break
            case = smaller
        return case

    def _measure(self, case: Case) -> tuple[int, ...]:
        leaves = [leaf for name, value in case.items() for leaf in cases.leaves(cases.sort_of(name), value)]
        nodes = [n for _, t in leaves if isinstance(t, Term) for n in binding.nodes(t)]
        exprs = [e for sort, e in leaves if sort == "expression"] + [n.e for n in nodes if n.AT]  # type: ignore[attr-defined]
        rank = sum(self.simplest.index(e) if e in self.simplest else 9 for e in exprs)
        numbers = sum(n for sort, n in leaves if sort == "number")
        local = sum(self.lang.size(e) for e in exprs)
        return (
            len(nodes),
            sum(len(self.K.free(t)) for _, t in leaves if isinstance(t, Term)),  # closed ones can be run
            local,
            len(leaves) + ("run" in case),
            sum(map(self._annotated, nodes)),
            rank,
            numbers,
            sum(ord(l[0]) for l in locations(case)),
        )

    def _annotated(self, t: Term) -> int:
        return self.lang.weight((t.param, t.result)) if isinstance(t, chor.FunLocal | chor.FunGlobal) else 0

    def _candidates(self, case: Case) -> Iterator[Case]:
        for name, value in case.items():
            for smaller in self._parts(name, value):
                yield {**case, name: smaller}
        for l in (named := locations(case)):
            if all((smaller := self._without(l, case)).get(name, True) for name in ("locs", "Π1", "Π2")):
                yield smaller  # a system of no locations would convince nobody
            yield from (
                relocated(case, l, earlier) for earlier in dict.fromkeys([*"ABC", *named]) if earlier < l
            )
        for candidate in self._edited(case):
            yield candidate
            if "Π2" in case and "C" in case and (Π := self.K.project_system(candidate["C"], case["locs"])):
                yield {**candidate, "Π2": candidate["Π2"].updated(Π)}

    def _without(self, l: str, case: Case) -> Case:
        """The case with no messages to l, and l in no system or set."""

        def skipped(t: Any) -> Any:
            if isinstance(t, chor.Send | chor.Sync) and t.l2 == l:
                return _rewritten(self._lifted("body", t), skipped)
            return None

        smaller = dict(_everywhere(case, lambda t: _rewritten(t, skipped)))
        for name, x in smaller.items():
            if isinstance(x, ctrl.System):
                smaller[name] = ctrl.System({k: E for k, E in x.items() if k != l})
        return smaller | {name: case[name] - {l} for name in ("B", "locs") if name in case}

    def _parts(self, name: str, value: Any) -> Iterator[Any]:
        """Smaller values for one part of a case, if it is not a term or a system."""
        match cases.sort_of(name):
            case "number":
                yield from range(min(value, 3))
            case "expression":
                yield from self._exprs(value)
            case "set", _:
                yield from (value - {l} for l in sorted(value) if name == "B" or len(value) > 1)
            case "list", item:
                yield from (value[:n] for n in range(len(value)))
                for i, x in enumerate(value):
                    for smaller in self._parts({"number": "n", "expression": "e"}.get(item, "t"), x):
                        yield (*value[:i], smaller, *value[i + 1 :])
            case "map", item if item != "control":
                for l, γ in value.items():
                    yield {k: types for k, types in value.items() if k != l}
                    yield {**value, l: γ[:-1]}

    def _exprs(self, e: Expr) -> Iterator[Expr]:
        yield from self.simplest
        yield self.smallest.get(self._sort(e), e)
        yield from self.lang.steps(e)
        for inner, put in self.lang.subterms(e)[:60]:
            for new in [
                *(x for x, _ in self.lang.subterms(inner)[1:20]),
                *self.simplest,
                *self.lang.steps(inner),
            ]:
                yield put(new)

    def _edited(self, case: Case) -> Iterator[Case]:
        terms = [
            t for n, x in case.items() for _, t in cases.leaves(cases.sort_of(n), x) if isinstance(t, Term)
        ]
        for edits in (self._cuts, self._simplifications):
            for root in terms:
                for path, node in _paths(root):
                    for edit in edits(node):
                        yield from self._placed(case, root, path, node, edit)
        for name in [name for name in case if name[0] == "C"]:
            yield from ({**case, name: reduct} for _, reduct in self.K.steps(case[name]))

    def _placed(
        self, case: Case, root: Term, path: tuple[str, ...], node: Term, edit: Edit
    ) -> Iterator[Case]:
        """The edit made at that path in every term, at every node like this one, and at this node alone."""

        def kin(t: Term) -> Any:
            return edit(t) if isinstance(t, chor.Chor) == isinstance(node, chor.Chor) else None

        yield _everywhere(case, lambda t: _at(t, path, kin))
        yield _everywhere(case, lambda t: _rewritten(t, lambda n: edit(n) if n == node else None))
        if node.BINDS:
            yield _everywhere(
                case, lambda t: _rewritten(t, lambda n: edit(n) if n.head() == node.head() else None)
            )
        yield _everywhere(case, lambda t: _at(t, path, edit) if t is root else t)

    def _cuts(self, node: Any) -> Iterator[Edit]:
        """Edits that remove nodes."""
        for name in node.BINDS:
            yield partial(self._lifted, name)
        if isinstance(node, ctrl.AllowLR):
            yield lambda t: ctrl.AllowL(t.l, t.left) if isinstance(t, ctrl.AllowLR) else None
            yield lambda t: ctrl.AllowR(t.l, t.right) if isinstance(t, ctrl.AllowLR) else None
        if node.BINDS:
            leaves = [n for n in binding.nodes(node) if not n.BINDS]
            yield from map(_constant, dict.fromkeys([*self._leaves(node), *leaves[:6]]))

    def _leaves(self, node: Term) -> list[Term]:
        if isinstance(node, ctrl.Control):
            return [ctrl.Unit(), ctrl.Ret(self.lang.true), ctrl.Var(0)]
        assert isinstance(node, chor.Chor)
        return [*(chor.Done(l, self.lang.true) for l in sorted(chor.location_names(node))[:3]), chor.Var(0)]

    def _lifted(self, name: str, t: Any) -> Any:
        """A subterm in its parent's place, with something closed for the variables that the parent bound."""
        if not t.BINDS:
            return None
        name = name if name in t.BINDS else next(iter(t.BINDS))
        sub = getattr(t, name)
        for space in reversed(t.bound_in(name)):
            if space == GLOBAL:
                filler = self._leaves(t)[0]
            else:
                filler = t.e if isinstance(t, chor.Send) and not self.lang.free(t.e) else self.lang.true
            sub = self.K.substitute(sub, space, 0, filler)
        return sub

    def _simplifications(self, node: Any) -> Iterator[Edit]:
        """Edits that keep the nodes, but make what is in one simpler."""
        for e in islice(self._exprs(node.e), 40) if node.AT else ():
            yield partial(lambda e, t: t.but(e=e) if t.AT else None, e)
        if isinstance(node, chor.FunLocal | chor.FunGlobal):
            yield lambda t: t.but(param=None, result=None) if type(t) is type(node) else None
        if not node.BINDS:
            yield from map(_constant, self._leaves(node))

"""Why an `if` has no projection at a location, and an edit that gives it one."""

from collections.abc import Iterator
from typing import Any

from ..calculus import Calculus, binding, chor, ctrl
from ..calculus.binding import GLOBAL, LOCAL, Loc
from ..calculus.rules import Undefined
from ..edits.cuts import rewritten
from ..syntax.printer import Printer, Scope, brief, is_naming
from ..syntax.source import Problem, Source
from .problems import scoped

OTHER = {"L": "R", "R": "L"}
Fix = tuple[str, chor.If, list[tuple[int, str, str]]]  # in words, as a term, and as edits of the text


def _written(C: Any) -> str | None:
    """What the author would call a form that every location takes part in."""
    if isinstance(C, chor.DefLocal) or is_naming(C):
        return "a `let`"
    return "a call" if isinstance(C, chor.AppLocal | chor.AppGlobal) else None


class Clash:
    """The first place at which l's views of two branches do not merge."""

    def __init__(self, K: Calculus, C: chor.If, l: Loc, scope: Scope) -> None:
        self.K, self.C, self.l = K, C, l
        # An action that l does not see has the view of what follows it, so the innermost node is the origin.
        self.origin = {id(K.epp(node, l)): node for arm in C.subterms() for node in binding.nodes(arm)}
        a: Any = K.epp(C.then, l)
        b: Any = K.epp(C.orelse, l)
        self.enclosing: Any = None  # the outermost form that makes a function of what differs
        self.announced: tuple[Any, Any] | None = None  # the last choices that both branches offer alike
        outer = None
        while a.head() == b.head() or (isinstance(a, ctrl.Allow) and isinstance(b, ctrl.Allow) and a.l == b.l):
            if isinstance(a, ctrl.FunLocal | ctrl.FunGlobal):  # functions merge only if they are the same
                self.enclosing = self.enclosing or (outer if _written(outer) else self.origin.get(id(a), C))
            pairs = [(name, getattr(a, name), getattr(b, name)) for name in a.BINDS if name in b.BINDS]
            if not (clashes := [(n, x, y) for n, x, y in pairs if (x != y if self.enclosing else not K.merged(x, y))]):
                break
            if isinstance(a, ctrl.AllowL | ctrl.AllowR) and type(a) is type(b):
                self.announced = self.origin.get(id(a)), self.origin.get(id(b))
            scope = Printer(K.lang).bind(a, scope)[1] if a.BINDS[clashes[0][0]] else scope
            outer, (_, a, b) = self.origin.get(id(a)), clashes[0]
        self.views, self.scope = (a, b), scope

    def _does(self, E: Any) -> str:
        """A view, unless it is the bare function that stands for another location's `let`."""
        node: Any = self.origin.get(id(E))
        if what := _written(node):
            at = f" at {node.l}" if hasattr(node, "l") else ""
            return f"takes part in {what}{at}"
        return brief(Printer(self.K.lang, self.scope).show(E), 90)

    def explanation(self) -> list[str]:
        l, tester = self.l, self.C.l
        joint = [what for E in self.views if (what := _written(self.origin.get(id(E))))]
        if self.enclosing and (what := _written(self.enclosing)):
            why = f"{l} acts differently in the two branches inside {what}, where no announcement can help it"
            more = [f"every location takes part in {what}, so {l} must be told of the branch before it, outside"]
        elif self.enclosing:
            why = f"the two branches give {l} different functions"
            more = ["functions merge only if they are the same, so an announcement inside one comes too late"]
        elif self.announced and (first := self.announced[0]) and self.announced[1]:
            why, more = f"both branches announce {first.d} to {l}, so {l} cannot tell them apart", []
        elif joint:
            why = f"{l} cannot tell which branch {tester} took, but only one of them has {joint[0]} there"
            more = [f"every location takes part in {joint[0]}, even one that it does not name"]
        else:
            why, more = f"{l} cannot tell which branch {tester} took, but acts differently in them", []
        views = [f"  after {arm}:  {self._does(E)}" for arm, E in zip(("then", "else"), self.views, strict=True)]
        return [why, *more, f"where they first differ, {l} does", *views]

    def fixes(self) -> Iterator[Fix]:
        """Edits that might mend it, the smallest first."""
        C, l = self.C, self.l

        def telling(d: str) -> str:
            return f"{C.l}[{d}] ~> {l};"

        if self.announced and all(isinstance(node, chor.Sync) for node in self.announced):
            arm = self.announced[0].d == "L"  # the branch whose label is not the usual one
            name, node = ("then", "orelse")[arm], self.announced[arm]
            changed = rewritten(getattr(C, name), lambda n: n.but(d=OTHER[n.d]) if n is node else None)
            old, new = (f"`{node.l1}[{d}] ~> {l};`" for d in (node.d, OTHER[node.d]))
            words = f"in the {('then', 'else')[arm]} branch, change {old} to {new}"
            yield words, C.but(**{name: changed}), [(node.hint.marks[0], node.d, OTHER[node.d])]
        for name, word, mark, d in zip(C.BINDS, ("then", "else"), C.hint.marks, "LR", strict=True):
            for side in (d, OTHER[d]):
                mended = C.but(**{name: chor.Sync(C.l, side, l, getattr(C, name))})
                yield (
                    f"to tell {l}, begin the {word} branch with `{telling(side)}` too",
                    mended,
                    [(mark, "", f" {telling(side)} ")],
                )
        words = f"to tell {l}, begin the then branch with `{telling('L')}` and the else branch with `{telling('R')}`"
        both = C.but(then=chor.Sync(C.l, "L", l, C.then), orelse=chor.Sync(C.l, "R", l, C.orelse))
        yield words, both, [(mark, "", f" {telling(d)} ") for mark, d in zip(C.hint.marks, "LR", strict=True)]


def unprojectable(K: Calculus, source: Source, C: chor.Chor, free: Scope, l: Loc, why: Undefined) -> Problem:
    culprit = why.culprit
    if isinstance(culprit, chor.Send | chor.Sync) and culprit.l1 == culprit.l2:
        return source.problem("projection", culprit.hint.offset, f"{l} cannot send to itself")
    bound = next((scope for node, scope in scoped(C) if node is culprit), None)
    arms = [K.project(arm, l) for arm in culprit.subterms()]
    if bound is None or not isinstance(culprit, chor.If) or l == culprit.l or not all(arms) or K.merged(*arms):
        return source.problem("projection", culprit.hint.offset, f"under the variant, this has no projection at {l}")
    scope = {ours: (*bound.get(theirs, ()), *free.get(theirs, ())) for ours, theirs in ((LOCAL, l), (GLOBAL, GLOBAL))}
    clash = Clash(K, culprit, l, scope)
    # Only an edit that is seen to work is advised.
    words, edits = next(((words, edits) for words, mended, edits in clash.fixes() if K.project(mended, l)), ("", []))
    return source.problem("projection", culprit.hint.offset, "\n".join([*clash.explanation(), words]).strip(), edits)

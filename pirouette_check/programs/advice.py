"""Why an `if` has no projection at a location, and an edit that gives it one."""

from collections.abc import Iterator

from ..calculus import Calculus, binding, chor, ctrl
from ..calculus.binding import GLOBAL, LOCAL, Term
from ..calculus.machinery.forms import head
from ..calculus.machinery.rules import Undefined
from ..calculus.machinery.sorts import Loc
from ..rewriting.routes import rewritten
from ..syntax.printer import Printer, Scope, brief, is_naming
from ..syntax.source import Problem, Source
from .problems import scoped

OTHER = {"L": "R", "R": "L"}
Fix = tuple[str, chor.If, list[tuple[int, str, str]]]  # in words, as a term, and as edits of the text


def _written(C: Term | None) -> str | None:
    """What the author would call a form that every location takes part in."""
    if isinstance(C, chor.DefLocal) or (C and is_naming(C)):
        return "a `let`"
    return "a call" if isinstance(C, chor.AppLocal | chor.AppGlobal) else None


class Clash:
    """The first place at which l's views of two branches do not merge."""

    def __init__(self, K: Calculus, C: chor.If, l: Loc, scope: Scope) -> None:
        self.K = K
        self.C = C
        self.l = l
        # An action that l does not see has the view of what follows it, so the innermost node is the origin.
        self.origin: dict[int, chor.Chor] = {
            id(K.epp(node, l)): node for arm in C.subterms() for node in binding.nodes(arm)
        }
        self.enclosing: chor.Chor | None = None  # the outermost form that makes a function of what differs
        self.announced: list[chor.Sync] = []  # the last choice that both branches offer alike, in each
        a = K.epp(C.then, l)
        b = K.epp(C.orelse, l)
        outer = None
        while head(a) == head(b) or (isinstance(a, ctrl.Allow) and isinstance(b, ctrl.Allow) and a.l == b.l):
            if isinstance(a, ctrl.FunLocal | ctrl.FunGlobal) and not self.enclosing:
                self.enclosing = outer if _written(outer) else self.origin.get(id(a), C)
            if (name := self._clashing_field(a, b)) is None:
                break
            if isinstance(a, ctrl.AllowL | ctrl.AllowR) and type(a) is type(b):
                views = [self.origin.get(id(E)) for E in (a, b)]
                origins = [node for node in views if isinstance(node, chor.Sync)]
                self.announced = origins if len(origins) == 2 else []
            scope = Printer(K.lang).bind(a, scope, name)[1]
            outer = self.origin.get(id(a))
            a = getattr(a, name)
            b = getattr(b, name)
        self.views = (a, b)
        self.scope = scope

    def _clashing_field(self, a: ctrl.Control, b: ctrl.Control) -> str | None:
        for name in a.BINDS:
            if name in b.BINDS:
                ours = getattr(a, name)
                theirs = getattr(b, name)
                # Functions merge only if they are the same.
                if ours != theirs if self.enclosing else not self.K.merged(ours, theirs):
                    return name
        return None

    def _does(self, E: ctrl.Control) -> str:
        """A view, unless it is the bare function that stands for another location's `let`."""
        node = self.origin.get(id(E))
        if what := _written(node):
            at = f" at {node.l}" if isinstance(node, chor.DefLocal | chor.AppLocal) else ""
            return f"takes part in {what}{at}"
        return brief(Printer(self.K.lang, self.scope).show(E), 90)

    def explanation(self) -> list[str]:
        l = self.l
        tester = self.C.l
        more = []
        joint = [what for E in self.views if (what := _written(self.origin.get(id(E))))]
        if self.enclosing and (what := _written(self.enclosing)):
            why = f"{l} acts differently in the two branches inside {what}, where no announcement can help it"
            more = [f"every location takes part in {what}, so {l} must be told of the branch before it, outside"]
        elif self.enclosing:
            why = f"the two branches give {l} different functions"
            more = ["functions merge only if they are the same, so an announcement inside one comes too late"]
        elif self.announced:
            why = f"both branches announce {self.announced[0].d} to {l}, so {l} cannot tell them apart"
        elif joint:
            why = f"{l} cannot tell which branch {tester} took, but only one of them has {joint[0]} there"
            more = [f"every location takes part in {joint[0]}, even one that it does not name"]
        else:
            why = f"{l} cannot tell which branch {tester} took, but acts differently in them"
        views = [f"  after {arm}:  {self._does(E)}" for arm, E in zip(("then", "else"), self.views, strict=True)]
        return [why, *more, f"where they first differ, {l} does", *views]

    def fixes(self) -> Iterator[Fix]:
        """Edits that might mend it, the smallest first."""
        C = self.C
        l = self.l

        def telling(d: str) -> str:
            return f"{C.l}[{d}] ~> {l};"

        if self.announced:
            # The branch whose label is not the usual one.
            name = "orelse"
            word = "else"
            node = self.announced[1]
            if self.announced[0].d == "R":
                name = "then"
                word = "then"
                node = self.announced[0]
            changed = rewritten(getattr(C, name), lambda n: node.but(d=OTHER[node.d]) if n is node else None)
            old, new = (f"`{node.l1}[{d}] ~> {l};`" for d in (node.d, OTHER[node.d]))
            words = f"in the {word} branch, change {old} to {new}"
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
    culprit = why.culprit or C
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

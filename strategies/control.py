"""Control programs and systems: arbitrary ones, and families with a common ancestor."""

from collections.abc import Sequence

from pirouette_check.control import terms as ctrl
from pirouette_check.control.terms import Control, System
from pirouette_check.local.language import Expr, LocalContext

from . import related
from .well_typed import LOCAL_SIZES, Choreographies

SIZES = (1, 2, 3, 4, 5, 6, 8, 10, 12, 15)
FORMS = ("send", "recv", "choose", "one", "one", "fun", "call") + ("both",) * 4 + ("if", "let", "apply")


class Controls:
    def __init__(self, source: Choreographies) -> None:
        self.source, self.lang, self.choose = source, source.lang, source.choose

    def expr(self, γ: LocalContext = ()) -> Expr:
        t = self.choose.pick(γ) if γ and self.choose.chance(50) else self.source.local_type({}, "")
        return self.lang.generate(self.choose, γ, t, self.choose.pick(LOCAL_SIZES))

    def context(self) -> LocalContext:
        return tuple(self.source.local_type({}, "") for _ in range(self.choose.below(3)))

    def any(self, sizes: Sequence[int] = SIZES, closed: bool = False) -> Control:
        size = self.choose.pick(sizes)
        return self.term((), 0, size) if closed else self.term(self.context(), self.choose.below(3), size)

    def small(self) -> Control:
        return self.any((1, 1, 2, 3))

    def leaf(self, γ: LocalContext, variables: int) -> Control:
        kind = self.choose.below(5 if variables else 3)
        return (
            ctrl.Unit()
            if kind == 0
            else ctrl.Ret(self.expr(γ))
            if kind < 3
            else ctrl.Var(self.choose.below(variables))
        )

    def function(self, γ: LocalContext, variables: int, size: int, local: bool) -> Control:
        if local:
            return ctrl.FunLocal(self.term((self.lang.bool_type, *γ), variables + 1, size - 1))
        return ctrl.FunGlobal(self.term(γ, variables + 2, size - 1))

    def term(self, γ: LocalContext, variables: int, size: int) -> Control:
        if size <= 1:
            return self.leaf(γ, variables)
        choose, l, more = self.choose, self.source.loc(), (self.lang.bool_type, *γ)
        kind = choose.pick(FORMS if size > 2 else FORMS[:7])
        first = 1 + choose.below(max(1, size - 2))

        def sub(size: int = size - 1, γ: LocalContext = γ) -> Control:
            return self.term(γ, variables, size)

        def callee(size: int, local: bool) -> Control:
            return self.function(γ, variables, size, local) if choose.chance(55) else sub(size)

        match kind:
            case "send":
                return ctrl.Send(self.expr(γ), l, sub())
            case "recv":
                return ctrl.Recv(l, sub(γ=more))
            case "choose":
                return ctrl.Choose(choose.pick("LR"), l, sub())
            case "one":
                return ctrl.AllowR(l, sub()) if choose.chance(50) else ctrl.AllowL(l, sub())
            case "fun":
                return self.function(γ, variables, size, choose.chance(50))
            case "call":
                return ctrl.AppLocal(callee(size - 1, True), self.expr(γ))
            case "both":
                return ctrl.AllowLR(l, sub(first), sub(size - 1 - first))
            case "if":
                return ctrl.If(self.source.guard({l: γ}, l), sub(first), sub(size - 1 - first))
            case "let":
                return ctrl.LetRet(sub(first), sub(size - 1 - first, more))
        return ctrl.AppGlobal(callee(size - 1 - first, False), sub(first))

    def value(self) -> Control:
        """A value, or something that nearly is one."""
        γ, size = self.context() if self.choose.chance(15) else (), self.choose.pick(SIZES)
        return (
            self.leaf(γ, 0)
            if size < 3
            else self.function(γ, int(self.choose.chance(10)), size, self.choose.chance(50))
        )

    def near(self, E: Control) -> Control:
        if self.choose.chance(25):
            return related.pruned(self.choose, E, functions=True)
        return related.perturbed(
            self.choose, E, self.source.loc, lambda: self.expr(self.context()), self.small
        )

    def below(self, E: Control, misses: int = 0) -> Control:
        E = related.pruned(self.choose, E)
        return self.near(E) if misses and self.choose.chance(misses) else E

    def above(self, E: Control) -> Control:
        return related.extended(self.choose, E, self.small)

    def system(self) -> System:
        """Mostly a choreography's projection, since unrelated programs seldom interact."""
        if not self.choose.chance(80):
            return System({l: self.any(SIZES[:6], closed=True) for l in self.source.locs})
        C = self.source.any()
        return System({l: self.source.K.project(C, l) or ctrl.Unit() for l in self.source.locs})

"""Control programs and systems: arbitrary ones, and those below or above a given one."""

from collections.abc import Sequence

from pirouette_check.calculus import ctrl
from pirouette_check.calculus.ctrl import Control, System
from pirouette_check.calculus.language import Expr, LocalContext
from pirouette_check.edits.cuts import within

from . import weights as w
from .well_typed import Choreographies

FUNCTIONS = (ctrl.FunLocal, ctrl.FunGlobal)


class Controls:
    """`below` and `above` leave the `opaque` forms alone. With none, they make near misses of ≤ND."""

    def __init__(self, programs: Choreographies, opaque: tuple[type, ...] = FUNCTIONS) -> None:
        self.opaque = opaque
        self.programs, self.lang, self.choose = programs, programs.lang, programs.choose
        self.sizes = w.SMALL_SIZES if programs.source.small else w.CONTROL_SIZES

    def expr(self, γ: LocalContext = ()) -> Expr:
        return self.programs.expr({"": γ}, "", self.programs.local_type({"": γ}, ""))

    def context(self) -> LocalContext:
        return tuple([self.programs.local_type({}, "") for _ in range(self.choose.below(3))])

    def any(self, sizes: Sequence[int] = (), closed: bool = False) -> Control:
        scope = ((), 0) if closed else (self.context(), self.choose.below(3))
        return self.programs.source.finished(self.term(*scope, self.choose.pick(sizes or self.sizes)))

    def small(self) -> Control:
        return self.term(self.context(), self.choose.below(3), self.choose.pick(w.SMALL_SIZES[:4]))

    def leaf(self, γ: LocalContext, variables: int) -> Control:
        if (kind := self.choose.below(5 if variables else 3)) >= 3:
            return ctrl.Var(self.choose.below(variables))
        return ctrl.Ret(self.expr(γ)) if kind else ctrl.Unit()

    def function(self, γ: LocalContext, variables: int, size: int, local: bool) -> Control:
        if local:
            return ctrl.FunLocal(self.term((self.lang.bool_type, *γ), variables + 1, size - 1))
        return ctrl.FunGlobal(self.term(γ, variables + 2, size - 1))

    def term(self, γ: LocalContext, variables: int, size: int) -> Control:
        if size <= 1:
            return self.leaf(γ, variables)
        choose, l, more = self.choose, self.programs.loc(), (self.lang.bool_type, *γ)
        kind = choose.pick(sum(w.CONTROL_FORMS[: size - 1], ()))
        first = 1 + choose.below(max(1, size - 2))

        def sub(size: int = size - 1, γ: LocalContext = γ) -> Control:
            return self.term(γ, variables, size)

        def callee(size: int, local: bool) -> Control:
            return self.function(γ, variables, size, local) if choose.chance(w.LITERAL_CALLEE) else sub(size)

        match kind:
            case "send":
                return ctrl.Send(self.expr(γ), l, sub())
            case "recv":
                return ctrl.Recv(l, sub(γ=more))
            case "choose":
                return ctrl.Choose(choose.pick("LR"), l, sub())
            case "one":
                return ctrl.AllowR(l, sub()) if choose.below(2) else ctrl.AllowL(l, sub())
            case "fun":
                return self.function(γ, variables, size, bool(choose.below(2)))
            case "call":
                return ctrl.AppLocal(callee(size - 1, True), self.expr(γ))
            case "both":
                return ctrl.AllowLR(l, sub(first), sub(size - 1 - first))
            case "if":
                return ctrl.If(self.programs.guard({l: γ}, l), sub(first), sub(size - 1 - first))
            case "let":
                return ctrl.LetRet(sub(first), sub(size - 1 - first, more))
        return ctrl.AppGlobal(callee(size - 1 - first, False), sub(first))

    def value(self) -> Control:
        """A value, or something that nearly is one."""
        scope = (self.context(), self.choose.below(2)) if self.choose.chance(w.EDITED) else ((), 0)
        size = self.choose.pick(self.sizes)
        return self.leaf(*scope) if size < 3 else self.function(*scope, size, bool(self.choose.below(2)))

    def below(self, E: Control) -> Control:
        """A program ≤ND E."""
        if isinstance(E, ctrl.AllowLR):
            E = self.choose.pick([E, E, ctrl.AllowL(E.l, E.left), ctrl.AllowR(E.l, E.right)])
        return E if isinstance(E, self.opaque) else within(E, self.below)

    def above(self, E: Control) -> Control:
        """A program that E is ≤ND."""
        E = E if isinstance(E, self.opaque) else within(E, self.above)
        if isinstance(E, ctrl.AllowL | ctrl.AllowR) and self.choose.chance(w.EXTENDED):
            return ctrl.AllowLR(E.l, E.left or self.small(), E.right or self.small())
        return E

    def system(self) -> System:
        programs = self.programs
        if not self.choose.chance(w.PROJECTED):
            return System({l: self.any(w.CONTROL_SIZES[:6], closed=True) for l in programs.locs})
        C = programs.any()
        return System({l: E for l in programs.locs if (E := programs.K.project(C, l))})

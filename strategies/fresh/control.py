"""Control programs and systems: arbitrary ones, and those below or above a given one."""

from collections.abc import Iterable, Sequence

from pirouette_check.calculus import Calculus, ctrl
from pirouette_check.calculus.chor import Chor, Done
from pirouette_check.calculus.ctrl import Control, System
from pirouette_check.calculus.language import Expr, LocalContext
from pirouette_check.calculus.machinery.sorts import Loc
from pirouette_check.claims.families import Generation
from pirouette_check.rewriting.routes import within

from .well_typed import Choreographies

SIZES = (1, 2, 3, 4, 5, 6, 8, 10, 12, 15)
ONE_SUBTERM = ("send", "recv", "choose", "one branch", "one branch", "fun", "call")
# Two-branch choices are what merge and ≤ND are about.
TWO_SUBTERMS = ("two branches", "two branches", "two branches", "two branches", "if", "let", "apply")
FUNCTIONS = (ctrl.FunLocal, ctrl.FunGlobal)


def as_far_as_it_projects(K: Calculus, C: Chor, locs: Iterable[Loc]) -> System:
    return K.project_system(C, [l for l in sorted(locs) if K.project(C, l)]) or System()


class Controls:
    def __init__(self, generation: Generation, locs: Sequence[str] = ()) -> None:
        self.generation = generation
        self.lang = generation.lang
        self.choose = generation.choose
        self.programs = Choreographies(generation, locs=locs)

    def expr(self, γ: LocalContext = ()) -> Expr:
        return self.programs.expr({"": γ}, "", self.programs.local_type({"": γ}, ""))

    def context(self) -> LocalContext:
        return tuple([self.programs.local_type({}, "") for _ in range(self.choose.below(3))])

    def any(self, sizes: Sequence[int] = SIZES, closed: bool = False) -> Control:
        γ = () if closed else self.context()
        variables = 0 if closed else self.choose.below(3)
        return self.generation.finished(self.term(γ, variables, self.choose.pick(sizes)))

    def small(self) -> Control:
        return self.term(self.context(), self.choose.below(3), self.choose.pick((1, 2, 2, 3)))

    def leaf(self, γ: LocalContext, variables: int) -> Control:
        if variables and self.choose.chance(40):
            return ctrl.Var(self.choose.below(variables))
        return ctrl.Ret(self.expr(γ)) if self.choose.chance(65) else ctrl.Unit()

    def function(self, γ: LocalContext, variables: int, size: int, local: bool) -> Control:
        if local:
            return ctrl.FunLocal(self.term((self.lang.bool_type, *γ), variables + 1, size - 1))
        return ctrl.FunGlobal(self.term(γ, variables + 2, size - 1))

    def term(self, γ: LocalContext, variables: int, size: int) -> Control:
        if size <= 1:
            return self.leaf(γ, variables)
        choose = self.choose
        l = self.programs.loc()
        extended = (self.lang.bool_type, *γ)
        first = 1 + choose.below(max(1, size - 2))
        second = size - 1 - first

        def sub(size: int = size - 1, γ: LocalContext = γ) -> Control:
            return self.term(γ, variables, size)

        def callee(size: int, local: bool) -> Control:  # often a function in place, so that the call can fire
            return self.function(γ, variables, size, local) if choose.chance(55) else sub(size)

        match choose.pick(ONE_SUBTERM + TWO_SUBTERMS if size > 2 else ONE_SUBTERM):
            case "send":
                return ctrl.Send(self.expr(γ), l, sub())
            case "recv":
                return ctrl.Recv(l, sub(γ=extended))
            case "choose":
                return ctrl.Choose(choose.pick("LR"), l, sub())
            case "one branch":
                return ctrl.AllowR(l, sub()) if choose.below(2) else ctrl.AllowL(l, sub())
            case "fun":
                return self.function(γ, variables, size, bool(choose.below(2)))
            case "call":
                return ctrl.AppLocal(callee(size - 1, True), self.expr(γ))
            case "two branches":
                return ctrl.AllowLR(l, sub(first), sub(second))
            case "if":
                return ctrl.If(self.programs.condition({l: γ}, l), sub(first), sub(second))
            case "let":
                return ctrl.LetRet(sub(first), sub(second, extended))
        return ctrl.AppGlobal(callee(second, False), sub(first))

    def below(self, E: Control, in_functions: bool = False) -> Control:
        """A program ≤ND E; or `in_functions`, one that a rule which looks inside them would take to be."""
        if isinstance(E, ctrl.AllowLR):
            E = self.choose.pick([E, E, ctrl.AllowL(E.l, E.left), ctrl.AllowR(E.l, E.right)])
        if isinstance(E, FUNCTIONS) and not in_functions:
            return E
        return within(E, lambda sub: self.below(sub, in_functions))

    def above(self, E: Control, in_functions: bool = False) -> Control:
        """A program that E is ≤ND, likewise."""
        if in_functions or not isinstance(E, FUNCTIONS):
            E = within(E, lambda sub: self.above(sub, in_functions))
        if isinstance(E, ctrl.AllowL | ctrl.AllowR) and self.choose.chance(65):
            return ctrl.AllowLR(E.l, E.left or self.small(), E.right or self.small())
        return E

    def unrelated_system(self) -> System:
        locs = self.programs.locs
        idle = as_far_as_it_projects(self.generation.K, Done(locs[0], self.lang.true), locs)  # with any other entries
        return idle.updated({l: self.any(SIZES[:6], closed=True) for l in locs})

    def system(self) -> System:
        """Mostly a projection, since unrelated programs seldom interact."""
        if self.choose.chance(20):
            return self.unrelated_system()
        C = self.programs.any()
        K = self.programs.K
        return as_far_as_it_projects(K, C, {*self.programs.locs, *K.locations(C)})

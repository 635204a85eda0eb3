"""Growing a choreography from a goal type and a budget of nodes, by running the typing rules backwards."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from pirouette_check.calculus import chor
from pirouette_check.calculus.chor import At, Chor, Delta, Gamma, GlobalArrow, LocalArrow, Type
from pirouette_check.calculus.language import Expr, LocalType, NoTerm
from pirouette_check.calculus.machinery.sorts import Loc
from pirouette_check.calculus.typing_rules import bind
from pirouette_check.claims.families import Demand, Generation
from pirouette_check.rewriting.announcing import announced
from pirouette_check.rewriting.inhabitants import inhabitant
from pirouette_check.rewriting.locations import LOCATIONS
from pirouette_check.rewriting.mending import mended

from .weights import SIZES, WIDTHS, drawn_weights

Arrow = LocalArrow | GlobalArrow
SELF_CALL = 4  # percent of the places where the enclosing function fits: such a call tends to diverge
SMALL_SIZES = (2, 2, 3, 3, 4)  # of the new terms that Hypothesis tries while it shrinks
LEAST_SIZE = {"if": 3, "written": 5, "signals": 5, "callee": 3, "argument": 3, "arm": 3}


class Goal(NamedTuple):
    """A term is wanted such that Γ; Δ ⊢ it : τ."""

    Γ: Gamma
    Δ: Delta
    τ: Type
    size: int
    recursive: frozenset[int] = frozenset()  # the enclosing functions, counted from the outside of Δ

    def at(self, τ: Type, size: int) -> "Goal":
        return Goal(self.Γ, self.Δ, τ, size, self.recursive)

    def under(self, l: Loc, t: LocalType, size: int) -> "Goal":
        return Goal(bind(self.Γ, l, t), self.Δ, self.τ, size, self.recursive)


class Frame(NamedTuple):
    """A term with a hole."""

    plug: Callable[[Chor], Chor]
    hole: Goal


class TypeDirected:
    """`announce` is the percentage of `if`s that are made projectable."""

    def __init__(self, generation: Generation, announce: int = 100, locs: Sequence[Loc] = ()) -> None:
        self.generation = generation
        self.lang = generation.lang
        self.choose = generation.choose
        self.K = generation.rules
        self.locs = tuple(locs) or LOCATIONS[: self.choose.pick(WIDTHS)]
        self.announce = announce
        self.weights = drawn_weights(self.choose)

    # Locations, types and local terms

    def loc(self) -> Loc:
        return self.choose.pick(self.locs)

    def other(self, l: Loc) -> Loc:
        return self.choose.pick([other for other in self.locs if other != l])

    def _reusing(self) -> bool:
        return self.choose.chance(self.weights.reuse)

    def _actor(self, Γ: Gamma) -> Loc:
        """A location to compute at, which often has something to compute with."""
        return self.choose.pick(sorted(Γ)) if Γ and self._reusing() else self.loc()

    def local_type(self, Γ: Gamma, l: Loc) -> LocalType:
        if (γ := Γ.get(l)) and self._reusing():
            return self.choose.pick(γ)
        return self.lang.bool_type if self.choose.chance(30) else self.generation.local.type(self.choose)

    def type(self, Γ: Gamma, depth: int = 2, arrows: int = 0) -> Type:
        l = self._actor(Γ)
        if not (depth and self.choose.chance(arrows or self.weights.arrows)):
            return At(l, self.local_type(Γ, l))
        if self.choose.below(2):
            return GlobalArrow(self.type(Γ, depth - 1, 35), self.type(Γ, depth - 1))
        return LocalArrow(l, self.local_type(Γ, l), self.type(Γ, depth - 1))

    def contexts(self) -> tuple[Gamma, Delta]:
        Γ = {l: tuple([self.local_type({}, l) for _ in range(self.choose.below(3))]) for l in self.locs}
        return Γ, tuple([self.type(Γ, arrows=40) for _ in range(self.choose.below(3))])

    def expr(self, Γ: Gamma, l: Loc, t: LocalType) -> Expr:
        γ = Γ.get(l, ())
        if t in γ and self._reusing():
            return self.lang.var(self.choose.pick([n for n, bound in enumerate(γ) if bound == t]))
        return self.generation.local.term(self.choose, γ, t, self.choose.pick(self.weights.local_sizes))

    def condition(self, Γ: Gamma, l: Loc) -> Expr:
        return self.expr(Γ, l, self.lang.bool_type)

    # Terms

    def any(self, Γ: Gamma | None = None, Δ: Delta = (), sizes: Sequence[int] = SIZES, τ: Type | None = None) -> Chor:
        context = Γ or {}

        def fits(C: Chor) -> bool:
            found = self.K.type_of(C, context, Δ)
            return found is not None and τ in (None, found)

        def mend(C: Chor) -> Chor:
            C = C if fits(C) and not self.K.free(C) else mended(self.K, C, context, Δ)
            if τ and not fits(C):
                C = self.least(τ)
            # An announcement within one arm may spoil an outer merge at its sender, who must then be told too.
            for _ in LOCATIONS:
                if not fits(C):  # a variant may refuse even a leaf, or an announcement
                    break
                if self.announce < 100 or self.K.project_system(C, self.K.locations(C)) is not None:
                    return C
                C = announced(self.K, C)
            raise NoTerm

        def smaller(generation: Generation) -> Chor:
            return type(self)(generation, self.announce, self.locs).any(context, Δ, SMALL_SIZES, τ)

        size = self.choose.pick(sizes)
        known = self.choose.pick(Δ) if Δ and self.choose.chance(40) else None
        goal = Goal(context, Δ, τ or known or self.type(context), size)
        C = self.compound(goal) if size > 1 and self.choose.chance(90) else self.term(goal)
        return self.generation.finished(C, Demand(context, Δ, fits, mend, smaller))

    def least(self, τ: Type) -> Chor:
        if C := inhabitant(self.K, τ):
            return C
        raise NoTerm

    def term(self, goal: Goal) -> Chor:
        if goal.Δ and (use := self.use(goal)):
            return use
        if goal.size <= 1 or (not isinstance(goal.τ, At) and self.choose.chance(55)):
            return self.introduce(goal)
        return self.compound(goal)

    def compound(self, goal: Goal) -> Chor:
        """A term that is neither a variable nor a value, and so has something to do."""
        way = self.choose.pick(self.weights.ways)
        if goal.size < LEAST_SIZE.get(way, 0):
            return self.framed(goal)
        return self.made(goal, way)

    def made(self, goal: Goal, way: str) -> Chor:
        return self.conditional(goal) if way == "if" else self.framed(goal, way)

    def framed(self, goal: Goal, way: str = "") -> Chor:
        plug, hole = self.frame(goal, way)
        return plug(self.term(hole))

    def use(self, goal: Goal) -> Chor | None:
        """A variable, or a call of one."""
        fits = [n for n, τ in enumerate(goal.Δ) if goal.τ == τ or (isinstance(τ, Arrow) and goal.τ == τ.result)]
        if not fits or not self.choose.chance(80 if goal.size <= 2 else self.weights.reuse // 3):
            return None
        X = self.choose.pick(fits)
        if goal.Δ[X] == goal.τ:
            return chor.Var(X)
        if len(goal.Δ) - X in goal.recursive and not self.choose.chance(SELF_CALL):
            return None
        return self.call(goal, X)

    def call(self, goal: Goal, X: int) -> Chor:
        τ = goal.Δ[X]
        if isinstance(τ, LocalArrow):
            return chor.AppLocal(τ.l, chor.Var(X), self.expr(goal.Γ, τ.l, τ.t))
        assert isinstance(τ, GlobalArrow)
        return chor.AppGlobal(chor.Var(X), self.term(goal.at(τ.param, goal.size - 2)))

    def introduce(self, goal: Goal) -> Chor:
        if isinstance(goal.τ, At):
            return chor.Done(goal.τ.l, self.expr(goal.Γ, goal.τ.l, goal.τ.t))
        if not isinstance(goal.τ, Arrow):
            return self.least(goal.τ)
        plug, hole = self.function(goal)
        return plug(self.term(hole))

    def function(self, goal: Goal) -> Frame:
        Γ, Δ, τ, size, recursive = goal
        recursive |= {len(Δ) + 1}
        if isinstance(τ, LocalArrow):
            hole = Goal(bind(Γ, τ.l, τ.t), (τ, *Δ), τ.result, size - 1, recursive)
            return Frame(lambda C: chor.FunLocal(τ.l, C, τ.t, τ.result), hole)
        assert isinstance(τ, GlobalArrow)
        hole = Goal(Γ, (τ.param, τ, *Δ), τ.result, size - 1, recursive)
        return Frame(lambda C: chor.FunGlobal(C, τ.param, τ.result), hole)

    def frame(self, goal: Goal, way: str = "") -> Frame:
        way = way or self.choose.pick(self.weights.frames)
        if goal.size < LEAST_SIZE.get(way, 0):
            way = "send"
        Γ = goal.Γ
        τ = goal.τ
        left = goal.size - 1
        l = self._actor(Γ)
        if way == "sync":
            d = self.choose.pick("LR")
            l2 = self.other(l)
            return Frame(lambda C: chor.Sync(l, d, l2, C), goal.at(τ, left))
        t = self.local_type(Γ, l)
        if way == "send":
            l2 = self._actor(Γ)  # one that has variables already, so that some lie far away
            l2 = self.other(l) if l2 == l else l2
            if isinstance(τ, At) and τ.l != l and self.choose.chance(self.weights.reuse // 2):
                l2 = τ.l  # what is received can then be the result
                t = τ.t
            e = self.expr(Γ, l, t)
            return Frame(lambda C: chor.Send(l, e, l2, C), goal.under(l2, t, left))
        if way == "local call":
            e = self.expr(Γ, l, t)
            return Frame(lambda C: chor.AppLocal(l, C, e), goal.at(LocalArrow(l, t, τ), left))
        side = 1 + self.choose.below(max(1, left // 2))  # the nodes for the subterm beside the hole
        left -= side
        if way == "let body":
            arg = self.term(goal.at(At(l, t), side))
            return Frame(lambda C: chor.DefLocal(l, arg, C), goal.under(l, t, left))
        if way == "let bound":
            body = self.term(goal.under(l, t, side))
            return Frame(lambda C: chor.DefLocal(l, C, body), goal.at(At(l, t), left))
        if way == "arm":
            e = self.condition(Γ, l)
            other = self.term(goal.at(τ, side))
            if self.choose.below(2):
                return Frame(lambda C: self.branch(l, e, C, other), goal.at(τ, left))
            return Frame(lambda C: self.branch(l, e, other, C), goal.at(τ, left))
        param = τ if self.choose.chance(self.weights.reuse // 2) else self.type(Γ, 1, 35)
        if way == "callee":
            arg = self.term(goal.at(param, side))
            return Frame(lambda C: chor.AppGlobal(C, arg), goal.at(GlobalArrow(param, τ), left))
        fun = self.term(goal.at(GlobalArrow(param, τ), side + 1))
        return Frame(lambda C: chor.AppGlobal(fun, C), goal.at(param, left - 1))

    # Branching

    def conditional(self, goal: Goal) -> Chor:
        l = self._actor(goal.Γ)
        then, orelse = self.arms(l, goal.at(goal.τ, (goal.size - 1) // 2))
        return self.branch(l, self.condition(goal.Γ, l), then, orelse)

    def arms(self, l: Loc, goal: Goal) -> Sequence[Chor]:
        """Two branches, which often begin alike."""
        alike = self.weights.alike
        if goal.size > 1 and self.choose.chance(alike):
            inside = isinstance(goal.τ, Arrow) and self.choose.chance(30)
            plug, hole = self.function(goal) if inside else self.frame(goal)
            then, orelse = self.arms(l, hole)
            return plug(then), plug(orelse)
        then = self.term(goal)
        return (then, then) if self.choose.chance(alike // 3) else self.announcing(l, then, self.term(goal))

    def branch(self, l: Loc, e: Expr, then: Chor, orelse: Chor) -> Chor:
        return chor.If(l, e, *self.announcing(l, then, orelse))

    def announcing(self, l: Loc, then: Chor, orelse: Chor) -> list[Chor]:
        """The branches, each telling the locations that could not otherwise merge them."""
        if not self.choose.chance(self.announce):
            return [then, orelse]
        order = -1 if self.choose.chance(self.weights.reversed) else 1  # nothing ties L to `then`
        return announced(self.K, chor.If(l, self.lang.true, *[then, orelse][::order]), self.locs).subterms()[::order]

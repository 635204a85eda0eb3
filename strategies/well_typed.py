"""Choreographies that are well typed by construction, grown from a goal type and a budget of nodes."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from pirouette_check.binding import Loc
from pirouette_check.calculus import Calculus
from pirouette_check.choreographies import terms as chor
from pirouette_check.choreographies.terms import At, Chor, Delta, Gamma, GlobalArrow, LocalArrow, Type
from pirouette_check.choreographies.typing_rules import bind
from pirouette_check.local.guard import Guarded
from pirouette_check.local.language import Choices, Expr, LocalType

LOCATIONS = ("A", "B", "C", "D", "E", "F")
WIDTHS = (2, 2, 3, 3, 3, 3, 4, 4, 4, 5, 6)
SIZES = (1, 2, 3, 4, 5, 6, 7, 8, 8, 9, 9, 10, 10, 10, 11, 11, 12, 12, 13, 14, 16, 18, 22)
LOCAL_SIZES = (1, 1, 1, 1, 1, 1, 3, 3, 3, 5)
FRAMES = ("send",) * 7 + ("sync",) * 2 + ("body", "body", "bound", "local", "local", "fun", "arg", "arm")
TERMS = ("frame",) * 13 + ("if",) * 7 + ("loop", "race")


@cache
def reference(lang: Guarded) -> Calculus:
    """Generators consult the repaired calculus, so every variant faces the same cases."""
    return Calculus(lang)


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


Frame = tuple[Callable[[Chor], Chor], Goal]  # a term with a hole, and what the hole wants


class Choreographies:
    """`announce` and `slips` are percentages: of the `if`s made projectable, and of typing rules broken."""

    def __init__(
        self, lang: Guarded, choose: Choices, locs: Sequence[Loc] = (), announce: int = 100, slips: int = 0
    ) -> None:
        self.lang, self.choose, self.K = lang, choose, reference(lang)
        self.locs = tuple(locs) or LOCATIONS[: choose.pick(WIDTHS)]
        self.announce, self.slips = announce, slips

    def slip(self, weight: int = 1) -> bool:
        """Whether to break a rule here. A kind of slip that has few chances gets more weight."""
        if not (self.slips and self.choose.chance(self.slips * weight)):
            return False
        if self.choose.chance(85):  # a second fault would hide the first from a rule that overlooks it
            self.slips = 0
        return True

    def loc(self) -> Loc:
        return self.choose.pick(self.locs)

    def other(self, l: Loc) -> Loc:
        return l if self.slip() else self.choose.pick([other for other in self.locs if other != l])

    def stray(self, l: Loc) -> Loc:
        """l, unless this is a slip."""
        return self.other(l) if self.slip(3) else l

    def local_type(self, Γ: Gamma, l: Loc) -> LocalType:
        if (γ := Γ.get(l)) and self.choose.chance(60):
            return self.choose.pick(γ)
        return self.lang.bool_type if self.choose.chance(25) else self.lang.generate_type(self.choose)

    def type(self, Γ: Gamma, depth: int = 2, arrows: int = 20) -> Type:
        l = self.loc()
        if not (depth and self.choose.chance(arrows)):
            return At(l, self.local_type(Γ, l))
        if self.choose.chance(50):
            return GlobalArrow(self.type(Γ, depth - 1, 35), self.type(Γ, depth - 1))
        return LocalArrow(l, self.local_type(Γ, l), self.type(Γ, depth - 1))

    def contexts(self, least: int = 0) -> tuple[Gamma, Delta]:
        counts = [least + self.choose.below(3) for _ in self.locs]
        Γ = {
            l: tuple(self.local_type({}, l) for _ in range(n)) for l, n in zip(self.locs, counts, strict=True)
        }
        return Γ, tuple(self.type(Γ, arrows=40) for _ in range(least + self.choose.below(3)))

    def expr(self, Γ: Gamma, l: Loc, t: LocalType) -> Expr:
        γ = Γ.get(l, ())
        if self.slip():
            γ, t = (γ, self.lang.generate_type(self.choose)) if self.choose.chance(60) else ((t, *γ), t)
        return self.lang.generate(self.choose, γ, t, self.choose.pick(LOCAL_SIZES))

    def any(self, Γ: Gamma | None = None, Δ: Delta = (), sizes: Sequence[int] = SIZES) -> Chor:
        size = self.choose.pick(sizes)
        τ = self.choose.pick(Δ) if Δ and self.choose.chance(40) else self.type(Γ or {})
        goal = Goal(Γ or {}, Δ, τ, size)
        return self.compound(goal) if size > 1 and not self.choose.chance(10) else self.term(goal)

    def term(self, goal: Goal) -> Chor:
        if self.slip():
            goal = goal.at(self.near(goal.τ), goal.size)
        if goal.Δ and (use := self.use(goal)):
            return use
        if goal.size <= 1 or (not isinstance(goal.τ, At) and self.choose.chance(55)):
            return self.introduce(goal)
        return self.compound(goal)

    def compound(self, goal: Goal) -> Chor:
        """A term that is neither a variable nor a value, and so has something to do."""
        kind = self.choose.pick(TERMS)
        if kind == "if" and goal.size >= 3:
            return self.conditional(goal)
        if kind == "loop" and goal.size >= 6:
            return self.loop(goal)
        if kind == "race" and goal.size >= 7:  # the function and its argument both have work to do
            param = self.type(goal.Γ, 0)
            sides = [goal.at(τ, goal.size // 2) for τ in (GlobalArrow(param, goal.τ), param)]
            return chor.AppGlobal(*map(self.framed, sides))
        return self.framed(goal)

    def framed(self, goal: Goal) -> Chor:
        plug, hole = self.frame(goal)
        return plug(self.term(hole))

    def near(self, τ: Type) -> Type:
        """τ with one thing changed: a wrong rule is most likely to accept a near miss."""
        if self.choose.chance(25):
            return self.type({}, arrows=50)
        if isinstance(τ, GlobalArrow):
            wrong_param = self.choose.chance(50)
            return (
                GlobalArrow(self.near(τ.param), τ.result)
                if wrong_param
                else GlobalArrow(τ.param, self.near(τ.result))
            )
        assert isinstance(τ, At | LocalArrow)
        l, t = (self.loc(), τ.t) if self.choose.chance(50) else (τ.l, self.lang.generate_type(self.choose))
        return At(l, t) if isinstance(τ, At) else LocalArrow(l, t, τ.result)

    def use(self, goal: Goal) -> Chor | None:
        """A variable, or a call of one. A function seldom calls itself so, as that tends to diverge."""
        fits = [n for n, τ in enumerate(goal.Δ) if goal.τ in (τ, getattr(τ, "result", None))]
        if not fits or not self.choose.chance(75 if goal.size <= 2 else 20):
            return None
        X = self.choose.pick(fits)
        τ = goal.Δ[X]
        if τ == goal.τ:
            return chor.Var(self.choose.pick((X ^ 1, X ^ 1, len(goal.Δ))) if self.slip(5) else X)
        if len(goal.Δ) - X in goal.recursive and not self.choose.chance(4):
            return None
        if isinstance(τ, LocalArrow):
            return chor.AppLocal(τ.l, chor.Var(X), self.expr(goal.Γ, τ.l, τ.t))
        assert isinstance(τ, GlobalArrow)
        return chor.AppGlobal(chor.Var(X), self.term(goal.at(τ.param, goal.size - 2)))

    def introduce(self, goal: Goal) -> Chor:
        if isinstance(goal.τ, At):
            return chor.Done(goal.τ.l, self.expr(goal.Γ, goal.τ.l, goal.τ.t))
        plug, hole = self.function(goal)
        return plug(self.term(hole))

    def function(self, goal: Goal) -> Frame:
        Γ, Δ, τ, size, recursive = goal
        recursive |= {len(Δ) + 1}
        if isinstance(τ, LocalArrow):
            hole = Goal(bind(Γ, τ.l, τ.t), (τ, *Δ), τ.result, size - 1, recursive)
            return lambda C: chor.FunLocal(τ.l, C, τ.t, τ.result), hole
        assert isinstance(τ, GlobalArrow)
        return lambda C: chor.FunGlobal(C, τ.param, τ.result), Goal(
            Γ, (τ.param, τ, *Δ), τ.result, size - 1, recursive
        )

    def frame(self, goal: Goal) -> Frame:
        Γ, τ, left = goal.Γ, goal.τ, goal.size - 1
        kind, l = self.choose.pick(FRAMES if left >= 3 else FRAMES[: 9 + 5 * (left == 2)]), self.loc()
        if kind == "sync":
            d, l2 = self.choose.pick("LR"), self.other(l)
            return lambda C: chor.Sync(l, d, l2, C), goal.at(τ, left)
        t = self.local_type(Γ, l)
        if kind == "send":
            e, l2 = self.expr(Γ, l, t), self.other(l)
            return lambda C: chor.Send(l, e, l2, C), goal.under(l2, t, left)
        if kind == "local":
            e = self.expr(Γ, m := self.stray(l), t)
            return lambda C: chor.AppLocal(m, C, e), goal.at(LocalArrow(l, t, τ), left)
        side = 1 + self.choose.below(left // 2)  # the nodes for the subterm beside the hole
        left -= side
        if kind == "body":
            arg = self.term(goal.at(At(self.stray(l), t), side))
            return lambda C: chor.DefLocal(l, arg, C), goal.under(l, t, left)
        if kind == "bound":
            body = self.term(goal.under(l, t, side))
            return lambda C: chor.DefLocal(l, C, body), goal.at(At(self.stray(l), t), left)
        if kind == "arm":
            e, other, first = self.guard(Γ, l), self.term(goal.at(τ, side)), self.choose.chance(50)
            return lambda C: chor.If(
                l, e, *self.announced(l, *((C, other) if first else (other, C)))
            ), goal.at(τ, left)
        param = τ if self.choose.chance(30) else self.type(Γ, 1, 35)  # so that the body can use it
        if kind == "fun":
            arg = self.term(goal.at(param, side))
            return lambda C: chor.AppGlobal(C, arg), goal.at(GlobalArrow(param, τ), left)
        fun = self.term(goal.at(GlobalArrow(param, τ), side + 1))
        return lambda C: chor.AppGlobal(fun, C), goal.at(param, left - 1)

    def guard(self, Γ: Gamma, l: Loc) -> Expr:
        return self.expr(Γ, l, self.lang.bool_type)

    def conditional(self, goal: Goal) -> Chor:
        l = self.loc()
        arms = self.arms(l, goal.at(goal.τ, (goal.size - 1) // 2))
        return chor.If(l, self.guard(goal.Γ, l), *self.announced(l, *arms))

    def arms(self, l: Loc, goal: Goal) -> tuple[Chor, Chor]:
        """Two branches that begin alike, so that IfI, the swaps out of an `if` and deep merges all occur."""
        if goal.size > 1 and self.choose.chance(55):
            inside = not isinstance(goal.τ, At) and self.choose.chance(30)
            plug, hole = self.function(goal) if inside else self.frame(goal)
            then, orelse = self.arms(l, hole)
            return plug(then), plug(orelse)
        if self.choose.chance(30 if goal.size > 1 else 8):  # both go on to test at one location
            l2, inner = self.other(l), goal.at(goal.τ, goal.size // 2)
            e = e2 = self.guard(goal.Γ, l2)
            if self.choose.chance(25):
                e, e2 = self.choose.pick([(self.lang.true, self.lang.false), (e, self.guard(goal.Γ, l2))])
            C1, C2 = self.arms(l2, inner)
            C3, C4 = (C1, C2) if self.choose.chance(50) else self.arms(l2, inner)
            return chor.If(l2, e, *self.announced(l2, C1, C2)), chor.If(l2, e2, *self.announced(l2, C3, C4))
        then = self.term(goal)
        return (then, then) if self.choose.chance(12) else self.announced(l, then, self.term(goal))

    def announced(self, l: Loc, then: Chor, orelse: Chor) -> tuple[Chor, Chor]:
        """The branches, each telling the locations that could not otherwise merge them."""
        if self.announce < 100 and not self.choose.chance(self.announce):
            return then, orelse
        K, told, messages = self.K, [l], []
        for m in self.locs:
            if m != l and not K.merged(K.project(then, m), K.project(orelse, m)):
                messages.append((self.choose.pick(told) if self.choose.chance(25) else l, m))
                told.append(m)
        sides = "RL" if messages and self.choose.chance(15) else "LR"  # nothing ties L to `then`
        for teller, m in reversed(messages):
            then = self.inward(chor.Sync(teller, sides[0], m, then))
            orelse = self.inward(chor.Sync(teller, sides[1], m, orelse))
        return then, orelse

    def inward(self, C: Chor) -> Chor:
        if self.choose.chance(40) and (swapped := self.K.swap(C)):
            return swapped.but(**{name: self.inward(getattr(swapped, name)) for name in swapped.BINDS})
        return C

    def loop(self, goal: Goal) -> Chor:
        """A function that calls itself once and stops: (fun F(x) := if x then F false else C) true."""
        l, lang = self.loc(), self.lang
        if self.choose.chance(50):
            plug, hole = self.function(goal.at(LocalArrow(l, lang.bool_type, goal.τ), goal.size - 5))
            again: Chor = chor.AppLocal(l, chor.Var(0), lang.false)
            body = chor.If(l, lang.var(0), *self.announced(l, again, self.term(hole)))
            return chor.AppLocal(l, plug(body), lang.true)
        plug, hole = self.function(goal.at(GlobalArrow(At(l, lang.bool_type), goal.τ), goal.size - 8))
        again = chor.AppGlobal(chor.Var(1), chor.Done(l, lang.false))
        body = chor.If(
            l, lang.var(0), *self.announced(l, again, self.term(hole.under(l, lang.bool_type, hole.size)))
        )
        return chor.AppGlobal(plug(chor.DefLocal(l, chor.Var(0), body)), chor.Done(l, lang.true))

"""Choreographies that are well typed by construction, grown from a goal type and a budget of nodes."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple, TypeVar

from pirouette_check.calculus import Calculus, chor
from pirouette_check.calculus.binding import Loc, Term
from pirouette_check.calculus.chor import At, Chor, Delta, Gamma, GlobalArrow, LocalArrow, Type
from pirouette_check.calculus.guard import Guarded
from pirouette_check.calculus.language import Choices, Expr, LocalType
from pirouette_check.calculus.typing_rules import bind
from pirouette_check.edits.cuts import Edit
from pirouette_check.edits.mending import Mender
from pirouette_check.languages.sampling import sampler

from . import weights as w

T = TypeVar("T", bound=Term)
Again = Callable[["Source"], Term]  # makes a small term that could stand in the place of a given one


class Source:
    """What every generator of one case draws on."""

    def __init__(self, lang: Guarded, choose: Choices, small: bool = False) -> None:
        self.lang, self.choose, self.small, self.local = lang, choose, small, sampler(lang)
        self.K = _repaired(lang)  # so that every variant faces the same ordinary cases
        self.K.memo.clear()
        self.rough = False  # whether anything was edited

    def finished(self, t: T, mend: Edit | None = None, again: Again | None = None) -> T:
        """A hook for each whole term, where Hypothesis may trim it."""
        return t


_repaired = cache(Calculus)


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
    """`announce` is the percentage of `if`s that are made projectable."""

    def __init__(self, source: Source, announce: int = 100, locs: Sequence[Loc] = ()) -> None:
        self.source, self.lang, self.choose, self.K = source, source.lang, source.choose, source.K
        self.locs = tuple(locs) or w.LOCATIONS[: self.choose.pick(w.SMALL_WIDTHS if source.small else w.WIDTHS)]
        self.announce, self.sizes = announce, w.SMALL_SIZES if source.small else w.SIZES
        self.arrows = w.SMALL_ARROWS if source.small else w.ARROWS
        self.few = [self.lang.bool_type, source.local.type(self.choose)] if source.small else []

    def loc(self) -> Loc:
        return self.choose.pick(self.locs)

    def other(self, l: Loc) -> Loc:
        return self.choose.pick([other for other in self.locs if other != l])

    def local_type(self, Γ: Gamma, l: Loc) -> LocalType:
        if (γ := Γ.get(l)) and self.choose.chance(w.KNOWN_TYPE):
            return self.choose.pick(γ)
        if self.few:
            return self.choose.pick(self.few)
        return self.lang.bool_type if self.choose.chance(w.BOOLEAN) else self.source.local.type(self.choose)

    def type(self, Γ: Gamma, depth: int = 2, arrows: int = 0) -> Type:
        l = self.loc()
        if not (depth and self.choose.chance(arrows or self.arrows)):
            return At(l, self.local_type(Γ, l))
        if self.choose.below(2):
            return GlobalArrow(self.type(Γ, depth - 1, w.ARROW_PARAMETERS), self.type(Γ, depth - 1))
        return LocalArrow(l, self.local_type(Γ, l), self.type(Γ, depth - 1))

    def contexts(self, least: int = 0) -> tuple[Gamma, Delta]:
        Γ = {l: tuple([self.local_type({}, l) for _ in range(least + self.choose.below(3))]) for l in self.locs}
        return Γ, tuple([self.type(Γ, arrows=w.ARROWS_IN_CONTEXT) for _ in range(least + self.choose.below(3))])

    def expr(self, Γ: Gamma, l: Loc, t: LocalType) -> Expr:
        return self.source.local.term(self.choose, Γ.get(l, ()), t, self.choose.pick(w.LOCAL_SIZES))

    def any(self, Γ: Gamma | None = None, Δ: Delta = (), sizes: Sequence[int] = (), τ: Type | None = None) -> Chor:
        def mend(C: Chor) -> Chor:
            mender = Mender(self.K)
            C = mender.typed(C, Γ or {}, Δ, τ)[0]
            return mender.projectable(C, self.K.locations(C)) if self.announce == 100 else C

        def again(source: Source) -> Chor:
            other = Choreographies(source, self.announce, self.locs)
            other.arrows = w.ARROWS_AGAIN
            return other.any(Γ, Δ, w.SIZES_AGAIN, τ)

        size = self.choose.pick(sizes or self.sizes)
        known = self.choose.pick(Δ) if Δ and self.choose.chance(w.KNOWN_GOAL) else None
        goal = Goal(Γ or {}, Δ, τ or known or self.type(Γ or {}), size)
        C = self.compound(goal) if size > 1 and not self.choose.chance(w.AT_ONCE) else self.term(goal)
        return self.source.finished(C, mend, again)

    def term(self, goal: Goal) -> Chor:
        if goal.Δ and (use := self.use(goal)):
            return use
        if goal.size <= 1 or (not isinstance(goal.τ, At) and self.choose.chance(w.FUNCTION_AT_ONCE)):
            return self.introduce(goal)
        return self.compound(goal)

    def compound(self, goal: Goal) -> Chor:
        """A term that is neither a variable nor a value, and so has something to do."""
        kind = self.choose.pick(w.TERMS)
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

    def use(self, goal: Goal) -> Chor | None:
        """A variable, or a call of one. A function seldom calls itself so, as that tends to diverge."""
        fits = [n for n, τ in enumerate(goal.Δ) if goal.τ in (τ, getattr(τ, "result", None))]
        if not fits or not self.choose.chance(w.USE_AT_LEAF if goal.size <= 2 else w.USE_INSIDE):
            return None
        X = self.choose.pick(fits)
        τ = goal.Δ[X]
        if τ == goal.τ:
            return chor.Var(X)
        if len(goal.Δ) - X in goal.recursive and not self.choose.chance(w.SELF_CALL):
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
        hole = Goal(Γ, (τ.param, τ, *Δ), τ.result, size - 1, recursive)
        return lambda C: chor.FunGlobal(C, τ.param, τ.result), hole

    def frame(self, goal: Goal) -> Frame:
        Γ, τ, left = goal.Γ, goal.τ, goal.size - 1
        # A small term has no other way to hold a call, so it may overrun its size.
        kind, l = (
            self.choose.pick(w.SMALL_FRAMES if self.source.small else sum(w.FRAMES[: max(1, left)], ())),
            self.loc(),
        )
        if kind == "sync":
            d, l2 = self.choose.pick("LR"), self.other(l)
            return lambda C: chor.Sync(l, d, l2, C), goal.at(τ, left)
        t = self.local_type(Γ, l)
        if kind == "send":
            e, l2 = self.expr(Γ, l, t), self.other(l)
            return lambda C: chor.Send(l, e, l2, C), goal.under(l2, t, left)
        if kind == "local":
            e = self.expr(Γ, l, t)
            return lambda C: chor.AppLocal(l, C, e), goal.at(LocalArrow(l, t, τ), left)
        side = 1 + self.choose.below(max(1, left // 2))  # the nodes for the subterm beside the hole
        left -= side
        if kind == "body":
            arg = self.term(goal.at(At(l, t), side))
            return lambda C: chor.DefLocal(l, arg, C), goal.under(l, t, left)
        if kind == "bound":
            body = self.term(goal.under(l, t, side))
            return lambda C: chor.DefLocal(l, C, body), goal.at(At(l, t), left)
        if kind == "arm":
            e, other, order = self.guard(Γ, l), self.term(goal.at(τ, side)), self.choose.pick((1, -1))
            return lambda C: chor.If(l, e, *self.announced(l, *(C, other)[::order])), goal.at(τ, left)
        param = τ if self.choose.chance(w.RETURNS_PARAMETER) else self.type(Γ, 1, w.ARROW_PARAMETERS)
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
        """Two branches, which often begin alike."""
        if goal.size > 1 and self.choose.chance(w.ALIKE):
            inside = not isinstance(goal.τ, At) and self.choose.chance(w.ALIKE_FUNCTIONS)
            plug, hole = self.function(goal) if inside else self.frame(goal)
            then, orelse = self.arms(l, hole)
            return plug(then), plug(orelse)
        if self.choose.chance(w.NESTED if goal.size > 1 else w.NESTED_WHEN_SMALL):
            l2, inner = self.other(l), goal.at(goal.τ, goal.size // 2)
            e = e2 = self.guard(goal.Γ, l2)
            if self.choose.chance(w.OTHER_GUARD):
                e, e2 = self.choose.pick([(self.lang.true, self.lang.false), (e, self.guard(goal.Γ, l2))])
            C1, C2 = self.arms(l2, inner)
            C3, C4 = (C1, C2) if self.choose.below(2) else self.arms(l2, inner)
            return chor.If(l2, e, *self.announced(l2, C1, C2)), chor.If(l2, e2, *self.announced(l2, C3, C4))
        then = self.term(goal)
        return (then, then) if self.choose.chance(w.IDENTICAL) else self.announced(l, then, self.term(goal))

    def announced(self, l: Loc, then: Chor, orelse: Chor) -> tuple[Chor, Chor]:
        """The branches, each telling the locations that could not otherwise merge them."""
        if self.announce < 100 and not self.choose.chance(self.announce):
            return then, orelse
        K, told, messages = self.K, [l], []
        for m in self.locs:
            if m != l and not K.merged(K.project(then, m), K.project(orelse, m)):
                messages.append((self.choose.pick(told) if self.choose.chance(w.RELAYED) else l, m))
                told.append(m)
        sides = "RL" if messages and self.choose.chance(w.REVERSED) else "LR"
        for teller, m in reversed(messages):
            then = self.inward(chor.Sync(teller, sides[0], m, then))
            orelse = self.inward(chor.Sync(teller, sides[1], m, orelse))
        return then, orelse

    def inward(self, C: Chor) -> Chor:
        if self.choose.chance(w.DELAYED) and (swapped := self.K.swap(C)):
            return swapped.but(**{name: self.inward(getattr(swapped, name)) for name in swapped.BINDS})
        return C

    def loop(self, goal: Goal) -> Chor:
        """A function that calls itself once and stops: (fun F(x) := if x then F false else C) true."""
        l, lang = self.loc(), self.lang
        if self.choose.below(2):
            plug, hole = self.function(goal.at(LocalArrow(l, lang.bool_type, goal.τ), goal.size - 5))
            again: Chor = chor.AppLocal(l, chor.Var(0), lang.false)
            body = chor.If(l, lang.var(0), *self.announced(l, again, self.term(hole)))
            return chor.AppLocal(l, plug(body), lang.true)
        plug, hole = self.function(goal.at(GlobalArrow(At(l, lang.bool_type), goal.τ), goal.size - 8))
        again = chor.AppGlobal(chor.Var(1), chor.Done(l, lang.false))
        body = chor.If(l, lang.var(0), *self.announced(l, again, self.term(hole.under(l, lang.bool_type, hole.size))))
        return chor.AppGlobal(plug(chor.DefLocal(l, chor.Var(0), body)), chor.Done(l, lang.true))

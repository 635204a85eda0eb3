"""Choreographies that are well typed by construction, grown from a goal type and a budget of nodes."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from pirouette_check.calculus import chor
from pirouette_check.calculus.chor import At, Chor, Delta, Gamma, GlobalArrow, LocalArrow, Type
from pirouette_check.calculus.language import Expr, LocalType
from pirouette_check.calculus.sorts import Loc
from pirouette_check.calculus.typing_rules import bind
from pirouette_check.claims.families import Generation
from pirouette_check.edits.announcing import announced
from pirouette_check.edits.locations import LOCATIONS
from pirouette_check.edits.mending import OPEN, Mender
from pirouette_check.edits.routes import within

from .counters import Counter, counters
from .weights import SIZES, WIDTHS, drawn_weights

SELF_CALL = 4  # percent of the places where the enclosing function fits: such a call tends to diverge
SMALL_SIZES = (2, 2, 3, 3, 4)  # of the new terms that Hypothesis tries while it shrinks
LEAST_SIZE = {"if": 3, "loop": 5, "shared function": 6, "race": 7, "signals": 5, "callee": 3, "argument": 3, "arm": 3}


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


class Choreographies:
    """`announce` is the percentage of `if`s that are made projectable."""

    def __init__(self, generation: Generation, announce: int = 100, locs: Sequence[Loc] = ()) -> None:
        self.generation = generation
        self.lang = generation.lang
        self.choose = generation.choose
        self.K = generation.repaired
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

    def guard(self, Γ: Gamma, l: Loc) -> Expr:
        return self.expr(Γ, l, self.lang.bool_type)

    # Terms

    def any(self, Γ: Gamma | None = None, Δ: Delta = (), sizes: Sequence[int] = SIZES, τ: Type | None = None) -> Chor:
        context = Γ or {}

        def mend(C: Chor) -> Chor:
            C, _ = Mender(self.K).typed(C, context, Δ, τ or OPEN)
            # An announcement within one arm may spoil an outer merge at its sender, who must then be told too.
            while self.announce == 100 and (told := announced(self.K, C, sorted(self.K.locations(C)))) != C:
                C = told
            return C

        def smaller(generation: Generation) -> Chor:
            return Choreographies(generation, self.announce, self.locs).any(context, Δ, SMALL_SIZES, τ)

        size = self.choose.pick(sizes)
        known = self.choose.pick(Δ) if Δ and self.choose.chance(40) else None
        goal = Goal(context, Δ, τ or known or self.type(context), size)
        C = self.compound(goal) if size > 1 and self.choose.chance(90) else self.term(goal)
        return self.generation.finished(C, mend, smaller)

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
        if way == "if":
            return self.conditional(goal)
        if way == "signals":
            return self.signals(goal)
        if way == "loop":
            return self.loop(goal)
        if way == "shared function":
            return self.shared_function(goal)
        if way == "race":  # the function and its argument both have work to do
            param = self.type(goal.Γ, 0)
            half = goal.size // 2
            return chor.AppGlobal(
                self.framed(goal.at(GlobalArrow(param, goal.τ), half)), self.framed(goal.at(param, half))
            )
        return self.framed(goal, way)

    def framed(self, goal: Goal, way: str = "") -> Chor:
        plug, hole = self.frame(goal, way)
        return plug(self.term(hole))

    def use(self, goal: Goal) -> Chor | None:
        """A variable, or a call of one."""
        fits = [n for n, τ in enumerate(goal.Δ) if goal.τ in (τ, getattr(τ, "result", None))]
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
            e = self.guard(Γ, l)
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
        return self.branch(l, self.guard(goal.Γ, l), then, orelse)

    def arms(self, l: Loc, goal: Goal) -> tuple[Chor, Chor]:
        """Two branches, which often begin alike."""
        alike = self.weights.alike
        if goal.size > 1 and self.choose.chance(alike):
            inside = not isinstance(goal.τ, At) and self.choose.chance(30)
            plug, hole = self.function(goal) if inside else self.frame(goal)
            then, orelse = self.arms(l, hole)
            return plug(then), plug(orelse)
        if self.choose.chance(alike // 2 if goal.size > 1 else alike // 6):
            return self.nested_arms(self.other(l), goal.at(goal.τ, goal.size // 2))
        then = self.term(goal)
        return (then, then) if self.choose.chance(alike // 3) else self.announcing(l, then, self.term(goal))

    def nested_arms(self, l: Loc, goal: Goal) -> tuple[Chor, Chor]:
        """Both test at l, as SwapIfIf and erratum R4 need. Their guards may differ, and then they must not swap."""
        guards = [self.guard(goal.Γ, l)] * 2
        if self.choose.chance(25):
            guards = self.choose.pick([[self.lang.true, self.lang.false], [guards[0], self.guard(goal.Γ, l)]])
        first = self.arms(l, goal)
        second = first if self.choose.below(2) else self.arms(l, goal)
        return self.branch(l, guards[0], *first), self.branch(l, guards[1], *second)

    def signals(self, goal: Goal) -> Chor:
        """An `if` whose arms each begin with a message, a choice, or a test and its choice, mostly between one pair.

        An onlooker then has every kind of offer to merge with every other.
        """
        choose = self.choose
        receiver = goal.τ.l if isinstance(goal.τ, At) and choose.chance(50) else self.loc()
        sender = self.other(receiver)
        first = self.term(goal.at(goal.τ, goal.size // 4))
        rests = [first, first if choose.chance(40) else self.term(goal.at(goal.τ, 1))]
        e = self.guard(goal.Γ, sender)

        def arm(kind: str, l1: Loc, l2: Loc) -> Chor:
            rest = choose.pick(rests)
            if kind == "message":
                return chor.Send(l1, e if l1 == sender else self.lang.true, l2, self.K.shift(rest, l2))
            if kind == "test":
                return chor.If(l1, self.guard({}, l1), arm("L", l1, l2), arm("R", l1, l2))
            return chor.Sync(l1, kind, l2, rest)

        kinds = ["message"] if choose.chance(15) else ["L", "R", "test"]
        pair = (sender, receiver)
        if others := [l for l in self.locs if l not in pair]:
            third = choose.pick(others)
            pair = choose.pick([pair, pair, pair, (third, receiver), (third, receiver), (sender, third)])
        l = choose.pick([l for l in self.locs if l not in (receiver, pair[1])])
        arms = arm(choose.pick(kinds), sender, receiver), arm(choose.pick(kinds), *pair)
        C = chor.If(l, choose.pick((self.lang.true, self.lang.false, self.guard(goal.Γ, l))), *arms)
        return announced(self.K, C, sorted(self.K.locations(C))) if choose.chance(self.announce) else C

    def branch(self, l: Loc, e: Expr, then: Chor, orelse: Chor) -> Chor:
        return chor.If(l, e, *self.announcing(l, then, orelse))

    def announcing(self, l: Loc, then: Chor, orelse: Chor) -> tuple[Chor, Chor]:
        """The branches, each telling the locations that could not otherwise merge them."""
        if not self.choose.chance(self.announce):
            return then, orelse
        K = self.K
        informed = [l]
        messages = []
        for m in self.locs:
            if m != l and not K.merged(K.project(then, m), K.project(orelse, m)):
                messages.append((self.choose.pick(informed) if self._irregular() else l, m))
                informed.append(m)
        sides = "RL" if self._irregular() else "LR"  # nothing ties L to `then`
        for teller, m in reversed(messages):
            then = self.delayed(chor.Sync(teller, sides[0], m, then))
            orelse = self.delayed(chor.Sync(teller, sides[1], m, orelse))
        return then, orelse

    def _irregular(self) -> bool:
        return self.choose.chance(self.weights.irregular)

    def delayed(self, C: Chor) -> Chor:
        """Its first action, perhaps moved inward past those that it can swap with."""
        swapped = self.K.swap(C) if self._irregular() else None
        return within(swapped, self.delayed) if swapped else C

    # Functions that run more than once, which do not arise by chance

    def shared_function(self, goal: Goal) -> Chor:
        """(fun F(X) := let l.x := X a in C) f, where C is apt to call X again."""
        result = goal.τ if isinstance(goal.τ, At) else self.type(goal.Γ, 0)
        assert isinstance(result, At)
        param = result if self._reusing() else self.type(goal.Γ, 0)
        assert isinstance(param, At)
        arrow = LocalArrow(param.l, param.t, result) if self.choose.chance(70) else GlobalArrow(param, result)
        left = goal.size - 5
        plug, inside = self.function(goal.at(GlobalArrow(arrow, goal.τ), left // 2))
        rest = inside.under(result.l, result.t, inside.size)
        second = self.call(rest, 0) if result == goal.τ and self.choose.chance(70) else self.term(rest)
        body = chor.DefLocal(result.l, self.call(inside.at(result, 1), 0), second)
        return chor.AppGlobal(plug(body), self.introduce(goal.at(arrow, 2 + left // 2)))

    def loop(self, goal: Goal) -> Chor:
        """A function that calls itself one, two or three times, and then stops."""
        lang = self.lang
        if counters(lang) and self.choose.chance(60):
            return self.counted_loop(goal, self.choose.pick(counters(lang)))
        if self.choose.chance(60) and goal.size >= 8:
            return self.loop_on_two_flags(goal)
        return self.counted_loop(goal, Counter(lang.bool_type, lang.true, lang.var(0), True, lang.false))

    def _round(self, l: Loc, guard: Expr, goes_on: bool, again: Chor, goal: Goal) -> Chor:
        """The body of a loop. It may do some work before it calls itself."""
        if self.choose.chance(50):
            sender = self.loc()
            receiver = self.other(sender)
            e = self.expr(goal.Γ, sender, self.local_type(goal.Γ, sender))
            send = chor.Send(sender, e, receiver, self.K.shift(again, receiver))
            again = self.choose.pick([send, chor.Sync(sender, "L", receiver, again)])
        done = self.term(goal)
        return self.branch(l, guard, again, done) if goes_on else self.branch(l, guard, done, again)

    def counted_loop(self, goal: Goal, counter: Counter) -> Chor:
        """(fun F(l.x) := if guard then F next else C) start"""
        l = self.loc()
        t, start, guard, goes_on, successor = counter
        if self.choose.chance(65):
            plug, hole = self.function(goal.at(LocalArrow(l, t, goal.τ), goal.size - 6))
            body = self._round(l, guard, goes_on, chor.AppLocal(l, chor.Var(0), successor), hole)
            return chor.AppLocal(l, plug(body), start)
        plug, hole = self.function(goal.at(GlobalArrow(At(l, t), goal.τ), goal.size - 9))
        again = chor.AppGlobal(chor.Var(1), chor.Done(l, successor))
        body = self._round(l, guard, goes_on, again, hole.under(l, t, hole.size))
        return chor.AppGlobal(plug(chor.DefLocal(l, chor.Var(0), body)), chor.Done(l, start))

    def loop_on_two_flags(self, goal: Goal) -> Chor:
        """(fun F(l.x) := fun G(l.y) := if x then F y false else C) true true, which needs only Booleans."""
        l = self.loc()
        lang = self.lang
        inner = LocalArrow(l, lang.bool_type, goal.τ)
        plug_outer, hole = self.function(goal.at(LocalArrow(l, lang.bool_type, inner), goal.size - 8))
        plug_inner, hole = self.function(hole)
        again = chor.AppLocal(l, chor.AppLocal(l, chor.Var(1), lang.var(0)), lang.false)
        function = plug_outer(plug_inner(self._round(l, lang.var(1), True, again, hole)))
        return chor.AppLocal(l, chor.AppLocal(l, function, lang.true), lang.true)

"""Choreographies that are well typed by construction, among them some shapes that do not arise by chance."""

from contextlib import suppress

from pirouette_check.calculus import chor
from pirouette_check.calculus.chor import At, Chor, GlobalArrow, LocalArrow
from pirouette_check.calculus.language import Expr
from pirouette_check.calculus.sorts import Loc
from pirouette_check.edits.announcing import announced
from pirouette_check.runtime.errors import Fault, OutOfFuel

from .counters import Counter, counters
from .type_directed import Goal, TypeDirected


class Choreographies(TypeDirected):
    def made(self, goal: Goal, way: str) -> Chor:
        if way == "race":
            return self.race(goal)
        if way == "signals":
            return self.signals(goal)
        if way == "loop":
            return self.loop(goal)
        if way == "shared function":
            return self.shared_function(goal)
        return super().made(goal, way)

    def race(self, goal: Goal) -> Chor:
        """A call in which the function and its argument both have work to do."""
        param = self.type(goal.Γ, 0)
        half = goal.size // 2
        return chor.AppGlobal(self.framed(goal.at(GlobalArrow(param, goal.τ), half)), self.framed(goal.at(param, half)))

    def signals(self, goal: Goal) -> Chor:
        """An `if` whose arms each begin with a message, a choice, or a test and its choice, mostly between one pair.

        An onlooker then has every kind of offer to merge with every other, and what follows them may differ.
        """
        choose = self.choose
        sender = self.loc()
        receiver = self.other(sender)
        first = self.term(goal.at(goal.τ, goal.size // 4))
        second = chor.Sync(receiver, "L", sender, first) if choose.chance(55) else first
        e = self.guard(goal.Γ, sender)

        def arm(kind: str, l1: Loc, l2: Loc, rest: Chor) -> Chor:
            if kind == "message":
                return chor.Send(l1, e if l1 == sender else self.lang.true, l2, self.K.shift(rest, l2))
            if kind == "test":
                return chor.If(l1, self.guard({}, l1), arm("L", l1, l2, rest), arm("R", l1, l2, rest))
            return chor.Sync(l1, kind, l2, rest)

        kinds = ["message"] if choose.chance(15) else ["L", "R", "test"]
        pair = (sender, receiver)
        if others := [l for l in self.locs if l not in pair]:
            third = choose.pick(others)
            pair = choose.pick([pair, pair, pair, (third, receiver), (third, receiver), (sender, third)])
        l = choose.pick([l for l in self.locs if l not in (receiver, pair[1])])
        arms = arm(choose.pick(kinds), sender, receiver, first), arm(choose.pick(kinds), *pair, second)
        C = chor.If(l, choose.pick((self.lang.true, self.lang.false, self.guard(goal.Γ, l))), *arms)
        if choose.chance(self.announce):
            # As the calculus under test requires, since a needless announcement would hide a lenient merge.
            with suppress(Fault, OutOfFuel):  # the claims that make the same call will report it
                return announced(self.generation.K, C, sorted(self.K.locations(C)))
        return C

    # Functions that run more than once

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

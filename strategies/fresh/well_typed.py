"""Choreographies that are well typed by construction, among them some shapes that do not arise by chance."""

from contextlib import suppress

from pirouette_check.calculus import chor
from pirouette_check.calculus.chor import At, Chor
from pirouette_check.calculus.machinery.forms import mentioned
from pirouette_check.calculus.machinery.sorts import CHOR, TYPE, Loc, Sort, Value
from pirouette_check.claims.cases import DELTA, GAMMA
from pirouette_check.rewriting.announcing import announced
from pirouette_check.rewriting.locations import relocated
from pirouette_check.runtime.errors import Fault, OutOfFuel
from pirouette_check.runtime.routes import replaced

from .type_directed import Goal, TypeDirected
from .written import ANY, REPEATING, read, translated


class Choreographies(TypeDirected):
    def made(self, goal: Goal, way: str) -> Chor:
        if way == "signals":
            return self.signals(goal)
        if way == "written":
            return self.written(goal, goal.τ) if isinstance(goal.τ, At) else self.framed(goal)
        return super().made(goal, way)

    def signals(self, goal: Goal) -> Chor:
        """An `if` whose arms each begin with a message, a choice, or a test and its choice, mostly between one pair.

        An onlooker then has every kind of offer to merge with every other, and what follows them may differ.
        """
        choose = self.choose
        sender = self.loc()
        receiver = self.other(sender)
        first = self.term(goal.at(goal.τ, goal.size // 4))
        second = chor.Sync(receiver, "L", sender, first) if choose.chance(55) else first
        e = self.condition(goal.Γ, sender)

        def arm(kind: str, l1: Loc, l2: Loc, rest: Chor) -> Chor:
            if kind == "message":
                return chor.Send(l1, e if l1 == sender else self.lang.true, l2, self.K.shift(rest, l2))
            if kind == "test":
                return chor.If(l1, self.condition({}, l1), chor.Sync(l1, "L", l2, rest), chor.Sync(l1, "R", l2, rest))
            return chor.Sync(l1, kind, l2, rest)

        kinds = ["message"] if choose.chance(15) else ["L", "R", "test"]
        pair = (sender, receiver)
        if others := [l for l in self.locs if l not in pair]:
            third = choose.pick(others)
            pair = choose.pick([pair, pair, pair, (third, receiver), (third, receiver), (sender, third)])
        l = choose.pick([l for l in self.locs if l not in (receiver, pair[1])])
        arms = arm(choose.pick(kinds), sender, receiver, first), arm(choose.pick(kinds), *pair, second)
        C = chor.If(l, choose.pick((self.lang.true, self.lang.false, self.condition(goal.Γ, l))), *arms)
        if choose.chance(self.announce):
            # As the calculus under test requires, since a needless announcement would hide a lenient merge.
            with suppress(Fault, OutOfFuel):  # the claims that make the same call will report it
                return announced(self.generation.K, C)
        return C

    def written(self, goal: Goal, τ: At) -> Chor:
        """One of the written programs, at other locations and with its holes filled."""
        choose = self.choose
        fitting = [text for text in REPEATING if len(mentioned(read(text)[0].node)) <= len(self.locs)]
        whole, *parts = read(choose.pick(fitting))
        others = sorted([l for l in self.locs if l != τ.l], key=lambda _: choose.below(100))
        moves = dict(zip("ABC", [τ.l, *others], strict=False))

        def ours(sort: Sort, x: object) -> Value:
            return relocated(sort, translated(self.lang, τ.t, lambda: self.expr({}, τ.l, τ.t), sort, x), moves)

        C: Chor = ours(CHOR, whole.node)
        for route, node, Γ, Δ, own in parts:
            if isinstance(node, chor.Done) and node.e == ANY:
                enclosing = frozenset(range(len(Δ) + 1))
                hole = Goal(ours(GAMMA, Γ), ours(DELTA, Δ), ours(TYPE, own), goal.size // 4, enclosing)
                C = replaced(C, route, self.term(hole))
        return announced(self.K, C, self.locs) if choose.chance(self.announce) else C

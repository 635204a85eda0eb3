"""One random edit of a finished choreography or control program. No edit knows any rule.

A generator that follows the right rules never makes the terms that only a wrong rule accepts. These do.
"""

from collections.abc import Callable
from functools import cache, partial
from operator import attrgetter
from typing import Any, cast

from pirouette_check.calculus import Calculus, binding, chor, ctrl, sorts
from pirouette_check.calculus.binding import GLOBAL, Loc, Term
from pirouette_check.calculus.chor import At, Chor, Delta, Gamma, GlobalArrow, LocalArrow, Type
from pirouette_check.calculus.sorts import CHOR, CONTROL, TERMS, Sort, sorts_of
from pirouette_check.claims.cases import relocated
from pirouette_check.edits.cuts import at, hoisted, rewritten, routes, told, within

from . import weights as w
from .control import Controls
from .well_typed import Choreographies, Goal

FORMS = {
    base: [cls for cls in vars(module).values() if cls in base.__subclasses__()]
    for module, base in ((chor, Chor), (ctrl, ctrl.Control))
}


class _Scopes(Calculus):
    """Notes the contexts and the type of each subterm that it types."""

    found: dict[int, Goal]

    def infer(self, C: Chor, Γ: Gamma, Δ: Delta) -> Type:
        self.found[id(C)] = Goal(Γ, Δ, τ := super().infer(C, Γ, Δ), 1)
        return τ


_scopes = cache(_Scopes)


class Editor:
    def __init__(self, programs: Choreographies, most_twins: int = 100) -> None:
        self.most_twins = most_twins
        self.programs, self.choose, self.K, self.lang = programs, programs.choose, programs.K, programs.lang
        self._whole: Any = None  # the term that is being edited
        self._typed: tuple[Any, dict[int, Goal]] = None, {}
        self._focus: Loc | None = None  # a location that new messages should involve

    def _goal(self, node: Any) -> Goal | None:
        """What a subterm of the whole has in scope, and its type."""
        return self._goals().get(id(node))

    def _goals(self) -> dict[int, Goal]:
        if self._typed[0] is not self._whole:
            K = _scopes(self.lang)
            K.found, K.memo = {}, {}
            K.type_of(self._whole if isinstance(self._whole, Chor) else chor.Var(0))
            self._typed = self._whole, K.found
        return self._typed[1]

    def somewhere(self, t: Any, edit: Callable[[Any], Any]) -> Any:
        """t with the edit made at a random node."""

        def walk(node: Any, i: int) -> Any:
            for name in node.BINDS if i else ():
                if i <= (size := binding.size(sub := getattr(node, name))):
                    return node.but(**{name: walk(sub, i - 1)})
                i -= size
            return edit(node) or node

        self.programs.source.rough, self._whole = True, t
        return walk(t, self.choose.below(binding.size(t)) * self.choose.chance(100 - w.AT_THE_ROOT))

    def edited(self, t: Any) -> Any:
        for _ in range(4):  # not every edit applies at every node
            if (new := self.somewhere(t, getattr(self, f"_{self.choose.pick(w.EDITS)}"))) != t:
                break
        return self.edited(new) if self.choose.chance(w.SECOND_EDIT) else new

    def maybe(self, t: Any, percent: int = w.EDITED) -> Any:
        return self.edited(t) if self.choose.chance(percent) else t

    def _fresh(self, sort: Sort, old: Any = None) -> Any:
        """A value for a field, near to any old one."""
        programs, choose = self.programs, self.choose
        if sort == sorts.LOC:
            return programs.other(old)
        if sort == sorts.SIDE:
            return choose.pick([d for d in "LR" if d != old])
        if sort == sorts.EXPR:
            if old in (booleans := (self.lang.true, self.lang.false)) and choose.below(2):
                return booleans[old == self.lang.true]
            if choose.below(4) == 0:  # perhaps one that is not in scope
                return self.lang.var(choose.below(2))
            return programs.expr({}, "", programs.local_type({}, ""))
        if sort == sorts.LOCAL_TYPE:
            return choose.pick([t for t in programs.few if t != old] or [programs.source.local.type(choose)])
        if sort == sorts.TYPE:
            return self._nearby(old)
        if sort == CHOR:
            if choose.below(4) == 0:
                return chor.Var(choose.below(3))
            goal = self._goal(old) or Goal({}, (), programs.type({}), 1)
            return programs.term(
                goal.at(self._nearby(goal.τ) if choose.below(4) else goal.τ, choose.pick((1, 1, 2, 3)))
            )
        if sort == CONTROL:
            return Controls(programs).small()
        return choose.pick([n for n in range(4) if n != old])

    def _nearby(self, τ: Any) -> Type:
        """τ with one leaf changed, or one arrow added, dropped, turned round or of the other kind.

        Or it is another type of the same program, which a rule might have in hand and confuse with τ.
        """
        if τ is None:
            return self.programs.type({})
        if self.choose.below(3) == 0 and (others := [g.τ for g in self._goals().values() if g.τ != τ]):
            return self.choose.pick(others)
        if self.choose.below(4):
            name, sort = self.choose.pick([*sorts_of(type(τ)).items()])
            parts = {field: getattr(τ, field) for field in τ.FIELDS}
            changed: Type = type(τ)(**parts | {name: self._fresh(sort, parts[name])})
            return changed
        if isinstance(τ, At):
            return self.choose.pick([LocalArrow(τ.l, τ.t, τ), GlobalArrow(τ, τ)])
        param = τ.param if isinstance(τ, GlobalArrow) else At(τ.l, τ.t)
        other = LocalArrow(param.l, param.t, τ.result) if isinstance(param, At) and isinstance(τ, GlobalArrow) else None
        return self.choose.pick([param, τ.result, GlobalArrow(τ.result, param), other or GlobalArrow(param, τ.result)])

    def _field(self, node: Any) -> Any:
        if fields := [(name, sort) for name, sort in sorts_of(type(node)).items() if sort not in TERMS]:
            name, sort = self.choose.pick(fields)
            if sort == sorts.EXPR and self.choose.below(3) == 0 and (goal := self._goal(node)):  # of the same type
                γ = goal.Γ.get(node.local_space(), ())
                return node.but(e=self.programs.source.local.term(self.choose, γ, self.lang.type_of(γ, node.e), 3))
            return node.but(**{name: self._fresh(sort, getattr(node, name))})
        return None

    def _replaced(self, node: Term) -> Any:
        return self._fresh(CHOR if isinstance(node, Chor) else CONTROL, node)

    def _hoisted(self, node: Term) -> Any:
        return node.BINDS and hoisted(self.K, node, self.choose.pick([*node.BINDS]))

    def _built(self, form: Any, given: dict[Sort, list[Any]]) -> Any:
        """A node of this form, from the given fields as far as they go."""
        fields: dict[str, Any] = {}
        for name, sort in sorts_of(form).items():
            fields[name] = (
                given[sort].pop(0) if given.get(sort) else self._fresh(sort, fields.get("l1") if name == "l2" else None)
            )
        return form(**fields)

    def _wrapped(self, node: Term) -> Any:
        """The node beneath a new one. For a choreography that is a message, which changes no type."""
        forms = [chor.Sync, chor.Sync, chor.Send] if isinstance(node, Chor) else FORMS[ctrl.Control]
        outer = self._built(self.choose.pick([f for f in forms if f.BINDS]), {CHOR: [node], CONTROL: [node]})
        name = next(iter(outer.BINDS))
        if self._focus and self._focus not in (outer.l1, outer.l2):
            outer = outer.but(**{self.choose.pick(("l1", "l2")): self._focus})
        for space in outer.bound_in(name):
            node = self.K.shift(node, space)
        return outer.but(**{name: node})

    def _ascribed(self, node: Term) -> Any:
        """The node passed through the identity function, with a nearby type on one side of it or on both."""
        if not (goal := self._goal(node)):
            return None
        τ, near = goal.τ, self._nearby(goal.τ)
        identity = chor.FunGlobal(chor.Var(0), *self.choose.pick([(near, near), (τ, near), (near, τ)]))
        return chor.AppGlobal(identity, cast(Chor, node))

    def _recast(self, node: Term) -> Any:
        """Another form with the same fields."""
        given: dict[Sort, list[Any]] = {}
        for name, sort in sorts_of(type(node)).items():
            given.setdefault(sort, []).append(getattr(node, name))
        given = {sort: fields[:: self.choose.pick((1, 1, -1))] for sort, fields in given.items()}
        forms = FORMS[Chor if isinstance(node, Chor) else ctrl.Control]
        return self._built(self.choose.pick([f for f in forms if abs(len(f.BINDS) - len(node.BINDS)) <= 1]), given)

    def _commuted(self, node: Any) -> Any:
        """The node and its subterms change places, whatever the side conditions; or the subterms do."""
        subs = node.subterms()
        if subs and subs[0].BINDS and type(subs[0]) is type(subs[-1]):
            return subs[0].but(**{name: within(node, attrgetter(name)) for name in subs[0].BINDS})
        return node.but(**dict(zip(node.BINDS, subs[::-1], strict=True)))

    def _relocated(self, node: Term) -> Any:
        """One location for another, or two exchanged, throughout."""
        moves = {(old := self.programs.loc()): (new := self.programs.other(old))}
        moves |= {new: old} if self.choose.below(2) else {}
        return relocated(CHOR if isinstance(node, Chor) else CONTROL, node, lambda l: moves.get(l, l))

    def twins(self, C: Chor) -> Chor:
        """C and an edit of it as the branches of an `if`. One location can see the edit and is not told.

        Merge compares what that location does first, so the two often get a new first action of that location's.
        """
        programs, choose, K = self.programs, self.choose, self.K
        victim = self._focus = choose.pick(sorted(K.locations(C)) or programs.locs)
        match choose.pick(w.FIRST_ACTIONS):
            case "offer":
                arms = self._offers(C, victim)
            case "message":
                message = self._wrapped(C)
                name, sort = choose.pick(
                    [(n, s) for n, s in sorts_of(type(message)).items() if s != CHOR and getattr(message, n) != victim]
                )
                spare = [l for l in programs.locs if l not in chor.own_locations(message)]
                new = choose.pick(spare) if sort == sorts.LOC and spare else self._fresh(sort, getattr(message, name))
                arms = [message, message.but(**{name: new})]
            case "late":  # the two branches are announced, but perhaps too deep inside
                route, teller = choose.pick([*routes(C)])[0], programs.other(victim)
                arms = [at(C, route, partial(chor.Sync, teller, d, victim)) for d in "LR"]
                arms[1] = self.maybe(arms[1], w.EDITED_PARTNER)
            case "test":
                test = chor.If(victim, programs.guard({}, victim), C, C)
                other = test.but(**{choose.pick([*test.BINDS]): self._visibly_edited(C, victim)})
                arms = [self._told(arm, victim) for arm in (test, other if choose.below(4) else self._field(test))]
            case _:
                arms = [C, self._visibly_edited(C, victim)]
        self._focus, guard = None, choose.pick((self.lang.true, self.lang.false))
        return self._told(chor.If(programs.other(victim), guard, *arms[:: choose.pick((1, -1))]), victim)

    def _visibly_edited(self, C: Chor, by: Loc) -> Any:
        if not self.programs.announce:  # projection is not the point
            return self.edited(C)
        return next((D for _ in range(3) if self.K.project(D := self.edited(C), by) != self.K.project(C, by)), C)

    def _offers(self, C: Chor, to: Loc) -> list[Chor]:
        """Two choices that differ in who offers them, or in what follows one branch."""
        d, other = self.choose.pick((("L", "R"), ("R", "L")))
        sequels, teller = {d: C, other: self.choose.pick((C, self._wrapped(C)))}, self.programs.other(to)
        first = self._offer(teller, to, sequels, other if self.choose.chance(w.ASIDE) else d)
        if (spare := [l for l in self.programs.locs if l not in (to, teller)]) and self.choose.chance(w.OTHER_TELLER):
            return [first, self._offer(self.choose.pick(spare), to, sequels, d)]
        return [first, self._offer(teller, to, sequels | {d: self._visibly_edited(C, to)}, d)]

    def _told(self, C: chor.If, but: Loc) -> Chor:
        return told(
            self.K, C, [l for l in self.programs.locs if l != but and self.choose.chance(self.programs.announce)]
        )

    def _offer(self, teller: Loc, to: Loc, sequels: dict[str, Chor], d: str) -> Chor:
        """A choice that `to` is told of, with one branch or with both. Its run takes branch d."""
        arms = {side: chor.Sync(teller, side, to, sequel) for side, sequel in sequels.items()}
        if self.choose.below(2):
            return arms[d]
        guard = self.lang.true if d == "L" else self.lang.false
        return self._told(chor.If(teller, guard, arms["L"], arms["R"]), to)

    def used(self, C: Chor, τ: Type | None) -> Chor:
        """A program that relies on C's having type τ: it calls a function, and branches on a result."""
        programs, lang = self.programs, self.lang
        while isinstance(τ, LocalArrow | GlobalArrow):
            if isinstance(τ, LocalArrow):
                C = chor.AppLocal(τ.l, C, programs.expr({}, τ.l, τ.t))
            else:
                C = chor.AppGlobal(C, programs.term(Goal({}, (), τ.param, 1)))
            τ = τ.result
        if not isinstance(τ, At):
            return C
        done = chor.Done(τ.l, lang.true)
        if τ.t == lang.bool_type:
            return chor.DefLocal(τ.l, C, chor.If(τ.l, lang.var(0), done, done))
        terms = (programs.source.local.term(self.choose, (τ.t,), t, 3) for t in (τ.t, lang.bool_type) * 2)
        return chor.DefLocal(τ.l, C, chor.Done(τ.l, next((e for e in terms if lang.free(e)), lang.var(0))))

    def _using(self, node: Any) -> Any:
        """A binder whose body first relies on the type of the variable that it binds, or returns it."""
        if not (node.BINDS.get("body") and (goal := self._goal(node.body))):
            return None
        space = node.bound_in("body")[-1]
        if not (types := goal.Δ if space == GLOBAL else goal.Γ.get(space)):  # a shared subterm was last typed elsewhere
            return None
        x: Chor = chor.Var(0) if space == GLOBAL else chor.Done(space, self.lang.var(0))
        τ = types[0] if space == GLOBAL else At(space, types[0])
        if τ == goal.τ and self.choose.below(2):
            return node.but(body=x)
        use: Any = self.used(x, τ)
        return node.but(body=chor.DefLocal(use.l, use, self.K.shift(node.body, use.l)))

    def program(self, K: Calculus, C: Chor, twins: int = w.TWINS) -> Chor:
        """A near miss of a whole program. K, the calculus under test, says what type it is then used at."""
        if self.choose.chance(w.USED) and (binders := [node for node in binding.nodes(C) if node.BINDS.get("body")]):
            self._whole, binder = C, self.choose.pick(binders)
            C = rewritten(C, lambda node: self._using(node) if node is binder else None)
        C = self.somewhere(C, self.twins) if self.choose.chance(min(twins, self.most_twins)) else self.edited(C)
        self.programs.source.rough = True
        return self.used(C, K.type_of(C)) if self.choose.chance(w.USED) else C

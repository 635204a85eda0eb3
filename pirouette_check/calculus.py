"""The calculus over one local language. Each judgment applies its named rules and counts those that fire."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from . import binding
from .binding import GLOBAL, Loc, Space, Term
from .choreographies import equivalence, equivalence_semantics, semantics, typing_rules, weak_semantics
from .choreographies.redices import Redex
from .choreographies.terms import Chor, Delta, Gamma, Type
from .control import labels, less_nondeterminism, merge, systems
from .control import semantics as control_semantics
from .control.labels import Label
from .control.terms import Control, System
from .local.guard import Guarded, guard
from .local.language import Expr, Language
from .projection import redices as redex_projection
from .projection import terms as term_projection
from .rules import RULES, Rule, Undefined, Variant

# Importing a module registers its rules.
_ = (
    equivalence_semantics,
    weak_semantics,
    labels,
    less_nondeterminism,
    merge,
    term_projection,
    redex_projection,
)

T = TypeVar("T", bound=Term)
EMPTY: frozenset[Loc] = frozenset()
Table = dict[Any, Any]


class Calculus:
    """Pirouette with the errata repaired, and then the rules of `variant` put in."""

    def __init__(self, language: Language | Guarded, variant: Variant | None = None) -> None:
        self.lang = guard(language)
        self.fired: defaultdict[str, int] = defaultdict(int)  # a remembered result is not counted again
        self._rules = {name: f for name, (_, f) in RULES.items()} | dict(variant.rules if variant else {})
        self._step, self._weak, self._root = self._all("step"), self._all("weak"), self._all("equiv-step")
        self._control, self._system = self._all("control"), self._all("system")
        self._type, self._equiv = self._one("type"), self._one("equiv")
        self._project, self._redex = self._one("project"), self._one("redex")
        self._swap, self._label = self._pairs("swap"), self._pairs("label")
        self._merge, self._nd = self._pairs("merge"), self._pairs("nd")

    def _of(self, judgment: str) -> list[tuple[tuple[type, ...], tuple[str, Rule]]]:
        names = [name for name in RULES if name.startswith(judgment + ".")]
        return [(RULES[name][0], (name, self._rules[name])) for name in names]

    def _all(self, judgment: str) -> Table:
        table = defaultdict(list)
        for forms, named in self._of(judgment):
            for form in forms:
                table[form].append(named)
        return table

    def _one(self, judgment: str) -> Table:
        return {form: named for forms, named in self._of(judgment) for form in forms}

    def _pairs(self, judgment: str) -> Table:
        return dict(self._of(judgment))

    def _derive(self, table: Table, t: Term, argument: Any) -> Any:
        """Everything that the rules for t's form derive."""
        found = t.memo.get(key := (self, id(table), argument))
        if found is None:
            found = []
            for name, rule in table[type(t)]:
                if results := rule(self, t, argument):
                    self.fired[name] += 1
                    found += results
            t.memo[key] = found
        return found

    def _collect(self, rules: Iterable[tuple[str, Rule]], subject: Any) -> Any:
        found = []
        for name, rule in rules:
            if results := rule(self, subject):
                self.fired[name] += 1
                found += results
        return found

    def _apply(self, named: tuple[str, Rule] | None, a: Any, b: Any) -> Any:
        if named is not None and (result := named[1](self, a, b)):
            self.fired[named[0]] += 1
            return result
        return None

    # Variables and values

    def free(self, t: Term) -> dict[Space, int]:
        """FEV and FCV, as a bit mask of indices for each space that has any."""
        return binding.free(self.lang, t)

    def rename(self, t: T, space: Space, ξ: Callable[[int], int], depth: int = 0) -> T:
        """t⟨ξ⟩ in one space."""
        if binding.free(self.lang, t).get(space, 0) >> depth:
            self.fired["binding.Rename"] += 1
            t = self._rules["binding.Rename"](self, t, space, ξ, depth)
        return t

    def shift(self, t: T, space: Space, by: int = 1) -> T:
        """t, moved under `by` new binders."""
        return self.rename(t, space, lambda n: n + by)

    def substitute(self, t: T, space: Space, n: int, new: Any) -> T:
        """t[l | n ↦ new] where the space is a location l, and t[n ↦ new] where it is GLOBAL or LOCAL."""
        if binding.free(self.lang, t).get(space, 0) >> n:
            self.fired["binding.Substitute"] += 1
            t = self._rules["binding.Substitute"](self, t, space, n, new)
        return t

    def call(self, fun: Any, space: Space, closed: Any) -> Any:
        """The body of a function, with a closed value for its parameter and the function itself for F."""
        return self.substitute(self.substitute(fun.body, space, 0, closed), GLOBAL, 0, fun)

    def is_value(self, t: Term) -> bool:
        name = "value.Choreography" if isinstance(t, Chor) else "value.Control"
        self.fired[name] += 1
        return bool(self._rules[name](self, t))

    # Choreographies

    def infer(self, C: Chor, Γ: Gamma, Δ: Delta) -> Type:
        """The τ such that Γ; Δ ⊢ C : τ. Raises NoType."""
        # Remembered for these very contexts, or weakening would hold by construction.
        last = C.memo.get(self)
        if last is None or last[1] != Γ or last[2] != Δ:
            name, rule = self._type[type(C)]
            last = C.memo[self] = rule(self, C, Γ, Δ), Γ, Δ
            self.fired[name] += 1
        τ: Type = last[0]
        return τ

    def type_of(self, C: Chor, Γ: Gamma | None = None, Δ: Delta = ()) -> Type | None:
        """The type of C, or None."""
        try:
            return self.infer(C, Γ or {}, Δ)
        except typing_rules.NoType:
            return None

    def steps(self, C: Chor, B: frozenset[Loc] = EMPTY) -> semantics.Steps:
        """Every (R, C2) such that C steps to C2 with redex R under the block set B."""
        found: semantics.Steps = self._derive(self._step, C, B)
        return found

    def weak_steps(self, C: Chor, B: frozenset[Loc] = EMPTY) -> semantics.Steps:
        found: semantics.Steps = self._derive(self._weak, C, B)
        return found

    def root_steps(self, C: Chor) -> list[Chor]:
        """The equivalence-based steps whose last rule is not EquivStep."""
        found: list[Chor] = self._collect(self._root[type(C)], C)
        return found

    def equiv_steps(self, C: Chor) -> list[Chor]:
        """The reducts of C in the equivalence-based semantics, up to ≡."""
        name = "equiv-step.EquivStep"
        swapped: list[Chor] = self._collect([(name, self._rules[name])], C)
        return self.root_steps(C) + swapped

    def swap(self, C: Chor) -> Chor | None:
        """The result of the swap rule that applies at the root of C, if one does."""
        inner = C.subterms()[0] if C.BINDS else None
        swapped: Chor | None = self._apply(self._swap.get((type(C), type(inner))), C, inner)
        return swapped

    def equivalent(self, C1: Chor, C2: Chor) -> bool:
        """C1 ≡ C2"""
        last = C1.memo.get(key := (self, "≡"))
        if last is None or last[0] is not C2:
            named = self._equiv[type(C1)]
            holds = self._apply(named, C1, C2)
            for front in () if holds else equivalence.fronts(self, C2)[1:]:
                holds = holds or self._apply(named, C1, front)
            last = C1.memo[key] = C2, holds
        return bool(last[1])

    # Control programs and systems

    def control_steps(self, E: Control, v: Expr = None) -> control_semantics.Steps:
        """Every (l, E2) such that E steps to E2 with label l, where a receive gets v."""
        found: control_semantics.Steps = self._derive(self._control, E, v)
        return found

    def merge_labels(self, l1: Label, l2: Label) -> Label | None:
        """The L such that l1 ⋈ l2 ▷ L, or None."""
        L: Label | None = self._apply(self._label.get((type(l1), type(l2))), l1, l2)
        return L

    def system_steps(self, Π: System) -> systems.Steps:
        """Every (L, Π2) such that Π steps to Π2 with label L."""
        if Π.memo[0] is not self:
            Π.memo = self, self._collect(self._system[System], Π)
        found: systems.Steps = Π.memo[1]
        return found

    def merge(self, E1: Control, E2: Control) -> Control:
        """E1 ⊔ E2. Raises Undefined."""
        E: Control | None = self._apply(self._merge.get((type(E1), type(E2))), E1, E2)
        if E is None:
            raise Undefined(E1, E2)
        return E

    def merged(self, E1: Control | None, E2: Control | None) -> Control | None:
        """E1 ⊔ E2, with None for undefined."""
        try:
            return E1 and E2 and self.merge(E1, E2)
        except Undefined:
            return None

    def less_nd(self, E1: Control, E2: Control) -> bool:
        """E1 ≤ND E2"""
        last = E1.memo.get(self)
        if last is None or last[0] is not E2:
            last = E1.memo[self] = E2, self._apply(self._nd.get((type(E1), type(E2))), E1, E2)
        return last[1] is not None

    def system_less_nd(self, Π1: System, Π2: System) -> bool:
        """Π1 ≤ND Π2, over the same locations: erratum S6."""
        return Π1.keys() == Π2.keys() and all(self.less_nd(Π1[l], Π2[l]) for l in Π1)

    # Projection

    def epp(self, C: Chor, l: Loc) -> Control:
        """⟦C⟧l. Raises Undefined."""
        E: Control | None = C.memo.get(key := (self, l))
        if E is None:
            name, rule = self._project[type(C)]
            try:
                E = C.memo[key] = rule(self, C, l)
            except Undefined as undefined:
                undefined.culprit = undefined.culprit or C
                raise
            self.fired[name] += 1
        return E

    def project(self, C: Chor, l: Loc) -> Control | None:
        """⟦C⟧l, or None."""
        try:
            return self.epp(C, l)
        except Undefined:
            return None

    def project_system(self, C: Chor, locs: Iterable[Loc]) -> System | None:
        """⟦C⟧𝔏, or None."""
        try:
            return System([(l, self.epp(C, l)) for l in sorted(locs)])
        except Undefined:
            return None

    def project_redex(self, R: Redex, l: Loc) -> Label | None:
        """⟦R⟧l, or None."""
        label: Label | None = self._apply(self._redex[type(R)], R, l)
        return label

    def system_label(self, R: Redex) -> Label:
        """⟦R⟧"""
        self.fired["redex.System"] += 1
        L: Label = self._rules["redex.System"](self, R)
        return L

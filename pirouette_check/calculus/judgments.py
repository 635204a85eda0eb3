"""The calculus over one local language. Each judgment applies its named rules, and notes those that fire."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, TypeVar

from ..runtime.caching import Remembering, union
from ..runtime.identity import exact
from . import binding, control_semantics, equivalence, semantics, systems
from .binding import GLOBAL, Space, Term
from .chor import Chor, Delta, Gamma, Type, location_names
from .ctrl import Control, System
from .label import Label
from .language import Expr, Language
from .machinery.guard import Guarded, guard
from .machinery.rulebook import Entry, Table, rulebook
from .machinery.rules import NoType, Rule, Undefined
from .machinery.sorts import Loc, Locs
from .machinery.variants import Variant
from .redex import Redex, core
from .semantics import Blocked

T = TypeVar("T", bound=Term)
EMPTY: Blocked = frozenset()


class Calculus(Remembering):
    """Pirouette with the errata repaired, and then the rules of `variant` put in. A list that it gives is a copy."""

    def __init__(self, language: Language | Guarded, variant: Variant | None = None) -> None:
        super().__init__()
        self.lang = guard(language)
        self.variant = variant
        self.fired: defaultdict[str, int] = defaultdict(int)  # for each rule; a remembered answer is not counted again
        self._free = binding.free_variables(self.lang)
        book = rulebook(variant, self.around)
        self._tables = book.tables
        self._formless = book.formless
        self.swapping = book.swapping
        self.forms = book.forms

    def __repr__(self) -> str:
        return "K"

    @staticmethod
    def around(name: str, rule: Rule) -> Rule:
        """The one way to watch a calculus: a subclass puts something round each rule."""
        return rule

    @cached_property
    def repaired(self) -> "Calculus":
        """The same without the variant."""
        return Calculus(self.lang)

    def _all(self, table: Table, a: object, b: object) -> list[Any]:
        """Everything that the rules derive. Here and below, ... stands for an argument that they do not take."""
        found = []
        for name, bit, rule in table[type(a)]:
            if results := rule(self, a) if b is ... else rule(self, a, b):
                self.used |= bit
                self.fired[name] += 1
                found += results
        return found

    def _first(self, rules: list[Entry], a: object, b: object, c: object = ...) -> Any:
        """The answer of the first rule that has one. If the last one refuses, so does this."""
        for name, bit, rule in rules:
            try:
                if result := rule(self, a, b, c) if c is not ... else rule(self, a) if b is ... else rule(self, a, b):
                    self.used |= bit
                    self.fired[name] += 1
                    return result
            except (NoType, Undefined):
                if name == rules[-1][0]:
                    raise
        return None

    def _only(self, name: str, *args: object) -> Any:
        _, bit, rule = self._formless[name]
        if result := rule(self, *args):
            self.used |= bit
            self.fired[name] += 1
        return result

    # Variables and values

    def free(self, t: Term) -> dict[Space, int]:
        """FEV and FCV, as a bit mask of indices for each space that has any."""
        return self._free(t).copy()

    def locations(self, C: Chor) -> frozenset[Loc]:
        """LN(C)"""
        return location_names(C)

    def rename(self, t: T, space: Space, ξ: Callable[[int], int], depth: int = 0) -> T:
        """t⟨ξ⟩ in one space."""
        return self._only("binding.Rename", t, space, ξ, depth) if self._free(t).get(space, 0) >> depth else t

    def shift(self, t: T, space: Space, by: int = 1) -> T:
        """t, moved under `by` new binders."""
        return self.rename(t, space, lambda n: n + by)

    def substitute(self, t: T, space: Space, n: int, new: T | Expr) -> T:
        """t[l | n ↦ new] where the space is a location l, and t[n ↦ new] where it is GLOBAL or LOCAL."""
        return self._only("binding.Substitute", t, space, n, new) if self._free(t).get(space, 0) >> n else t

    def replace(self, t: T, space: Space, n: int, new: T | Expr) -> T:
        """t[n ↦ new] as with names: no other variable moves."""
        return self.substitute(self.rename(t, space, lambda m: m + (m > n)), space, n, new)

    def call(self, fun: T, space: Space, value: T | Expr) -> T:
        """The body of a function, with a closed value for its parameter and the function itself for F."""
        return self.substitute(self.substitute(fun.subterms()[0], space, 0, value), GLOBAL, 0, fun)

    def is_value(self, t: Term) -> bool:
        for name, bit, rule in self._tables["value"][type(t)]:
            if rule(self, t):
                self.used |= bit
                self.fired[name] += 1
                return True
        return bool(self._only("value.Choreography" if isinstance(t, Chor) else "value.Control", t))

    # Choreographies

    def infer(self, C: Chor, Γ: Gamma, Δ: Delta) -> Type:
        """The τ such that Γ; Δ ⊢ C : τ. Raises NoType."""
        # Remembered for these very contexts, or weakening would hold by construction.
        contexts = Γ.items() if self.lang.has_our_terms else map(exact, Γ.items())
        return self._remembered(("type", id(C), *Δ, *contexts), self._infer, Γ, C, Δ)

    def _infer(self, Γ: Gamma, C: Chor, Δ: Delta) -> Type:
        τ: Type | None = self._first(self._tables["type"][type(C)], C, Γ, Δ)
        if τ is None:
            raise NoType(C, f"no rule gives {type(C).__name__} a type")
        return τ

    def type_of(self, C: Chor, Γ: Gamma | None = None, Δ: Delta = ()) -> Type | None:
        """The type of C, or None."""
        try:
            return self.infer(C, Γ or {}, Δ)
        except NoType:
            return None

    def steps(self, C: Chor, B: Blocked = EMPTY) -> semantics.Steps:
        """Every (R, C2) such that C steps to C2 with redex R under the block set B."""
        B = union(B)  # the memo keeps it, so equal block sets should be one object
        return self._remembered(("step", id(C), B), self._all, self._tables["step"], C, B).copy()

    def weak_steps(self, C: Chor, B: Blocked = EMPTY) -> semantics.Steps:
        return self._remembered(("weak", id(C), B), self._all, self._tables["weak"], C, B).copy()

    def root_steps(self, C: Chor) -> list[Chor]:
        """The equivalence-based steps whose last rule is not EquivStep."""
        return self._remembered(("root", id(C)), self._all, self._tables["equiv-step"], C, ...).copy()

    def equiv_steps(self, C: Chor) -> list[Chor]:
        """The reducts of C in the equivalence-based semantics, up to ≡."""
        return [*self.root_steps(C), *self._only("equiv-step.EquivStep", C)]

    def swaps(self, C: Chor) -> list[Chor]:
        """The results of the swap rules that apply at the root of C."""
        inner = C.subterms()[0] if C.BINDS else None
        rules = self._tables["swap"].get((type(C), type(inner)), [])
        return [swapped for rule in rules if (swapped := self._first([rule], C, inner))]

    def fronts(self, C: Chor) -> list[Chor]:
        """C, then one equivalent term for each other action that swaps can pull to the front."""
        return self._remembered(("fronts", id(C)), lambda K, C, _: equivalence.fronts(K, C), self, C).copy()

    def equivalent(self, C1: Chor, C2: Chor) -> bool:
        """C1 ≡ C2"""
        if self._remembered(("equiv", id(C1), id(C2)), equivalence.matches_a_front, self, C1, C2):
            return True
        # Each of the paper's swaps has an inverse among them. A variant's may not, and ≡ is symmetric all the same.
        one_way = self.variant is not None and "swap" in self.variant.judgments
        return one_way and self._remembered(("equiv", id(C2), id(C1)), equivalence.matches_a_front, self, C2, C1)

    def congruent(self, C1: Chor, C2: Chor) -> bool:
        """C1 ≡ C2, by a last rule that is no swap."""
        return bool(self._first(self._tables["equiv"][type(C1)], C1, C2))

    # Control programs and systems

    def control_steps(self, E: Control, v: Expr = None) -> control_semantics.Steps:
        """Every (l, E2) such that E steps to E2 with label l, where a receive gets v."""
        return self._remembered(("control", id(E), id(v)), self._all, self._tables["control"], E, v).copy()

    def merge_labels(self, l1: Label, l2: Label) -> Label | None:
        """The L such that l1 ⋈ l2 ▷ L, or None."""
        L: Label | None = self._first(self._tables["label"][type(l1), type(l2)], l1, l2)
        return L

    def system_steps(self, Π: System) -> systems.Steps:
        """Every (L, Π2) such that Π steps to Π2 with label L."""
        key = ("system", *Π, *map(id, Π.values()))  # so that every projection of one choreography shares it
        return self._remembered(key, self._all, self._tables["system"], System(Π), ...).copy()

    def merge(self, E1: Control, E2: Control) -> Control:
        """E1 ⊔ E2. Raises Undefined."""
        E: Control | None = self._first(self._tables["merge"][type(E1), type(E2)], E1, E2)
        if E is None:
            raise Undefined
        return E

    def merged(self, E1: Control | None, E2: Control | None) -> Control | None:
        """E1 ⊔ E2, with None for undefined."""
        try:
            return E1 and E2 and self.merge(E1, E2)
        except Undefined:
            return None

    def less_nd(self, E1: Control, E2: Control) -> bool:
        """E1 ≤ND E2"""
        return bool(
            self._remembered(("nd", id(E1), id(E2)), self._first, self._tables["nd"][type(E1), type(E2)], E1, E2)
        )

    def system_less_nd(self, Π1: System, Π2: System) -> bool:
        """Π1 ≤ND Π2, over the same locations: erratum S6."""
        return Π1.keys() == Π2.keys() and all(self.less_nd(Π1[l], Π2[l]) for l in Π1)

    # Projection

    def epp(self, C: Chor, l: Loc) -> Control:
        """⟦C⟧l. Raises Undefined."""
        try:
            E: Control | None = self._remembered(
                ("project", id(C), l), self._first, self._tables["project"][type(C)], C, l
            )
            if E is None:
                raise Undefined
        except Undefined as undefined:
            undefined.culprit = undefined.culprit or C
            raise
        return E

    def project(self, C: Chor, l: Loc) -> Control | None:
        """⟦C⟧l, or None."""
        try:
            return self.epp(C, l)
        except Undefined:
            return None

    def project_system(self, C: Chor, locs: Iterable[Loc]) -> System | None:
        """⟦C⟧𝔏, or None."""
        locs = frozenset(locs)
        Π = self._remembered(("epp", id(C), locs), Calculus._project_system, self, C, locs)
        return None if Π is None else System(Π)

    def _project_system(self, C: Chor, locs: Locs) -> System | None:
        try:
            Π: System = self._only("epp.System", C, locs)
        except Undefined:
            return None
        return Π

    def project_redex(self, R: Redex, l: Loc) -> Label | None:
        """⟦R⟧l, or None."""
        label: Label | None = self._first(self._tables["redex"][type(R)], R, l)
        return label

    def system_label(self, R: Redex) -> Label:
        """⟦R⟧"""
        step = core(R)
        own = self._first(self._tables["redex.System"][type(step)], step, ...)
        L: Label = own or self._only("redex.System", R)
        return L

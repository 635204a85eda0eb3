"""The calculus over one local language. Each judgment applies its named rules and counts those that fire."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any, TypeVar, cast

from ..runtime.caching import MOST_RESULTS, Memo, per_identity
from . import binding, control_semantics, equivalence, semantics, systems
from .binding import GLOBAL, Space, Term
from .chor import Chor, Delta, Gamma, Type, location_names
from .ctrl import Control, System
from .defaults import default_rules
from .forms import DECLARED, Form, is_new
from .guard import Guarded, guard
from .label import Label
from .language import Expr, Language
from .redex import Redex
from .rules import FORMS, RULES, Forms, NoType, Rule, Undefined
from .semantics import Blocked
from .signatures import JUDGMENTS, judgment_name, judgment_of
from .sorts import Loc, Sort
from .variants import Variant

T = TypeVar("T", bound=Term)
EMPTY: Blocked = frozenset()
RECENT_RESULTS = 50_000  # those of a few batches of cases
Rules = list[tuple[str, Rule]]
Table = defaultdict[object, Rules]  # the rules to try on each form, or each pair of forms


def _tables(rules: dict[str, Rule], variant: Variant | None) -> dict[str, Table]:
    tables: dict[str, Table] = {judgment: defaultdict(list) for judgment in JUDGMENTS}

    def keys(name: str, forms: Forms) -> Iterable[object]:
        return [forms] if len(judgment_of(name).subjects) == 2 else forms

    for name, rule in rules.items():
        for key in keys(name, variant.forms(name) if variant else FORMS[name]):
            tables[judgment_name(name)][key].append((name, rule))
    for form in variant.visible_forms if variant else ():
        for judgment, forms, rule in default_rules(form):
            for key in keys(judgment, forms):
                tables[judgment].setdefault(key, [(f"{judgment}.{form.__name__} (by default)", rule)])
    return tables


_PAPERS_FORMS = [form for form in DECLARED if not is_new(form)]


class Calculus:
    """Pirouette with the errata repaired, and then the rules of `variant` put in."""

    def __init__(self, language: Language | Guarded, variant: Variant | None = None) -> None:
        self.lang = guard(language)
        self.variant = variant
        self.free = binding.free_variables(self.lang)
        self.fired: defaultdict[str, int] = defaultdict(int)  # a remembered result is not counted again
        self.memo: Memo = {}
        self._block_sets: dict[Blocked, Blocked] = {}  # one of each, since steps are cached by identity
        self._rules = {**RULES, **(self._changes(variant) if variant else {})}
        self._tables = _tables(self._rules, variant)
        self._adds_or_changes_a_swap = bool(variant and "swap" in variant.judgments)
        self.swapping = {
            (variant.forms(name) if variant else FORMS[name])[0]
            for name in self._rules
            if judgment_name(name) == "swap"
        }
        self.forms: defaultdict[Sort, list[type[Form]]] = defaultdict(list)  # the paper's, and then the variant's
        for form in (*_PAPERS_FORMS, *(variant.new_forms if variant else ())):
            self.forms[form.SORT].append(form)

    def __repr__(self) -> str:
        return "K"

    def _changes(self, variant: Variant) -> dict[str, Rule]:
        return variant.checked()

    def _all(self, rules: Rules, a: object, b: object = ...) -> list[Any]:
        """Everything that the rules derive."""
        found = []
        for name, rule in rules:
            if results := rule(self, a) if b is ... else rule(self, a, b):
                self.fired[name] += 1
                found += results
        return found

    def _first(self, rules: Rules, a: object, b: object, c: object = ...) -> Any:
        """The answer of the first rule that has one. If the last one refuses, so does this."""
        for name, rule in rules:
            try:
                if result := rule(self, a, b) if c is ... else rule(self, a, b, c):
                    self.fired[name] += 1
                    return result
            except (NoType, Undefined):
                if name == rules[-1][0]:
                    raise
        return None

    def _only(self, name: str, *args: object) -> Any:
        self.fired[name] += 1
        return self._rules[name](self, *args)

    # Variables and values. `free(t)` is FEV and FCV, as a bit mask of indices for each space that has any.

    def locations(self, C: Chor) -> frozenset[Loc]:
        """LN(C)"""
        return location_names(C)

    def rename(self, t: T, space: Space, ξ: Callable[[int], int], depth: int = 0) -> T:
        """t⟨ξ⟩ in one space."""
        return self._only("binding.Rename", t, space, ξ, depth) if self.free(t).get(space, 0) >> depth else t

    def shift(self, t: T, space: Space, by: int = 1) -> T:
        """t, moved under `by` new binders."""
        return self.rename(t, space, lambda n: n + by)

    def substitute(self, t: T, space: Space, n: int, new: T | Expr) -> T:
        """t[l | n ↦ new] where the space is a location l, and t[n ↦ new] where it is GLOBAL or LOCAL."""
        return self._only("binding.Substitute", t, space, n, new) if self.free(t).get(space, 0) >> n else t

    def replace(self, t: T, space: Space, n: int, new: T | Expr) -> T:
        """t[n ↦ new] as with names: no other variable moves."""
        return self.substitute(self.rename(t, space, lambda m: m + (m > n)), space, n, new)

    def call(self, fun: T, space: Space, closed: T | Expr) -> T:
        """The body of a function, with a closed value for its parameter and the function itself for F."""
        return self.substitute(self.substitute(fun.subterms()[0], space, 0, closed), GLOBAL, 0, fun)

    def is_value(self, t: Term) -> bool:
        for name, rule in self._tables["value"].get(type(t), ()):
            if rule(self, t):
                self.fired[name] += 1
                return True
        return bool(self._only("value.Choreography" if isinstance(t, Chor) else "value.Control", t))

    # Choreographies

    def infer(self, C: Chor, Γ: Gamma, Δ: Delta) -> Type:
        """The τ such that Γ; Δ ⊢ C : τ. Raises NoType."""
        # Remembered for these very contexts, or weakening would hold by construction.
        key = ("type", id(C))
        last = self.memo.get(key)
        if last and last[1] == Γ and last[2] == Δ:
            return cast("Type", last[0])
        τ: Type | None = self._first(self._tables["type"][type(C)], C, Γ, Δ)
        if τ is None:
            raise NoType(C, f"no rule gives {type(C).__name__} a type")
        if len(self.memo) > MOST_RESULTS:
            self.memo.clear()
        self.memo[key] = (τ, Γ, Δ, C)
        return τ

    def type_of(self, C: Chor, Γ: Gamma | None = None, Δ: Delta = ()) -> Type | None:
        """The type of C, or None."""
        try:
            return self.infer(C, Γ or {}, Δ)
        except NoType:
            return None

    def steps(self, C: Chor, B: Blocked = EMPTY) -> semantics.Steps:
        """Every (R, C2) such that C steps to C2 with redex R under the block set B."""
        return self._steps(C, self._block_sets.setdefault(B, B))

    @per_identity
    def _steps(self, C: Chor, B: Blocked) -> semantics.Steps:
        return self._all(self._tables["step"][type(C)], C, B)

    def weak_steps(self, C: Chor, B: Blocked = EMPTY) -> semantics.Steps:
        return self._weak_steps(C, self._block_sets.setdefault(B, B))

    @per_identity
    def _weak_steps(self, C: Chor, B: Blocked) -> semantics.Steps:
        return self._all(self._tables["weak"][type(C)], C, B)

    def root_steps(self, C: Chor) -> list[Chor]:
        """The equivalence-based steps whose last rule is not EquivStep."""
        return self._all(self._tables["equiv-step"][type(C)], C)

    @per_identity
    def equiv_steps(self, C: Chor) -> list[Chor]:
        """The reducts of C in the equivalence-based semantics, up to ≡."""
        name = "equiv-step.EquivStep"
        return self.root_steps(C) + self._all([(name, self._rules[name])], C)

    def swaps(self, C: Chor) -> list[Chor]:
        """The results of the swap rules that apply at the root of C."""
        inner = C.subterms()[0] if C.BINDS else None
        rules = self._tables["swap"].get((type(C), type(inner)), [])
        return [swapped for rule in rules if (swapped := self._first([rule], C, inner))]

    def swap(self, C: Chor) -> Chor | None:
        return next(iter(self.swaps(C)), None)

    @per_identity
    def fronts(self, C: Chor) -> list[Chor]:
        """C, then one equivalent term for each other action that swaps can pull to the front."""
        return equivalence.fronts(self, C)

    @per_identity
    def equivalent(self, C1: Chor, C2: Chor) -> bool:
        """C1 ≡ C2"""
        if self._matches_a_front(C1, C2):
            return True
        # Each of the paper's swaps has an inverse among them. A variant's may not, and ≡ is symmetric all the same.
        return self._adds_or_changes_a_swap and self._matches_a_front(C2, C1)

    def _matches_a_front(self, C1: Chor, C2: Chor) -> bool:
        rules = self._tables["equiv"][type(C1)]
        if self._first(rules, C1, C2):
            return True
        for front in self.fronts(C2)[1:]:  # noqa: SIM110 (`any` would recurse through C, which caps the depth)
            if self._first(rules, C1, front):
                return True
        return False

    # Control programs and systems

    @per_identity
    def control_steps(self, E: Control, v: Expr = None) -> control_semantics.Steps:
        """Every (l, E2) such that E steps to E2 with label l, where a receive gets v."""
        return self._all(self._tables["control"][type(E)], E, v)

    def merge_labels(self, l1: Label, l2: Label) -> Label | None:
        """The L such that l1 ⋈ l2 ▷ L, or None."""
        L: Label | None = self._first(self._tables["label"][type(l1), type(l2)], l1, l2)
        return L

    @per_identity
    def system_steps(self, Π: System) -> systems.Steps:
        """Every (L, Π2) such that Π steps to Π2 with label L."""
        return self._all(self._tables["system"][System], Π)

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

    @per_identity
    def less_nd(self, E1: Control, E2: Control) -> bool:
        """E1 ≤ND E2"""
        return bool(self._first(self._tables["nd"][type(E1), type(E2)], E1, E2))

    def system_less_nd(self, Π1: System, Π2: System) -> bool:
        """Π1 ≤ND Π2, over the same locations: erratum S6."""
        return Π1.keys() == Π2.keys() and all(self.less_nd(Π1[l], Π2[l]) for l in Π1)

    # Projection

    @per_identity
    def epp(self, C: Chor, l: Loc) -> Control:
        """⟦C⟧l. Raises Undefined."""
        try:
            E: Control | None = self._first(self._tables["project"][type(C)], C, l)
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
        try:
            return System([(l, self.epp(C, l)) for l in sorted(locs)])
        except Undefined:
            return None

    def project_redex(self, R: Redex, l: Loc) -> Label | None:
        """⟦R⟧l, or None."""
        label: Label | None = self._first(self._tables["redex"][type(R)], R, l)
        return label

    def system_label(self, R: Redex) -> Label:
        """⟦R⟧"""
        L: Label = self._only("redex.System", R)
        return L


_shared = lru_cache(maxsize=8)(Calculus)


def shared_calculus(lang: Guarded, variant: Variant | None = None) -> Calculus:
    """For work that does not count the rules that fire. It costs nothing to make, and remembers recent results."""
    K = _shared(lang, variant)
    if len(K.memo) > RECENT_RESULTS:
        K.memo.clear()
    return K

"""Where a variant gives another answer than the repaired rules do."""

from collections.abc import Callable
from contextlib import suppress
from itertools import chain, islice
from typing import Any

from ..calculus import RULES, Calculus, Variant, binding
from ..calculus.guard import Guarded
from ..calculus.rules import FORMS, NoType, Rule, Undefined
from ..calculus.variants import judgment_of
from ..claims.cases import Case, Family
from ..languages.sampling import Seeded
from ..reports.report import Change, Changes
from ..runtime.errors import LanguageFault
from ..syntax.printer import Printer
from .shrinking import Shrinker

ORDINARY, EDITED = 500, 12_000  # programs that `changes` tries


def _answer(rule: Rule, K: Calculus, args: tuple[Any, ...]) -> Any:
    try:
        return rule(K, *args) or None
    except (NoType, Undefined):
        return None


class Compared(Calculus):
    """A variant's calculus, which notes when a changed rule is `consulted`, and when its answer `differed`."""

    def __init__(self, lang: Guarded, variant: Variant | None) -> None:
        self.repaired, self.consulted, self.differed = Calculus(lang), False, False
        super().__init__(lang, variant)

    def afresh(self) -> None:
        """Begin a new case. A remembered answer would hide that it differs."""
        self.memo.clear()
        self.repaired.memo.clear()
        self.differed = False

    def _changes(self, variant: Variant) -> dict[str, Rule]:
        return {name: self._compared(name, rule, variant) for name, rule in variant.checked().items()}

    def _compared(self, name: str, rule: Rule, variant: Variant) -> Rule:
        answers, prefix = judgment_of(name).answers, name.partition(".")[0] + "."
        peers = [other for other in RULES if other.startswith(prefix) and {*FORMS[other]} & {*variant.forms(name)}]

        def differs(ours: Any, args: tuple[Any, ...]) -> bool:
            theirs = _answer(RULES[name], self.repaired, args) if name in RULES else None
            if answers != "a list" or ours == theirs:
                return bool(ours) != bool(theirs) if answers == "yes or no" else bool(ours != theirs)
            usual = [x for peer in peers if type(args[0]) in FORMS[peer] for x in RULES[peer](self.repaired, *args)]
            return any(x not in (ours or []) for x in theirs or []) or any(
                x not in usual + (theirs or []) for x in ours or []
            )

        def compared(K: Calculus, *args: Any) -> Any:
            self.consulted, ours = True, None
            try:
                return (ours := rule(K, *args))
            finally:  # a refusal is an answer too
                self.differed = self.differed or differs(ours or None, args)

        return compared


def changes(programs: Family, lang: Guarded, variant: Variant, seed: int) -> Changes:
    """The programs, ordinary ones and near misses, that the variant types or projects anew, or no longer."""
    K, choose, near = Compared(lang, variant), Seeded(f"{seed} changes"), programs.near
    assert near

    def gained(new: Calculus, old: Calculus) -> Callable[[Any], Case | None]:
        def test(case: Any) -> Case | None:
            C, locs = case.C, new.locations(case.C)
            types = new.type_of(C) and not old.type_of(C)
            projects = new.project_system(C, locs) is not None and old.project_system(C, locs) is None
            return case if types or projects else None

        return test

    sides = {"accepts": (K, gained(K, K.repaired)), "rejects": (K.repaired, gained(K.repaired, K))}
    found: dict[str, list[Case]] = {name: [] for name in sides}
    ordinary, tried = (programs.make(lang, choose) for _ in range(ORDINARY)), 0
    for sample in filter(None, chain(ordinary, islice(near.candidates(K, choose), EDITED))):
        if (tried := tried + 1) > ORDINARY and not K.consulted:
            break  # the variant changes no rule of typing or projection
        K.afresh()
        with suppress(LanguageFault):
            for name, (_, test) in sides.items():
                found[name] += [sample.case] if test(sample.case) else []
                if not K.differed:
                    break

    def summary(name: str) -> Change | None:
        shrinker = Shrinker(sides[name][0])

        def rank(case: Any) -> tuple[int, int]:
            return shrinker.flaws(case), binding.size(case.C)

        best = sorted([case.only(["C"]) for case in found[name]], key=rank)[:3]
        smallest: Any = min([shrinker.shrink(case, sides[name][1]) for case in best], key=rank, default=None)
        return smallest and Change(count=len(found[name]), of=tried, example=Printer(lang).show(smallest.C))

    return Changes(accepts=summary("accepts"), rejects=summary("rejects"))

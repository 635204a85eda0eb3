"""The programs that a variant newly accepts, and those that it now rejects."""

from collections.abc import Callable
from contextlib import suppress

from ..calculus import Calculus, Variant
from ..calculus.machinery.guard import Guarded
from ..calculus.machinery.signatures import ACCEPTING
from ..claims.cases import Case
from ..claims.families import Family
from ..reports.report import Change, Changes
from ..runtime.errors import LanguageFault
from ..shrinking.shrinker import Shrinker
from ..syntax.printer import Printer
from .batches import Recipe
from .budgets import Profile
from .pool import samples

MOST_BATCHES = 50


def _gained(new: Calculus, old: Calculus) -> Callable[[Case], Case | None]:
    def test(case: Case) -> Case | None:
        C = case.parts()["C"]
        locs = new.locations(C)
        types = new.type_of(C) and not old.type_of(C)
        projects = new.project_system(C, locs) is not None and old.project_system(C, locs) is None
        return case if types or projects else None

    return test


def _change(new: Calculus, old: Calculus, tried: list[Case]) -> Change | None:
    test = _gained(new, old)
    found = []
    for case in tried:
        with suppress(LanguageFault):
            if test(case):
                found.append(case)
    if not found:
        return None
    shrinker = Shrinker(new, test)
    smallest = min(map(shrinker.shrink, sorted(found, key=shrinker.rank)[:3]), key=shrinker.rank)
    return Change(count=len(found), of=len(tried), example=Printer(new.lang).show(smallest.parts()["C"]))


def changes(programs: Family, lang: Guarded, variant: Variant, profile: Profile, seed: int) -> Changes:
    if not variant.judgments & ACCEPTING:
        return Changes(accepts=None, rejects=None)
    recipe = Recipe(programs.subjects, lang, variant, f"{seed} changes")
    batches = range(min(2 * profile.batches, MOST_BATCHES))
    tried = [sample.case.only(["C"]) for n in batches for sample in samples(recipe, programs, n)]
    K = Calculus(lang, variant)
    return Changes(accepts=_change(K, K.repaired, tried), rejects=_change(K.repaired, K, tried))

"""The import paths of earlier releases, which still work."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

OLD_FOLDERS = [
    f"pirouette_check.{name}" for name in ("choreographies", "control", "edits", "local", "projection", "theorems")
]
# For each old module, those that now hold its names.
MOVED = {
    "pirouette_check.binding": ["pirouette_check.calculus.binding"],
    "pirouette_check.calculus.defaults": ["pirouette_check.calculus.machinery.defaults"],
    "pirouette_check.calculus.errors": ["pirouette_check.runtime.errors"],
    "pirouette_check.calculus.forms": ["pirouette_check.calculus.machinery.forms"],
    "pirouette_check.calculus.guard": ["pirouette_check.calculus.machinery.guard"],
    "pirouette_check.calculus.reflection": ["pirouette_check.runtime.reflection"],
    "pirouette_check.calculus.rulebook": ["pirouette_check.calculus.machinery.rulebook"],
    "pirouette_check.calculus.rules": ["pirouette_check.calculus.machinery.rules"],
    "pirouette_check.calculus.signatures": ["pirouette_check.calculus.machinery.signatures"],
    "pirouette_check.calculus.sorts": ["pirouette_check.calculus.machinery.sorts"],
    "pirouette_check.calculus.tracing": ["pirouette_check.calculus.machinery.tracing"],
    "pirouette_check.calculus.trees": ["pirouette_check.runtime.trees"],
    "pirouette_check.calculus.variants": ["pirouette_check.calculus.machinery.variants"],
    "pirouette_check.choreographies.equivalence": ["pirouette_check.calculus.equivalence"],
    "pirouette_check.choreographies.equivalence_semantics": ["pirouette_check.calculus.equivalence_semantics"],
    "pirouette_check.choreographies.redices": ["pirouette_check.calculus.redex"],
    "pirouette_check.choreographies.semantics": ["pirouette_check.calculus.semantics"],
    "pirouette_check.choreographies.terms": ["pirouette_check.calculus.chor"],
    "pirouette_check.choreographies.typing_rules": ["pirouette_check.calculus.typing_rules"],
    "pirouette_check.choreographies.weak_semantics": ["pirouette_check.calculus.weak_semantics"],
    "pirouette_check.control.labels": ["pirouette_check.calculus.label"],
    "pirouette_check.control.less_nondeterminism": ["pirouette_check.calculus.less_nondeterminism"],
    "pirouette_check.control.merge": ["pirouette_check.calculus.merge"],
    "pirouette_check.control.semantics": ["pirouette_check.calculus.control_semantics"],
    "pirouette_check.control.systems": ["pirouette_check.calculus.systems"],
    "pirouette_check.control.terms": ["pirouette_check.calculus.ctrl"],
    "pirouette_check.edits.anatomy": ["pirouette_check.languages.anatomy"],
    "pirouette_check.edits.announcing": ["pirouette_check.rewriting.announcing"],
    "pirouette_check.edits.attempts": ["pirouette_strategies.edits.attempts"],
    "pirouette_check.edits.building": ["pirouette_strategies.edits.building"],
    "pirouette_check.edits.cuts": ["pirouette_check.shrinking.cuts", "pirouette_check.rewriting.simplest"],
    "pirouette_check.edits.growing": ["pirouette_strategies.edits.growing"],
    "pirouette_check.edits.inhabitants": ["pirouette_check.rewriting.inhabitants"],
    "pirouette_check.edits.local_cuts": ["pirouette_check.shrinking.local_cuts"],
    "pirouette_check.edits.local_growing": ["pirouette_strategies.edits.local_growing"],
    "pirouette_check.edits.local_stock": ["pirouette_strategies.edits.local_stock"],
    "pirouette_check.edits.local_types": ["pirouette_check.rewriting.local_types"],
    "pirouette_check.edits.locations": ["pirouette_check.rewriting.locations"],
    "pirouette_check.edits.mending": ["pirouette_check.rewriting.mending"],
    "pirouette_check.edits.naming": ["pirouette_check.rewriting.naming"],
    "pirouette_check.edits.routes": ["pirouette_check.rewriting.routes"],
    "pirouette_check.edits.sites": ["pirouette_check.rewriting.sites"],
    "pirouette_check.errors": ["pirouette_check.runtime.errors"],
    "pirouette_check.languages.functional": ["pirouette_check.languages.ml.functional"],
    "pirouette_check.languages.notation": ["pirouette_check.languages.ml.notation"],
    "pirouette_check.languages.printing": ["pirouette_check.languages.ml.printing"],
    "pirouette_check.languages.semantics": ["pirouette_check.languages.ml.semantics"],
    "pirouette_check.languages.simple_types": ["pirouette_check.languages.ml.simple_types"],
    "pirouette_check.languages.terms": ["pirouette_check.languages.ml.terms"],
    "pirouette_check.local.guard": ["pirouette_check.calculus.machinery.guard"],
    "pirouette_check.local.language": ["pirouette_check.calculus.language"],
    "pirouette_check.local.loading": ["pirouette_check.languages.loading"],
    "pirouette_check.local.reflection": ["pirouette_check.runtime.reflection"],
    "pirouette_check.programs.naming": ["pirouette_check.rewriting.naming"],
    "pirouette_check.projection.redices": ["pirouette_check.calculus.redex_projection"],
    "pirouette_check.projection.terms": ["pirouette_check.calculus.projection"],
    "pirouette_check.rules": [
        "pirouette_check.calculus.machinery.rules",
        "pirouette_check.calculus.machinery.variants",
    ],
    "pirouette_check.search.candidates": ["pirouette_check.shrinking.candidates"],
    "pirouette_check.search.cases": ["pirouette_check.claims.cases", "pirouette_check.claims.families"],
    "pirouette_check.search.catalogue": ["pirouette_check.claims.catalogue"],
    "pirouette_check.search.claim": ["pirouette_check.claims.claim"],
    "pirouette_check.search.corpus": ["pirouette_check.claims.corpus"],
    "pirouette_check.search.counterexample": ["pirouette_check.claims.counterexample"],
    "pirouette_check.search.items": ["pirouette_check.plugin.items"],
    "pirouette_check.search.runs": ["pirouette_check.claims.runs"],
    "pirouette_check.search.session": ["pirouette_check.plugin.session"],
    "pirouette_check.search.shrinking": ["pirouette_check.shrinking.shrinker"],
    "pirouette_check.search.sorts": ["pirouette_check.calculus.machinery.sorts", "pirouette_check.claims.cases"],
    "pirouette_check.search.statements": ["pirouette_check.claims.statements"],
    "pirouette_check.search.storage": ["pirouette_check.claims.storage"],
    "pirouette_check.search.watchdog": ["pirouette_check.runtime.watchdog"],
    "pirouette_check.theorems.cases": ["pirouette_check.claims.cases", "pirouette_check.claims.families"],
    "pirouette_check.theorems.claim": ["pirouette_check.claims.claim", "pirouette_check.claims.statements"],
    "pirouette_check.theorems.counterexample": ["pirouette_check.claims.counterexample"],
    "pirouette_check.theorems.runs": ["pirouette_check.claims.runs"],
    "pirouette_check.theorems.shrinking": ["pirouette_check.shrinking.shrinker"],
    "pirouette_check.theorems.storage": ["pirouette_check.claims.storage"],
    "pirouette_check.trees": ["pirouette_check.runtime.trees"],
    "pirouette_properties.corpus": ["pirouette_check.claims.corpus"],
    "pirouette_properties.engine": ["pirouette_check.search.engine"],
    "pirouette_properties.plan": ["pirouette_check.search.plan"],
    "pirouette_properties.plugin": ["pirouette_check.plugin.session"],
    "pirouette_properties.tasks": ["pirouette_check.search.tasks"],
    "pirouette_strategies.control": ["pirouette_strategies.fresh.control"],
    "pirouette_strategies.exhaustive": ["pirouette_strategies.fresh.exhaustive"],
    "pirouette_strategies.family": ["pirouette_strategies.families.family"],
    "pirouette_strategies.features": ["pirouette_strategies.subjects.features"],
    "pirouette_strategies.local_terms": ["pirouette_strategies.families.local_terms"],
    "pirouette_strategies.programs": ["pirouette_strategies.families.programs"],
    "pirouette_strategies.related": ["pirouette_strategies.families.related"],
    "pirouette_strategies.small": ["pirouette_strategies.fresh.small_trees", "pirouette_strategies.fresh.neighbours"],
    "pirouette_strategies.traits": ["pirouette_strategies.families.qualities"],
    "pirouette_strategies.type_directed": ["pirouette_strategies.fresh.type_directed"],
    "pirouette_strategies.weights": ["pirouette_strategies.fresh.weights"],
    "pirouette_strategies.well_typed": ["pirouette_strategies.fresh.well_typed"],
    "pirouette_strategies.written": ["pirouette_strategies.fresh.written"],
}


class _OldPaths:
    """A finder and a loader for Python's import system. It comes last, so it is asked only of what is not a file."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        if name in MOVED or name in OLD_FOLDERS:
            return ModuleSpec(name, self, is_package=name in OLD_FOLDERS)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        homes = [import_module(name) for name in MOVED.get(module.__name__, [])]
        if len(homes) == 1:  # the very module, so that setting one of its names has the old effect
            sys.modules[module.__name__] = homes[0]
        for home in reversed(homes):  # so that the first home wins
            vars(module).update({name: value for name, value in vars(home).items() if not name.startswith("__")})


def keep_old_paths() -> None:
    sys.meta_path.append(_OldPaths())

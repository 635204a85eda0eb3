"""The import paths of earlier releases, which still work."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

PACKAGE = "pirouette_check"
OLD_FOLDERS = ("choreographies", "control", "projection", "local")
# For each old module, those that now hold its names.
MOVED = {
    # Release 0.1
    "binding": ["calculus.binding"],
    "errors": ["runtime.errors"],
    "rules": ["calculus.rules", "calculus.variants"],
    "trees": ["runtime.trees"],
    "choreographies.terms": ["calculus.chor"],
    "choreographies.redices": ["calculus.redex"],
    "choreographies.equivalence": ["calculus.equivalence"],
    "choreographies.equivalence_semantics": ["calculus.equivalence_semantics"],
    "choreographies.semantics": ["calculus.semantics"],
    "choreographies.typing_rules": ["calculus.typing_rules"],
    "choreographies.weak_semantics": ["calculus.weak_semantics"],
    "control.terms": ["calculus.ctrl"],
    "control.labels": ["calculus.label"],
    "control.less_nondeterminism": ["calculus.less_nondeterminism"],
    "control.merge": ["calculus.merge"],
    "control.semantics": ["calculus.control_semantics"],
    "control.systems": ["calculus.systems"],
    "projection.terms": ["calculus.projection"],
    "projection.redices": ["calculus.redex_projection"],
    "local.guard": ["calculus.guard"],
    "local.language": ["calculus.language"],
    "local.loading": ["languages.loading"],
    "local.reflection": ["runtime.reflection"],
    # Release 0.2
    "calculus.errors": ["runtime.errors"],
    "calculus.reflection": ["runtime.reflection"],
    "calculus.trees": ["runtime.trees"],
    "search.cases": ["claims.cases", "claims.families"],
    "search.catalogue": ["claims.catalogue"],
    "search.claim": ["claims.claim"],
    "search.corpus": ["claims.corpus"],
    "search.counterexample": ["claims.counterexample"],
    "search.runs": ["claims.runs"],
    "search.sorts": ["calculus.sorts", "claims.cases"],
    "search.statements": ["claims.statements"],
    "search.storage": ["claims.storage"],
    # Release 0.3
    "edits.anatomy": ["languages.anatomy"],
    "programs.naming": ["edits.naming"],
}


class _OldPaths:
    """A finder and a loader for Python's import system. It comes last, so it is asked only of what is not a file."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        package, _dot, old = name.partition(".")
        if package == PACKAGE and (old in MOVED or old in OLD_FOLDERS):
            return ModuleSpec(name, self, is_package=old in OLD_FOLDERS)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        for new in reversed(MOVED.get(module.__name__.partition(".")[2], [])):  # so that the first home wins
            names = vars(import_module(f"{PACKAGE}.{new}"))
            vars(module).update({name: value for name, value in names.items() if not name.startswith("__")})


def keep_old_paths() -> None:
    sys.meta_path.append(_OldPaths())

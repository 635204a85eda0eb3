"""Imports run one way."""

import ast
import re
import sys
import tomllib
from graphlib import TopologicalSorter
from importlib.util import resolve_name

from helpers import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
# A folder may import only those after it.
ORDER = ["cli", "programs", "properties", "strategies", "plugin", "search", "shrinking", "reports", "rewriting"]
ORDER += ["claims", "syntax", "languages", "calculus", "runtime"]
PACKAGES = {"pirouette_check": "pirouette_check", "properties": "pirouette_properties"}
PACKAGES["strategies"] = "pirouette_strategies"
FILES = {
    ".".join([name, *path.relative_to(ROOT / folder).with_suffix("").parts]).removesuffix(".__init__"): path
    for folder, name in PACKAGES.items()
    for path in (ROOT / folder).rglob("*.py")
    if path.name not in ("starter.py", "template.py")  # users' files, which import the public names
}


def imported(module, node, typing=True):
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        package = module if FILES[module].stem == "__init__" else module.rpartition(".")[0]
        base = resolve_name("." * node.level + (node.module or ""), package)
        yield from (full if (full := f"{base}.{alias.name}") in FILES else base for alias in node.names)
    elif typing or not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from imported(module, child, typing)


def folder(module):
    """None for another package. The public fronts stand above everything."""
    package, _, rest = module.partition(".")
    name = rest.partition(".")[0] if package == "pirouette_check" else package.removeprefix("pirouette_")
    if package not in PACKAGES.values():
        return None
    return ORDER.index(name) if name in ORDER else -1


def wrong(module, text):
    targets = set(imported(module, ast.parse(text)))
    heavy = {"hypothesis", "pytest"} if folder(module) == ORDER.index("calculus") else set()
    return {
        t for t in targets if t.partition(".")[0] in heavy or (folder(t) is not None and folder(t) < folder(module))
    }


def test_no_import_runs_the_wrong_way():
    assert {module: found for module, path in FILES.items() if (found := wrong(module, path.read_text("utf-8")))} == {}


def test_a_wrong_import_would_be_seen():
    assert wrong("pirouette_check.calculus.merge", "def f():\n  from ..syntax import printer\nimport pytest") == {
        "pirouette_check.syntax.printer",
        "pytest",
    }
    assert wrong("pirouette_check.search.plan", "import pirouette_properties") == {"pirouette_properties"}


def test_only_the_calculus_has_a_circle_and_that_of_types_alone():
    graph = {
        module: set(imported(module, ast.parse(path.read_text("utf-8")), ".calculus" not in module)) & FILES.keys()
        for module, path in FILES.items()
    }
    assert set(TopologicalSorter(graph).static_order()) == set(FILES)


def test_every_library_that_is_imported_is_declared():
    declared = {re.match(r"[\w-]+", entry)[0] for entry in PROJECT["project"]["dependencies"]}
    used = {t.partition(".")[0] for m, path in FILES.items() for t in imported(m, ast.parse(path.read_text("utf-8")))}
    libraries = used - sys.stdlib_module_names - {"annotationlib"} - set(PACKAGES.values())
    assert {{"xdist": "pytest-xdist", "bs4": "beautifulsoup4"}.get(name, name) for name in libraries} == declared


def test_the_workflows_and_the_guide_use_actions_that_run_on_node_24():
    texts = [path.read_text("utf-8") for path in (*ROOT.glob(".github/workflows/*"), ROOT / "docs/languages.md")]
    assert {version for text in texts for version in re.findall(r"actions/[\w-]+@(\w+)", text)} == {"v6"}

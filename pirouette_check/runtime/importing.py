"""Importing a user's file by its path. One file is one module, and a file displaces no other module.

| the case | what happens | in |
| Python can import the file by some name | it is that very module | `_names_of` |
| it cannot, or another module has its name | it gets a name of its own | `_own_name` |
| the file has relative imports | its packages are imported first | `_root_of` |
| it imports a name that stands beside it | it gets that neighbour, unless that is a library | `_Neighbours.first` |
| two packages have one name | refused | `_Neighbours.find_spec` |
| a function imports a name that two modules have | refused | `_Neighbours.check_later_imports` |
| a file has changed since it was imported | refused | `check_unchanged` |
"""

import ast
import importlib
import site
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from hashlib import sha256
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path
from types import CodeType, ModuleType

from .errors import InputError

_MODULES: dict[Path, ModuleType] = {}
_DIGESTS: dict[Path, dict[Path, str]] = {}  # for each file, its own and its neighbours', as they were imported


def digest(path: Path) -> str:
    return sha256(path.read_bytes()).hexdigest()


def _places(spec: ModuleSpec | None) -> list[Path]:
    """The file of a module, or the folders of a package."""
    if spec is None:
        return []
    found = spec.submodule_search_locations or ([str(spec.origin)] if spec.has_location else [])
    return list(dict.fromkeys(Path(place).resolve() for place in found))


def _places_of(name: str) -> list[Path]:
    """Where `import name` would lead."""
    with suppress(ImportError, ValueError):
        return _places(find_spec(name))
    return []


def _is_a_library(name: str) -> bool:
    if name in sys.stdlib_module_names or name in ("pirouette_check", "pirouette_properties", "pirouette_strategies"):
        return True
    return PathFinder.find_spec(name, [*site.getsitepackages(), site.getusersitepackages()]) is not None


def _beside(folder: Path, name: str) -> Path | None:
    """The neighbour that has this name: a file, or a folder of Python files."""
    places = _places(PathFinder.find_spec(name, [str(folder)]))
    is_code = places and (places[0].suffix == ".py" or any(places[0].rglob("*.py")))
    return places[0] if is_code and not _is_a_library(name) else None


class _FromSource(SourceFileLoader):
    """A cached .pyc misses an edit of the same length within the same second. And -O would drop each `assert`."""

    def get_code(self, fullname: str) -> CodeType:
        return compile(self.get_data(self.path), self.path, "exec", dont_inherit=True, optimize=0)


class _Neighbours:
    """A finder and a loader for Python's import system, which is asked first while one file is being imported."""

    def __init__(self, folder: Path) -> None:
        names = {path.name.removesuffix(".py") for path in folder.iterdir()}
        self.own = {name: place for name in names if name.isidentifier() and (place := _beside(folder, name))}
        self.elsewhere = {name: places for name, place in self.own.items() if (places := _places_of(name)) != [place]}

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        if name not in self.own or (self.own[name].is_dir() and name not in self.elsewhere):
            return None
        if self.own[name].is_dir():
            other = next(place for place in self.elsewhere[name] if place != self.own[name])
            raise InputError(f"two packages are called {name}: {self.own[name]} and {other}; rename one")
        return ModuleSpec(name, self)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        name = module.__name__
        path = self.own[name]
        del sys.modules[name]
        sys.modules[name] = _MODULES.get(path) or _executed(path, _own_name(path) if name in self.elsewhere else name)

    @contextmanager
    def first(self) -> Iterator[None]:
        """Any other module that has a neighbour's name is set aside, and then put back."""

        def removed() -> dict[str, ModuleType]:
            return {
                name: sys.modules.pop(name) for name in list(sys.modules) if name.partition(".")[0] in self.elsewhere
            }

        others = removed()
        sys.meta_path.insert(0, self)
        try:
            yield
        finally:
            sys.meta_path.remove(self)
            removed()
            sys.modules.update(others)

    def files_of(self, modules: Iterable[str]) -> list[Path]:
        """Of those that are neighbours, or within one."""
        files = [Path(file) for name in modules if (file := getattr(sys.modules[name], "__file__", None))]
        return [file for file in files if any(file.is_relative_to(place) for place in self.own.values())]

    def check_later_imports(self, path: Path) -> None:
        """An `import` within a function runs when we are no longer asked."""
        functions = [node for node in ast.walk(_syntax(path)) if isinstance(node, ast.FunctionDef)]
        for node in (node for function in functions for node in ast.walk(function)):
            for name in [name for name in _imported(node) if name in self.elsewhere]:
                raise InputError(
                    f"{path}, line {getattr(node, 'lineno', 0)}: two modules are called {name}, {self.own[name]} and "
                    f"{self.elsewhere[name][0]}; import it at the top of the file, or rename one"
                )


def _syntax(path: Path) -> ast.AST:
    return ast.parse(path.read_bytes(), str(path))


def _imported(node: ast.AST) -> list[str]:
    if isinstance(node, ast.ImportFrom):
        return [] if node.level else [str(node.module).partition(".")[0]]
    return [alias.name.partition(".")[0] for alias in node.names] if isinstance(node, ast.Import) else []


def _own_name(path: Path) -> str:
    return f"_pirouette_{path.stem}_{sha256(bytes(path)).hexdigest()[:8]}"


def _names_of(path: Path) -> list[str]:
    """Those under which Python itself would import this very file."""
    roots = [root for root in map(Path.resolve, map(Path, sys.path)) if path.is_relative_to(root)]
    names = {path.relative_to(root).with_suffix("").parts for root in roots}
    dotted = [".".join(parts) for parts in sorted(names, key=len) if all(map(str.isidentifier, parts))]
    return [name for name in dotted if _places_of(name) == [path]]


def _root_of(path: Path) -> Path:
    """The file's own folder; or if it has relative imports, the one that holds its outermost package."""
    levels = max([node.level for node in ast.walk(_syntax(path)) if isinstance(node, ast.ImportFrom)], default=0)
    root = path.parents[min(levels, len(path.parents) - 1)]
    while levels and (root / "__init__.py").is_file() and root != root.parent:
        root = root.parent
    return root


def _executed(path: Path, name: str) -> ModuleType:
    spec = spec_from_file_location(name, path, loader=_FromSource(name, str(path)))
    assert spec and spec.loader
    module = sys.modules[name] = _MODULES[path] = module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
    except BaseException:
        del sys.modules[name], _MODULES[path]
        raise
    return module


def _known_as(module: ModuleType, names: list[str]) -> None:
    """So that the user's own `import` of the file gives the same module."""
    for name in names:
        sys.modules.setdefault(name, module)
        package, _, last = name.rpartition(".")
        if package in sys.modules:
            setattr(sys.modules[package], last, module)


def _loaded(path: Path, root: Path) -> ModuleType:
    neighbours = _Neighbours(root)
    is_in_a_package = root != path.parent
    names = [".".join(path.relative_to(root).with_suffix("").parts)] if is_in_a_package else _names_of(path)
    before = set(sys.modules)
    with neighbours.first():
        if is_in_a_package:
            importlib.import_module(names[0].rpartition(".")[0])
        known = _MODULES.get(path) or next((sys.modules[name] for name in names if name in sys.modules), None)
        module = known or _executed(path, names[0] if names else _own_name(path))
        files = [path, *neighbours.files_of(sys.modules.keys() - before)]
    for file in files if neighbours.elsewhere else ():
        neighbours.check_later_imports(file)
    _known_as(module, names)
    _DIGESTS[path] = {file: digest(file) for file in files}
    return module


def add_to_the_path(*folders: Path) -> None:
    """Last, so that they hide nothing. They stay, for the imports within a user's functions."""
    sys.path += [folder for folder in dict.fromkeys(map(str, folders)) if folder not in sys.path]
    importlib.invalidate_caches()


def check_unchanged(path: Path) -> None:
    """Python imports a file once, so an edit since then would go untested."""
    for file, imported in _DIGESTS.setdefault(path, {path: digest(path)}).items():
        if file.is_file() and digest(file) != imported:
            raise InputError(f"{file} has changed since it was imported; start Python again, or pass the object itself")


def import_file(path: Path) -> ModuleType:
    path = path.resolve()
    if not (path in _DIGESTS and path in _MODULES):
        root = _root_of(path)
        add_to_the_path(root, Path.cwd())
        _MODULES[path] = _loaded(path, root)
    check_unchanged(path)
    return _MODULES[path]


def own_imports(path: Path) -> list[Path]:
    """The user's other files that this one imports, directly or not, and at its top or in a function."""
    root = _root_of(path)
    found = [path]
    for file in found:
        for place in (place for node in ast.walk(_syntax(file)) for place in _targets(file, root, node)):
            if place not in found:
                found.append(place)
    return sorted(found[1:])


def _targets(file: Path, root: Path, node: ast.AST) -> Iterator[Path]:
    """The files that one statement may import, unless they are a library's."""
    if isinstance(node, ast.Import):
        names, level = [alias.name for alias in node.names], 0
    elif isinstance(node, ast.ImportFrom):
        names, level = [f"{node.module or ''}.{alias.name}".strip(".") for alias in node.names], node.level
    else:
        return
    for first, *rest in (name.split(".") for name in names):
        if level:
            folders = list(file.parents[level - 1 : level])
        elif _is_a_library(first):
            continue
        else:
            folders = [root] if _beside(root, first) else [place.parent for place in _places_of(first)]
        for stem in (folder.joinpath(first, *rest[:n]) for folder in folders for n in range(len(rest) + 1)):
            yield from filter(Path.is_file, [stem.with_name(f"{stem.name}.py"), stem / "__init__.py"])

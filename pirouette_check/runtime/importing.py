"""Importing a user's file by its path. One file is one module, and a file displaces no other module."""

import builtins
import importlib.util
import sys
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from hashlib import sha256
from pathlib import Path
from types import ModuleType
from typing import Any

from .errors import InputError

_MODULES: dict[Path, ModuleType] = {}


def _file_of(name: str) -> Path | None:
    """Where `import name` would lead."""
    with suppress(ImportError, ValueError):
        if (spec := importlib.util.find_spec(name)) and spec.origin:
            return Path(spec.origin).resolve()
    return None


def _names_of(path: Path) -> list[str]:
    """Those under which Python itself would import this very file."""
    roots = [root for root in map(Path.resolve, map(Path, sys.path)) if path.is_relative_to(root)]
    names = {path.relative_to(root).with_suffix("").parts for root in roots}
    dotted = [".".join(parts) for parts in sorted(names, key=len) if all(map(str.isidentifier, parts))]
    return [name for name in dotted if _file_of(name) == path]


def import_file(path: Path) -> ModuleType:
    if (path := path.resolve()) in _MODULES:
        return _MODULES[path]
    sys.path += [folder for folder in (str(path.parent), str(Path.cwd())) if folder not in sys.path]
    importlib.invalidate_caches()
    names = _names_of(path) or [f"_pirouette_{path.stem}_{sha256(bytes(path)).hexdigest()[:8]}"]
    module = next((sys.modules[name] for name in names if name in sys.modules), None) or _executed(path, names[0])
    for name in names:
        sys.modules.setdefault(name, module)
        package, _, last = name.rpartition(".")
        if package:
            setattr(sys.modules[package], last, module)
    return _MODULES.setdefault(path, module)


def _executed(path: Path, name: str) -> ModuleType:
    spec = importlib.util.spec_from_file_location(name, path)
    assert spec
    module = sys.modules[name] = _MODULES[path] = importlib.util.module_from_spec(spec)
    vars(module)["__builtins__"] = vars(builtins) | {"__import__": partial(_import_beside, path.parent)}
    try:
        # From source: a cached .pyc misses an edit of the same length within the same second.
        exec(compile(path.read_bytes(), str(path), "exec", dont_inherit=True), vars(module))
    except BaseException:
        del sys.modules[name], _MODULES[path]
        raise
    return module


def _import_beside(
    folder: Path, name: str, globals: Any = None, locals: Any = None, fromlist: Sequence[str] = (), level: int = 0
) -> ModuleType:
    """An `import` in a user's file. It means that file's own neighbour, unless it names a library."""
    top = name.partition(".")[0]
    own = [file for file in (folder / f"{name}.py", folder / top / "__init__.py") if file.is_file()]
    if own and not (level or top in sys.stdlib_module_names or "-packages" in str(_file_of(top))):
        if own[0].parent == folder:
            return import_file(own[0])
        if _file_of(top) != own[0].resolve():
            raise InputError(f"two packages are called {top}: {own[0]} and {_file_of(top)}; rename one")
    return __import__(name, globals, locals, fromlist, level)

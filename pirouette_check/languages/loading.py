"""Finding a language, a variant or a conjecture from what the user typed."""

import importlib
import inspect
import sys
import traceback
from collections.abc import Iterable
from functools import reduce
from importlib.metadata import entry_points
from itertools import combinations
from pathlib import Path
from typing import TypeVar, cast

import attrs

from ..calculus import Variant
from ..calculus.language import TRAITS, Language
from ..calculus.machinery.guard import USE_INTERPRETER, guard
from ..runtime.calls import pytest_outcomes
from ..runtime.errors import InputError, LanguageFault
from ..runtime.importing import add_to_the_path, check_unchanged, import_file
from . import BUILT_IN
from .witnesses import UNSCOPED

ENTRY_POINTS = "pirouette_check.languages"
T = TypeVar("T")


def _import(spec: str) -> object:
    source, _, name = spec.rpartition(":")
    if not source or not name:
        raise InputError(f"{spec}: expected package.module:OBJECT or path/to/file.py:OBJECT")
    if source.endswith(".py") and not Path(source).is_file():
        raise InputError(f"{spec}: there is no file {source}")
    try:
        if source.endswith(".py"):
            module = import_file(Path(source))
        else:
            add_to_the_path(Path.cwd())
            module = importlib.import_module(source)
            if file := file_of(spec):
                check_unchanged(file.resolve())
    except BaseException as error:
        if not isinstance(error, (Exception, SystemExit, *pytest_outcomes())):
            raise
        lines = [f for f in traceback.extract_tb(error.__traceback__) if f.name == "<module>"]
        place = f" ({lines[-1].filename}, line {lines[-1].lineno})" if lines else ""
        cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        raise InputError(f"{spec}: importing it failed{place}: {cause}") from None
    if not hasattr(module, name):
        raise InputError(f"{spec}: {source} defines no {name}")
    return getattr(module, name)


def file_of(spec: str) -> Path | None:
    """That of a SPEC which has been loaded, unless it is built in."""
    source = spec.rpartition(":")[0]
    if not source and spec in (points := entry_points(group=ENTRY_POINTS)).names and spec not in BUILT_IN:
        source = points[spec].module
    file = source if source.endswith(".py") else getattr(sys.modules.get(source), "__file__", None)
    return Path(file) if file and Path(file).is_file() else None


def load_object(spec: str, cls: type[T]) -> T:
    found = _import(spec)
    if not isinstance(found, cls):
        raise InputError(f"{spec}: expected a {cls.__name__}, but it is a {type(found).__name__}")
    return found


def load_variant(given: Variant | str | Iterable[str] | None) -> Variant | None:
    """A variant, however it was given. Those of several SPECs are joined. It is a copy, with nothing learnt yet."""
    if given is None or isinstance(given, Variant):
        return given and attrs.evolve(given)
    variants = {spec: load_object(spec, Variant) for spec in ([given] if isinstance(given, str) else given)}
    for (first, a), (second, b) in combinations(variants.items(), 2):
        if clashes := [name for name in a.rules if b.rules.get(name, a.rules[name]) is not a.rules[name]]:
            raise InputError(
                f"{first} and {second} both give the rule {clashes[0]}, so one of the two would go untested. "
                "Audit them apart; or if the later should win, join them in Python, as `first | second`"
            )
    return attrs.evolve(reduce(Variant.__or__, variants.values())) if variants else None


def installed_language(name: str) -> Language:
    """A built-in language or an entry point: never a path or a module, so a data file may name it."""
    if name in BUILT_IN:
        return BUILT_IN[name]
    points = entry_points(group=ENTRY_POINTS)
    if name not in points.names:
        if name == UNSCOPED.name:
            return UNSCOPED
        known = ", ".join([*BUILT_IN, UNSCOPED.name, *sorted(points.names)])
        raise InputError(f"unknown language {name!r}; the installed ones are {known}")
    return load_language(f"{points[name].module}:{points[name].attr}")


def _conforming(spec: str, found: object) -> Language:
    cls = found if inspect.isclass(found) else type(found)
    if not issubclass(cls, Language):
        raise InputError(f"{spec}: expected a pirouette_check.Language, but it is a {cls.__name__}")
    missing = [f"the method `{name}`" for name in sorted(cls.__abstractmethods__)]
    try:
        language = cast("Language", found() if inspect.isclass(found) and not missing else found)
    except (Exception, SystemExit) as error:
        raise InputError(f"{spec}: {cls.__name__}() raised {type(error).__name__}: {error}") from None
    attributes = ("name", "true", "false", "bool_type")
    missing += [f"the attribute `{name}`" for name in attributes if getattr(language, name, None) is None]
    if missing:
        raise InputError(f"{spec}: the language lacks {', '.join(missing)}")
    if not isinstance(language.name, str) or not language.name.strip():
        raise InputError(f"{spec}: `name` should be a string that is not empty")
    if language.name in BUILT_IN and language is not BUILT_IN[language.name]:
        raise InputError(f"{spec}: the name {language.name!r} belongs to a built-in language; set another")
    if isinstance(language.traits, str) or not set(language.traits) <= set(TRAITS):
        raise InputError(f"{spec}: `traits` is {language.traits!r}, but should be a collection of {TRAITS}")
    if isinstance(language.term_forms, str):
        raise InputError(f"{spec}: `term_forms` is {language.term_forms!r}, but should be a collection of names")
    try:
        if guard(language).var(0) != language.var(0):
            raise InputError(
                f"{spec}: var(0) != var(0); terms need structural equality, as dataclasses have. " + USE_INTERPRETER
            )
        hash((language.true, language.false, language.bool_type))
    except LanguageFault as fault:
        raise InputError(f"{spec}: {fault}") from None
    except TypeError as error:
        raise InputError(
            f"{spec}: `true`, `false` and `bool_type` must be hashable ({error}); {USE_INTERPRETER}"
        ) from None
    return language


def load_language(spec: str) -> Language:
    """The language that an installed name, `package.module:OBJECT` or `path/to/file.py:OBJECT` selects."""
    if ":" not in spec and not spec.endswith(".py"):
        return installed_language(spec)
    return _conforming(spec, _import(spec))

"""The classes of a `Language` that its generator never gives, and guesses at the sorts of their fields."""

import sys
from collections.abc import Callable
from contextlib import suppress
from typing import get_args

from ...calculus.language import Expr, Language
from ...calculus.machinery.guard import Guarded
from ...runtime.annotations import annotations_of
from ...runtime.errors import LanguageFault
from ...runtime.reflection import build, declared
from ..grammar import ITEM, FieldSort, Grammar
from ..learning import siblings

LEAVES = {"bool": True, "int": 0, "float": 0.0, "str": "a"}


def _candidates(lang: Guarded, grammar: Grammar) -> tuple[list[type], bool]:
    """The classes that stand beside those of its terms, and whether the language says that they are forms."""
    seen = {kind for kind in grammar.term_kinds if isinstance(kind, type)}
    classes = [cls for cls in siblings(seen) if not (cls.__subclasses__() or issubclass(cls, Language))]
    if lang.raw.term_forms is not None:
        return [cls for cls in classes if cls.__name__ in lang.raw.term_forms], True
    values = [x for module in sorted({cls.__module__ for cls in classes}) for x in vars(sys.modules[module]).values()]
    if unions := [get_args(x) for x in values if not isinstance(x, type) and seen <= {*get_args(x)}]:
        return [cls for cls in classes if cls in min(unions, key=len)], True
    others = {type(x) for sort in grammar.sorts.values() for x in sort.templates} | grammar.type_shapes
    return [cls for cls in classes if cls not in others], False


def adopt_unseen_forms(lang: Guarded, grammar: Grammar) -> None:
    """Each becomes a form of the grammar. Without a template it cannot be built, which `L.generator` reports."""
    classes, are_forms = _candidates(lang, grammar)
    for cls in classes:
        if cls not in grammar.term_kinds:
            template, sorts = _guessed(lang, cls)
            if are_forms or any(sort.terms or sort.is_sequence for sort in sorts):
                grammar.unseen.append(cls)
            if template is not None and (cls in grammar.unseen or _is_accepted(lang, template)):
                grammar.term_kinds.add(cls)
                grammar.forms[cls] = [template]
                grammar.sorts |= {(cls, i): sort for i, sort in enumerate(sorts)}
                grammar.sorts |= {((cls, i), ITEM): FieldSort(terms=True) for i, s in enumerate(sorts) if s.is_sequence}


def _is_accepted(lang: Guarded, e: Expr) -> bool:
    with suppress(LanguageFault):
        return lang.type_of((), e) is not None
    return False


def _guessed(lang: Guarded, cls: type) -> tuple[Expr, list[FieldSort]]:
    """A template, or None; and the sorts that are known. A field holds terms if its variables are free in the whole."""
    names = declared(cls) or getattr(cls, "_fields", None) or getattr(cls, "__match_args__", ())
    hints = {name: getattr(hint, "__name__", hint) for name, hint in annotations_of(cls).items()}
    values = [
        LEAVES.get(str(hints.get(name)), () if "tuple" in str(hints.get(name)).lower() else lang.true) for name in names
    ]

    def answer(ask: Callable[[Expr], object], i: int, value: object) -> object:
        with suppress(Exception):  # this may be no term at all, and then its constructor may refuse too
            return ask(build(cls, names, [*values[:i], value, *values[i + 1 :]]))
        return None

    def typed(e: Expr) -> object:
        return lang.type_of((), e)

    sorts = []
    for i, name in enumerate(names):
        if (leaf := LEAVES.get(str(hints.get(name)))) is not None:
            sorts.append(FieldSort(leaves=[True, False]) if leaf is True else FieldSort(any_of=[type(leaf)]))
        elif answer(lang.free, i, lang.var(9)):
            sorts.append(FieldSort(terms=True))
        elif answer(lang.free, i, (lang.var(9),)):
            sorts.append(FieldSort(templates=[()], is_sequence=True))
            values[i] = ()
        elif (t := answer(typed, i, lang.bool_type)) is not None and t != answer(typed, i, values[i]):
            sorts.append(FieldSort(types=True))
            values[i] = lang.bool_type
    with suppress(Exception):
        hash(template := build(cls, names, values))
        return (template if len(sorts) == len(names) else None), sorts
    return None, sorts

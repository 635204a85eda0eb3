"""`interpreter`: the one call, and the errors in its arguments that can be seen at once."""

import ast
import sys
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from copy import deepcopy
from enum import Enum

import attrs

from ...calculus.language import TRAITS, IllTyped, Language
from ...runtime.annotations import annotations_of
from ...runtime.calls import Exceptions
from ...runtime.copies import Copy
from ...runtime.errors import DeclarationError, LanguageFault
from ...runtime.reflection import ATOMS, declared, parts, render
from ..grammar import FieldSort
from ..learning import named
from .binders import NAMELESS, Binders
from .classes import Constructor, alternatives, is_pythons_own, tips
from .functions import Functions, UserFunction
from .judgments import Interpreter
from .naming import constants
from .scopes import has_names, read_binders, read_choices, variable_slot
from .seals import Unknown, UsedAt, holds
from .sorts import Sorts, shown
from .syntax import Copier, NotATerm, Syntax

ExceptionClasses = type[BaseException] | Iterable[type[BaseException]]


def interpreter(
    name: str,
    *,
    terms: object,
    types: object,
    variable: type | tuple[type, str],
    true: object,
    false: object,
    type_of: UserFunction,
    binders: Mapping[type, Mapping[str, object]] | None = None,
    hints: Collection[str] = (),
    examples: Iterable[object] = (),
    choices: Mapping[tuple[type, str], Iterable[object]] | None = None,
    rejects: ExceptionClasses = (),
    step: UserFunction | None = None,
    stops: ExceptionClasses = (),
    is_value: UserFunction | None = None,
    evaluate: UserFunction | None = None,
    read_back: UserFunction | None = None,
    traps: ExceptionClasses = (),
    fits: UserFunction | None = None,
    traits: Collection[str] = TRAITS,
    show: UserFunction | None = None,
    show_type: UserFunction | None = None,
    parse: UserFunction | None = None,
    parse_type: UserFunction | None = None,
) -> Language:
    """A `Language` that tests your own type checker and evaluator. docs/languages.md describes the arguments."""
    functions = Functions(
        type_of=type_of,
        rejects=_exceptions("rejects", rejects),
        step=step,
        stops=_exceptions("stops", stops),
        is_value=is_value,
        evaluate=evaluate,
        read_back=read_back,
        traps=_exceptions("traps", traps),
        fits=fits,
        show=show,
        show_type=show_type,
        parse=parse,
        parse_type=parse_type,
    )
    _check_the_functions(functions)
    hints = [hints] if isinstance(hints, str) else list(hints)
    sorts = _sorts(terms, types, hints, _types_are_classes(type_of, true))
    if type(examples) in sorts.terms or not isinstance(examples, Iterable):
        raise DeclarationError("`examples` should be a list of terms")
    given = [("true", true), ("false", false), *(("examples", x) for x in examples)]
    for argument, x in given:
        if type(x) not in sorts.terms:
            raise DeclarationError(
                f"`{argument}` has {render(x)}, but `terms` leaves out its class, {type(x).__name__}"
            )
        sorts.observe(x)
    syntax = _syntax(sorts, variable, binders or {}, choices or {}, [x for _, x in given])
    language = Interpreter(name, syntax, functions, traits)
    language.true, language.false, *language.examples = [_example(language, *each) for each in given]
    language.bool_type = _boolean_type(language)
    _finish_the_grammar(language)
    return language


def _exceptions(argument: str, given: object) -> Exceptions:
    classes = alternatives(given)
    for cls in classes:
        if not (isinstance(cls, type) and issubclass(cls, BaseException)):
            raise DeclarationError(f"`{argument}` should be an exception class, or several, but has {shown(cls)}")
    return tuple(classes)  # type: ignore[arg-type]


def _check_the_functions(functions: Functions) -> None:
    for name, f in attrs.asdict(functions, recurse=False).items():
        if name not in ("rejects", "stops", "traps") and not callable(f) and (f is not None or name == "type_of"):
            raise DeclarationError(f"`{name}` should be a function, but it is {render(f)}")
    if functions.step and functions.evaluate:
        raise DeclarationError("`step` and `evaluate` are both given. Give one: a small step, or a big one")
    if not (functions.step or functions.evaluate):
        raise DeclarationError("give `step` and `is_value` for a small step, or `evaluate` for a big one")
    if functions.step and not functions.is_value:
        raise DeclarationError("`step` needs `is_value`, to tell a value from a term that is stuck")
    for name, goes_with in (("is_value", "step"), ("stops", "step"), ("read_back", "evaluate")):
        if getattr(functions, name) and not getattr(functions, goes_with):
            raise DeclarationError(f"`{name}` goes with `{goes_with}`, which is not given")


def _classes(given: Iterable[object]) -> list[type]:
    """A class stands for the tips of its hierarchy, unless it is listed beside others and has fields of its own."""
    classes = [cls for cls in given if isinstance(cls, type)]
    own = [cls for cls in classes if classes[1:] and (is_pythons_own(cls) or declared(cls))]
    below = [tip for cls in classes for tip in ([cls] if cls in own else tips(cls))]
    return list(dict.fromkeys(below))


def _types_are_classes(type_of: UserFunction, true: object) -> bool:
    """Whether `int` among `types` is itself a type, or says that every number is one."""
    with suppress(Exception):  # `_boolean_type` reports it
        return isinstance(type_of(deepcopy(true), {}), type)
    return False


def _sorts(terms: object, types: object, hints: list[str], types_are_classes: bool) -> Sorts:
    if strays := [x for x in alternatives(terms) if not isinstance(x, type)]:
        raise DeclarationError(
            f"`terms` should be a base class, a union or a list of classes, but has {render(strays[0])}"
        )
    term_classes = _classes(alternatives(terms))
    type_classes = _classes(alternatives(types))
    if both := [cls for cls in term_classes if cls in type_classes and not issubclass(cls, ATOMS)]:
        raise DeclarationError(f"{both[0].__name__} is among both `terms` and `types`; list the classes of each")
    values = [x for x in alternatives(types) if not isinstance(x, type)]
    values += [member for cls in type_classes if issubclass(cls, Enum) for member in cls]
    if types_are_classes:
        values += [cls for cls in type_classes if cls in (bool, *ATOMS)]
        type_classes = [cls for cls in type_classes if cls not in values]
    return Sorts(term_classes, type_classes, values, hints)


def _syntax(
    sorts: Sorts,
    variable: object,
    binders: Mapping[type, Mapping[str, object]],
    choices: object,
    shown_terms: list[object],
) -> Syntax:
    if not (isinstance(binders, Mapping) and all(isinstance(fields, Mapping) for fields in binders.values())):
        raise DeclarationError('`binders` should be a dictionary of dictionaries, such as {Lam: {"body": "name"}}')
    copier = Copier(sorts)
    _check_the_hints(sorts, shown_terms)
    cls, index = slot = variable_slot(sorts, variable)
    assert isinstance(cls, type)
    names = has_names(sorts, slot, binders)
    sorts.grammar.sorts[slot] = FieldSort(leaves=[0])
    sorts.close_the_strings()
    read_choices(copier, choices)
    others = [_default(sorts, (cls, i)) for i in range(len(sorts.constructor(cls).fields))]
    template = Copy(cls, [*others[:index], NAMELESS, *others[index + 1 :]])
    scopes = read_binders(sorts, binders, template if names else None)
    for each in sorts.terms:
        sorts.require(each)
    for constructor in sorts.constructors.values():  # a position, say, is alike in every class
        for other in sorts.constructors.values():
            constructor.hint_values = other.hint_values | constructor.hint_values
    return Syntax(copier, Binders(sorts.grammar, template, index, scopes), names)


def _default(sorts: Sorts, slot: tuple[type, int]) -> object:
    """For a variable's other fields, which are alike in all variables."""
    sort = sorts.grammar.sort(slot)
    if slot == (ast.Name, 1) and not sort.leaves:
        sorts.fix(slot, [sorts.blank(ast.Load)])
        return sorts.blank(ast.Load)
    if options := [*sort.leaves, *(x for x in sort.templates if not parts(x))]:
        return options[0]
    title = sorts.title(slot)
    raise DeclarationError(
        f"`variable`: we cannot fill {title}. If it means nothing, add it to `hints`; or give `choices`"
    )


def _check_the_hints(sorts: Sorts, examples: list[object]) -> None:
    known = {name for x in examples for name in getattr(x, "__dict__", ())}
    for cls, constructor in sorts.constructors.items():
        known |= {*declared(cls), *getattr(cls, "_attributes", ()), *constructor.hint_names}
        known |= {name for base in cls.__mro__ for name in (*vars(base), *annotations_of(base))}
    if strays := [name for name in sorts.hints if name not in known]:
        raise DeclarationError(
            f"`hints` has {strays[0]!r}, but no class of `terms` or `types` has a field of that name"
        )


def _example(language: Interpreter, argument: str, x: object) -> Copy:
    """Its free names are constants if `type_of` accepts it as it stands, and otherwise variables."""
    syntax = language.syntax
    try:
        e = syntax.ours(x)
    except NotATerm as what:
        raise DeclarationError(f"`{argument}` has {render(x)}, which holds {what}") from None
    free = sorted(constants(syntax.binders, e)) if syntax.has_names else []
    with suppress(IllTyped, LanguageFault):
        syntax.sorts.observe_type(language.answer(syntax.theirs(e), syntax.environment(())))
        syntax.constants.update(free)
    return syntax.ours(x, [name for name in free if name not in syntax.constants])


def _boolean_type(language: Interpreter) -> object:
    found = []
    for argument, e in (("true", language.true), ("false", language.false)):
        try:
            t = language.type_under((), e)
        except LanguageFault as fault:
            raise DeclarationError(
                f"`{argument}` has no type: {fault}. `type_of` takes a term, and then an environment"
            ) from None
        if isinstance(t, IllTyped) or holds(t, Unknown):
            why = t if isinstance(t, IllTyped) else "its type is not of `types`"
            raise DeclarationError(f"`{argument}` is {language.notation.shown(e)}, which has no type: {why}")
        found.append(t)
    if language.true == language.false or found[0] != found[1]:
        shown_types = " and ".join(map(language.show_type, found))
        raise DeclarationError(f"`true` and `false` should be two terms of one type, but have the types {shown_types}")
    return found[0]


def _finish_the_grammar(language: Interpreter) -> None:
    syntax = language.syntax
    sorts, grammar = syntax.sorts, syntax.grammar
    grammar.forms = {cls: [sorts.blank(cls)] for cls in sorts.terms if cls is not syntax.binders.variable}
    buildable = [cls for cls in sorts.types if not issubclass(cls, ATOMS)]
    buildable = [cls for cls in buildable if not any(grammar.sort(slot).is_unknown for slot in sorts.slots_of(cls))]
    if isinstance(language.bool_type, type):  # the class itself is the type, and not an instance of it
        buildable = [cls for cls in buildable if sorts.constructor(cls).fields]
    grammar.type_forms = [*map(sorts.blank, buildable)]
    for x in _singletons(sorts):
        syntax.copier.singletons.setdefault(type(x), []).append((list(syntax.copier.fields(x)), x))
    sorts.constructors[UsedAt] = Constructor(UsedAt, ())
    grammar.term_kinds.add(UsedAt)
    grammar.sorts |= {(UsedAt, 0): FieldSort(types=True), (UsedAt, 1): FieldSort(terms=True)}
    hint_values = [x for constructor in sorts.constructors.values() for x in constructor.hint_values.values()]
    leaves = [x for sort in grammar.sorts.values() for x in sort.leaves if not isinstance(x, Copy)]
    grammar.named = named([*hint_values, *leaves, *sorts.type_values, *sorts.types, *sorts.constructors])


def _singletons(sorts: Sorts) -> Sequence[object]:
    """The constants of the types' modules whose classes have no `==`, so that a copy of one would be another type."""
    modules = [sys.modules[cls.__module__] for cls in sorts.types if cls.__module__ in sys.modules]
    found = [*(x for module in modules for x in vars(module).values() if type(x) in sorts.types), *sorts.type_values]
    return [x for x in found if not isinstance(x, ATOMS) and type(x).__eq__ is object.__eq__]

"""From the user's objects to our copy of them, and back. The user's code gets new objects on each call."""

from collections.abc import Callable, Mapping, Sequence
from typing import cast

from ...runtime.copies import Copy
from ...runtime.errors import DeclarationError
from ...runtime.reflection import ATOMS, COLLECTIONS, NAMED, class_of, parts, render
from ..grammar import ITEM, ROOT, FieldSort, Slot, shape
from .binders import Binders, NameMap
from .naming import Style, named, nameless
from .seals import Unknown, UsedAt
from .sorts import Sorts

Class = type
A_TERM = FieldSort(terms=True)
A_TYPE = FieldSort(types=True)
Stray = Callable[[object], Copy]  # makes a term of what stands where a term belongs, and is none


class NotATerm(Exception):
    """A leaf or a container stands where a term belongs."""


def refuse(x: object) -> Copy:
    if isinstance(x, (*ATOMS, tuple, *COLLECTIONS)) and not hasattr(x, "_fields") and not callable(x):
        raise NotATerm(f"{render(x)}, which is no term")
    raise DeclarationError(
        f"`terms` leaves out {type(x).__name__}, which stands where a term belongs. Add it there; or if it is a result "
        "of `evaluate`, such as a closure, have `read_back` make a term of it"
    )


def free_names(count: int) -> list[str]:
    return [f"y{n}" for n in range(count)]


class Copier:
    """It leaves the names of variables as they are."""

    def __init__(self, sorts: Sorts) -> None:
        self.sorts = sorts
        self.grammar = sorts.grammar
        self._terms = frozenset([*sorts.terms, UsedAt])
        # For each class, the types that the user's code may compare with `is`, each after its fields
        self.singletons: dict[Class, list[tuple[list[object], object]]] = {}

    def term(self, x: object, stray: Stray = refuse) -> Copy:
        return cast("Copy", self._copy(x, ROOT, A_TERM, stray, []))

    def type(self, x: object) -> object:
        return self._copy(x, ROOT, A_TYPE, refuse, [])

    def anything(self, x: object) -> object:
        return self._copy(x, ROOT, FieldSort(), refuse, [])

    def _copy(self, x: object, slot: Slot, sort: FieldSort, stray: Stray, unknowns: list[object]) -> object:
        cls = class_of(x)
        inner: list[tuple[Slot, object]]
        is_atom = isinstance(x, ATOMS)
        if not (cls in self._terms and (sort.terms or not is_atom)):
            if sort.terms and not (sort.types or sort.holds_more or (x is None and sort.leaves)):
                return stray(x)
            if sort.types and not (sort.terms or sort.holds_more or x is None or self.sorts.is_type(x)):
                return self._unknown(x, unknowns)
            if is_atom:
                return self._leaf(x, slot, sort)
        if cls in (tuple, *COLLECTIONS):
            is_sequence = cls is not tuple or sort.is_sequence
            inner = [((slot, ITEM if is_sequence else i), part) for i, part in enumerate(parts(x))]
            cls = NameMap if Copy(NameMap) in sort.templates else cls
        elif cls in self.sorts.constructors or self.sorts.is_type(x) or sort.is_unknown:
            inner = [((cls, i), part) for i, part in enumerate(self.sorts.constructor(cls).read(x))]
        else:
            raise self._misplaced(x, slot)
        return Copy(cls, [self._copy(part, at, self.grammar.sort(at), stray, unknowns) for at, part in inner])

    def _leaf(self, x: object, slot: Slot, sort: FieldSort) -> object:
        if self.sorts.is_type(x) and (sort.types or sort.is_unknown):
            self.grammar.type_shapes.add(shape(x))  # where any string is a type, this is how we learn of "int"
        elif isinstance(x, NAMED) and not (sort.is_unknown or x in sort.leaves):
            raise self._misplaced(x, slot)
        return x

    def _misplaced(self, x: object, slot: Slot) -> DeclarationError:
        return DeclarationError(
            f"{self.sorts.title(slot)} was given a {type(x).__name__}, which no annotation, example or choice says "
            "that it holds. If that is a result of `evaluate`, such as a closure, have `read_back` make a term of it"
        )

    def _unknown(self, x: object, unknowns: list[object]) -> Copy:
        """A variable of inference may have been solved, and hold its solution."""
        inner = [part for part in parts(x) if type(part) is type(x) or self.sorts.is_type(part)]
        if x not in unknowns:
            unknowns.append(x)
        solution = [self._copy(part, ROOT, A_TYPE, refuse, unknowns) for part in inner[:1]]
        return Copy(Unknown, [unknowns.index(x), type(x).__name__, *solution])

    def fields(self, x: object) -> tuple[object, ...]:
        """Those that its constructor takes, where that is one of the language's."""
        constructor = self.sorts.constructors.get(type(x))
        return tuple(constructor.read(x)) if constructor else parts(x)

    def instance(self, x: object) -> object:
        """It raises whatever the user's constructors do."""
        if type(x) is not Copy:
            return x
        return self.make(x.cls, [self.instance(part) if type(part) is Copy else part for part in x.parts])

    def make(self, cls: Class, values: list[object]) -> object:
        for fields, singleton in self.singletons.get(cls, ()):
            if fields == values:
                return singleton
        if constructor := self.sorts.constructors.get(cls):
            return cls(*values) if constructor.is_positional else constructor.make(values)
        return dict(values) if cls is NameMap else cls(values)  # type: ignore[arg-type]


class Syntax:
    def __init__(self, copier: Copier, binders: Binders, has_names: bool) -> None:
        self.copier = copier
        self.sorts = copier.sorts
        self.grammar = copier.grammar
        self.binders = binders
        self.has_names = has_names
        self.constants: set[str] = set()  # the names that the user's code knows with no environment

    def theirs(self, e: Copy, free: Sequence[str] = (), style: Style = "apart") -> object:
        """Free variable n is called free[n], or else yn."""
        if not self.has_names:
            return self.copier.instance(e)
        if len(free) < (count := self.binders.free(e).bit_length()):
            free = [*free, *free_names(count)[len(free) :]]
        return named(self.binders, e, free, style, self.copier.make)

    def ours(self, x: object, free: Sequence[str] = ()) -> Copy:
        """Raises NotATerm."""
        return self.without_names(self.copier.term(x), lambda name: self._variable(name, free))

    def _variable(self, name: str, free: Sequence[str]) -> Copy | None:
        return self.binders.var(free.index(name)) if name in free else None

    def without_names(self, e: Copy, meaning: Callable[[str], Copy | None]) -> Copy:
        return nameless(self.binders, e, meaning) if self.has_names else e

    def environment(self, γ: Sequence[object]) -> dict[str, object] | list[object]:
        types = list(map(self.copier.instance, γ))
        return dict(zip(reversed(free_names(len(γ))), reversed(types), strict=True)) if self.has_names else types


class ReadingBack:
    """Making a term of one result of a big step."""

    def __init__(self, syntax: Syntax, read_back: Callable[[object], object]) -> None:
        self.syntax = syntax
        self.read_back = read_back
        self._known: dict[int, tuple[object, Copy | None]] = {}  # by identity. None while it is being read

    def term(self, result: object) -> Copy:
        """Raises NotATerm."""
        if id(result) not in self._known:
            self._known[id(result)] = result, None
            self._known[id(result)] = result, self._read(result)
        if found := self._known[id(result)][1]:
            return found
        if isinstance(result, ATOMS):
            return refuse(result)
        raise DeclarationError(
            f"`read_back` met a {type(result).__name__} that reaches itself, through its environment. Read it back as "
            "the language's own form for recursion, such as a `fix` or a `letrec`, with an environment that lacks it"
        )

    def _read(self, result: object) -> Copy:
        found = self.read_back(result)
        if self._is_a_closure(found):
            return self._closure(*cast("tuple[object, Mapping[str, object]]", found))
        if type(found) not in self.syntax.sorts.terms:
            return refuse(found)
        return self.syntax.without_names(self.syntax.copier.term(found, self._part), lambda name: None)

    def _is_a_closure(self, x: object) -> bool:
        if not (type(x) is tuple and len(x) == 2 and type(x[0]) in self.syntax.sorts.terms):
            return False
        return (
            isinstance(x[1], Mapping if self.syntax.has_names else Sequence)
            and type(x[1]) not in self.syntax.sorts.terms
        )

    def _part(self, x: object) -> Copy:
        """A term that `read_back` gave may hold results, and closures that it gave for them."""
        if self._is_a_closure(x):
            return self._closure(*cast("tuple[object, Mapping[str, object]]", x))
        return self.term(x)

    def _closure(self, code: object, env: Mapping[str, object] | Sequence[object]) -> Copy:
        syntax = self.syntax
        e = syntax.copier.term(code, self._part)
        if isinstance(env, Mapping):
            return syntax.without_names(
                e, lambda x: self.term(env[x]) if x in env and x not in syntax.constants else None
            )
        return syntax.binders.substitute(e, lambda n: self.term(env[n]) if n < len(env) else syntax.binders.var(n))

"""Where the subterms and the types lie inside a language's terms, as learnt from a sample of them."""

import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache, cached_property, lru_cache
from typing import Any, NamedTuple, get_args

from ..calculus.guard import Guarded
from ..calculus.language import Expr, Language, LocalContext, LocalType
from ..languages.sampling import Seeded, sampler
from ..runtime import reflection
from ..runtime.errors import LanguageFault
from ..runtime.reflection import ATOMS, Path, kind, parts

SPECIMENS = 400
Slot = tuple[object, int]  # a kind of node, and one of its fields


class Place(NamedTuple):
    path: Path
    slot: Slot
    content: Any


def shape(x: Any) -> object:
    """The outermost constructor of a type, which may be an atom such as "int"."""
    return (type(x), x) if isinstance(x, ATOMS) else kind(x)


def _fields(x: Any, outer: Slot) -> list[tuple[Slot, int, Any]]:
    """The parts of x, without its tag. Those of a bare tuple all belong to the field that holds it."""
    k = kind(x)
    if k in (tuple, frozenset, list):
        return [((outer, -1), i, part) for i, part in enumerate(parts(x))]
    return [((k, i), i, part) for i, part in enumerate(parts(x))][type(k) is tuple :]


def inside(x: Any, path: Path = (), slot: Slot = (None, 0)) -> Iterator[Place]:
    yield Place(path, slot, x)
    for inner, i, part in _fields(x, slot):
        yield from inside(part, (*path, i), inner)


class Anatomy:
    def __init__(self, lang: Guarded) -> None:
        self.lang, choose, source = lang, Seeded(0), sampler(lang)
        self.specimens: list[tuple[LocalContext, LocalType, Expr]] = []  # small requests first
        for i in range(SPECIMENS):
            γ = tuple(source.type(choose) for _ in range(choose.below(4)))
            t = choose.pick([source.type(choose), lang.bool_type, *γ])
            self.specimens.append((γ, t, source.term(choose, γ, t, 1 + i // 40)))
        roots = [lang.true, lang.false, lang.var(0), *(e for _, _, e in self.specimens)]
        types = {lang.bool_type, *(u for γ, t, _ in self.specimens for u in (t, *γ))}
        for γ, _, e in self.specimens:
            with suppress(LanguageFault):  # the laws report it; the others can do without
                types |= {lang.type_of(γ, e)} - {None}
                roots += lang.steps(e)
        self.type_shapes = {shape(place.content) for t in types for place in inside(t)}
        self._whole_types = set(map(shape, types))
        self.term_kinds = {kind(e) for e in roots if not isinstance(e, ATOMS)} - {tuple}
        self._classify(dict.fromkeys(roots))
        self.places = lru_cache(maxsize=1 << 12)(self._places)
        self.size = lru_cache(maxsize=1 << 13)(self._size)

    def _classify(self, roots: Iterable[Expr]) -> None:
        """A field is judged by all that it was seen to hold, since terms and types may share tags."""
        held: defaultdict[Slot, set[Any]] = defaultdict(set)
        for root in roots:
            for _, slot, content in inside(root):
                with suppress(TypeError):
                    held[slot] |= {content} - {None}
        typelike = {
            slot: {shape(x) for x in found}
            for slot, found in held.items()
            if found and all(shape(p.content) in self.type_shapes for x in found for p in inside(x))
        }
        self.term_slots = {s for s in held.keys() - typelike if any(kind(x) in self.term_kinds for x in held[s])}
        compound = {s for s in typelike if any(_fields(x, s) for x in held[s])}
        # A leaf whose field only ever names a base type, as in Const("int", 3), is no annotation.
        branching = {k for k, _ in self.term_slots}
        self._annotations = {s: found for s, found in typelike.items() if s in compound or s[0] in branching}
        self._free_slots = {s for s in compound if len(typelike[s]) > 1}
        self._opaque = typelike.keys() - self._annotations

    def admits(self, slot: Slot, t: LocalType) -> bool:
        """Whether this annotation can be t. One that only ever held, say, a sum may rely on that."""
        return slot in self._free_slots or slot not in self._annotations or shape(t) in self._annotations[slot]

    def is_type(self, x: Any) -> bool:
        """Whether a part of a type is itself one, and not, say, the name of a record's field."""
        return shape(x) in self._whole_types

    def _places(self, e: Expr) -> tuple[list[Place], list[Place]]:
        """e and its subterms, and its type annotations."""
        terms, annotations = [Place((), (None, 0), e)], []

        def walk(x: Any, path: Path, outer: Slot) -> None:
            for slot, i, part in _fields(x, outer):
                if part is None or slot in self._opaque:
                    continue
                if slot in self._annotations:
                    annotations.append(Place((*path, i), slot, part))
                elif slot in self.term_slots or (not isinstance(part, ATOMS) and kind(part) in self.term_kinds):
                    terms.append(Place((*path, i), slot, part))
                    walk(part, (*path, i), slot)
                elif not isinstance(part, ATOMS):
                    walk(part, (*path, i), slot)

        walk(e, (), (None, 0))
        return terms, annotations

    def subterms(self, e: Expr) -> list[Place]:
        return self.places(e)[0]

    def _size(self, e: Expr) -> int:
        return len(self.places(e)[0])

    @cached_property
    def closed(self) -> dict[LocalType, list[Expr]]:
        """Closed terms of each type that the sample has: values first, and the smallest first."""
        lang, found = self.lang, defaultdict[LocalType, list[Expr]](list)
        terms = [lang.true, lang.false, *(p.content for _, _, e in self.specimens for p in self.subterms(e))]
        choose, source = Seeded(1), sampler(lang)
        terms += [source.term(choose, (), source.type(choose), 1) for _ in range(SPECIMENS)]
        for e in dict.fromkeys(terms):
            with suppress(LanguageFault):
                if not lang.free(e) and (t := lang.type_of((), e)) is not None:
                    lang.is_value(e)
                    found[t].append(e)
        return {t: sorted(es, key=lambda e: (not lang.is_value(e), self.size(e))) for t, es in found.items()}

    @cached_property
    def types(self) -> list[LocalType]:
        """Those of `closed`, the simplest first."""
        return sorted(self.closed, key=lambda t: (t != self.lang.bool_type, len(list(inside(t)))))

    def least(self, t: LocalType) -> Expr:
        """A small closed term of type t."""
        return self.closed[t][0] if t in self.closed else sampler(self.lang).term(Seeded(0), (), t, 1)

    def forms(self) -> list[str]:
        """Those that the language declares, or else the classes that stand beside its terms' classes."""
        if (declared := self.lang.raw.term_forms) is not None:
            return list(declared)
        seen = {k for k in self.term_kinds if isinstance(k, type)}
        if type(self.lang.raw).form_of is not Language.form_of or not seen:
            return []
        modules = {cls.__module__ for cls in seen} & sys.modules.keys() - sys.stdlib_module_names
        names = [x for module in sorted(modules) for x in vars(sys.modules[module]).values()]
        classes = [x for x in names if isinstance(x, type) and x.__module__ in modules]
        unions = [cls for x in names if not isinstance(x, type) and seen <= {*get_args(x)} for cls in get_args(x)]
        bases = tuple(cls for cls in classes if all(issubclass(k, cls) for k in seen))
        narrowest = [cls for cls in classes if bases and all(issubclass(cls, base) for base in bases)]
        alike = [cls for cls in classes if hasattr(cls, "__match_args__") or reflection.declared(cls)]
        others = {type(p.content) for specimen in self.specimens for p in inside(specimen)} - seen
        found = unions or [cls for cls in narrowest or alike if cls not in others and not issubclass(cls, Language)]
        return [cls.__name__ for cls in dict.fromkeys(found) if isinstance(cls, type) and not cls.__subclasses__()]


anatomy = cache(Anatomy)

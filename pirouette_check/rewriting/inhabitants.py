"""Small closed choreographies that make a type or take it apart, found by trying each form on the type's parts."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import wraps
from itertools import islice, product
from typing import TypeVar, cast

from ..calculus import Calculus
from ..calculus.chor import Chor, Type, Var
from ..calculus.language import NoTerm
from ..calculus.machinery.forms import Form, fields_of, own_locations
from ..calculus.machinery.sorts import CHOR, EXPR, LOC, LOCAL_TYPE, LOCS, NUMBER, SIDE, TYPE, Sort
from ..languages.specimens import specimens
from ..runtime.errors import LanguageFault

T = TypeVar("T")
MOST_TYPES = 4096  # that are remembered
TRIES = 100  # for each form


def fields_from(K: Calculus, τ: Type) -> dict[Sort, Sequence[object]]:
    """For each sort of field, the values that the parts of τ suggest."""
    own = {sort: [getattr(τ, name) for name in fields_of(τ, sort)] for sort in (LOCS, LOCAL_TYPE, TYPE)}
    return {
        **own,
        LOC: own_locations(τ),
        SIDE: "LR",
        NUMBER: (0, 1),
        EXPR: [specimens(K.lang).least(t) for t in own[LOCAL_TYPE]],
        CHOR: [C for part in own[TYPE] if (C := inhabitant(K, part))],
    }


def _nodes(form: type[Form], options: dict[Sort, Sequence[object]], given: dict[str, Chor]) -> Iterator[Chor]:
    fields = [[given[name]] if name in given else options[sort] for name, sort in form.SORTS.items()]
    return (cast("Chor", form(*chosen)) for chosen in islice(product(*fields), TRIES))


def _learnt(find: Callable[[Calculus, Type], T]) -> Callable[[Calculus, Type], T]:
    """Remembered with the variant, or else with the language. It is found apart from K, which may be watched."""

    @wraps(find)
    def remembered(K: Calculus, τ: Type) -> T:
        known: dict[Type, T] = (K.variant or K.lang).memo.setdefault((find, K.lang), {})
        if τ not in known:
            if len(known) > MOST_TYPES:
                known.clear()
            known[τ] = find(Calculus(K.lang, K.variant), τ)
        return known[τ]

    return remembered


@_learnt
def inhabitant(K: Calculus, τ: Type) -> Chor | None:
    """None if no one form has this type, given inhabitants of its parts."""
    with suppress(LanguageFault, NoTerm):
        options = fields_from(K, τ)
        for form in sorted(K.forms[CHOR], key=lambda form: len(form.BINDS)):
            for C in _nodes(form, options, {}):
                if K.type_of(C) == τ and not K.free(C):
                    return C
    return None


@_learnt
def consumers(K: Calculus, τ: Type) -> list[tuple[Chor, str]]:
    """Nodes whose type is a part of τ, as a call's is, each with the name of its subterm of type τ."""
    parts = [getattr(τ, name) for name in fields_of(τ, TYPE)]
    found = []
    with suppress(LanguageFault, NoTerm):
        options = fields_from(K, τ)
        for form in K.forms[CHOR] if parts else ():
            for hole in [name for name, bound in form.BINDS.items() if not bound]:
                found += [(C, hole) for C in _nodes(form, options, {hole: Var(0)}) if K.type_of(C, {}, (τ,)) in parts]
    return found

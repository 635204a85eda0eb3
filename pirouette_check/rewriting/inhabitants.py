"""Small closed choreographies that make a type or take it apart, found by trying each form on the type's parts."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import islice, product
from typing import cast

from ..calculus import Calculus, Variant
from ..calculus.chor import Chor, Type, Var
from ..calculus.language import NoTerm
from ..calculus.machinery.forms import Form, fields_of, own_locations
from ..calculus.machinery.guard import Guarded
from ..calculus.machinery.sorts import CHOR, EXPR, LOC, LOCAL_TYPE, LOCS, NUMBER, SIDE, TYPE, Sort
from ..languages.anatomy import anatomy
from ..runtime.errors import LanguageFault

TRIES = 100  # for each form


def fields_from(K: Calculus, τ: Type) -> dict[Sort, Sequence[object]]:
    """For each sort of field, the values that the parts of τ suggest."""
    own = {sort: [getattr(τ, name) for name in fields_of(τ, sort)] for sort in (LOCS, LOCAL_TYPE, TYPE)}
    return {
        **own,
        LOC: own_locations(τ),
        SIDE: "LR",
        NUMBER: (0, 1),
        EXPR: [anatomy(K.lang).least(t) for t in own[LOCAL_TYPE]],
        CHOR: [C for part in own[TYPE] if (C := inhabitant(K, part))],
    }


def _nodes(form: type[Form], options: dict[Sort, Sequence[object]], given: dict[str, Chor]) -> Iterator[Chor]:
    fields = [[given[name]] if name in given else options[sort] for name, sort in form.SORTS.items()]
    return (cast("Chor", form(*chosen)) for chosen in islice(product(*fields), TRIES))


@lru_cache(maxsize=1 << 12)
def _inhabitant(lang: Guarded, variant: Variant | None, τ: Type) -> Chor | None:
    K = Calculus(lang, variant)
    with suppress(LanguageFault, NoTerm):
        options = fields_from(K, τ)
        for form in sorted(K.forms[CHOR], key=lambda form: len(form.BINDS)):
            for C in _nodes(form, options, {}):
                if K.type_of(C) == τ and not K.free(C):
                    return C
    return None


def inhabitant(K: Calculus, τ: Type) -> Chor | None:
    """None if no one form has this type, given inhabitants of its parts."""
    return _inhabitant(K.lang, K.variant, τ)


@lru_cache(maxsize=1 << 12)
def _consumers(lang: Guarded, variant: Variant | None, τ: Type) -> list[tuple[Chor, str]]:
    K = Calculus(lang, variant)
    parts = [getattr(τ, name) for name in fields_of(τ, TYPE)]
    found = []
    with suppress(LanguageFault, NoTerm):
        options = fields_from(K, τ)
        for form in K.forms[CHOR] if parts else ():
            for hole in [name for name, bound in form.BINDS.items() if not bound]:
                found += [(C, hole) for C in _nodes(form, options, {hole: Var(0)}) if K.type_of(C, {}, (τ,)) in parts]
    return found


def consumers(K: Calculus, τ: Type) -> list[tuple[Chor, str]]:
    """Nodes whose type is a part of τ, as a call's is, each with the name of its subterm of type τ."""
    return _consumers(K.lang, K.variant, τ)

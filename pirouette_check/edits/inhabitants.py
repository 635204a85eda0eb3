"""A small closed choreography of a given type, found by trying each form on the parts of the type."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import islice, product
from typing import cast

from ..calculus import Calculus, Variant
from ..calculus.chor import Chor, Type
from ..calculus.forms import fields_of, own_locations
from ..calculus.guard import Guarded
from ..calculus.language import NoTerm
from ..calculus.sorts import CHOR, EXPR, LOC, LOCAL_TYPE, LOCS, NUMBER, SIDE, TYPE, Sort
from ..runtime.errors import LanguageFault
from .anatomy import anatomy

TRIES = 100  # for each form

_calculus = lru_cache(maxsize=8)(Calculus)


def _options(K: Calculus, τ: Type) -> dict[Sort, Sequence[object]]:
    own = {sort: [getattr(τ, name) for name in fields_of(τ, sort)] for sort in (LOCS, LOCAL_TYPE, TYPE)}
    return {
        **own,
        LOC: own_locations(τ),
        SIDE: "LR",
        NUMBER: (0, 1),
        EXPR: [anatomy(K.lang).least(t) for t in own[LOCAL_TYPE]],
        CHOR: [C for part in own[TYPE] if (C := inhabitant(K, part))],
    }


@lru_cache(maxsize=1 << 12)
def _inhabitant(lang: Guarded, variant: Variant | None, τ: Type) -> Chor | None:
    K = _calculus(lang, variant)
    K.memo.clear()
    with suppress(LanguageFault, NoTerm):
        options = _options(K, τ)
        for form in sorted(K.forms[CHOR], key=lambda form: len(form.BINDS)):
            for fields in islice(product(*[options[sort] for sort in form.SORTS.values()]), TRIES):
                C = cast("Chor", form(*fields))
                if K.type_of(C) == τ and not K.free(C):
                    return C
    return None


def inhabitant(K: Calculus, τ: Type) -> Chor | None:
    """None if no one form has this type, given inhabitants of its parts."""
    return _inhabitant(K.lang, K.variant, τ)

"""A new form's typing rule and its declaration must agree on what it binds, or substitution goes wrong unseen."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import cast

from ..calculus import Calculus, Variant
from ..calculus.binding import GLOBAL, Space
from ..calculus.chor import Chor, Delta, Gamma
from ..calculus.machinery.forms import is_new
from ..calculus.machinery.guard import Guarded
from ..calculus.machinery.sorts import CHOR
from ..calculus.machinery.tracing import Call, Traced
from ..claims.families import Family, Generation
from ..languages.choices import Seeded
from ..rewriting.sites import Draft
from ..runtime.errors import Fault, Hung, OutOfFuel
from ..runtime.watchdog import watchdog

MOST_TREES = 2000


def _beneath(calls: list[Call]) -> Iterator[Call]:
    for call in calls:
        if call.judgment == "type":
            yield call
        yield from _beneath(call.premises)


def _depths(Γ: Gamma, Δ: Delta) -> dict[Space, int]:
    return {l: len(γ) for l, γ in Γ.items()} | {GLOBAL: len(Δ)}


def _undeclared(call: Call) -> Iterator[tuple[tuple[type, str], bool]]:
    """For each subterm that the rule typed, whether it had more variables than the declaration gives it."""
    node: Chor = call.args[0]
    outer = _depths(*call.args[1:])
    for premise in _beneath(call.premises):
        fields = [name for name in node.BINDS if getattr(node, name) is premise.args[0]]
        if len(fields) == 1:
            declared = node.bound_in(fields[0])
            inner = _depths(*premise.args[1:])
            yield (type(node), fields[0]), any(n > outer.get(l, 0) + declared.count(l) for l, n in inner.items())


def undeclared_binders(programs: Family, lang: Guarded, variant: Variant) -> list[str]:
    """Warnings. Small trees are typed until each subterm of each new form has been reached a few times."""
    K = Calculus(lang, variant)
    answers: dict[tuple[type, str], list[bool]] = {
        (form, name): [] for form in filter(is_new, K.forms[CHOR]) for name in form.BINDS
    }
    with suppress(Fault, Hung, OutOfFuel), watchdog():  # the searches report any fault
        for draft in islice(programs.subjects.first(Generation(K, Seeded(0)), MOST_TREES), MOST_TREES * bool(answers)):
            traced = Traced(lang, variant)
            traced.type_of(cast("Draft", draft).C)
            for call in _beneath(traced.calls):
                for place, has_more in _undeclared(call) if is_new(type(call.args[0])) else ():
                    answers.setdefault(place, []).append(has_more)
            if all(len(each) >= 10 for each in answers.values()):
                break
    return [
        f"the typing rule of {form.__name__} binds a variable in `{name}` that its @form(...) does not declare, "
        "so substitution is wrong there, and a claim that held says little"
        for (form, name), each in answers.items()
        if any(each)
    ]

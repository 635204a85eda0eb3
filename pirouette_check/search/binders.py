"""A new form's typing rule and its declaration must agree on what it binds, or substitution goes wrong unseen."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import cast

from ..calculus import Calculus, Variant
from ..calculus.binding import GLOBAL, Space
from ..calculus.chor import Chor, Delta, Gamma
from ..calculus.machinery.forms import Form, is_new
from ..calculus.machinery.guard import Guarded
from ..calculus.machinery.sorts import CHOR
from ..calculus.machinery.tracing import Call, Traced
from ..claims.families import Family, Generation
from ..claims.runs import walk
from ..languages.choices import Seeded, asked_again
from ..rewriting.sites import Draft
from ..runtime.depth import with_room_to_recur
from ..runtime.errors import DeclarationError, Fault, Hung, OutOfFuel
from ..runtime.watchdog import watchdog

MOST_TREES = 2000
MOST_FRESH = 60
STEPS = 12  # of each run
ENOUGH = 10  # times that each subterm is reached


def _beneath(calls: list[Call]) -> Iterator[Call]:
    for call in calls:
        if call.judgment == "type":
            yield call
        yield from _beneath(call.premises)


def _depths(Γ: Gamma, Δ: Delta) -> dict[Space, int]:
    return {l: len(γ) for l, γ in Γ.items()} | {GLOBAL: len(Δ)}


def _undeclared(call: Call) -> Iterator[tuple[tuple[type[Form], str], bool]]:
    """For each subterm that the rule typed, whether it had more variables than the declaration gives it."""
    node: Chor = call.args[0]
    outer = _depths(*call.args[1:])
    for premise in _beneath(call.premises):
        fields = [name for name in node.BINDS if getattr(node, name) is premise.args[0]]
        if len(fields) == 1:
            declared = node.bound_in(fields[0])
            inner = _depths(*premise.args[1:])
            yield (type(node), fields[0]), any(n > outer.get(l, 0) + declared.count(l) for l, n in inner.items())


def _programs(programs: Family, K: Calculus, has_runtime_forms: bool) -> Iterator[Chor]:
    """Small trees. Where some form arises only by stepping, fresh programs too, and the states of a run of each."""
    generation = Generation(K, Seeded(0))
    fresh = (asked_again(programs.subjects.fresh, generation) for _ in range(MOST_FRESH * has_runtime_forms))
    for draft in chain(fresh, islice(programs.subjects.first(generation, MOST_TREES), MOST_TREES)):
        run = walk(cast("Draft", draft).C, K.steps, generation.choose.below)
        yield from (path.state for path in islice(run, STEPS if has_runtime_forms else 1))


def check_new_forms(programs: Family, lang: Guarded, variant: Variant) -> None:
    """Programs are typed until each subterm of each new form has been reached a few times. Raises DeclarationError."""
    forms = [form for form in variant.new_forms if form.SORT == CHOR]
    reached = Counter({(form, name): 0 for form in forms for name in form.BINDS})
    is_conditional = any(hasattr(form, "well_formed") for form in forms)  # whose answers are checked on the way
    if not (reached or is_conditional):
        return

    def check() -> None:
        for n, C in enumerate(_programs(programs, Calculus(lang, variant), any(form.RUNTIME for form in forms))):
            traced = Traced(lang, variant)
            traced.type_of(C)
            for call in _beneath(traced.calls):
                for (form, name), has_more in _undeclared(call) if is_new(type(call.args[0])) else ():
                    reached[form, name] += 1
                    if has_more:
                        raise DeclarationError(
                            f"the typing rule of {form.__name__} binds a variable in `{name}` that its @form(...) does "
                            f"not declare, so substitution would be wrong there. List it, as in {name}=[GLOBAL] or "
                            f'{name}=["l"]'
                        )
            if n >= ENOUGH * 20 and all(count >= ENOUGH for count in reached.values()):
                return

    with suppress(Fault, Hung, OutOfFuel), watchdog():  # the searches report any fault
        with_room_to_recur(check)

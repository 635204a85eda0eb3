"""A pair of control programs, as a subject."""

from collections.abc import Iterator, Mapping
from typing import cast

from pirouette_check.calculus import Calculus
from pirouette_check.calculus.binding import GLOBAL, LOCAL, Term
from pirouette_check.calculus.ctrl import AllowL, AllowLR, AppGlobal, Control, FunGlobal, Unit, Var
from pirouette_check.calculus.label import IOTA_SYNC
from pirouette_check.calculus.machinery.forms import malformed
from pirouette_check.claims.families import Generation, Observation, Queue, Subjects
from pirouette_check.rewriting.locations import LOCATIONS
from pirouette_check.rewriting.routes import Terms, subterm_at, subterms
from pirouette_check.rewriting.sites import Draft, under
from pirouette_check.runtime.routes import replaced

from ..fresh.control import Controls
from ..fresh.small_trees import first_pairs, some
from .editing import edited_drafts
from .features import nesting

UNRELATED = Queue("unrelated", 1)
RELATED = Queue("related", 10, is_exemplary=True)
CALLING = Queue("related, and makes a call", 11)  # only a call shows what a function holds, and few pairs make one

# Percentages
IN_FUNCTIONS = 15  # of fresh pairs differ inside functions too, where the paper's rules do not look
ORDERED = 35  # have the whole program as their second


def control_draft(generation: Generation, terms: Terms) -> Draft:
    """Its contexts have room for the free variables."""
    K = generation.K
    counts = {space: max(K.free(E).get(space, 0).bit_length() for E in terms.values()) for space in (LOCAL, GLOBAL)}
    return Draft(generation.K, terms, *under(K, [space for space in counts for _ in range(counts[space])], {}, ()))


def pair(draft: Draft) -> tuple[Control, Control]:
    return draft.terms["E1"], draft.terms["E2"]


def _fresh_pair(generation: Generation) -> Draft:
    choose = generation.choose
    controls = Controls(generation, LOCATIONS[: choose.pick((2, 2, 3))])
    E = controls.any()
    in_functions = choose.chance(IN_FUNCTIONS)
    E2 = E if choose.chance(ORDERED) else controls.below(E, in_functions)
    return control_draft(generation, {"E1": controls.below(E, in_functions), "E2": E2})


def _related(K: Calculus, draft: Draft) -> bool:
    E1, E2 = pair(draft)
    return bool(K.merged(E1, E2) or K.less_nd(E1, E2) or K.less_nd(E2, E1) or K.merged(E2, E1))


def _edited_pair(generation: Generation, draft: Draft) -> Iterator[Draft]:
    return edited_drafts(generation, draft, lambda draft: _related(generation.K, draft))


def _observed_pair(generation: Generation, draft: Draft) -> Observation:
    K = generation.K
    E1, E2 = pair(draft)
    answers = [K.merged(E1, E2), K.merged(E2, E1), K.less_nd(E1, E2), K.less_nd(E2, E1)]
    labels = []
    for E in (E1, E2):
        K.is_value(E)
        labels += [label for label, _ in K.control_steps(E, K.lang.true)]
    found = list(nesting(K, E1))
    for route, node in subterms(E1):  # each form beneath which, or at which, the two differ
        other: Term | None = subterm_at(E2, route)
        if other and other != node:
            found.append((type(node), type(other), route[-1:]))
    queue = UNRELATED if not any(answers) else CALLING if IOTA_SYNC in labels else RELATED
    return Observation(found, draft.size, queue)


def _first_pairs(generation: Generation, most: int) -> list[Draft]:
    pairs = [{"E1": E1, "E2": E2} for E1, E2 in first_pairs(generation, most)]
    return [control_draft(generation, terms) for terms in pairs if not malformed(terms)]


def _nearest_misses(generation: Generation, smallest: Mapping[str, Draft], most: int) -> list[Draft]:
    """A program that fires a rule, beside itself with one more branch in one place. The branch may be open.

    Each pair is also passed to a function, which takes only values.
    """
    found: dict[tuple[Control, Control], None] = {}
    for E in dict.fromkeys(pair(draft)[0] for draft in smallest.values()):
        for route, part in subterms(E):
            lower = replaced(E, route, AllowL("A", cast("Control", part)))
            for branch in (Unit(), Var(2 * len(route))):  # beyond every binder of the paper's
                upper = replaced(E, route, AllowLR("A", cast("Control", part), branch))
                found[lower, upper] = found[
                    AppGlobal(FunGlobal(Var(0)), lower), AppGlobal(FunGlobal(Var(0)), upper)
                ] = None
    pairs = [{"E1": E1, "E2": E2} for E1, E2 in some(generation.choose, list(found), most // 20)]
    return [control_draft(generation, terms) for terms in pairs if not malformed(terms)]


PAIRS = Subjects(_fresh_pair, _edited_pair, _observed_pair, edits=2, first=_first_pairs, nearest_misses=_nearest_misses)

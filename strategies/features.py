"""What a program or a pair of control programs does, as far as the pool cares. No feature names a form."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

from pirouette_check.calculus import Calculus
from pirouette_check.calculus.binding import GLOBAL, Term, Variable, local_terms, nodes
from pirouette_check.calculus.chor import Chor
from pirouette_check.calculus.ctrl import System
from pirouette_check.calculus.forms import Form, unwrapped
from pirouette_check.calculus.language import Choices
from pirouette_check.claims.families import Feature
from pirouette_check.claims.runs import successors, weight
from pirouette_check.runtime.trees import values

STEPS = 24  # of one run


class Behaviour(NamedTuple):
    """One run of a choreography or a system."""

    states: list[Chor | System]
    enabled: list[list[Form]]  # the redices or labels, at each state
    taken: list[Form]
    ended: bool


def one_run(K: Calculus, choose: Choices, state: Chor | System) -> Behaviour:
    run = Behaviour([state], [], [], False)
    while steps := successors(K, state):
        run.enabled.append([label for label, _ in steps])
        label, after = choose.pick(steps)
        run.taken.append(label)
        if len(run.taken) > STEPS or after == state or (len(run.taken) % 8 == 0 and weight(K.lang, after) > 300):
            return run
        state = after
        run.states.append(state)
    return run._replace(ended=True)


def _shape(x: Form, depth: int) -> Feature:
    """A redex, label or type, down to some depth and without its data."""
    if depth == 1:
        return type(x)
    return (type(x), *[_shape(part, depth - 1) for part in values(x) if isinstance(part, Form)])


def nesting(K: Calculus, t: Term, run: Behaviour | None) -> Iterator[Feature]:
    """Which form stands in which field of which, and how far away the variables are bound."""
    for node in nodes(t):
        for name, part in zip(node.FIELDS, values(node), strict=True):
            if isinstance(part, Variable):
                yield type(node), name, min(part.index, 3)
            elif isinstance(part, Form):
                yield type(node), name, type(part) if isinstance(part, Term) else _shape(part, 2)
        for e in local_terms(node):
            yield type(node), min(K.lang.free(e).bit_length(), 4)
        for name in node.BINDS:  # whether several subterms use one variable
            if name != (first := next(iter(node.BINDS))):
                ours = K.free(getattr(node, name))
                shared = any(mask & ours.get(space, 0) for space, mask in K.free(getattr(node, first)).items())
                yield type(node), "shares", shared, GLOBAL in ours


def enabled_steps(K: Calculus, t: Term, run: Behaviour | None) -> Iterator[Feature]:
    """The shapes of the steps that are enabled together."""
    for labels in run.enabled if run else ():
        shapes = frozenset([_shape(label, 3) for label in labels])
        yield (shapes, min(len(labels), 4)) if len(shapes) <= 2 else min(len(labels), 6)


def step_counts(K: Calculus, t: Term, run: Behaviour | None) -> Iterator[Feature]:
    """How often each kind of step was taken, in a run that ends."""
    if run and run.ended:
        for form, count in Counter(type(unwrapped(label)) for label in run.taken).items():
            yield form, min(count, 5)


def fired_rules(K: Calculus, t: Term, run: Behaviour | None) -> Iterator[Feature]:
    return iter(K.fired)


FEATURES: list[Callable[[Calculus, Term, Behaviour | None], Iterator[Feature]]] = [
    nesting,
    enabled_steps,
    step_counts,
    fired_rules,
]


def features(K: Calculus, t: Term, run: Behaviour | None) -> list[Feature]:
    return [feature for kind in FEATURES for feature in kind(K, t, run)]

"""What a program or a pair of control programs does, as far as the pool cares. No feature names a form."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from pirouette_check.calculus import Calculus
from pirouette_check.calculus.binding import GLOBAL, Term, Variable, local_terms, nodes
from pirouette_check.calculus.chor import Chor
from pirouette_check.calculus.ctrl import System
from pirouette_check.calculus.language import Choices
from pirouette_check.calculus.machinery.forms import Form, unwrapped
from pirouette_check.calculus.machinery.rules import named
from pirouette_check.claims.families import Feature
from pirouette_check.claims.runs import bulk, successors, walk
from pirouette_check.runtime.trees import values

STEPS = 24  # of one run
LARGEST = 300  # nodes of a state


class Behaviour(NamedTuple):
    """One run of a choreography or a system."""

    states: list[Chor | System]
    labels: list[Form]
    ended: bool


def one_run(K: Calculus, choose: Choices, start: Chor | System) -> Behaviour:
    run = Behaviour([], [], False)
    for i, (state, label, _, _) in enumerate(walk(start, partial(successors, K), choose.below)):
        if i > STEPS or [state] == run.states[-1:] or (i % 8 == 7 and bulk(K.lang, state) > LARGEST):
            return run
        run.states.append(state)
        if isinstance(label, Form):
            run.labels.append(label)
    return run._replace(ended=True)


def _shape(x: Form, depth: int) -> Feature:
    """A redex, label or type, down to some depth and without its data."""
    if depth == 1:
        return type(x)
    return (type(x), *[_shape(part, depth - 1) for part in values(x) if isinstance(part, Form)])


def nesting(K: Calculus, t: Term) -> Iterator[Feature]:
    """The rules that were used, and what stands in each field: which form, how far a variable, how large a set."""
    for node in nodes(t):
        for name, part in zip(node.FIELDS, values(node), strict=True):
            if isinstance(part, Variable):
                yield type(node), name, min(part.index, 3)
            elif isinstance(part, frozenset):
                yield type(node), name, min(len(part), 3)
            elif isinstance(part, Form):
                yield type(node), name, type(part) if isinstance(part, Term) else _shape(part, 2)
        for e in local_terms(node):
            yield type(node), min(K.lang.free(e).bit_length(), 4)
        if len(node.BINDS) > 1:  # whether several subterms use one variable
            first, *others = map(K.free, node.subterms())
            for free in others:
                yield type(node), "shares", any(first[space] & free.get(space, 0) for space in first), GLOBAL in free
    yield from named(K.used)


def stepping(K: Calculus, run: Behaviour) -> Iterator[Feature]:
    """The shapes of the steps that are enabled together, and how often each kind was taken."""
    for state in run.states:
        shapes = [_shape(label, 3) for label, _ in successors(K, state)]
        yield (frozenset(shapes), min(len(shapes), 4)) if len(set(shapes)) <= 2 else min(len(shapes), 6)
    for form, count in Counter(type(unwrapped(label)) for label in run.labels).items():
        yield form, "taken", min(count, 5)

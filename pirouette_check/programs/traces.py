"""One run of a choreography or a system, and the graph of all its runs."""

from collections.abc import Sequence
from functools import partial
from typing import Literal

import attrs

from ..calculus import Calculus
from ..calculus.chor import Chor
from ..calculus.ctrl import System
from ..calculus.machinery.sorts import Loc
from ..claims.runs import Everywhere, Reached, bulk, finished, size_limit, successors, walk
from ..languages.choices import Seeded
from ..runtime.errors import OutOfFuel
from ..syntax import diagrams
from ..syntax.printer import Printer, brief
from .exploration import explore

End = Literal["value", "stuck", "step limit", "size limit"]


@attrs.frozen
class Trace:
    start: str
    steps: list[tuple[str, str]]  # each label, and the state after it
    end: End
    mermaid: str

    def __str__(self) -> str:
        lines = [f"{i:>4}  {label}\n        {state}" for i, (label, state) in enumerate(self.steps, 1)]
        end = {"value": "finished", "stuck": "stuck"}.get(self.end, f"stopped at the {self.end}, unfinished,")
        return "\n".join([f"start   {self.start}", *lines, f"{end} after {len(self.steps):,} steps"])


def traced(printer: Printer, locations: Sequence[Loc], path: Reached, end: End) -> Trace:
    paths = path.steps()
    start = paths[0].previous if paths else path
    assert start

    def show(p: Reached) -> str:  # the last state is the one that matters, so it is shown whole
        return printer.show(p.state) if p is path else brief(printer.show(p.state), 400)

    steps = [(printer.show(p.label), show(p)) for p in paths]
    return Trace(show(start), steps, end, diagrams.mermaid(locations, diagrams.events(printer, path.transitions())))


def _run(K: Calculus, start: Chor | System, seed: int, max_steps: int) -> tuple[Reached, End]:
    limit = size_limit(K.lang, start)
    last = Reached(start)
    try:
        for taken, path in enumerate(walk(start, partial(successors, K), Seeded(seed).below)):
            if taken > max_steps:
                return last, "step limit"
            if bulk(K.lang, path.state) > limit:
                return last, "size limit"
            if finished(K, (last := path).state):
                return last, "value"
    except OutOfFuel:
        return last, "size limit"
    return last, "stuck"


def trace(
    K: Calculus, start: Chor | System, printer: Printer, locations: Sequence[Loc], seed: int, max_steps: int
) -> Trace:
    return traced(printer, locations, *_run(K, start, seed, max_steps))


def graph(K: Calculus, start: Chor | System, printer: Printer, max_states: int) -> str:
    paths, stopped = explore(K, start, Everywhere(max_states))
    number = {path.state: i for i, path in enumerate(paths)}
    states = []
    edges = []
    for state, i in number.items():
        try:
            steps = successors(K, state)
        except OutOfFuel:
            states.append((printer.show(state), "gray"))
            continue
        inside = [(i, printer.show(label), number[target]) for label, target in steps if target in number]
        colour = "darkgreen" if finished(K, state) else "red" if not steps else "black"
        states.append((printer.show(state), colour if len(inside) == len(steps) else "gray"))
        edges += inside
    title = f"INCOMPLETE: {stopped}; gray states have more steps" if stopped else f"all {len(paths):,} states"
    return diagrams.dot(states, edges, title)

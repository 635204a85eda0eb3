"""One run of a choreography or a system, and the graph of all its runs."""

from collections.abc import Sequence
from typing import Any, Literal

import attrs

from ..calculus import Calculus
from ..calculus.binding import Loc
from ..claims.runs import Everywhere, Reached, finished, size_limit, successors, weight
from ..languages.sampling import Seeded
from ..syntax import diagrams
from ..syntax.printer import Printer, brief
from .exploration import explore


@attrs.frozen
class Trace:
    start: str
    steps: list[tuple[str, str]]  # each label, and the state after it
    end: Literal["value", "stuck", "step limit", "size limit"]
    mermaid: str

    def __str__(self) -> str:
        lines = [f"{i:>4}  {label}\n        {state}" for i, (label, state) in enumerate(self.steps, 1)]
        end = {"value": "finished", "stuck": "stuck"}.get(self.end, f"stopped at the {self.end}, unfinished,")
        return "\n".join([f"start   {self.start}", *lines, f"{end} after {len(self.steps):,} steps"])


def traced(printer: Printer, locations: Sequence[Loc], path: Reached, end: Any) -> Trace:
    paths = path.steps()
    start = paths[0].previous if paths else path
    assert start

    def show(p: Reached) -> str:  # the last state is the one that matters, so it is shown whole
        return printer.show(p.state) if p is path else brief(printer.show(p.state), 400)

    steps = [(printer.show(p.label), show(p)) for p in paths]
    return Trace(show(start), steps, end, diagrams.mermaid(locations, diagrams.events(printer, path)))


def trace(K: Calculus, start: Any, printer: Printer, locations: Sequence[Loc], seed: int, max_steps: int) -> Trace:
    path, choose, limit, taken = Reached(start), Seeded(seed), size_limit(K.lang, start), 0
    while not finished(K, path.state):
        if not (enabled := successors(K, path.state)):
            return traced(printer, locations, path, "stuck")
        label, state = choose.pick(enabled)
        if (taken := taken + 1) > max_steps or weight(K.lang, state) > limit:
            return traced(printer, locations, path, "step limit" if taken > max_steps else "size limit")
        path = Reached(state, label, path)
    return traced(printer, locations, path, "value")


def graph(K: Calculus, start: Any, printer: Printer, max_states: int) -> str:
    paths, stopped = explore(K, start, Everywhere(max_states))
    number, states, edges = {path.state: i for i, path in enumerate(paths)}, [], []
    for state, i in number.items():
        steps = successors(K, state)
        inside = [(i, printer.show(label), number[target]) for label, target in steps if target in number]
        colour = "darkgreen" if finished(K, state) else "red" if not steps else "black"
        states.append((printer.show(state), colour if len(inside) == len(steps) else "gray"))
        edges += inside
    title = f"INCOMPLETE: {stopped}; gray states have more steps" if stopped else f"all {len(paths):,} states"
    return diagrams.dot(states, edges, title)

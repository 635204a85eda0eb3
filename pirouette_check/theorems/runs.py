"""Walking a transition system: along one run, or through every interleaving."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import attrs

from ..binding import Term
from ..control.terms import System
from ..local.guard import Guarded

FUEL = 60  # steps in one run
Successors = Callable[[Any], Sequence[tuple[Any, Any]]]


class OutOfFuel(Exception):
    """A run was cut short, so nothing is known about the rest of it."""


class State(tuple[Any, ...]):
    """Several terms that move together. A class of its own, since a local term may be a tuple."""


class Path(NamedTuple):
    """A state, and how it was reached."""

    state: Any
    label: Any = None
    previous: "Path | None" = None
    choice: int = 0  # which of the previous state's steps this was

    def steps(self) -> list["Path"]:
        """The paths that lead to this one, and itself, without the start."""
        found, path = [], self
        while path.previous is not None:
            found.append(path)
            path = path.previous
        return found[::-1]


@attrs.frozen
class Everywhere:
    """In the place of a run: every interleaving, up to these limits."""

    max_states: int = 10_000
    max_size: int | None = None  # of one state; by default it follows from the first state's
    known: set[Any] | None = None  # shared between walks: the states beyond which all was seen already


def weight(lang: Guarded, state: Any) -> int:
    """The nodes of a state, local ones included. A system weighs as much as its heaviest program."""
    if isinstance(state, System | State):
        return max(
            [weight(lang, t) for t in (state if isinstance(state, State) else state.values())], default=0
        )
    if not isinstance(state, Term):
        return lang.weight(state)
    found: int | None = state.memo.get("weight")
    if found is None:
        found = 1 + (lang.weight(state.e) if state.AT else 0)  # type: ignore[attr-defined]
        for sub in state.subterms():
            found += weight(lang, sub)
        state.memo["weight"] = found
    return found


def size_limit(lang: Guarded, start: Any) -> int:
    return 1000 + 4 * weight(lang, start)


def visit(lang: Guarded, start: Any, steps: Successors, run: Sequence[int] | Everywhere) -> Iterator[Path]:
    """The states of a run, whose numbers take turns to pick among the enabled steps. Raises OutOfFuel."""
    if isinstance(run, Everywhere):
        yield from _breadth_first(lang, start, steps, run)
        return
    path = Path(start)
    for i in range(FUEL):
        yield path
        if not (enabled := steps(path.state)):
            return
        choice = run[i % len(run)] % len(enabled) if run else 0
        label, state = enabled[choice]
        path = Path(state, label, path, choice)
        if i > 10 and i % 4 == 0 and weight(lang, state) > size_limit(lang, start):
            break
    raise OutOfFuel(f"a run went on for more than {FUEL} steps, or grew too large")


def _breadth_first(lang: Guarded, start: Any, steps: Successors, limits: Everywhere) -> Iterator[Path]:
    queue, seen, stopped = [Path(start)], {start}, ""
    max_size, work = limits.max_size or size_limit(lang, start), 500 * max(limits.max_states, 10_000)
    for path in queue:
        yield path
        for choice, (label, state) in enumerate(steps(path.state)):
            if state in seen or (limits.known and state in limits.known):
                continue
            if (nodes := weight(lang, state)) > max_size:
                stopped = stopped or f"a term grew past {max_size:,} nodes (--max-size)"
            elif len(seen) >= limits.max_states:
                stopped = f"there are more than {limits.max_states:,} states (--max-states)"
            elif nodes > work:
                stopped = f"{len(seen):,} large states used up the allowance of nodes (--max-states)"
            else:
                work -= nodes
                seen.add(state)
                queue.append(Path(state, label, path, choice))
    if stopped:
        raise OutOfFuel(stopped)
    if limits.known is not None:
        limits.known.update([path.state for path in queue[1:]])

"""Walking a transition system: along one run, or through every interleaving."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

import attrs

from ..calculus import Calculus
from ..calculus.binding import Term
from ..calculus.ctrl import System
from ..calculus.guard import Guarded
from ..runtime import reflection
from ..runtime.caching import per_tree
from ..runtime.errors import OutOfFuel

FUEL = 60  # steps in one run
USUAL = 10  # steps; most runs end sooner, so only later ones are watched for growth and loops
Successors = Callable[[Any], Sequence[tuple[Any, Any]]]


class State(tuple[Any, ...]):
    """Several terms that move together. A class of its own, since a local term may be a tuple."""


class Reached(NamedTuple):
    """A state, and how it was reached."""

    state: Any
    label: Any = None
    previous: "Reached | None" = None
    choice: int = 0  # which of the previous state's steps this was

    def steps(self) -> list["Reached"]:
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
    follow: Successors | None = None  # of a path: the steps to follow from it, if not all


class Along(NamedTuple):
    """How a case moves along a run: the parts that change, and their labelled successors."""

    names: tuple[str, ...]
    successors: Callable[..., list[tuple[Any, State]]]  # of K, all the case's parts, and those that change
    reads: tuple[str, ...] = ()  # other parts that it needs


def in_step(first: Iterable[Any], second: list[Any], related: Callable[[Any, Any], object]) -> list[Any]:
    """The steps that two terms take under one label, to reducts that are still related."""
    return [(l1, State((a, b))) for l1, a in first for l2, b in second if l1 == l2 and related(a, b)]


def successors(K: Calculus, state: Any) -> Sequence[tuple[Any, Any]]:
    return K.system_steps(state) if isinstance(state, System) else K.steps(state)


def finished(K: Calculus, state: Any) -> bool:
    return all(map(K.is_value, state.values() if isinstance(state, System) else [state]))


@cache
def _scales(lang: Guarded) -> Callable[[Any], int]:
    local = lru_cache(maxsize=1 << 12)(lambda e: reflection.weight(e, {}))

    @per_tree
    def term(t: Any) -> int:
        return 1 + (local(t.e) if t.AT else 0) + sum([term(sub) for sub in t.subterms()])

    def state(x: Any) -> int:
        if isinstance(x, System | State):
            return max(map(state, x if isinstance(x, State) else x.values()), default=0)
        return term(x) if isinstance(x, Term) else local(x)

    return state


def weight(lang: Guarded, state: Any) -> int:
    """The nodes of a state, local ones included. A system weighs as much as its heaviest program."""
    return _scales(lang)(state)


def size_limit(lang: Guarded, start: Any) -> int:
    return 1000 + 4 * weight(lang, start)


def visit(
    lang: Guarded, start: Any, steps: Successors, run: Sequence[int] | Everywhere, once: bool = False
) -> Iterator[Reached]:
    """The states of a run, whose numbers take turns to pick among the enabled steps. Raises OutOfFuel.

    With `once`, a run that only goes round states already seen is given up early.
    """
    if isinstance(run, Everywhere):
        yield from _breadth_first(lang, start, run.follow or (lambda path: steps(path.state)), run)
        return
    path, seen, repeats = Reached(start), set[Any](), 0
    for i in range(FUEL):
        if not repeats:
            yield path
        if not (enabled := steps(path.state)):
            return
        choice = run[i % len(run)] % len(enabled) if run else 0
        label, state = enabled[choice]
        path = Reached(state, label, path, choice)
        if i > USUAL and i % 4 == 0 and weight(lang, state) > size_limit(lang, start):
            break
        if i > USUAL and once:
            repeats = repeats + 1 if state in seen else 0
            seen.add(state)
            if repeats > len(run):
                break
    raise OutOfFuel(f"a run went on for more than {FUEL} steps, or grew too large")


def _breadth_first(lang: Guarded, start: Any, steps: Successors, limits: Everywhere) -> Iterator[Reached]:
    """A shortest path to each state. Here `steps` is given the path, and not just its end."""
    queue, seen, stopped = [Reached(start)], {start}, ""
    max_size, work = limits.max_size or size_limit(lang, start), 500 * max(limits.max_states, 10_000)
    for path in queue:
        yield path
        for choice, (label, state) in enumerate(steps(path)):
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
                queue.append(Reached(state, label, path, choice))
    if stopped:
        raise OutOfFuel(stopped)
    if limits.known is not None:
        limits.known.update([path.state for path in queue[1:]])

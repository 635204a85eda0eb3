"""Walking a transition system: along one run, or through every interleaving."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import cycle
from typing import Any, NamedTuple, TypeVar

import attrs

from ..calculus import Calculus
from ..calculus.binding import Term, local_terms
from ..calculus.chor import Chor
from ..calculus.ctrl import System
from ..calculus.machinery.guard import Guarded
from ..runtime import reflection
from ..runtime.caching import per_language, per_tree
from ..runtime.errors import OutOfFuel
from ..runtime.memory import check_memory

S = TypeVar("S")
FUEL = 60  # steps in one run
USUAL = 10  # steps; most runs end sooner, so only later ones are watched for growth and loops
MEASURED_EVERY = 4  # steps, since that walks the whole state
ROOM = 1000  # nodes that a state may have, beyond four times those of the first
ROOM_FOR_EACH_STEP = 150  # the same, where a claim about all the steps of a state may cost the cube of its size
HEADROOM = 10  # levels that a state may have, beyond twice those of the first. A recursion with no end soon has more
Steps = Sequence[tuple[Any, Any]]  # each a label and a state, of whichever transition system is being walked


class State(tuple[object, ...]):
    """Several terms that move together. A class of its own, since a local term may be a tuple."""


class Reached(NamedTuple):
    """A state, and how it was reached."""

    state: Any
    label: object = None
    previous: "Reached | None" = None
    choice: int = 0  # which of the previous state's steps this was

    def steps(self) -> list["Reached"]:
        """The paths that lead to this one, and itself, without the start."""
        found = []
        path = self
        while path.previous is not None:
            found.append(path)
            path = path.previous
        return found[::-1]

    def transitions(self) -> list[tuple[object, object, object]]:
        """The label of each step, with the states before and after it."""
        return [(path.label, path.previous.state, path.state) for path in self.steps() if path.previous]


@attrs.frozen
class Everywhere:
    """In the place of a run: every interleaving, up to these limits."""

    max_states: int = 10_000
    max_size: int | None = None  # of one state; by default it follows from the first state's
    known: set[object] | None = None  # shared between walks: the states beyond which all was seen already
    every_step: bool = False  # whether a state comes once for each step into it, and not just once
    one_run: bool = False  # whether to take only the first step of each state, and so reach the end
    follow: Callable[[Reached], Steps] | None = None  # the steps to follow from the end of a path, if not all


class Along(NamedTuple):
    """How a case moves along a run: the parts that change, and their labelled successors."""

    names: tuple[str, ...]
    successors: Callable[..., Steps]  # of K, all the case's parts, and those that change
    reads: tuple[str, ...] = ()  # other parts that it needs


def in_step(first: Steps, second: Steps, related: Callable[..., object]) -> Steps:
    """The steps that two terms take under one label, to reducts that are still related."""
    return [(l1, State((a, b))) for l1, a in first for l2, b in second if l1 == l2 and related(a, b)]


def successors(K: Calculus, state: Chor | System) -> Steps:
    return K.system_steps(state) if isinstance(state, System) else K.steps(state)


def finished(K: Calculus, state: Chor | System) -> bool:
    return all(map(K.is_value, state.values())) if isinstance(state, System) else K.is_value(state)


@per_language
def _measurer(lang: Guarded) -> Callable[[object], int]:
    local = lru_cache(maxsize=1 << 12)(lambda e: reflection.bulk(e, {}))

    @per_tree
    def term(t: Term) -> int:
        return 1 + sum(map(local, local_terms(t))) + sum([term(sub) for sub in t.subterms()])

    return lambda x: term(x) if isinstance(x, Term) else local(x)


def _largest(measure: Callable[[object], int], state: object) -> int:
    """Of the terms that make up a state."""
    if isinstance(state, System | State):
        return max([_largest(measure, x) for x in (state if isinstance(state, State) else state.values())], default=0)
    return measure(state)


def bulk(lang: Guarded, state: object) -> int:
    """The nodes of a state, local ones included. A system has the bulk of its largest program."""
    return _largest(_measurer(lang), state)


def size_limit(lang: Guarded, start: object, room: int = ROOM) -> int:
    return room + 4 * bulk(lang, start)


@per_tree
def _levels(t: Term) -> int:
    return 1 + max([_levels(sub) for sub in t.subterms()], default=0)


def _height(state: object) -> int:
    """Of its tallest choreography or control program. Local terms do not count."""
    return _largest(lambda x: _levels(x) if isinstance(x, Term) else 0, state)


def _has_outgrown(lang: Guarded, state: object, start: object, room: int) -> bool:
    return _height(state) > HEADROOM + 2 * _height(start) or bulk(lang, state) > size_limit(lang, start, room)


def walk(start: S, steps: Callable[[S], Steps], below: Callable[[int], int]) -> Iterator[Reached]:
    """The states of one run, for as long as it lasts. `below` picks one of so many enabled steps."""
    path = Reached(start)
    yield path
    while enabled := steps(path.state):
        choice = below(len(enabled))
        label, state = enabled[choice]
        yield (path := Reached(state, label, path, choice))


def visit(
    lang: Guarded, start: S, steps: Callable[[S], Steps], run: Sequence[int] | Everywhere, once: bool = False
) -> Iterator[Reached]:
    """The states of a run, whose numbers take turns to pick among the enabled steps. Raises OutOfFuel.

    With `once`, a run is given up early if it only goes round states already seen, or keeps growing.
    """
    if isinstance(run, Everywhere):
        follow = run.follow or (lambda path: steps(path.state)[: 1 if run.one_run else None])
        yield from _breadth_first(lang, start, follow, run)
        return
    numbers = cycle(run or [0])
    seen: set[object] = set()
    repeats = 0  # of states already seen, in a row
    room = ROOM_FOR_EACH_STEP if once else ROOM
    for i, path in enumerate(walk(start, steps, lambda n: next(numbers) % n)):
        if i > USUAL:
            repeats = repeats + 1 if once and path.state in seen else 0
            seen.add(once and path.state)
            is_too_long = i == max(FUEL, len(run) + 1)
            goes_round = repeats > len(run)
            is_too_large = i % MEASURED_EVERY == 0 and _has_outgrown(lang, path.state, start, room)
            if is_too_long or goes_round or is_too_large:
                raise OutOfFuel(f"a run went on for more than {FUEL} steps, or grew too large")
        if not repeats:
            yield path


def _breadth_first(
    lang: Guarded, start: object, steps: Callable[[Reached], Steps], limits: Everywhere
) -> Iterator[Reached]:
    """A shortest path to each state."""
    queue = [Reached(start)]
    seen = {start}
    stopped = ""
    max_size = limits.max_size or size_limit(lang, start)
    work = 500 * max(limits.max_states, 10_000)
    for path in queue:
        yield path
        if len(queue) % 8 == 0:
            check_memory()
        for choice, (label, state) in enumerate(steps(path)):
            if state in seen or (limits.known and state in limits.known):
                if limits.every_step:
                    yield Reached(state, label, path, choice)
                continue
            if (nodes := bulk(lang, state)) > max_size:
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

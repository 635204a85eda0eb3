"""What a statement is written with: its premises, its conclusion, and the states of a run."""

from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from typing import Literal, NoReturn, TypeVar, cast, overload

import attrs

from ..calculus import Calculus
from ..calculus.chor import Chor
from ..calculus.ctrl import System
from ..runtime.calls import brief, not_a_truth_value
from ..runtime.errors import Fault, OutOfFuel
from .cases import Run
from .runs import ROOM_FOR_EACH_STEP, Everywhere, Reached, size_limit, successors, visit

S = TypeVar("S", Chor, System)
T = TypeVar("T")
EVENTUAL_STATES = 1000  # that `eventually` looks through
Conduct = Literal["concluded", "returned None", "returned a value"]  # what a statement did in one call


class Unmet(Exception):
    """This case does not put the claim to the test."""


class Refuted(Exception):
    """The conclusion fails. `facts` are shown in order; `path` is the run that led here."""

    def __init__(self, what: str, facts: dict[str, object], path: Reached | None = None) -> None:
        self.what = what
        self.facts = facts
        self.path = path


@attrs.define
class Trial:
    """What happened in one call of a statement. It is noted here, where no handler of the statement's can hide it."""

    without: str | None = None  # the premise that is being audited, which must fail while the others hold
    premises: list[str] = attrs.Factory(list)  # that were stated
    conduct: set[Conduct] = attrs.Factory(set)
    path: Reached | None = None  # where `along` has got to
    is_cut_short: bool = False  # whether it ran out of fuel before it could tell
    ending: Exception | None = None  # the first thing that should have ended the call
    objection: Callable[[object], str | None] = not_a_truth_value  # why something is no condition, if it is not


TRIAL: ContextVar[Trial | None] = ContextVar("trial", default=None)


def current_trial() -> Trial:
    return TRIAL.get() or Trial()


def end_trial(ending: Exception) -> NoReturn:
    trial = current_trial()
    trial.ending = trial.ending or ending
    raise ending


def _truth(trial: Trial, condition: object, given_to: str, text: object) -> bool:
    if type(condition) is bool and type(text) is str:  # for speed
        return condition
    if isinstance(condition, str) and not isinstance(text, str):
        end_trial(Fault(f"`{given_to}` was given its condition and its text the wrong way round; exchange them"))
    if not isinstance(text, str) and (type(condition) is not bool or type(text) is bool):
        example = f"{given_to}(name, a == b)" if given_to == "premise" else f"{given_to}(a == b, message)"
        end_trial(Fault(f"`{given_to}` was given two values, and does not compare them; write {example}"))
    if what := trial.objection(condition):
        end_trial(Fault(f"`{given_to}` was given {what}"))
    return bool(condition)


@overload
def premise(name: str, holds: T) -> T: ...
@overload
def premise(name: str, holds: Iterable[T], where: Callable[[T], object]) -> list[T]: ...
def premise(name: str, holds: object, where: Callable[[T], object] | None = None) -> object:
    """A named premise: its value, if that is truthy. With `where`, those of some items that meet it.

    Otherwise the case is discarded. The premise audit negates one premise, to see if it was needed.
    """
    trial = current_trial()
    trial.premises.append(name)
    wanted = trial.without != name
    if where is None:
        goes_on = _truth(trial, holds, "premise", name) == wanted
    else:
        holds = [item for item in cast("Iterable[T]", holds) if _truth(trial, where(item), "premise", name) == wanted]
        goes_on = bool(holds)
    if not goes_on:
        end_trial(Unmet(f"it {'fails' if wanted else 'meets'} the premise: {name}"))
    return holds


def assume(condition: T | None, reason: str = "an assumption fails") -> T:
    """The condition, if it is truthy. Otherwise there is nothing to test, which is counted under `reason`."""
    if not _truth(current_trial(), condition, "assume", reason):
        end_trial(Unmet(str(reason)))
    return cast("T", condition)


def expect(condition: object, message: object = "an `expect` fails", **facts: object) -> None:
    """Refute the claim unless the condition is truthy. Facts are usually step, expected and found."""
    trial = current_trial()
    trial.conduct.add("concluded")
    if not _truth(trial, condition, "expect", message):
        if not isinstance(message, str):  # such as a term, which is then printed as a fact is
            message, facts = "an `expect` fails", {"message": message, **facts}
        end_trial(Refuted(message, facts, trial.path))


def same(what: str, expected: object, found: object, **facts: object) -> None:
    if expected != found:
        expect(False, what, **facts, expected=expected, found=found)


def paths(K: Calculus, run: Run | Everywhere, start: Chor | System, every_step: bool = True) -> Iterator[Reached]:
    """A statement may relate a state to the start, so none is skipped for having been seen from another start."""
    trial = current_trial()
    if isinstance(run, Everywhere):
        run = attrs.evolve(run, known=None, every_step=every_step)
    try:
        for path in visit(K.lang, start, lambda state: successors(K, state), run):
            trial.path = path
            yield path
    except OutOfFuel as why:
        trial.is_cut_short = "concluded" not in trial.conduct
        end_trial(why)


def along(K: Calculus, run: Run | Everywhere, start: S) -> Iterator[S]:
    """The states of a run of a choreography or a system. A counterexample shows the steps taken."""
    return (path.state for path in paths(K, run, start, every_step=False))


def eventually(K: Calculus, start: S | None, goal: Callable[[S], object]) -> bool:
    """Whether some state that `start` can reach, itself included, meets `goal`. Near states are tried first.

    If it runs out of fuel before it finds one, the case is cut short.
    """
    trial = current_trial()
    if start is None:  # which is what `project_system` gives
        end_trial(Unmet("unprojectable"))
    if not isinstance(start, Chor | System):
        end_trial(Fault(f"`eventually` starts from a choreography or a system, but was given {brief(start)}"))
    limits = Everywhere(EVENTUAL_STATES, size_limit(K.lang, start, ROOM_FOR_EACH_STEP))
    try:
        states = (path.state for path in visit(K.lang, start, lambda state: successors(K, state), limits))
        return any(_truth(trial, goal(state), "eventually", "") for state in states)
    except OutOfFuel as why:
        trial.is_cut_short = True
        end_trial(OutOfFuel(f"`eventually` gave up, since {str(why).partition(' (--')[0]}"))

"""What a statement is written with: its premises, its conclusion, and the states of a run."""

from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from typing import Any, TypeVar, overload

import attrs

from ..calculus import Calculus
from .runs import Everywhere, Path, successors, visit
from .sorts import Run

T = TypeVar("T")


class Unmet(Exception):
    """This case does not put the claim to the test."""


class Refuted(Exception):
    """The conclusion fails. `facts` are shown in order; `path` is the run that led here."""

    def __init__(self, what: str, facts: dict[str, Any], path: Path | None = None) -> None:
        self.what, self.facts, self.path = what, facts, path


@attrs.define
class Trial:
    """One call of a statement."""

    without: str | None = None  # the premise that is being audited, which must fail while the others hold
    path: Path | None = None  # where `along` has got to


TRIAL: ContextVar[Trial | None] = ContextVar("trial", default=None)


@overload
def premise(name: str, holds: T) -> T: ...
@overload
def premise(name: str, holds: Iterable[T], where: Callable[[T], object]) -> list[T]: ...


def premise(name: str, holds: Any, where: Callable[[Any], object] | None = None) -> Any:
    """A named premise: its value, if that is truthy. With `where`, those of some items that meet it.

    Otherwise the case is discarded. The premise audit turns one premise round, to see if it was needed.
    """
    dropped = (trial := TRIAL.get()) is not None and trial.without == name
    if where is not None:
        holds = [item for item in holds if (not where(item)) == dropped]
    if (not holds) != (dropped and where is None):
        raise Unmet(f"{'it meets' if dropped else 'it fails'} the premise: {name}")
    return holds


def assume(condition: T | None, reason: str) -> T:
    """The condition, if it is truthy. Otherwise there is nothing to test, which is counted under `reason`."""
    if not condition:
        raise Unmet(reason)
    return condition


def expect(conclusion: object, what: str, **facts: Any) -> None:
    """Refute the claim unless the conclusion is truthy. Facts are usually step, expected and found."""
    if not conclusion:
        raise Refuted(what, facts, trial.path if (trial := TRIAL.get()) else None)


def same(what: str, expected: object, found: object, **facts: object) -> None:
    if expected != found:
        expect(False, what, **facts, expected=expected, found=found)


def paths(K: Calculus, run: Run | Everywhere, start: Any) -> Iterator[Path]:
    trial = TRIAL.get() or Trial()
    for trial.path in visit(K.lang, start, lambda state: successors(K, state), run):
        yield trial.path


def along(K: Calculus, run: Run | Everywhere, start: T) -> Iterator[T]:
    """The states of a run of a choreography or a system. A counterexample shows the steps taken."""
    return (path.state for path in paths(K, run, start))

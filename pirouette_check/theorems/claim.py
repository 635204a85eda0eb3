"""What a claim is, and what can come of checking it on a case."""

import inspect
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, NamedTuple, TypeVar

import attrs

from ..calculus import Calculus
from ..errors import InputError
from ..local.guard import Guarded
from ..local.language import TRAITS
from .runs import Everywhere, OutOfFuel, Path, State, visit

Case = Mapping[str, Any]  # a value for each parameter of the statement, and perhaps a `run`
Statement = Callable[..., None]
T = TypeVar("T")
SOUND = ("preservation", "progress", "bool-inversion")


class Unmet(Exception):
    """A premise does not hold of this case."""


class Refuted(Exception):
    """The conclusion fails. `facts` are shown in order; `path` is the run that led here."""

    def __init__(self, what: str, facts: dict[str, Any], path: Path | None = None) -> None:
        self.what, self.facts, self.path = what, facts, path


def assume(premise: T | None, reason: str) -> T:
    """The premise, if it is truthy. Otherwise the case is discarded, and counted under `reason`."""
    if not premise:
        raise Unmet(reason)
    return premise


def expect(conclusion: object, what: str, **facts: Any) -> None:
    """Refute the claim unless the conclusion is truthy. Facts are usually step, expected and found."""
    if not conclusion:
        raise Refuted(what, facts)


class Outcome(NamedTuple):
    kind: Literal["held", "premise unmet", "out of fuel", "refuted"]
    reason: str = ""
    refutation: Refuted | None = None
    case: Case | None = None  # the case at the state that failed


HELD = Outcome("held")


class Along(NamedTuple):
    """How a case moves along a run: the parameters that change, and their labelled successors."""

    names: tuple[str, ...]
    successors: Callable[..., list[tuple[Any, State]]]


EACH_STATE = Along(("C",), lambda K, case, C: [(R, State((C2,))) for R, C2 in K.steps(C)])


def in_step(first: Iterable[Any], second: list[Any], related: Callable[[Any, Any], object]) -> list[Any]:
    """The steps that two terms take under one label, to reducts that are still related."""
    return [(l1, State((a, b))) for l1, a in first for l2, b in second if l1 == l2 and related(a, b)]


@attrs.frozen
class Claim:
    id: str
    line: int  # of the report's TeX source; 0 for a conjecture
    statement: Statement
    needs: tuple[str, ...] = ()
    along: Along | None = None
    over: str = ""  # the cases that a conjecture asks for
    params: tuple[str, ...] = attrs.field(init=False)

    @params.default
    def _params(self) -> tuple[str, ...]:
        return tuple(inspect.signature(self.statement).parameters)[1:]

    @property
    def text(self) -> str:
        return " ".join((self.statement.__doc__ or self.statement.__name__).split())

    @property
    def is_law(self) -> bool:
        return self.id.startswith("L.")

    @property
    def about_programs(self) -> bool:
        """Whether a closed choreography is a case of it, with no other term or variable to choose."""
        parts = {"C", "Γ", "Δ", "B", "locs", "run"}
        return "C" in self.params and parts >= {*self.params} and self.id != "T13.6"  # which needs an open C

    def inapplicable(self, lang: Guarded) -> str | None:
        lacking = [trait for trait in self.needs if trait not in lang.traits]
        return f"{lang.name} does not declare {' or '.join(lacking)}" if lacking else None

    def restrict(self, case: Case) -> Case:
        """The part of a case that this claim reads."""
        return {
            name: case[name] for name in (*self.params, *(["run"] if self.along and "run" in case else []))
        }

    def check(self, K: Calculus, case: Case) -> Outcome:
        """The outcome on one case: at every state along its run, if it has one."""
        args = {name: case[name] for name in self.params}
        if self.along is None or "run" not in case:
            return self._at(K, args)
        (names, successors), best = self.along, None
        start = State([args[name] for name in names])
        try:
            for path in visit(K.lang, start, lambda state: successors(K, case, *state), case["run"]):
                args.update(zip(names, path.state, strict=True))
                outcome = self._at(K, args)
                if outcome.refutation:
                    outcome.refutation.path = outcome.refutation.path or path
                    return outcome
                if best is None or outcome is HELD:
                    best = outcome
        except OutOfFuel as why:
            return Outcome("out of fuel", str(why))
        assert best is not None
        return best

    def _at(self, K: Calculus, args: Case) -> Outcome:
        try:
            self.statement(K, **args)
        except Unmet as why:
            return Outcome("premise unmet", str(why))
        except OutOfFuel as why:
            return Outcome("out of fuel", str(why))
        except Refuted as refutation:
            return Outcome("refuted", refutation.what, refutation.with_traceback(None), args)
        return HELD


def program_case(C: object, locs: frozenset[str], run: Everywhere) -> Case:
    return {"C": C, "Γ": {}, "Δ": (), "B": frozenset(), "locs": locs, "run": run}


def claim(
    id: str, line: int, needs: tuple[str, ...] = (), along: Along | None = None
) -> Callable[[Statement], Claim]:
    """Make a claim of a statement `f(K, ...)`. Its docstring is the claim in words."""
    return lambda statement: Claim(id, line, statement, needs, along)


def conjecture(id: str, over: str = "programs", needs: Iterable[str] = ()) -> Callable[[Statement], Claim]:
    """A claim of your own, searched over the named family of cases.

    If it reads C and no run, it is checked at every state along a run of C.
    """
    if not re.fullmatch(r"\w[\w.]*", id):
        raise InputError(f"a conjecture's id is made of letters, digits and dots, but this one is {id!r}")
    if not set(needs := tuple(needs)) <= set(TRAITS):
        raise InputError(f"{id} needs {needs}, but the traits are {', '.join(TRAITS)}")

    def make(statement: Statement) -> Claim:
        made = Claim(id, 0, statement, tuple(needs), over=over)
        return (
            attrs.evolve(made, along=EACH_STATE) if "C" in made.params and "run" not in made.params else made
        )

    return make

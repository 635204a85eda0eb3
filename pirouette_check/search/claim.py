"""What a claim is, and what can come of checking it on a case."""

import ast
import inspect
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cached_property
from textwrap import dedent
from typing import Any, Literal, NamedTuple

import attrs

from ..calculus import Calculus
from ..calculus.errors import Fault, InputError
from ..calculus.guard import Guarded, watched
from ..calculus.language import TRAITS
from .cases import Case, Family
from .runs import Along, OutOfFuel, State, visit
from .statements import TRIAL, Refuted, Trial, Unmet

Statement = Callable[..., Any]
SOUND = ("preservation", "progress", "bool-inversion")


class Outcome(NamedTuple):
    kind: Literal["held", "premise unmet", "out of fuel", "refuted"]
    reason: str = ""
    refutation: Refuted | None = None
    case: Case | None = None  # the case at the state that failed


HELD = Outcome("held")


@attrs.frozen(eq=False, slots=False)
class Claim:
    """A statement `f(K, ...)`. Its docstring is the claim in words, and after a blank line, in symbols."""

    id: str
    statement: Statement
    over: Family | str  # a conjecture names its family, and `Catalogue.adopt` finds it
    place: str = ""  # in the report, as a reader of it would look
    line: int = 0  # of the report's TeX source
    needs: tuple[str, ...] = ()
    along: Along | None = None
    without: str | None = None  # a premise or a trait that is dropped
    survey: bool = False  # the statement is about all the cases together, and returns a Survey
    closed: bool = True  # whether a closed program can meet its premises
    conjectured: bool = False

    @cached_property
    def family(self) -> Family:
        assert isinstance(self.over, Family)
        return self.over

    @cached_property
    def parameters(self) -> list[inspect.Parameter]:
        return list(inspect.signature(self.statement).parameters.values())[1:]

    @cached_property
    def params(self) -> tuple[str, ...]:
        return tuple(self.family.cases.__annotations__ if self.survey else (p.name for p in self.parameters))

    @cached_property
    def reads(self) -> tuple[str, ...]:
        """The parts of a case that matter to it."""
        return tuple(dict.fromkeys([*self.params, *([*self.along.reads, "run"] if self.along else [])]))

    @cached_property
    def premises(self) -> tuple[str, ...]:
        """The names that the statement's own source gives to `premise`."""
        calls: list[Any] = []
        with suppress(OSError, SyntaxError, TypeError):  # a conjecture that was typed at a prompt has none
            calls = list(ast.walk(ast.parse(dedent(inspect.getsource(self.statement)))))
        named = [c for c in calls if isinstance(c, ast.Call) and ast.unparse(c.func).endswith("premise") and c.args]
        names = [c.args[0] for c in sorted(named, key=lambda call: (call.lineno, call.col_offset))]
        return tuple(dict.fromkeys(str(name.value) for name in names if isinstance(name, ast.Constant)))

    @property
    def text(self) -> str:
        paragraphs = self._paragraphs()
        return " ".join(paragraphs if self.conjectured else paragraphs[:1])

    @property
    def formal(self) -> str:
        return "" if self.conjectured else " ".join(self._paragraphs()[1:])

    def _paragraphs(self) -> list[str]:
        doc = self.statement.__doc__ or self.statement.__name__
        return [" ".join(paragraph.split()) for paragraph in re.split(r"\n\s*\n", doc.strip())]

    @property
    def is_law(self) -> bool:
        return self.id.startswith("L.")

    @property
    def about_programs(self) -> bool:
        """Whether a closed choreography is a case of it, with no other term or variable to choose."""
        return self.closed and "C" in self.params and {"C", "Γ", "Δ", "B", "locs", "run"} >= {*self.params}

    def dropping(self, name: str) -> "Claim":
        assert name in (*self.premises, *self.needs), f"{self.id} has no premise {name!r}"
        return attrs.evolve(self, without=name)

    def inapplicable(self, lang: Guarded) -> str | None:
        lacking = [trait for trait in self.needs if trait not in (*lang.traits, self.without)]
        return f"{lang.name} does not declare {' or '.join(lacking)}" if lacking else None

    def check(self, K: Calculus, case: Case) -> Outcome:
        """The outcome on one case: at every state along its run, if it has one."""
        parts = case.parts()
        args = {name: parts[name] for name in self.params if name in parts}
        token = TRIAL.set(Trial(self.without))
        try:
            return self._along(K, case, args) if self.along and "run" in parts else self._at(K, case, args)
        except OutOfFuel as why:
            return Outcome("out of fuel", str(why))
        finally:
            TRIAL.reset(token)

    def _along(self, K: Calculus, case: Case, args: dict[str, Any]) -> Outcome:
        assert self.along
        (names, successors, _), parts, best = self.along, case.parts(), None
        start = State([parts.get(name) for name in names])
        for path in visit(K.lang, start, lambda state: successors(K, parts, *state), parts["run"], once=True):
            args.update(zip(names, path.state, strict=True))
            if (outcome := self._at(K, case, args)).refutation:
                outcome.refutation.path = outcome.refutation.path or path
                return outcome
            if best is None or outcome is HELD:
                best = outcome
        assert best is not None
        return best

    @cached_property
    def _watched(self) -> Statement:
        passing = (Unmet, Refuted, OutOfFuel)
        return watched(f"the conjecture {self.id}", lambda K, args: self.statement(K, **args), None, passing, Fault)

    def _at(self, K: Calculus, case: Case, args: dict[str, Any]) -> Outcome:
        try:
            self._watched(K, args) if self.conjectured else self.statement(K, **args)
        except Unmet as why:
            return Outcome("premise unmet", why.args[0])
        except Refuted as refutation:
            failed = case.only(args)
            failed = failed.but(**{name: args[name] for name in failed.parts()})
            return Outcome("refuted", refutation.what, refutation.with_traceback(None), failed)
        return HELD


def theorem(id: str, place: str, line: int = 0, *, over: Family, **options: Any) -> Callable[[Statement], Claim]:
    """Make a claim of a test function. pytest runs it once for each language."""
    return lambda statement: Claim(id, statement, over, place, line, **options)


def conjecture(id: str, over: str = "programs", needs: Iterable[str] = ()) -> Callable[[Statement], Claim]:
    """A claim of your own, searched over the named family of cases.

    If it reads terms that take steps, and no run, it is checked at every state along a run of them.
    """
    if not re.fullmatch(r"\w[\w.]*", id):
        raise InputError(f"a conjecture's id is made of letters, digits and dots, but this one is {id!r}")
    if not set(needs := tuple(needs)) <= set(TRAITS):
        raise InputError(f"{id} needs {needs}, but the traits are {', '.join(TRAITS)}")
    return lambda statement: Claim(id, statement, over, needs=tuple(needs), conjectured=True)

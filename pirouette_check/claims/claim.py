"""What a claim is, and what can come of checking it on a case."""

import inspect
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, reduce
from operator import or_
from typing import Any, Literal, NamedTuple, TypedDict, Unpack

import attrs

from ..calculus import Calculus, Variant
from ..calculus.ctrl import System
from ..calculus.language import TRAITS
from ..calculus.machinery.forms import Form, new_forms_in
from ..calculus.machinery.guard import Guarded
from ..calculus.machinery.sorts import sorts_of
from ..runtime.annotations import signature
from ..runtime.caching import union
from ..runtime.errors import Fault, InputError, LanguageFault, OutOfFuel
from .cases import Case
from .conjectures import Conjecture
from .crashes import is_excused
from .families import Family
from .records import Uses
from .runs import Along, State, visit
from .statements import TRIAL, Conduct, Refuted, Trial, Unmet

Statement = Callable[..., object]
LANGUAGE_CRASHED = "the language crashed"
OTHER_CRASH = "your code crashed"
NO_CONCLUSION = "it reached no conclusion"
CUT_SHORT = (
    "a case ran out of fuel before the conjecture could tell. If it speaks only of what ends within the fuel, "
    "write @conjecture(..., partial=True)"
)
PASSED_OVER = "the conjecture is partial, and the case did not end within the fuel"
SOUND = ("preservation", "progress", "bool-inversion")


class Outcome(NamedTuple):
    kind: Literal["held", "premise unmet", "out of fuel", "refuted", "crashed", "cut short"]
    reason: str = ""
    refutation: Refuted | None = None  # for the last three kinds
    case: Case | None = None  # the case at the state that failed
    # The rest is gathered over the states that met the premises.
    used: int = 0  # `K.used`
    new_forms: frozenset[type[Form]] = frozenset()  # in the statement's arguments
    conduct: frozenset[Conduct] = frozenset()

    @property
    def ends_the_search(self) -> bool:
        return self.kind in ("refuted", "crashed")

    def __str__(self) -> str:
        return f"{self.kind}: {self.reason}" if self.reason else self.kind


class Survey(NamedTuple):
    """What a claim about all the cases together finds."""

    problems: list[str]
    warnings: list[str]
    forms: dict[str, Uses]


def _new_forms(K: Calculus, args: Mapping[str, object]) -> frozenset[type[Form]]:
    found: list[frozenset[type[Form]]] = []
    for x in args.values() if K.variant and K.variant.new_forms else ():
        if isinstance(x, Form):
            found.append(new_forms_in(x))
        elif isinstance(x, System):
            found += map(new_forms_in, x.values())
    return union(*found)


def _at_state(case: Case, args: Mapping[str, object]) -> Case:
    narrow = case.only(args)
    return narrow.but(**{name: args[name] for name in narrow.parts()})


@attrs.frozen(eq=False, slots=False)
class Claim:
    """A statement `f(K, ...)`. Its docstring is the claim in words, and after a blank line, in symbols."""

    id: str
    statement: Statement
    over: Family | str  # a conjecture names its family, and `Catalogue.adopt` finds it
    place: str = ""  # in the report, as a reader of it would look
    line: int = 0  # of the report's TeX source
    needs: tuple[str, ...] = ()  # traits of the language
    semantics: tuple[str, ...] = ()  # the judgments that it is about, and that a variant's new forms may do without
    along: Along | None = None
    without: str | None = None  # a premise or a trait that is dropped
    survey: bool = False  # the statement is about all the cases together, and returns a Survey
    closed: bool = True  # whether a closed program can meet its premises
    conjectured: bool = False
    unless: Callable[[Guarded], str | None] | None = None  # why it says nothing of a language, if it does not
    partial: bool = False  # whether a conjecture speaks only of what ends within the fuel
    replaces: tuple[str, ...] = ()  # the ids of the paper's claims that a conjecture stands in for

    @cached_property
    def family(self) -> Family:
        assert isinstance(self.over, Family)
        return self.over

    @cached_property
    def parameters(self) -> list[inspect.Parameter]:
        return list(signature(self.statement).parameters.values())[1:]

    @cached_property
    def params(self) -> tuple[str, ...]:
        if self.survey:
            return tuple(sorts_of(self.family.cases))
        return tuple(parameter.name for parameter in self.parameters)

    @cached_property
    def reads(self) -> tuple[str, ...]:
        """The parts of a case that matter to it."""
        for_the_run = (*self.along.reads, "run") if self.along else ()
        return tuple(dict.fromkeys(self.params + for_the_run))

    @property
    def text(self) -> str:
        paragraphs = self._paragraphs()
        return " ".join(paragraphs) if self.conjectured else paragraphs[0]

    @property
    def formal(self) -> str:
        return "" if self.conjectured else " ".join(self._paragraphs()[1:])

    def _paragraphs(self) -> list[str]:
        doc = self.statement.__doc__ or getattr(self.statement, "__name__", self.id)
        return [" ".join(paragraph.split()) for paragraph in re.split(r"\n\s*\n", doc.strip())]

    @property
    def is_law(self) -> bool:
        return self.id.startswith("L.") and not self.conjectured

    @property
    def about_programs(self) -> bool:
        """Whether a closed choreography is a case of it, with no other term or variable to choose."""
        return self.closed and "C" in self.params and {*self.params} <= {"C", "Γ", "Δ", "B", "locs", "run"}

    def restrict(self, case: Case) -> Case:
        """The parts of a case that it reads."""
        return case.only(self.reads)

    def dropping(self, name: str) -> "Claim":
        return attrs.evolve(self, without=name)

    def inapplicable(self, lang: Guarded, variant: Variant | None = None) -> str | None:
        if variant and (absent := [f"`{name}`" for name in self.semantics if variant.leaves_out(name)]):
            return f"the variant gives its new forms no {' and no '.join(absent)} rule"
        if self.unless and (reason := self.unless(lang)):
            return reason
        lacking = [trait for trait in self.needs if trait not in (*lang.traits, self.without)]
        return f"{lang.name} does not declare {' or '.join(lacking)}" if lacking else None

    def tried(self, K: Calculus, case: Case) -> Outcome:
        """`check`, where a crash of the user's code is an outcome like any other."""
        try:
            return self.check(K, case)
        except Fault as fault:
            if not fault.crash:
                raise
            if is_excused(K.lang, fault, case):
                return Outcome("premise unmet", "the language raised an exception on a term that it rejects")
            reason = f"{LANGUAGE_CRASHED if isinstance(fault, LanguageFault) else OTHER_CRASH}: {fault}"
            return Outcome("crashed", reason, Refuted(str(fault), {}, fault.path), self.restrict(case))

    def check(self, K: Calculus, case: Case) -> Outcome:
        """The outcome on one case: at every state along its run, if it has one."""
        parts = case.parts()
        args = self._arguments(case)
        if not (self.along and "run" in parts):
            return self._at(K, case, args, Trial(self.without))
        names, successors, _ = self.along
        start = State([parts.get(name) for name in names])
        outcomes = []
        path = None
        try:
            for path in visit(K.lang, start, lambda state: successors(K, parts, *state), parts["run"], once=True):
                args.update(zip(names, path.state, strict=True))
                outcomes.append(outcome := self._at(K, case, args, Trial(self.without)))
                if outcome.refutation:
                    outcome.refutation.path = outcome.refutation.path or path
                if outcome.refutation or outcome.kind == "out of fuel":
                    return outcome
        except OutOfFuel as why:
            return Outcome("out of fuel", str(why))
        except Fault as fault:
            fault.path = path
            raise
        if not (held := [outcome for outcome in outcomes if outcome.kind == "held"]):
            return outcomes[0]
        return Outcome(
            "held",
            used=reduce(or_, [each.used for each in held]),
            new_forms=union(*{each.new_forms for each in held}),
            conduct=union(*{each.conduct for each in outcomes}),
        )

    def premises_stated(self, K: Calculus, case: Case) -> tuple[list[str], bool]:
        """The premises that it names on this case, and whether it got past them all."""
        trial = Trial()
        outcome = self._at(K, case, self._arguments(case), trial)
        return trial.premises, outcome.kind in ("held", "refuted") or outcome.reason == NO_CONCLUSION

    def _arguments(self, case: Case) -> dict[str, object]:
        parts = case.parts()
        return {name: parts[name] for name in self.params if name in parts}

    @cached_property
    def _conjecture(self) -> Conjecture:
        return Conjecture(self.id, self.statement)

    def _at(self, K: Calculus, case: Case, args: Mapping[str, object], trial: Trial) -> Outcome:
        token = TRIAL.set(trial)
        K.used = 0
        try:
            if self.conjectured:
                self._conjecture(K, args)
            else:
                self.statement(K, **args)
            outcome = Outcome("held", "", None, None, K.used, _new_forms(K, args), frozenset(trial.conduct))
            if self.conjectured and "concluded" not in trial.conduct:
                outcome = outcome._replace(kind="premise unmet", reason=NO_CONCLUSION)
        except Unmet as why:
            return Outcome("premise unmet", str(why))
        except OutOfFuel as why:
            if not (self.conjectured and trial.is_cut_short):
                return Outcome("out of fuel", str(why))
            if self.partial:
                return Outcome("out of fuel", PASSED_OVER)
            return Outcome("cut short", CUT_SHORT, Refuted(f"it was cut short: {why}", {}), _at_state(case, args))
        except Refuted as refutation:
            refutation = refutation.with_traceback(None)
            outcome = Outcome(
                "refuted", refutation.what, refutation, _at_state(case, args), K.used, _new_forms(K, args)
            )
        except Fault as fault:
            fault.path = trial.path
            raise
        finally:
            TRIAL.reset(token)
            if trial.ending:  # or it and its frames would hold each other until a collection
                trial.ending.__traceback__ = None
        if self.without and self.without not in trial.premises and self.without not in self.needs:
            return Outcome("premise unmet", f"it does not reach the premise: {self.without}")
        return outcome


class _TheoremOptions(TypedDict, total=False):
    needs: tuple[str, ...]
    semantics: tuple[str, ...]
    along: Along
    unless: Callable[[Guarded], str | None]
    survey: bool
    closed: bool


def theorem(
    id: str, place: str, line: int = 0, *, over: Family, **options: Unpack[_TheoremOptions]
) -> Callable[[Statement], Claim]:
    """Make a claim of a test function. pytest runs it once for each language."""
    return lambda statement: Claim(id, statement, over, place, line, **options)


def conjecture(
    id: str,
    over: str = "programs",
    needs: Iterable[str] = (),
    *,
    replaces: str | Sequence[str] = (),
    partial: bool = False,
) -> Callable[[Statement], Claim]:
    """A claim of your own, searched over the named family of cases.

    If it reads terms that take steps, and no run, it is checked at every state along a run of them.
    """
    if not isinstance(id, str):
        raise InputError('`conjecture` takes an id: write @conjecture("Name") above the function')
    if not re.fullmatch(r"\w[\w.]*", id):
        raise InputError(f"a conjecture's id is made of letters, digits and dots, but this one is {id!r}")
    replaced: tuple[Any, ...] = tuple(replaces) if isinstance(replaces, list | tuple) else (replaces,)
    if not all(isinstance(old, str) for old in replaced):
        raise InputError(f'{id}: `replaces` takes an id or a list of ids, as in replaces=["T8", "T9"]')
    traits = tuple(needs)
    if not set(traits) <= set(TRAITS):
        raise InputError(f"{id} needs {traits}, but the traits are {', '.join(TRAITS)}")
    return lambda statement: Claim(
        id, statement, over, needs=traits, conjectured=True, replaces=replaced, partial=partial
    )

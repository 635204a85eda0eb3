"""What `check` finds out about one program."""

from contextlib import suppress
from textwrap import indent

import attrs

from pirouette_properties.catalogue import CATALOGUE
from pirouette_strategies.families.programs import whole

from ..calculus import Calculus, binding
from ..calculus.chor import Chor, FunGlobal, FunLocal
from ..calculus.ctrl import System
from ..calculus.machinery.sorts import Loc, Locs
from ..claims.cases import Case
from ..claims.claim import Claim, Outcome
from ..claims.counterexample import Question
from ..claims.runs import Everywhere, finished
from ..runtime.errors import OutOfFuel
from ..syntax.printer import Printer
from ..syntax.source import Problem
from .exploration import Explored, Progress, explore_each
from .reduction import Reduction
from .traces import Trace, traced

CLAIMS = [claim for claim in CATALOGUE.claims.values() if claim.about_programs and claim.line]  # the paper's own
SAMPLE = 25  # states at which the claims are checked, if they cannot be at all of them
WORK = 25_000  # for a sample: its states, times the program's nodes, times its locations
VERDICTS = {"premise unmet": "not-applicable", "out of fuel": "inconclusive"}


@attrs.frozen(kw_only=True)
class Analysis:
    """The fields of `check --json`, which docs/programs.md describes."""

    file: str
    type: str | None = None
    locations: list[Loc] = attrs.Factory(list)
    projectable: bool = False
    choreography_states: int = 0
    system_states: int | None = None
    deadlock: bool | None = None
    results: list[str] = attrs.Factory(list)
    complete: bool = False
    reduced: bool = False
    errors: list[Problem] = attrs.Factory(list)
    limit: str | None = None
    deadlock_trace: Trace | None = None
    claims: dict[str, str] = attrs.Factory(dict)
    held_later: list[str] = attrs.Factory(list)
    claims_checked_at: int = 0
    warnings: list[str] = attrs.Factory(list)
    refutations: dict[str, str] = attrs.Factory(dict)

    @property
    def ok(self) -> bool:
        return self.complete and not (self.errors or self.deadlock or self.refutations)

    def as_json(self) -> dict[str, object]:
        return attrs.asdict(self)

    def _deadlock(self) -> str:
        if self.deadlock is None:
            return "unknown, since the search was cut short" if self.projectable else "there is no system"
        if not self.deadlock:
            return "none, in any interleaving"
        cause = ", as a consequence of the error" if self.errors else ""
        return f"DEADLOCK{cause}, by this shortest run:"

    def __str__(self) -> str:
        system = f", {self.system_states:,} of the system" if self.system_states else ""
        facts = {
            "type": self.type or "none",
            "locations": ", ".join(self.locations) or "none",
            "projectable": "yes" if self.projectable else "no",
            "states": f"{self.choreography_states:,} of the choreography{system}",
        }
        if not self.choreography_states:  # a limit left nothing to count
            del facts["states"]
        if self.reduced:
            facts["search"] = "reduced, to enough interleavings to decide deadlock and results"
        if self.limit:
            facts["INCOMPLETE"] = self.limit
        facts["results"] = (", ".join(self.results) or "none") + ("" if self.complete else ", so far")
        facts["deadlock"] = self._deadlock()
        lines = [self.file, *(f"  {name:<16}{text}" for name, text in facts.items())]
        if self.deadlock_trace:
            lines.append(indent(str(self.deadlock_trace), "    "))
        if self.claims and (self.reduced or self.limit):
            where = "the first" if self.limit else "an even sample of"
            lines.append(f"  {'claims':<16}checked only at {where} {self.claims_checked_at:,} of the states visited")
        for verdict in sorted(set(self.claims.values())):
            if ids := [id for id in self.claims if self.claims[id] == verdict and id not in self.held_later]:
                lines.append(f"  {verdict:<16}{' '.join(ids)}")
        if self.held_later:
            which = "which project" if self.type else "which meet their premises"
            lines.append(f"  {'held later':<16}{' '.join(self.held_later)}: only at later states, {which}")
        lines += [f"  {id} is refuted:\n{indent(text, '    ')}" for id, text in self.refutations.items()]
        return "\n".join(lines)


def _sample(found: Explored, reduced: bool, locs: Locs) -> list[Chor] | None:
    """The states at which to check the claims, or None for all of them."""
    if not (found.stopped or reduced):
        return None
    work = binding.size(found.paths[0].state) * max(1, len(locs))
    count = min(len(found.paths), SAMPLE, max(1, WORK // work))
    stride = 1 if found.stopped else len(found.paths) // count
    return [path.state for path in found.paths[::stride][:count]]


def _checked(
    K: Calculus, claim: Claim, C: Chor, sample: list[Chor] | None, locs: Locs, limits: Everywhere
) -> tuple[Case, Outcome]:
    """A claim that follows a run of the system does so from the first state, in the order that the reduction does."""
    if sample is None:
        case = whole(C, locs, limits).only(claim.reads)
        return case, claim.check(K, case)
    run = Everywhere(limits.max_states, limits.max_size, follow=None if K.variant else Reduction(K).steps)
    cases = [whole(state, locs, run).only(claim.params) for state in ([C] if "run" in claim.params else sample)]
    outcomes = [(case, claim.check(K, case)) for case in cases]
    return min(outcomes, key=lambda pair: ["refuted", "held", "out of fuel", "premise unmet"].index(pair[1].kind))


def _with_claims(
    known: Analysis, K: Calculus, found: Explored, limits: Everywhere, progress: Progress | None
) -> Analysis:
    C = found.paths[0].state
    locs = frozenset(known.locations)
    sample = _sample(found, known.reduced, locs)
    analysis = attrs.evolve(known, claims_checked_at=len(sample or found.paths))
    for claim in CLAIMS:
        if progress:
            progress(f"checking {claim.id}")
        if claim.inapplicable(K.lang, K.variant):
            analysis.claims[claim.id] = "not-applicable"
            continue
        case, outcome = _checked(K, claim, C, sample, locs, limits)
        analysis.claims[claim.id] = VERDICTS.get(outcome.kind, outcome.kind)
        if outcome.refutation:
            analysis.refutations[claim.id] = Question(claim, K.lang, variant=K.variant).explain(case, outcome)
        elif outcome.kind == "held" and found.stopped:
            analysis.claims[claim.id] = "inconclusive"
        elif outcome.kind == "held" and known.errors and _checked(K, claim, C, [C], locs, limits)[1].kind != "held":
            analysis.held_later.append(claim.id)
    return analysis


def _is_deadlocked(K: Calculus, Π: System) -> bool:
    with suppress(OutOfFuel):  # a step that is too large to take is still a step
        return not (K.system_steps(Π) or finished(K, Π))
    return False


def analyse(
    K: Calculus,
    C: Chor,
    printer: Printer,
    known: Analysis,
    limits: Everywhere,
    reduced: bool,
    progress: Progress | None,
) -> Analysis:
    """What is `known` without running the program, and what comes of running it."""
    Π = K.project_system(C, known.locations)
    (states, *systems), reduced = explore_each(K, [C] if Π is None else [C, Π], limits, reduced, progress)
    system = systems[0] if systems else Explored([], "")
    dead = next((path for path in system.paths if _is_deadlocked(K, path.state)), None)
    undecided = Π is None or system.stopped
    values = [path.state for path in states.paths if K.is_value(path.state)]
    stopped = states.stopped or system.stopped
    analysis = attrs.evolve(
        known,
        projectable=Π is not None,
        choreography_states=len(states.paths),
        system_states=len(system.paths) or None,
        deadlock=True if dead else None if undecided else False,
        results=sorted({"fun" if isinstance(V, FunLocal | FunGlobal) else printer.show(V) for V in values}),
        complete=not stopped,
        reduced=reduced,
        limit=stopped or None,
        deadlock_trace=traced(printer, known.locations, dead, "stuck") if dead else None,
    )
    return _with_claims(analysis, K, Explored(states.paths, stopped), limits, progress)

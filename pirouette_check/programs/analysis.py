"""What `check` finds out about one program."""

from textwrap import indent
from typing import Any

import attrs

from pirouette_properties.catalogue import CATALOGUE
from pirouette_strategies.programs import whole

from ..calculus import Calculus, binding
from ..calculus.binding import Loc
from ..calculus.chor import Chor, Done
from ..claims.claim import Claim, Outcome
from ..claims.counterexample import Question
from ..claims.runs import Everywhere, finished
from ..syntax.printer import Printer
from ..syntax.source import Problem
from .exploration import Explored, Progress, survey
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
    claims_checked_at: int = 0
    refutations: dict[str, str] = attrs.Factory(dict)

    @property
    def ok(self) -> bool:
        return self.complete and not (self.errors or self.deadlock or self.refutations)

    def as_json(self) -> dict[str, Any]:
        return attrs.asdict(self)

    def __str__(self) -> str:
        deadlock = {
            True: f"DEADLOCK{', as a consequence of the error' * bool(self.errors)}, by this shortest run:",
            False: "none, in any interleaving",
        }
        unknown = "unknown, since the search was cut short" if self.projectable else "there is no system"
        system = f", {self.system_states:,} of the system" if self.system_states else ""
        facts = {
            "type": self.type or "none",
            "locations": ", ".join(self.locations) or "none",
            "projectable": "yes" if self.projectable else "no",
            "states": f"{self.choreography_states:,} of the choreography{system}",
            **({"search": "reduced, to enough interleavings to decide deadlock and results"} if self.reduced else {}),
            **({"INCOMPLETE": self.limit} if self.limit else {}),
            "results": (", ".join(self.results) or "none") + ("" if self.complete else ", so far"),
            "deadlock": unknown if self.deadlock is None else deadlock[self.deadlock],
        }
        lines = [self.file, *(f"  {name:<16}{text}" for name, text in facts.items())]
        lines += [indent(str(self.deadlock_trace), "    ")] if self.deadlock_trace else []
        if self.claims and (self.reduced or self.limit):
            where = "the first" if self.limit else "an even sample of"
            lines.append(f"  {'claims':<16}checked only at {where} {self.claims_checked_at:,} of the states visited")
        for verdict in sorted(set(self.claims.values())):
            lines.append(f"  {verdict:<16}{' '.join(id for id in self.claims if self.claims[id] == verdict)}")
        lines += [f"  {id} is refuted:\n{indent(text, '    ')}" for id, text in self.refutations.items()]
        return "\n".join(lines)


def _at_a_sample(
    K: Calculus, claim: Claim, states: list[Chor], locs: frozenset[Loc], limits: Everywhere
) -> tuple[Any, Outcome]:
    """A claim at some states alone. One that follows a run of the system does so from the first, in the order
    that the reduction does."""
    run = Everywhere(limits.max_states, limits.max_size, follow=None if K.variant else Reduction(K).steps)
    cases = [whole(C, locs, run).only(claim.params) for C in (states[:1] if "run" in claim.params else states)]
    outcomes = [(case, claim.check(K, case)) for case in cases]
    return min(outcomes, key=lambda pair: ["refuted", "held", "out of fuel", "premise unmet"].index(pair[1].kind))


def _claims(
    K: Calculus, found: Explored, reduced: bool, limits: Everywhere, locs: frozenset[Loc], progress: Progress | None
) -> dict[str, Any]:
    C, count = found.paths[0].state, len(found.paths)
    if found.stopped or reduced:
        count = min(count, SAMPLE, max(1, WORK // (binding.size(C) * max(1, len(locs)))))
    sample = [path.state for path in found.paths[:: 1 if found.stopped else len(found.paths) // count][:count]]
    claims, refutations = {}, {}
    for claim in CLAIMS:
        if progress:
            progress(f"checking {claim.id}")
        if claim.inapplicable(K.lang):
            claims[claim.id] = "not-applicable"
            continue
        if found.stopped or reduced:
            case, outcome = _at_a_sample(K, claim, sample, locs, limits)
        else:
            outcome = claim.check(K, case := whole(C, locs, limits).only(claim.reads))
        claims[claim.id] = VERDICTS.get(outcome.kind, outcome.kind)
        if outcome.refutation:
            refutations[claim.id] = "\n".join(Question(claim, K.lang).explain(case, outcome))
        elif found.stopped and outcome.kind == "held":
            claims[claim.id] = "inconclusive"
    return {"claims": claims, "refutations": refutations, "claims_checked_at": count}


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
    locs, Π = frozenset(known.locations), K.project_system(C, known.locations)
    (states, *systems), reduced = survey(K, [C] if Π is None else [C, Π], limits, reduced, progress)
    paths, cut = systems[0] if systems else ([], "")
    dead = next((path for path in paths if not (K.system_steps(path.state) or finished(K, path.state))), None)
    values = [path.state for path in states.paths if K.is_value(path.state)]
    stopped = states.stopped or cut
    return attrs.evolve(
        known,
        projectable=Π is not None,
        choreography_states=len(states.paths),
        system_states=len(paths) or None,
        deadlock=True if dead else None if cut or Π is None else False,
        results=sorted({printer.show(V) if isinstance(V, Done) else "fun" for V in values}),
        complete=not stopped,
        reduced=reduced,
        limit=stopped or None,
        deadlock_trace=traced(printer, known.locations, dead, "stuck") if dead else None,
        **_claims(K, Explored(states.paths, stopped), reduced, limits, locs, progress),
    )

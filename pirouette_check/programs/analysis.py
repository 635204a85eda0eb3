"""What `check` finds out about one program."""

from textwrap import indent
from typing import Any

import attrs

from ..binding import Loc
from ..calculus import Calculus
from ..choreographies.terms import Chor, Done
from ..syntax.printer import Printer
from ..syntax.source import Problem
from ..theorems import CLAIMS
from ..theorems.claim import program_case
from ..theorems.counterexample import Question
from ..theorems.projection import deadlocked
from ..theorems.runs import Everywhere
from .traces import Trace, explore, traced

SAMPLE = 25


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
    errors: list[Problem] = attrs.Factory(list)
    limit: str | None = None
    deadlock_trace: Trace | None = None
    claims: dict[str, str] = attrs.Factory(dict)
    refutations: dict[str, str] = attrs.Factory(dict)

    @property
    def ok(self) -> bool:
        return self.complete and not (self.errors or self.deadlock or self.refutations)

    def as_json(self) -> dict[str, Any]:
        return attrs.asdict(self)

    def __str__(self) -> str:
        deadlock = {True: "DEADLOCK, by this shortest run:", False: "none, in any interleaving"}
        unknown = "unknown, since the search was cut short" if self.projectable else "there is no system"
        system = f", {self.system_states:,} of the system" if self.system_states else ""
        facts = {
            "type": self.type or "none",
            "locations": ", ".join(self.locations) or "none",
            "projectable": "yes" if self.projectable else "no",
            "states": f"{self.choreography_states:,} of the choreography{system}",
            **({"INCOMPLETE": self.limit} if self.limit else {}),
            "results": (", ".join(self.results) or "none") + ("" if self.complete else ", so far"),
            "deadlock": unknown if self.deadlock is None else deadlock[self.deadlock],
        }
        lines = [self.file, *(f"  {name:<16}{text}" for name, text in facts.items())]
        lines += [indent(str(self.deadlock_trace), "    ")] if self.deadlock_trace else []
        for verdict in sorted(set(self.claims.values())):
            lines.append(f"  {verdict:<16}{' '.join(id for id in self.claims if self.claims[id] == verdict)}")
        lines += [f"  {id} is refuted:\n{indent(text, '    ')}" for id, text in self.refutations.items()]
        return "\n".join(lines)


def analyse(
    K: Calculus,
    C: Chor,
    printer: Printer,
    max_states: int,
    max_size: int | None,
    file: str,
    type: str | None,
    locations: list[Loc],
    errors: list[Problem],
) -> Analysis:
    limits, Π = Everywhere(max_states, max_size), K.project_system(C, locations)
    states, stopped = explore(K, C, limits)
    systems, cut = explore(K, Π, limits) if Π is not None else ([], "")
    dead = next((path for path in systems if deadlocked(K, path.state, K.system_steps(path.state))), None)
    values = [path.state for path in states if K.is_value(path.state)]
    if stopped:  # the claims cannot come out as held, so a sample of the states will do
        limits = Everywhere(min(max_states, SAMPLE), max_size)
    case, claims, refutations = program_case(C, frozenset(locations), limits), {}, {}
    for claim in [claim for claim in CLAIMS.values() if claim.about_programs]:
        if claim.inapplicable(K.lang):
            claims[claim.id] = "not-applicable"
            continue
        outcome = claim.check(K, case)
        claims[claim.id] = {"premise unmet": "not-applicable", "out of fuel": "inconclusive"}.get(
            outcome.kind, outcome.kind
        )
        if outcome.refutation:
            refutations[claim.id] = "\n".join(Question(claim, K.lang).explain(claim.restrict(case), outcome))
    return Analysis(
        file=file,
        type=type,
        locations=locations,
        projectable=Π is not None,
        choreography_states=len(states),
        system_states=len(systems) or None,
        deadlock=True if dead else None if cut or Π is None else False,
        results=sorted({printer.show(V) if isinstance(V, Done) else "fun" for V in values}),
        complete=not (stopped or cut),
        errors=errors,
        limit=stopped or cut or None,
        deadlock_trace=traced(printer, locations, dead, "stuck") if dead else None,
        claims=claims,
        refutations=refutations,
    )

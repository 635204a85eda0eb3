"""Declaring a family of cases. A claim reads the parts that it names, and checks its own premises."""

from collections.abc import Callable
from typing import TypeVar, get_args, get_type_hints

from pirouette_check.calculus.language import Choices
from pirouette_check.claims.cases import Case, Run
from pirouette_check.claims.families import Family, Generation, Subjects
from pirouette_check.claims.runs import Along

from .qualities import qualities

S = TypeVar("S")
FAMILIES: dict[str, Family] = {}


def run(choose: Choices) -> Run:
    """Twelve has many divisors, so few steps are favoured."""
    return tuple([choose.below(12) for _ in range(7)])


def family(
    subjects: Subjects[S], *along: Along, effort: float = 1, races: bool = False
) -> Callable[[Callable[[Generation, S], Case | None]], Family]:
    """The function builds a case from a subject, or refuses it. Its return type is the class of its cases."""

    def register(build: Callable[[Generation, S], Case | None]) -> Family:
        name = build.__name__.replace("_", "-")
        returned = get_type_hints(build)["return"]
        cases, *_ = get_args(returned) or [returned]
        described = None if subjects.local else qualities
        FAMILIES[name] = Family(name, cases, subjects, build, effort, along, described, races)
        return FAMILIES[name]

    return register

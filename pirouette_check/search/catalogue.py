"""Errata, and the whole set of claims that the search is handed."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import attrs

from ..calculus import Variant
from ..calculus.errors import InputError
from ..calculus.language import Language
from ..reports.report import Correction, Guarantee, Report, Statement
from .cases import Family
from .claim import Claim
from .sorts import sorts_of


@attrs.frozen(eq=False)
class Erratum:
    """A misprinted rule is a variant of the calculus. A misstated claim fails in the repaired one."""

    id: str
    correction: Correction
    breaks: Sequence[Claim]  # as printed
    variant: Variant | None = None
    language: str = "miniml"
    law: Claim | None = None  # a new demand on the language, if that is the repair


@attrs.frozen(eq=False)
class Catalogue:
    """`homes` gives the module and the name of each claim's and each erratum's test, by its id."""

    claims: Mapping[str, Claim]
    errata: Mapping[str, Erratum]
    homes: Mapping[str, tuple[Any, str]]
    families: Mapping[str, Family]
    programs: Family  # whose near misses show what a variant newly accepts or rejects
    enumerate: Callable[..., Any]  # of a language, a size, a shard and the number of shards
    guarantees: Mapping[str, Guarantee]
    lacking: Mapping[str, Language]  # for each trait, a language that lacks it alone

    @property
    def laws(self) -> tuple[Claim, ...]:
        return tuple(claim for claim in self.claims.values() if claim.is_law and not claim.survey)

    def adopt(self, conjecture: Claim) -> Claim:
        """The conjecture with its family, whose cases must have every part that it reads."""
        if isinstance(name := conjecture.over, Family):
            return conjecture
        if name not in self.families:
            raise InputError(f"{conjecture.id}: there is no family {name!r}; they are {', '.join(self.families)}")
        family, params = self.families[name], conjecture.params
        if missing := [part for part in params if part not in sorts_of(family.cases)]:
            parts = ", ".join(sorts_of(family.cases))
            raise InputError(f"{conjecture.id} reads {missing[0]}, but the cases of {name} have only {parts}")
        runs = [along for along in family.along if {*along.names} <= {*params} and "run" not in params]
        return attrs.evolve(conjecture, over=family, along=runs[0] if runs else None)

    def _topic(self, claim: Claim) -> str:
        module = self.homes.get(claim.id, (None, ""))[0]
        return str(module.__doc__).split("\n")[0].rstrip(".") if module else "Conjectures"

    def described(self, report: Report, conjectures: Sequence[Claim] = ()) -> Report:
        """The report, with today's wording of each claim and erratum that it has a row for."""
        claims = {**self.claims, **{claim.id: claim for claim in conjectures}}
        statements = {
            c.id: Statement(
                text=c.text, line=c.line, needs=list(c.needs), place=c.place, formal=c.formal, topic=self._topic(c)
            )
            for row in report.rows
            if (c := claims.get(row.claim))
        }
        corrections = {id: e.correction for id, e in self.errata.items() if id in {r.id for r in report.errata}}
        return report.model_copy(
            update={
                "statements": report.statements | statements,
                "corrections": corrections,
                "errata": [row.model_copy(update={"kind": corrections[row.id or ""].kind}) for row in report.errata],
                "guarantees": dict(self.guarantees),
                "laws": [id for id in self.claims if self.claims[id].is_law],
            }
        )

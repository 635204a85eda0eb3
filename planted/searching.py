"""A search as a default run makes it, which stops at the first failure."""

import attrs

from pirouette_check.calculus import Variant
from pirouette_check.calculus.machinery.guard import guard
from pirouette_check.claims.claim import Claim
from pirouette_check.claims.counterexample import Question
from pirouette_check.languages import BUILT_IN
from pirouette_check.reports.results import Result
from pirouette_check.search.budgets import PROFILES
from pirouette_check.search.engine import Search
from pirouette_check.search.kinds import task_for
from pirouette_properties.catalogue import CATALOGUE


class Unshrunk(Search):
    def _refuted(self, first, later):
        return self._result("refuted")


def search(
    claim: Claim | str,
    variant: Variant | None = None,
    seed: int = 0,
    *,
    language=BUILT_IN["miniml"],
    profile: str = "default",
    seconds: float | None = None,
) -> Result:
    claim = CATALOGUE.claims[claim] if isinstance(claim, str) else CATALOGUE.adopt(claim)
    question = Question(claim, guard(language), None, variant)
    task = attrs.evolve(task_for(CATALOGUE, question, PROFILES[profile], seed), seconds=seconds)
    return Unshrunk(task).run()

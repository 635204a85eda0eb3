"""Every claim, paired with a family of cases and a language, as a search and as a pytest test."""

from pirouette_check.errors import InputError
from pirouette_check.local.guard import guard
from pirouette_check.local.language import Language
from pirouette_check.local.loading import load_language
from pirouette_check.reports.results import Result
from pirouette_check.rules import Variant
from pirouette_check.theorems import CLAIMS
from pirouette_check.theorems.claim import Claim
from pirouette_check.theorems.counterexample import Question

from .engine import Search
from .pairing import check_conjecture
from .plan import Options
from .tasks import PROFILES, Task

__all__ = ["search"]


def search(
    claim: Claim | str,
    language: Language | str = "miniml",
    *,
    variant: Variant | None = None,
    profile: str = "default",
    seed: int = 0,
) -> Result:
    """Search for a counterexample to a conjecture, or to the clause or law with this id."""
    if isinstance(claim, str) and claim not in CLAIMS:
        raise InputError(f"there is no clause or law {claim!r}; they are {', '.join(CLAIMS)}")
    claim = CLAIMS[claim] if isinstance(claim, str) else check_conjecture(claim)
    lang = guard(load_language(language) if isinstance(language, str) else language)
    return Search(
        Task(Question(claim, lang, None, variant), PROFILES[Options(profile=profile).profile], seed)
    ).run()

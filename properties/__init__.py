"""The theorems, the laws and the errata, as tests."""

import gc
from collections.abc import Iterable
from typing import TYPE_CHECKING

from pirouette_check.calculus import Variant
from pirouette_check.calculus.language import Language
from pirouette_check.calculus.machinery.guard import Guarded, guard
from pirouette_check.claims.claim import Claim
from pirouette_check.claims.counterexample import Question
from pirouette_check.languages.loading import load_language, load_variant
from pirouette_check.languages.specimens import check_declaration
from pirouette_check.reports.results import Result
from pirouette_check.runtime import watchdog
from pirouette_check.runtime.depth import rare_collections
from pirouette_check.runtime.errors import InputError
from pirouette_check.search.budgets import profile_named
from pirouette_check.syntax.source import Source
from pirouette_properties.catalogue import CATALOGUE

if TYPE_CHECKING:
    import pytest

    from pirouette_check.plugin.session import Audit

__all__ = ["search"]


def search(
    claim: Claim | str,
    language: Language | Guarded | str = "miniml",
    *,
    variant: Variant | str | None = None,
    profile: str = "default",
    seed: int = 0,
    programs: Iterable[str] = (),
    call_timeout: float | None = None,
) -> Result:
    """Search for a counterexample to a conjecture, or to the clause or law with this id. `programs` are .chor texts."""
    from pirouette_check.search.binders import check_new_forms
    from pirouette_check.search.engine import Search
    from pirouette_check.search.given import with_programs
    from pirouette_check.search.kinds import task_for

    if not isinstance(claim, Claim | str):
        raise InputError(f"`search` takes one conjecture or one id, but was given a {type(claim).__name__}")
    if isinstance(claim, str) and claim not in CATALOGUE.claims:
        raise InputError(f"there is no clause or law {claim!r}; they are {', '.join(CATALOGUE.claims)}")
    claim = CATALOGUE.claims[claim] if isinstance(claim, str) else CATALOGUE.adopt(claim)
    lang = guard(load_language(language) if isinstance(language, str) else language)
    variant = load_variant(variant)
    question = Question(claim, lang, None, variant)
    texts = [programs] if isinstance(programs, str) else programs
    sources = [Source(f"programs[{i}]", text) for i, text in enumerate(texts)]
    usual = watchdog.time_limit
    with rare_collections():  # until the pool is forgotten, or one would walk it first
        try:
            watchdog.allow(usual if call_timeout is None else call_timeout)
            check_declaration(lang)
            if variant:
                check_new_forms(CATALOGUE.programs, lang, variant)
            (task,) = with_programs([task_for(CATALOGUE, question, profile_named(profile), seed)], sources)
            result = Search(task).run()
        finally:
            watchdog.allow(usual)
            if variant or sources or not (lang.is_built_in or lang is language):
                _forget(question)
    result.warnings += variant.warnings if variant else ()
    if result.verdict == "held" and (reason := _untested(result)):
        return result.model_copy(update={"verdict": "inconclusive", "reason": reason})
    return result


def _untested(result: Result) -> str | None:
    """What would fail an audit that had only this search."""
    if result.differing == 0:
        return "it held, but on no case that the variant changed, so that says nothing of the variant"
    if unused := [name for name, is_used in result.consulted.items() if not is_used]:
        return f"it should consult {', '.join(unused)}, but no useful case used that"
    return None


def _forget(question: Question) -> None:
    """The pool is kept for the next search only if all in it is built in."""
    from pirouette_check.search.pool import forget_the_pool

    forget_the_pool()
    if question.variant:
        question.variant.memo.clear()
    if not question.lang.is_built_in:
        question.lang.memo.clear()
        question.lang.forget_terms()
    gc.collect(1)  # those have cycles, and are still young, since a search seldom collects


def activate(config: "pytest.Config") -> "Audit":
    """Hand these tests to the pytest run."""
    from pirouette_check.plugin import session

    return session.activate(config, CATALOGUE)

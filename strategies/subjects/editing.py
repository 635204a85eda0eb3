"""Editing a subject that is made of choreographies or control programs."""

from collections.abc import Callable, Iterator
from typing import Any

from pirouette_check.claims.families import Generation
from pirouette_check.rewriting.sites import Draft

from ..edits.growing import Kind, edited

EDITS_AT_ONCE = (1, 1, 1, 2, 2, 3)
UNJUDGED = 10  # percent of edits are kept whatever the calculus says: most theorems are about ill-typed terms too
BLIND = 35  # percent of the edits to one of two related terms, likewise
LARGEST = 26  # nodes of an edited subject
Judge = Callable[[Draft], object]  # whether the calculus under test accepts an edit


def edited_drafts(generation: Generation, draft: Draft, judge: Judge) -> Iterator[Draft]:
    """The draft after each of a few edits in a row."""
    choose = generation.choose
    largest = max(LARGEST, draft.size)
    for _ in range(choose.pick(EDITS_AT_ONCE)):
        judged = bool(judge(draft)) and not choose.chance(UNJUDGED)
        new = edited(generation, draft, lambda new: new.size <= largest and (not judged or judge(new)))  # noqa: B023
        if new:
            yield (draft := new)


def altered(generation: Generation, draft: Draft, related: Callable[[Any], object], kind: Kind | None = None) -> Any:
    """The draft's terms after an edit that K takes to leave them related, or now and then after any edit."""
    blind = generation.choose.chance(BLIND)
    new = edited(generation, draft, lambda new: blind or related(new.terms), kind)
    return (new or draft).terms

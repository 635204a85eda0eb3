"""Declaring a family of cases. A claim reads the parts that it names, and checks its own premises."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, TypeVar, get_type_hints

from pirouette_check.calculus import Calculus
from pirouette_check.calculus.guard import Guarded
from pirouette_check.calculus.language import Choices
from pirouette_check.calculus.sorts import Run
from pirouette_check.claims.cases import Case, Family, Near, Sample, locations
from pirouette_check.claims.runs import Along
from pirouette_check.runtime.errors import LanguageFault

from . import weights as w
from .near_misses import Editor
from .well_typed import Choreographies, Source

C = TypeVar("C", bound=Case)
Maker = Callable[[Source], Case]
FAMILIES: dict[str, Family] = {}
MAKERS: dict[str, Maker] = {}


def run(choose: Choices) -> Run:
    return tuple([choose.below(w.RUN[1]) for _ in range(w.RUN[0])])


def family(
    near: Callable[[Maker], Near] | None = None, effort: int = 1, along: tuple[Along, ...] = ()
) -> Callable[[Maker], Family]:
    """The function's return type is the class of its cases."""

    def register(maker: Maker) -> Family:
        def make(lang: Guarded, choose: Choices) -> Sample:
            return Sample(maker(source := Source(lang, choose)), source.rough)

        MAKERS[name := maker.__name__.replace("_", "-")] = maker
        FAMILIES[name] = Family(name, get_type_hints(maker)["return"], make, near and near(maker), effort, along)
        return FAMILIES[name]

    return register


def edits(
    edit: Callable[[Calculus, Editor, Any], Case],
    accepts: Callable[[Calculus, Any], object],
    attempts: float,
    announce: int = 100,
) -> Callable[[Maker], Near]:
    """Near misses that come of editing small cases of the same family."""

    def editor(source: Source, case: Case, most_twins: int = 100) -> Editor:
        locs = {*locations(case), *w.LOCATIONS[: max(w.SMALL_WIDTHS)]}
        return Editor(Choreographies(source, announce, sorted(locs)), most_twins)

    def vary(K: Calculus, choose: Choices, case: Case) -> Case:
        return edit(K, editor(Source(K.lang, choose, small=True), case, w.VARIED_TWINS), case)

    def near(maker: Maker) -> Near:
        def candidates(K: Calculus, choose: Choices) -> Iterator[Sample | None]:
            while True:
                case = maker(source := Source(K.lang, choose, small=True))
                tool = editor(source, case)
                for _ in range(w.EDITS_OF_EACH):
                    found = None
                    with suppress(LanguageFault):
                        found = Sample(edit(K, tool, case), rough=True)
                    yield found

        return Near(candidates, accepts, attempts, vary)

    return near

"""The cases that one of Hypothesis's draws stands for.

The clauses over one family get the same draws, so a worker makes each batch once. That changes no verdict.
"""

from contextlib import suppress
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from ..calculus import Variant
from ..calculus.guard import Guarded
from ..claims.cases import Family, Sample
from ..languages.sampling import Seeded
from ..runtime.errors import LanguageFault
from .differences import Compared

KEPT = 50  # batches of each kind: enough for the family that a worker is in the middle of


class Draw(NamedTuple):
    family: Family
    lang: Guarded
    seed: str

    def __repr__(self) -> str:
        return f"<cases of {self.family.name} over {self.lang.name}, from the seed {self.seed!r}>"

    def _repr_pretty_(self, printer: object, cycle: bool) -> None:
        printer.text(repr(self))  # type: ignore[attr-defined]

    def again(self, round: int) -> "Draw":
        return self._replace(seed=f"{self.seed} {round}") if round else self


@lru_cache(maxsize=KEPT)
def ordinary(draw: Draw, count: int) -> list[Sample]:
    choose = Seeded(draw.seed)
    return [draw.family.make(draw.lang, choose) for _ in range(count)]


@lru_cache(maxsize=KEPT)
def near_misses(draw: Draw, variant: Variant | None, attempts: int, differing: int = 0) -> list[Sample]:
    """The edits that the calculus under test accepts; or up to `differing` that only the variant does."""
    if not (near := draw.family.near):
        return []
    K, found = Compared(draw.lang, variant), list[Sample]()
    for i, sample in enumerate(islice(near.candidates(K, Seeded(f"{draw.seed} {differing}")), attempts)):
        if differing and (len(found) >= differing or (i > attempts // 10 and not K.consulted)):
            break
        K.afresh()
        with suppress(LanguageFault):  # a malformed edit may trouble a correct language
            if sample and near.accepts(K, sample.case) and (K.differed or not differing):
                found.append(sample)
    return found

"""Terms that are cheap for Hypothesis to draw, and that it can still shrink.

One draw seeds the generator. Then come a few Booleans for each node of the finished term, which are true when
generated. Shrinking makes them false, and each false one cuts the node down; the term is then mended.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, TypeVar

from hypothesis import strategies as st

from pirouette_check.calculus import chor
from pirouette_check.calculus.binding import Term, size
from pirouette_check.calculus.guard import Guarded
from pirouette_check.calculus.sorts import CHOR, CONTROL
from pirouette_check.claims.cases import relocated
from pirouette_check.edits.cuts import Edit, hoisted, leaf
from pirouette_check.languages.sampling import Seeded

from .well_typed import Again, Source

T = TypeVar("T")
KEPT = 1 - 1e-9  # at 1, Hypothesis would never try the other value
FRESH = 32  # small terms that shrinking tries in the place of one that it can cut no further


def _moved(old: str, new: str, l: str) -> str:
    return new if l == old else l


class Trimmed(Source):
    def __init__(self, lang: Guarded, data: Any, known: dict[str, Callable[[int], Term]]) -> None:
        self.seed = data.draw_bytes(5, 5).hex()
        super().__init__(lang, Seeded(self.seed))
        self.data, self.known, self.cuts, self.spans, self.first = data, known, 0, 0, True

    def whole(self) -> Source:
        """The same choices, for a term that is to be trimmed only once it has been edited."""
        return Source(self.lang, self.choose)

    def cut(self) -> bool:
        self.cuts += (found := not self.data.draw_boolean(KEPT))
        return found

    def finished(self, t: Any, mend: Edit | None = None, again: Again | None = None) -> Any:
        before, trimmed = self.cuts, self._trimmed(t)
        sort = CHOR if isinstance(t, chor.Chor) else CONTROL
        for old, new in zip("FEDCB", "BABAA", strict=True):
            if self.cut():
                trimmed = relocated(sort, trimmed, partial(_moved, old, new))
        t = t if self.cuts == before else mend(trimmed) if mend else trimmed
        # No cut leads out of a local minimum, but a new term may. Only the first depends on the seed alone.
        fresh, self.first = [i for i in range(FRESH) if again and self.first and self.cut()], False
        if fresh and again and self.seed not in self.known:
            self.known.clear()
            self.known[self.seed] = cache(lambda i: again(Source(self.lang, Seeded(f"{self.seed} {i}"))))
        return min([t, *map(self.known[self.seed], fresh)], key=size) if fresh else t

    def _trimmed(self, t: Any) -> Term:
        """Each node has its own draws whatever becomes of it, so that a cut never changes what another means."""
        self.spans += 1  # a label of its own, or Hypothesis would waste time on copying one span over another
        self.data.start_span(self.spans)
        to_leaf, lifts = t.BINDS and self.cut(), [name for name in t.BINDS if self.cut()]
        changes: dict[str, Any] = {"e": self.lang.true} if t.AT and self.cut() else {}
        if isinstance(t, chor.FunLocal | chor.FunGlobal):
            changes |= {name: None for name in ("param", "result") if self.cut()}
        t = t.but(**changes, **{name: self._trimmed(getattr(t, name)) for name in t.BINDS})
        self.data.stop_span()
        return leaf(self.K, t) if to_leaf else hoisted(self.K, t, lifts[0]) if lifts else t

    def trimmed_type(self, τ: Any) -> Any:
        parts = {name: getattr(τ, name) for name in τ.FIELDS}
        inner = {name: self.trimmed_type(x) for name, x in parts.items() if isinstance(x, chor.Type)}
        lifts = [x for x in inner.values() if self.cut()]
        simpler = {name: x for name, x in {"l": "A", "t": self.lang.bool_type}.items() if name in parts and self.cut()}
        return lifts[0] if lifts else type(τ)(**parts | inner | simpler)


class FromSource(st.SearchStrategy[T]):
    """Not a composite, since only here can a Boolean be drawn that is all but always true."""

    def __init__(self, name: str, lang: Guarded, build: Callable[[Trimmed], T]) -> None:
        super().__init__()
        self._name, self._lang, self._build = name, lang, build
        self._known: dict[str, Callable[[int], Term]] = {}  # the small terms of the seed that is being shrunk

    def __repr__(self) -> str:
        return f"{self._name}({self._lang.name!r})"

    def do_draw(self, data: Any) -> T:
        return self._build(Trimmed(self._lang, data, self._known))

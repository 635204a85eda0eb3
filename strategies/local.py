"""Local terms, from the language's own generator."""

from functools import cache

from pirouette_check.local.guard import Guarded
from pirouette_check.local.language import Choices, Expr, LocalContext, LocalType

SIZES = (1, 1, 2, 3, 3, 4, 5, 7, 9, 12)


@cache
def _surprises(lang: Guarded) -> list[Expr]:
    """Closed terms whose type is not the one that the generator meant. They are likely to go wrong."""
    return [e for _, t, e in lang.specimens if not lang.free(e) and lang.type_of((), e) not in (None, t)]


class Locals:
    def __init__(self, lang: Guarded, choose: Choices) -> None:
        self.lang, self.choose = lang, choose

    def type(self, γ: LocalContext = ()) -> LocalType:
        """A type, often one that the context has, so that variables get used."""
        return self.choose.pick(γ) if γ and self.choose.chance(50) else self.lang.generate_type(self.choose)

    def context(self, least: int = 0, most: int = 4) -> LocalContext:
        γ: LocalContext = ()
        for _ in range(least + self.choose.below(most - least + 1)):
            γ += (self.lang.generate_type(self.choose),)
        return γ

    def typed(self, γ: LocalContext, t: LocalType = None, sizes: tuple[int, ...] = SIZES) -> Expr:
        return self.lang.generate(self.choose, γ, self.type(γ) if t is None else t, self.choose.pick(sizes))

    def nearly_typed(self, γ: LocalContext, t: LocalType = None) -> Expr:
        """A well-typed term, or one with a subterm replaced, which only a wrong typing rule would accept."""
        e = self.typed(γ, t)
        if not self.choose.chance(50):
            return e
        for _ in range(4):  # the language's own checker guides the search for what it wrongly accepts
            subterms = self.lang.subterms(e)[:99]
            graft = (
                self.choose.pick(subterms)[0] if self.choose.chance(20) else self.typed(γ, sizes=(1, 1, 3))
            )
            if _surprises(self.lang) and self.choose.chance(50):
                graft = self.choose.pick(_surprises(self.lang))
            grafted = self.choose.pick(subterms[1:] or subterms)[1](graft)
            if self.lang.type_of(γ, grafted) is not None:
                break
        return grafted

    def value(self) -> Expr:
        e = self.typed((), sizes=(1, 1, 2))
        return e if self.lang.is_value(e) else self.lang.true

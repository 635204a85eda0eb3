"""Ways to count in a local language that we know nothing about, so that a loop can go round and then end."""

from contextlib import suppress
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

from pirouette_check.calculus.guard import Guarded
from pirouette_check.calculus.language import Expr, LocalType, NoTerm
from pirouette_check.languages.anatomy import anatomy
from pirouette_check.languages.sampling import Seeded, sampler
from pirouette_check.runtime.errors import LanguageFault, OutOfFuel

FUEL = 12  # steps, for one local term


class Counter(NamedTuple):
    """x begins as `start`, and becomes `next` for as long as `guard` has the value `goes_on`."""

    t: LocalType
    start: Expr
    guard: Expr  # in which x is variable 0, as it is in `next`
    goes_on: bool
    next: Expr


@lru_cache(maxsize=1 << 10)
def _value(lang: Guarded, e: Expr, x: Expr) -> Expr | None:
    """What e comes to for this x. None if that is not one value, soon."""
    e = lang.substitute(e, lambda n: x)
    for _ in range(FUEL):
        if lang.is_value(e):
            return e
        if len(reducts := lang.steps(e)) != 1:
            return None
        e = reducts[0]
    return None


def _counts(lang: Guarded, start: Expr, guard: Expr, successor: Expr) -> bool:
    """Whether the guard first changes after two or three rounds."""
    x = start
    answers: list[Expr] = []
    while x is not None and len(answers) < 4 and len(set(answers)) < 2:
        answers.append(_value(lang, guard, x))
        x = _value(lang, successor, x)
    return len(answers) > 2 and set(answers) == {lang.true, lang.false}


def _using_x(lang: Guarded, t: LocalType, result: LocalType) -> list[Expr]:
    choose = Seeded("counters")
    terms = [sampler(lang).term(choose, (t,), result, 3) for _ in range(150)]
    return sorted(dict.fromkeys(e for e in terms if lang.free(e)), key=anatomy(lang).size)[:25]


@cache
def counters(lang: Guarded) -> list[Counter]:
    """Found by trying the generator's own terms. A language with only Booleans has none."""
    found = []
    for t in anatomy(lang).types[1:3]:
        with suppress(LanguageFault, NoTerm, OutOfFuel):
            starts = [e for e in anatomy(lang).closed[t] if lang.is_value(e)][:4]
            guards = _using_x(lang, t, lang.bool_type)
            for guard, successor, start in product(guards, _using_x(lang, t, t), starts):
                if _counts(lang, start, guard, successor):
                    found.append(Counter(t, start, guard, _value(lang, guard, start) == lang.true, successor))
                    if len(found) == 30:
                        return found
    return found

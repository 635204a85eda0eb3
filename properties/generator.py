"""A check of the language's own generator, since every other result is only as good as its terms."""

from collections.abc import Callable

from pirouette_check.calculus import Calculus
from pirouette_check.local.guard import Guarded, Seeded
from pirouette_check.local.language import Expr, LocalContext, LocalType
from pirouette_check.reports.diagnosis import GENERATOR
from pirouette_check.theorems import cases
from pirouette_check.theorems.claim import Case, claim, expect
from pirouette_strategies.local import Locals


@claim(GENERATOR, 0)
def generator(K: Calculus, γ: LocalContext, t: LocalType, e: Expr) -> None:
    """The generator gives terms of the type asked for, among them open ones, values and reducible ones."""
    expect(K.lang.type_of(γ, e) == t, "ill typed")


def sample(lang: Guarded, seed: int, n: int) -> list[Case]:
    source = Locals(lang, Seeded(seed))
    found: list[Case] = []
    for i in range(n):
        γ = source.context()
        t = source.type(γ) if i % 5 else lang.bool_type
        found.append({"γ": γ, "t": t, "e": source.typed(γ, t)})
    return found


def problems(lang: Guarded, tried: list[Case], ill_typed: list[Case]) -> list[str]:
    """All that is wrong with the sample, so that one run shows it."""
    found = []
    if ill_typed:
        smallest = min(ill_typed, key=lambda case: (lang.size(case["e"]), len(case["γ"])))
        shown, t = cases.show(lang, smallest), lang.type_of(smallest["γ"], smallest["e"])
        found.append(
            f"the generator gave {len(ill_typed)} ill-typed terms out of {len(tried)}: asked for type "
            f"{shown['t']} in the context {shown.get('γ', '[]')}, `generate` gave {shown['e']}, which "
            f"`type_of` gives {'no type' if t is None else 'the type ' + lang.show_type(t)}"
        )
    wanted: dict[str, Callable[[Expr], object]] = {
        "a term with a free variable": lang.free,
        "a value": lang.is_value,
    }
    if not lang.raw.inert:
        wanted["a reducible term (set `inert = True` if no term takes a step)"] = lang.steps
    for what, test in wanted.items():
        if not any(test(case["e"]) for case in tried):
            found.append(f"the generator never gave {what} in {len(tried)} calls of `generate`")
    return found

"""The language's own generator and printer."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from pirouette_check.calculus import Calculus
from pirouette_check.calculus.guard import Guarded
from pirouette_check.calculus.language import Expr, Language
from pirouette_check.claims import cases
from pirouette_check.claims.claim import theorem
from pirouette_check.edits.anatomy import anatomy
from pirouette_check.languages.sampling import sampler
from pirouette_check.reports.results import Uses
from pirouette_check.runtime.errors import LanguageFault
from pirouette_check.runtime.reflection import render
from pirouette_strategies.local_terms import Request, requests

FEWEST_SURVIVORS = 50  # distinct well-typed terms from a Hypothesis strategy
STEPS, PRINTED = 8, 600  # that are followed from each term; terms that are printed and read back


@theorem("L.generator", "our own demand", over=requests, survey=True)
def test_generator(K: Calculus, sample: list[Request]) -> tuple[list[str], dict[str, Any]]:
    """The generator gives terms of the type asked for: open ones, values and reducible ones. Text reads back.

    γ ⊢ generate(γ, t) : t, and parse(show(e)) = e wherever it is defined.
    """
    lang, source = K.lang, sampler(K.lang)
    problems, warnings = list(_shortfalls(lang, sample)), list[str]()
    if source.drawn:
        survived = f"{source.survived:,} distinct terms of the {source.drawn:,} drawn from its strategy are well typed"
        if source.survived < FEWEST_SURVIVORS:
            problems.insert(0, f"only {survived}, where {FEWEST_SURVIVORS} are needed; make the strategy type-directed")
        elif source.survived < source.drawn // 10:
            warnings.append(f"only {survived}; a type-directed generator would find more")
    for is_problem, text in _round_trips(lang, sample):
        (problems if is_problem else warnings).append(text)
    forms = _forms(lang, sample)
    if never := [form for form, uses in forms.items() if not uses.generated]:
        warnings.append(f"the generator never gave these forms, so a fault in them may go unseen: {', '.join(never)}")
    return problems, {"warnings": warnings, "forms": forms}


def _shortfalls(lang: Guarded, sample: list[Request]) -> Iterator[str]:
    if ill_typed := [case for case in sample if lang.type_of(case.γ, case.e) != case.t]:
        smallest = min(ill_typed, key=lambda case: (anatomy(lang).size(case.e), len(case.γ)))
        shown, t = cases.show(lang, smallest), lang.type_of(smallest.γ, smallest.e)
        yield (
            f"the generator gave {len(ill_typed)} ill-typed terms out of {len(sample)}: asked for type "
            f"{shown['t']} in the context [{shown.get('γ', '')}], `generate` gave {shown['e']}, which "
            f"`type_of` gives {'no type' if t is None else 'the type ' + lang.show_type(t)}"
        )
    wanted: dict[str, Callable[[Expr], object]] = {"a term with a free variable": lang.free, "a value": lang.is_value}
    if not lang.raw.inert:
        wanted["a reducible term (set `inert = True` if no term takes a step)"] = lang.steps
    for what, test in wanted.items():
        if not any(test(case.e) for case in sample):
            yield f"the generator never gave {what} in {len(sample)} calls of `generate`"


def _round_trips(lang: Guarded, sample: list[Request]) -> Iterator[tuple[bool, str]]:
    """The smallest term or type that reads back as another, which is a problem, and one that is refused."""
    names, found = [f"y{n}" for n in range(4)], dict[tuple[bool, str], tuple[int, str]]()
    trips: list[tuple[str, Any, Any, list[Any]]] = [
        ("", lambda e: lang.strict_show(e, names), lambda text: lang.parse(text, names), [c.e for c in sample]),
        ("_type", lang.strict_show_type, lang.parse_type, [c.t for c in sample]),
    ]
    for suffix, show, parse, things in trips:
        parses = getattr(getattr(lang.raw, f"parse{suffix}"), "__func__", None) is not getattr(
            Language, f"parse{suffix}"
        )
        for x in list(dict.fromkeys(things))[:PRINTED]:
            try:
                text = show(x)
                if not parses or (back := parse(text)) == x:
                    continue
                key = True, suffix
                why = f"`show{suffix}` prints {render(x)} as {text}, which `parse{suffix}` reads as {render(back)}"
            except ValueError as error:
                key, why = (False, suffix), f"`parse{suffix}` refuses {text}, which `show{suffix}` printed: {error}"
            except LanguageFault as fault:
                key, why = (False, suffix), str(fault)
            found[key] = min(found.get(key, (len(why), why)), (len(why), why))
    return ((is_problem, why) for (is_problem, _), (_, why) in found.items())


def _forms(lang: Guarded, sample: list[Request]) -> dict[str, Uses]:
    """A form is stepped when it is the redex: the innermost subterm whose own step the whole term takes."""
    body, generated, stepped = anatomy(lang), Counter[str](), Counter[str]()
    for case in sample:
        e = case.e
        generated.update(lang.form_of(place.content) for place in body.subterms(e))
        for _ in range(STEPS):
            if not (reducts := lang.steps(e)):
                break
            redex, after = e, {place.path: place.content for place in body.subterms(reducts[0])}
            for path, _slot, inner in body.subterms(e)[1:]:
                with suppress(LanguageFault):  # it may be open, and the language not expect that
                    if path in after and after[path] != inner and after[path] in lang.steps(inner):
                        redex = inner
            stepped[lang.form_of(redex)] += 1
            e = reducts[0]
    return {f: Uses(generated=generated[f], stepped=stepped[f]) for f in sorted({*body.forms(), *generated, *stepped})}

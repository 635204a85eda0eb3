"""The language's own generator and printer."""

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import get_args

from pirouette_check.calculus import Calculus
from pirouette_check.calculus.language import Expr, Language
from pirouette_check.calculus.machinery.guard import Guarded
from pirouette_check.claims.claim import Survey, theorem
from pirouette_check.claims.records import Uses
from pirouette_check.claims.wording import shown_parts
from pirouette_check.languages.anatomy import anatomy
from pirouette_check.languages.sampling import sampler
from pirouette_check.runtime.errors import LanguageFault, OutOfFuel
from pirouette_check.runtime.reflection import declared, render
from pirouette_strategies.families.local_terms import Request, requests

FEWEST_SURVIVORS = 50  # distinct well-typed terms from a Hypothesis strategy
STEPS = 8  # that are followed from each term
PRINTED = 400  # terms that are printed and read back


@theorem("L.generator", "our own demand", over=requests, survey=True)
def test_generator(K: Calculus, sample: list[Request]) -> Survey:
    """The generator gives terms of the type asked for: open ones, values and reducible ones. Text reads back.

    γ ⊢ generate(γ, t) : t, and parse(show(e)) = e wherever it is defined.
    """
    lang = K.lang
    source = sampler(lang)
    problems = list(_shortfalls(lang, sample))
    warnings: list[str] = []
    if source.drawn:
        survived = f"{source.survived:,} distinct terms of the {source.drawn:,} drawn from its strategy are well typed"
        if source.survived < FEWEST_SURVIVORS:
            problems.insert(0, f"only {survived}, where {FEWEST_SURVIVORS} are needed; make the strategy type-directed")
        elif source.survived < source.drawn // 10:
            warnings.append(f"only {survived}; a type-directed generator would find more")
    for misread, refused in _round_trips(lang, sample):
        # The shortest message is about the smallest term.
        problems += sorted(misread, key=len)[:1]
        warnings += sorted(refused, key=len)[:1]
    forms = _forms(lang, sample)
    if never := [form for form, uses in forms.items() if not uses.generated]:
        warnings.append(f"the generator never gave these forms, so a fault in them may go unseen: {', '.join(never)}")
    return Survey(problems, warnings, forms)


def _shortfalls(lang: Guarded, sample: list[Request]) -> Iterator[str]:
    if ill_typed := [case for case in sample if lang.type_of(case.γ, case.e) != case.t]:
        smallest = min(ill_typed, key=lambda case: (anatomy(lang).size(case.e), len(case.γ)))
        shown = shown_parts(lang, smallest)
        t = lang.type_of(smallest.γ, smallest.e)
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


def _round_trips(lang: Guarded, sample: list[Request]) -> Iterator[tuple[list[str], list[str]]]:
    names = [f"y{n}" for n in range(4)]
    terms = [case.e for case in sample]
    yield _read_back(lang, "", lambda e: lang.strict_show(e, names), lambda text: lang.parse(text, names), terms)
    yield _read_back(lang, "_type", lang.strict_show_type, lang.parse_type, [case.t for case in sample])


def _read_back(
    lang: Guarded, suffix: str, show: Callable[[object], str], parse: Callable[[str], object], things: list[object]
) -> tuple[list[str], list[str]]:
    """A message for each term or type that reads back as another, and for each that is refused."""
    method = getattr(lang.raw, f"parse{suffix}")
    has_a_parser = getattr(method, "__func__", None) is not getattr(Language, f"parse{suffix}")
    misread = []
    refused = []
    for x in list(dict.fromkeys(things))[:PRINTED]:
        try:
            text = show(x)
            if has_a_parser and (back := parse(text)) != x:
                misread.append(
                    f"`show{suffix}` prints {render(x)} as {text}, which `parse{suffix}` reads as {render(back)}"
                )
        except ValueError as error:
            refused.append(f"`parse{suffix}` refuses {text}, which `show{suffix}` printed: {error}")
        except LanguageFault as fault:
            refused.append(str(fault))
    return misread, refused


def _redex(lang: Guarded, e: Expr, reduct: Expr) -> Expr:
    """The innermost subterm whose own step the whole term takes."""
    after = {place.route: place.content for place in anatomy(lang).subterms(reduct)}
    redex = e
    for route, _, inner in anatomy(lang).subterms(e)[1:]:
        with suppress(LanguageFault):  # it may be open, and the language not expect that
            if route in after and after[route] != inner and after[route] in lang.steps(inner):
                redex = inner
    return redex


def _forms(lang: Guarded, sample: list[Request]) -> dict[str, Uses]:
    generated = Counter[str]()
    stepped = Counter[str]()
    for case in sample:
        e = case.e
        generated.update(lang.form_of(place.content) for place in anatomy(lang).subterms(e))
        with suppress(OutOfFuel):
            for _ in range(STEPS):
                if not (reducts := lang.steps(e)):
                    break
                stepped[lang.form_of(_redex(lang, e, reducts[0]))] += 1
                e = reducts[0]
    names = sorted({*_expected_forms(lang), *generated, *stepped})
    return {name: Uses(generated=generated[name], stepped=stepped[name]) for name in names}


def _expected_forms(lang: Guarded) -> list[str]:
    """Those that the language declares, or else the classes that stand beside its terms' classes."""
    if lang.raw.term_forms is not None:
        return list(lang.raw.term_forms)
    known = anatomy(lang)
    seen = {kind for kind in known.term_kinds if isinstance(kind, type)}
    if type(lang.raw).form_of is not Language.form_of or not seen:
        return []
    modules = {cls.__module__ for cls in seen} & sys.modules.keys() - sys.stdlib_module_names
    defined = [x for module in sorted(modules) for x in vars(sys.modules[module]).values()]
    classes = [x for x in defined if isinstance(x, type) and x.__module__ in modules]
    in_a_union = [cls for x in defined if not isinstance(x, type) and seen <= {*get_args(x)} for cls in get_args(x)]
    bases = [cls for cls in classes if all(issubclass(kind, cls) for kind in seen)]
    under_the_bases = [cls for cls in classes if bases and all(issubclass(cls, base) for base in bases)]
    with_fields = [cls for cls in classes if hasattr(cls, "__match_args__") or declared(cls)]
    not_terms = {type(place.content) for x in (*known.roots, *known.seen_types) for place in known.inside(x)} - seen
    guessed = [cls for cls in under_the_bases or with_fields if cls not in not_terms and not issubclass(cls, Language)]
    return [cls.__name__ for cls in in_a_union or guessed if isinstance(cls, type) and not cls.__subclasses__()]

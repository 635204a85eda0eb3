"""The language's own generator and printer."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress

from pirouette_check.calculus import Calculus
from pirouette_check.calculus.language import Expr, Language
from pirouette_check.calculus.machinery.guard import Guarded
from pirouette_check.claims.claim import Survey, theorem
from pirouette_check.claims.records import Uses
from pirouette_check.claims.wording import shown_parts
from pirouette_check.languages.interpreters.judgments import Interpreter
from pirouette_check.languages.interpreters.probes import idle_scopes
from pirouette_check.languages.interpreters.seals import unsealed
from pirouette_check.languages.sampling import sampler
from pirouette_check.languages.specimens import grammar, specimens, stock
from pirouette_check.runtime.errors import LanguageFault, OutOfFuel
from pirouette_check.runtime.identity import distinct
from pirouette_check.runtime.reflection import render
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
    return Survey([*problems, *_out_of_reach(lang, forms)], warnings, forms)


def _shortfalls(lang: Guarded, sample: list[Request]) -> Iterator[str]:
    if ill_typed := [case for case in sample if not lang.same(lang.type_of(case.γ, case.e), case.t)]:
        smallest = min(ill_typed, key=lambda case: (grammar(lang).size(case.e), len(case.γ)))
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
    """A message for each term or type that reads back as another or crashes, and for each that is refused."""
    method = getattr(lang.raw, f"parse{suffix}")
    has_a_parser = getattr(method, "__func__", None) is not getattr(Language, f"parse{suffix}")
    if isinstance(lang.raw, Interpreter):
        has_a_parser = getattr(lang.raw.functions, f"parse{suffix}") is not None
        things = [x for x in things if unsealed(x) is x]
    misread = []
    refused = []
    for x in distinct(things)[:PRINTED]:
        try:
            text = show(x)
            if has_a_parser and not lang.same(back := parse(text), x):
                misread.append(
                    f"`show{suffix}` prints {render(x)} as {text}, which `parse{suffix}` reads as {render(back)}"
                )
        except ValueError as error:
            refused.append(f"`parse{suffix}` refuses {text}, which `show{suffix}` printed: {error}")
        except LanguageFault as fault:
            misread.append(str(fault))
    return misread, refused


def _redex(lang: Guarded, e: Expr, reduct: Expr) -> Expr:
    """The innermost subterm whose own step the whole term takes."""
    after = {place.route: place.content for place in grammar(lang).subterms(reduct)}
    redex = e
    for route, _, inner in grammar(lang).subterms(e)[1:]:
        with suppress(LanguageFault):  # it may be open, and the language not expect that
            if route in after and after[route] != inner and after[route] in lang.steps(inner):
                redex = inner
    return redex


def _run(lang: Guarded, e: Expr) -> Iterator[tuple[Expr, Expr]]:
    """The first few steps, each from a term to its reduct."""
    with suppress(OutOfFuel, LanguageFault):  # the laws report a crash, with the smallest term
        for _ in range(STEPS):
            if not (reducts := lang.steps(e)):
                break
            yield e, reducts[0]
            e = reducts[0]


def _forms(lang: Guarded, sample: list[Request]) -> dict[str, Uses]:
    generated = Counter(lang.form_of(place.content) for case in sample for place in grammar(lang).subterms(case.e))
    stepped = Counter(lang.form_of(_redex(lang, *step)) for case in sample for step in _run(lang, case.e))
    expected = lang.raw.term_forms or ()
    if lang.raw.term_forms is None and type(lang.raw).form_of is Language.form_of:
        expected = [cls.__name__ for cls in grammar(lang).unseen]
    return {
        name: Uses(generated=generated[name], stepped=stepped[name])
        for name in sorted({*expected, *generated, *stepped})
    }


def _out_of_reach(lang: Guarded, forms: dict[str, Uses]) -> Iterator[str]:
    """What neither the generator, nor a step, nor our own building has given."""
    if lang.is_built_in:
        built: list[Expr] = []
    else:
        built = [entry.e for entries in stock(lang).by_form.values() for entry in entries]
    reached = {lang.form_of(e) for e in built} | {
        form for form, uses in forms.items() if uses.generated or uses.stepped
    }
    language = lang.raw
    remedy = (
        "add one to `examples`"
        if isinstance(language, Interpreter)
        else ("have `generate` give one; or if it is no form of the language, list those that are in `term_forms`")
    )
    if (never := forms.keys() - reached) and (never := never - _in_specimens(lang)):
        names = " or ".join(sorted(never))
        yield f"we found no term of the form {names} that `type_of` accepts, so it was not tested; {remedy}"
    elif isinstance(language, Interpreter) and (idle := idle_scopes(language, built)):
        yield (
            f"we found no term that `type_of` accepts and that uses what is bound in {idle[0]}; {remedy}, "
            "or take that field out of `binders`"
        )


def _in_specimens(lang: Guarded) -> set[str]:
    """A small sample can miss a form by chance. And some, such as a location of the heap, arise only by stepping."""
    terms = [e for _, _, e in specimens(lang).generated]
    terms += [reduct for e in terms for _, reduct in _run(lang, e)]
    return {lang.form_of(place.content) for e in distinct(terms) for place in grammar(lang).subterms(e)}

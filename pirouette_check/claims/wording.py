"""A case, and what went wrong on it, as text."""

from collections.abc import Iterator, Mapping
from functools import partial
from textwrap import indent

from ..calculus import Calculus, binding
from ..calculus.ctrl import System
from ..calculus.label import Label
from ..calculus.machinery.forms import GLOBAL, LOCAL
from ..calculus.machinery.guard import Guarded
from ..calculus.machinery.sorts import EXPR, LOCAL_TYPE, LOCS, NUMBER, SYSTEM, TERMS, Sort, Value
from ..calculus.redex import Redex
from ..runtime.errors import Fault
from ..syntax.printer import Printer, free_names
from .cases import CONTEXT, DELTA, GAMMA, GLOBAL_VAR, LOCAL_VAR, RUN, Case
from .claim import Claim, Outcome
from .reasons import Reasons, variants_part
from .runs import Reached, State

MOST_STEPS_EXPLAINED = 20  # the last of a run


def _part(printer: Printer, sort: Sort, x: Value) -> str:
    lang = printer.lang
    if sort == GAMMA:
        return ", ".join(f"{l}.y{n} : {lang.show_type(t)}" for l in x for n, t in enumerate(x[l]))
    if sort == CONTEXT:
        return ", ".join(f"y{n} : {lang.show_type(t)}" for n, t in enumerate(x))
    if sort == DELTA:
        return ", ".join(f"Y{n} : {printer.show(τ)}" for n, τ in enumerate(x))
    if sort.item and sort not in (LOCS, SYSTEM):  # a substitution or a renaming
        item = LOCAL_VAR if sort.item == NUMBER else sort.item
        return "[" + ", ".join(f"y{n} ↦ {_part(printer, item, entry)}" for n, entry in enumerate(x)) + "]"
    if sort == EXPR:
        return lang.text(x)
    if sort == LOCAL_TYPE:
        return lang.show_type(x)
    if sort in (LOCAL_VAR, GLOBAL_VAR):
        return f"y{x}" if sort == LOCAL_VAR else f"Y{x}"
    return _fact(printer, x)


def shown_parts(lang: Guarded, case: Case) -> dict[str, str]:
    """Each part as text, leaving out the run, and any context or block set that is empty."""
    parts = [(name, sort, x) for name, sort, x in case.sorted_parts() if sort != RUN and x is not None]
    shown = {name: _part(Printer(lang), sort, x) for name, sort, x in parts if name != "B" or x}
    return {name: text for name, text in shown.items() if text}


def _fact(printer: Printer, x: object) -> str:
    """Anything that a statement may pass to `expect`. It has several lines if it holds a system or alternatives."""
    match x:
        case System() if len(x) > 1:
            return "\n".join(f"{l} ▷ {printer.at(l).show(E)}" for l, E in x.items())
        case list() if len(x) > 1:
            return "\n".join(_labelled("or" if i else "either", _fact(printer, item)) for i, item in enumerate(x))
        case [only] if isinstance(x, list):
            return _fact(printer, only)
        case (Redex() | Label() as label, None):
            return f"a step labelled “{printer.show(label)}”, though what it should lead to is undefined"
        case (Redex() | Label() as label, reduct):
            return _labelled(f"a step labelled “{printer.show(label)}”, to", _fact(printer, reduct))
        case Mapping() if x and not isinstance(x, System):
            return "\n".join(_labelled(f"at {key},", _fact(printer, value)) for key, value in x.items())
    return printer.show(x)


def _labelled(heading: str, text: str) -> str:
    return f"{heading}\n{indent(text, '    ')}" if "\n" in text else f"{heading} {text}"


def _free_variables(lang: Guarded, case: Case) -> Iterator[str]:
    for t in case.leaves(*TERMS):
        for space, mask in sorted(binding.free_variables(lang)(t).items()):
            names = free_names(space, 0, mask.bit_length())
            yield from (
                names[n] if space in (GLOBAL, LOCAL) else f"{names[n]} at {space}" for n in binding.indices(mask)
            )


def _step(printer: Printer, claim: Claim, case: Case, path: Reached) -> str:
    if not (claim.along and isinstance(path.state, State)):
        return _fact(printer, path.state)
    moved = case.only(claim.along.names)
    moved = moved.but(
        **{name: x for name, x in zip(claim.along.names, path.state, strict=True) if name in moved.parts()}
    )
    return "\n".join(_labelled(f"{name} =", text) for name, text in shown_parts(printer.lang, moved).items())


def with_its_terms(fault: Fault, lang: Guarded, terms: Mapping[str, object]) -> Fault:
    """A crash is shown with the whole of what was being checked."""
    shown = [_labelled(f"where {name} =", _fact(Printer(lang), t)) for name, t in terms.items()]
    return type(fault)("\n".join([str(fault), *shown]))


def explanation(K: Calculus, claim: Claim, case: Case, outcome: Outcome) -> str:
    """The case, each step to the failure, what was expected and found there, and by which rules."""
    printer = Printer(K.lang)
    lines = [_labelled(f"{name} =", text) for name, text in shown_parts(K.lang, case).items()]
    if free := dict.fromkeys(_free_variables(K.lang, case)):
        lines.append(f"free variables: {', '.join(free)}")
    if not ((refutation := outcome.refutation) and outcome.case):
        return "\n".join(lines)
    if outcome.kind != "refuted":  # no rule is to blame, and asking them would crash again
        return "\n".join([*lines, f"✗ {refutation.what}"])
    reasons = Reasons(K, partial(claim.check, case=outcome.case), refutation.facts)
    steps = refutation.path.steps() if refutation.path else []
    for i, path in enumerate(steps, 1):
        rules = reasons.in_brief(path) if len(steps) - i < MOST_STEPS_EXPLAINED else ""
        heading = f"step {i}, {printer.show(path.label)}{rules}:" if path.label else f"step {i}:"
        lines.append(_labelled(heading, _step(printer, claim, case, path)))
    facts = {name: _labelled(f"{name}:", _fact(printer, fact)) for name, fact in refutation.facts.items()}
    details = [facts.pop("step", ""), *reasons.derivations(), *facts.values()]
    if why_not := list(reasons.why_not()):
        details += ["why not:", *(f"  {line}" for line in why_not)]
    details += variants_part(K, partial(claim.check, case=case), case)
    return "\n".join([*lines, f"✗ {refutation.what}", *(indent(text, "  ") for text in details if text)])

"""Variants: the calculus with some rules replaced or added, from outside."""

from collections.abc import Callable, Mapping
from difflib import get_close_matches
from types import NoneType
from typing import Any, Literal, NamedTuple

import attrs

from ..runtime.calls import brief, watched, yes_or_no
from ..runtime.errors import Fault, InputError
from .binding import Term
from .chor import Chor, Type
from .ctrl import Control, System
from .label import Label
from .redex import Redex
from .rules import FORMS, RULES, Forms, NoType, Rule, Undefined


class Judgment(NamedTuple):
    """What the rules of a judgment are given, and what they give back."""

    answers: Literal["a list", "one", "one or None", "yes or no"]
    of: tuple[type, ...]  # an answer is an instance of this, or a pair of instances of these
    returns: str
    subjects: tuple[type, ...] = ()  # whose forms pick the rule; none if the judgment has a fixed set of rules


_STEPS = Judgment("a list", (Redex, Chor), "a list of (redex, choreography) pairs", (Chor,))
JUDGMENTS = {
    "binding": Judgment("one", (Term,), "a term"),
    "value": Judgment("yes or no", (), "True or False"),
    "step": _STEPS,
    "weak": _STEPS,
    "equiv-step": Judgment("a list", (Chor,), "a list of choreographies", (Chor,)),
    "type": Judgment("one", (Type,), "a type, or raise NoType", (Chor,)),
    "swap": Judgment("one or None", (Chor,), "a choreography or None", (Chor, Chor)),
    "equiv": Judgment("yes or no", (), "True or False", (Chor,)),
    "label": Judgment("one or None", (Label,), "a label or None", (Label, Label)),
    "control": Judgment("a list", (Label, Control), "a list of (label, control program) pairs", (Control,)),
    "system": Judgment("a list", (Label, System), "a list of (label, system) pairs", (System,)),
    "merge": Judgment("one or None", (Control,), "a control program or None", (Control, Control)),
    "nd": Judgment("yes or no", (), "True or False", (Control, Control)),
    "project": Judgment("one", (Control,), "a control program, or raise Undefined", (Chor,)),
    "redex": Judgment("one or None", (Label,), "a label or None", (Redex,)),
}


def judgment_of(name: str) -> Judgment:
    return JUDGMENTS[name.partition(".")[0]]


def _forms(on: Mapping[str, type | Forms]) -> dict[str, Forms]:
    return {name: tuple(forms) if isinstance(forms, tuple | list) else (forms,) for name, forms in on.items()}


@attrs.frozen(eq=False)
class Variant:
    """The calculus with some rules replaced. A rule that has forms in `on` is added for those forms."""

    name: str
    rules: Mapping[str, Rule]
    on: Mapping[str, Forms] = attrs.field(factory=dict, converter=_forms)

    def __attrs_post_init__(self) -> None:
        for name in self.rules:
            if name in self.on:
                _check_addition(name, self.on[name])
            elif name not in RULES:
                near = ", ".join(get_close_matches(name, RULES, cutoff=0.3)) or "in docs/paper-map.md"
                raise InputError(f"there is no rule {name!r}; the nearest are {near}. To add one, give `on=`")

    def __or__(self, other: "Variant") -> "Variant":
        return Variant(f"{self.name} and {other.name}", {**self.rules, **other.rules}, {**self.on, **other.on})

    def forms(self, name: str) -> Forms:
        return self.on.get(name) or FORMS[name]

    def checked(self) -> dict[str, Rule]:
        """The rules, made to raise a Fault that names any that crashes or gives the wrong kind of answer."""
        return {name: _checked(name, rule) for name, rule in self.rules.items()}


def _check_addition(name: str, forms: Forms) -> None:
    open_ = [judgment for judgment in JUDGMENTS if JUDGMENTS[judgment].subjects]
    if name in RULES:
        raise InputError(f"the rule {name} exists; leave out `on=` to replace it, or give yours a new name")
    if name.count(".") != 1 or name.partition(".")[0] not in open_:
        raise InputError(f"{name!r} should be judgment.Name, where the judgment is one of {', '.join(open_)}")
    subjects = judgment_of(name).subjects
    known = {form for other in FORMS.values() for form in other} | {*Label.__subclasses__()}
    if (
        not forms
        or len(subjects) == 2 != len(forms)
        or not all(isinstance(form, type) and form in known and issubclass(form, subjects[0]) for form in forms)
    ):
        example = next(FORMS[n] for n in RULES if FORMS[n] and judgment_of(n) is judgment_of(name))
        shown = ", ".join(f"{form.__module__.rpartition('.')[2]}.{form.__name__}" for form in example)
        raise InputError(f"{name}: `on` is {forms!r}, but should name forms as in on=({shown})")


def _checked(name: str, rule: Rule) -> Rule:
    answers, of, returns, _ = judgment_of(name)
    refusal = (NoType,) if of == (Type,) else (Undefined,) if answers != "a list" and of == (Control,) else ()

    def fits(x: Any) -> bool:
        if len(of) == 1:
            return isinstance(x, of[0])
        return isinstance(x, tuple | list) and len(x) == 2 and all(map(isinstance, x, of))

    def listed(*args: Any) -> Any:
        found = rule(*args) or []
        return list(found) if hasattr(found, "__iter__") and not isinstance(found, str | dict) else found

    def problem(found: Any) -> str | None:
        if answers == "yes or no":
            return yes_or_no(found)
        if answers == "a list":
            good = isinstance(found, list) and all(map(fits, found))
        else:
            optional = answers == "one or None" and name != "redex.System"
            good = not of or fits(found) or (optional and isinstance(found, NoneType | bool) and not found)
        return None if good else f"returned {brief(found)}, but should return {returns}"

    return watched(f"the rule {name}", listed if answers == "a list" else rule, problem, refusal, Fault)


def variant(name: str, *, on: type | Forms | None = None) -> Callable[[Rule | Variant], Variant]:
    """Decorate a function to get the variant in which it replaces the rule `name`, or is added `on` a form.

    The decorators stack, to put one function in for several rules.
    """

    def make(f: Rule | Variant) -> Variant:
        added = {} if on is None else {name: on}
        if isinstance(f, Variant):
            return Variant(f.name, {**f.rules, name: [*f.rules.values()][-1]}, {**f.on, **added})
        return Variant(f.__name__, {name: f}, added)

    return make

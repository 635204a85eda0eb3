"""Variants: the calculus with some rules replaced or added, from outside. Added rules may be on new forms."""

import inspect
import sys
from collections.abc import Callable, Mapping
from difflib import get_close_matches
from functools import cached_property

import attrs

from ...runtime.caching import Memo
from ...runtime.errors import InputError
from ..ctrl import System
from .forms import DECLARED, Form, is_new
from .rules import FORMS, RULES, Forms, Rule
from .signatures import JUDGMENTS, checked, judgment_name, judgment_of
from .sorts import CHOR, Sort


def _as_tuples(on: Mapping[str, type | Forms]) -> dict[str, Forms]:
    return {name: tuple(forms) if isinstance(forms, tuple | list) else (forms,) for name, forms in on.items()}


@attrs.frozen(eq=False, slots=False)
class Variant:
    """The calculus with some rules replaced. A rule that has forms in `on` is added for those forms."""

    name: str
    rules: Mapping[str, Rule]
    on: Mapping[str, Forms] = attrs.field(factory=dict, converter=_as_tuples)
    warnings: tuple[str, ...] = attrs.field(default=(), kw_only=True)  # of rules that were lost in joining

    def __attrs_post_init__(self) -> None:
        for name in self.rules:
            if name in self.on:
                _check_addition(name, self.on[name])
            elif name not in RULES:
                near = ", ".join(get_close_matches(name, RULES, cutoff=0.3)) or "in docs/paper-map.md"
                raise InputError(f"there is no rule {name!r}; the nearest are {near}. To add one, give `on=`")

    @classmethod
    def of(cls, name: str, *parts: "Variant") -> "Variant":
        """The rules of several variants together. Where two have one rule, the later wins."""
        owners: dict[str, Variant] = {}
        warnings: list[str] = []
        for part in parts:
            if not isinstance(part, Variant):
                raise InputError(f"{name}: {getattr(part, '__name__', part)} is no variant; put @variant(...) above it")
            warnings += part.warnings
            for rule, f in part.rules.items():
                if (earlier := owners.get(rule, part)).rules[rule] is not f:
                    warnings.append(f"the rule {rule} of {earlier.name} was replaced by that of {part.name}")
                owners[rule] = part
        rules = {rule: owner.rules[rule] for rule, owner in owners.items()}
        on = {rule: forms for part in parts for rule, forms in part.on.items()}
        return cls(name, rules, on, warnings=tuple(dict.fromkeys(warnings)))

    def __or__(self, other: "Variant") -> "Variant":
        return Variant.of(f"{self.name} and {other.name}", self, other)

    def forms(self, name: str) -> Forms:
        return self.on.get(name) or FORMS[name]

    def checked(self) -> dict[str, Rule]:
        """The rules, made to raise a Fault that names any that crashes or gives the wrong kind of answer."""
        papers = forms_by_name(None)
        named = forms_by_name(self)
        for form in self.visible_forms:
            if is_new(other := named[form.SORT, form.__name__]) and other is not form:
                files = [getattr(sys.modules.get(f.__module__), "__file__", f.__module__) for f in (form, other)]
                raise InputError(f"two {form.SORT.name} forms are called {form.__name__}, in {' and '.join(files)}")
        for form in self.new_forms:
            if (form.SORT, form.__name__) in papers:
                raise InputError(f"{form.__name__}: the paper has a {form.SORT.name} form of that name; choose another")
            for judgment in ("type", "project") if form.SORT == CHOR else ():
                if not self.has_rule(judgment, form):
                    example = f'@variant("{judgment}.{form.__name__}", on={form.__name__})'
                    raise InputError(f"the new form {form.__name__} has no `{judgment}` rule; add one with {example}")
        return {name: checked(name, rule) for name, rule in self.rules.items()}

    @cached_property
    def memo(self) -> Memo:
        """What has been learnt under it. Each run has its own copy of a variant, since its rules may read globals."""
        return {}

    @cached_property
    def judgments(self) -> frozenset[str]:
        """Those in which it changes or adds a rule."""
        return frozenset(map(judgment_name, self.rules))

    @cached_property
    def new_forms(self) -> tuple[type[Form], ...]:
        """Those that its rules are `on`."""
        named = dict.fromkeys(form for forms in self.on.values() for form in forms)
        return tuple(form for form in named if issubclass(form, Form) and is_new(form))

    @cached_property
    def visible_forms(self) -> tuple[type[Form], ...]:
        """Those too that its rules can build, such as types, which no rule is `on`. A file may name any of them."""
        functions = [rule for rule in self.rules.values() if inspect.isfunction(rule)]
        scopes = [{**rule.__globals__, **inspect.getclosurevars(rule).nonlocals} for rule in functions]
        scopes += [vars(sys.modules[form.__module__]) for form in self.new_forms if form.__module__ in sys.modules]
        in_scope = {id(value) for scope in scopes for value in scope.values()}
        others = [form for form in DECLARED if is_new(form) and id(form) in in_scope]
        return tuple(dict.fromkeys([*self.new_forms, *others]))

    def has_rule(self, judgment: str, *forms: type) -> bool:
        """On this form, or on this very pair of forms."""
        added = [on for name, on in self.on.items() if judgment_name(name) == judgment]
        return forms in added or (len(forms) == 1 and any(forms[0] in on for on in added))

    def leaves_out(self, judgment: str) -> bool:
        """Whether it has new choreography forms, and gives none of them a rule in this judgment."""
        forms = [form for form in self.new_forms if form.SORT == CHOR]
        return bool(forms) and not any(self.has_rule(judgment, form) for form in forms)


def forms_by_name(variant: Variant | None) -> dict[tuple[Sort, str], type[Form]]:
    """Those that a file may name. Reading one imports nothing, so it finds only the forms that the variant brings."""
    papers = [form for form in DECLARED if not is_new(form)]
    return {(form.SORT, form.__name__): form for form in (*(variant.visible_forms if variant else ()), *papers)}


def _check_addition(name: str, forms: Forms) -> None:
    extensible = [judgment for judgment in JUDGMENTS if JUDGMENTS[judgment].subjects]
    if name in RULES:
        raise InputError(f"the rule {name} exists; leave out `on=` to replace it, or give yours a new name")
    if "." not in name or judgment_name(name) not in extensible:
        raise InputError(f"{name!r} should be judgment.Name, where the judgment is one of {', '.join(extensible)}")
    subjects = judgment_of(name).subjects
    of_the_right_kind = all(isinstance(form, type) and issubclass(form, subjects[0]) for form in forms)
    if not (forms and of_the_right_kind) or (len(subjects) == 2 and len(forms) != 2):
        examples = (FORMS[other] for other in RULES if FORMS[other] and judgment_of(other).subjects == subjects)
        example = next(examples, FORMS["type.Done"])
        shown = ", ".join(f"{form.__module__.rpartition('.')[2]}.{form.__name__}" for form in example)
        raise InputError(f"{name}: `on` is {forms!r}, but should name forms as in on=({shown})")
    for form in forms:
        if form is not System and form not in DECLARED:
            raise InputError(f"{name}: `on` should name forms, but {form.__name__} was not declared with @form(...)")


def variant(name: str, *, on: type | Forms | None = None) -> Callable[[Rule | Variant], Variant]:
    """Decorate a function to get the variant in which it replaces the rule `name`, or is added `on` a form.

    The decorators stack, to put one function in for several rules.
    """

    def make(f: Rule | Variant) -> Variant:
        added: dict[str, type | Forms] = {} if on is None else {name: on}
        if isinstance(f, Variant):
            *_, last = f.rules.values()
            if name in added and name in f.on:
                if len(judgment_of(name).subjects) == 2:
                    raise InputError(f"{name} is added twice, but is on one pair of forms; give each pair a name")
                added = {name: (*f.on[name], *_as_tuples(added)[name])}
            return Variant(f.name, {**f.rules, name: last}, {**f.on, **added})
        return Variant(f.__name__, {name: f}, added)

    return make

"""The rules of a calculus, arranged by the forms that they are tried on."""

from collections import defaultdict
from collections.abc import Callable

from ...runtime.caching import Memo
from .defaults import default_rules
from .forms import DECLARED, FormClass, is_new
from .rules import FORMS, RULES, Forms, Rule, bit
from .signatures import JUDGMENTS, checked, judgment_name, judgment_of
from .sorts import TYPE, Sort
from .variants import Variant

Entry = tuple[str, int, Rule]  # a rule's name, its bit in `K.used`, and the rule
Table = defaultdict[object, list[Entry]]  # for each form, or each pair of forms


def _usable_forms(variant: Variant) -> list[FormClass]:
    """Those that its rules are on, and its types, which no rule is on."""
    return [form for form in variant.visible_forms if form in variant.new_forms or form.SORT == TYPE]


class Rulebook:
    """Each rule is what `around` makes of it and its name."""

    def __init__(self, variant: Variant | None, around: Callable[[str, Rule], Rule]) -> None:
        self._around = around
        self.tables: dict[str, Table] = {judgment: defaultdict(list) for judgment in JUDGMENTS}
        self.formless: dict[str, Entry] = {}  # by name, those that are tried on any form
        for name, rule in {**RULES, **(variant.checked() if variant else {})}.items():
            self._enter(name, rule, variant.forms(name) if variant else FORMS[name])
        for form in variant.visible_forms if variant else ():
            for judgment, forms, rule in default_rules(form):
                if not (variant and variant.has_rule(judgment, *forms)):
                    name = f"{judgment}.{form.__name__} (by default)"
                    self._enter(name, checked(name, rule), forms)
        self.swapping = {pair[0] for pair in self.tables["swap"] if isinstance(pair, tuple)}
        self.forms = defaultdict[Sort, list[FormClass]](list)  # that a case may start with, the paper's first
        for form in [form for form in DECLARED if not is_new(form)] + (_usable_forms(variant) if variant else []):
            if not form.RUNTIME:
                self.forms[form.SORT].append(form)

    def _enter(self, name: str, rule: Rule, forms: Forms) -> None:
        entry = name, bit(name), self._around(name, rule)
        if not forms:
            self.formless[name] = entry
        for key in [forms] if len(judgment_of(name).subjects) == 2 else forms:
            self.tables[judgment_name(name)][key].append(entry)


PAPERS: Memo = {}  # the rulebooks that have no variant


def rulebook(variant: Variant | None, around: Callable[[str, Rule], Rule]) -> Rulebook:
    known = variant.memo if variant else PAPERS
    book: Rulebook = known.get(around) or known.setdefault(around, Rulebook(variant, around))
    return book

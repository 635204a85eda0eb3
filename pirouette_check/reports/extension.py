"""What a variant is, for a reader who has only the report."""

import inspect

from ..calculus import Variant
from ..calculus.machinery.forms import GLOBAL, LOCAL, Form
from ..calculus.machinery.sorts import LOCS
from ..claims.records import Record


class NewForm(Record):
    name: str
    sort: str
    fields: dict[str, str]  # the sort of each
    binds: dict[str, list[str]]  # for each subterm, in words, the outermost first
    at: str | None  # the field that says whose its local terms are
    runtime: bool  # whether it arises only by stepping
    text: str

    @property
    def notation(self) -> str:
        return f"{self.name}{{{', '.join(f'{name}: {sort}' for name, sort in self.fields.items())}}}"

    @property
    def remarks(self) -> str:
        found = [f"In {name} it binds {', and then '.join(bound)}." for name, bound in self.binds.items() if bound]
        found = found or (["It binds nothing."] if self.binds else [])
        found += [f"Its local terms are at {self.at}."] if self.at else []
        return " ".join([self.text, *found, "It arises only by stepping." if self.runtime else ""]).strip()


class VariantRule(Record):
    is_added: bool
    on: list[str]  # the names of its forms
    text: str


def _text(x: object) -> str:
    return " ".join(inspect.cleandoc(x.__doc__ or "").split())


def _binder(form: type[Form], space: str) -> str:
    if space in (GLOBAL, LOCAL):
        return "a local variable" if space == LOCAL else f"a {form.SORT.name} variable"
    return f"a local variable at {'each of ' if form.SORTS[space] == LOCS else ''}{space}"


def new_forms(variant: Variant) -> list[NewForm]:
    return [
        NewForm(
            name=form.__name__,
            sort=form.SORT.name,
            fields={name: "set of locations" if sort == LOCS else sort.name for name, sort in form.SORTS.items()},
            binds={name: [_binder(form, space) for space in spaces] for name, spaces in form.BINDS.items()},
            at=form.AT if form.AT in form.FIELDS else None,
            runtime=form.RUNTIME,
            text=_text(form),
        )
        for form in variant.visible_forms
    ]


def rules(variant: Variant) -> dict[str, VariantRule]:
    return {
        name: VariantRule(
            is_added=name in variant.on, on=[form.__name__ for form in variant.forms(name)], text=_text(f)
        )
        for name, f in variant.rules.items()
    }

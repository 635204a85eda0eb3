"""An interpreter's terms and types as text, through the user's own printer and parser where there are any."""

from collections.abc import Sequence
from typing import cast

import attrs

from ...calculus.language import LocalType
from ...runtime.copies import Copy
from ...runtime.reflection import render
from .functions import Functions
from .naming import Style, constants
from .seals import Unknown, holds, is_seal, unsealed
from .syntax import NotATerm, Syntax


@attrs.frozen
class Notation:
    name: str  # of the language
    syntax: Syntax
    functions: Functions

    def form_of(self, e: Copy) -> str:
        return self.form_of(cast("Copy", e.parts[1])) if is_seal(e) else e.cls.__name__

    def shown(self, e: Copy, names: Sequence[str] = (), style: Style = "apart") -> str:
        return self.rendered(self.syntax.theirs(unsealed(e), names, style))

    def rendered(self, x: object) -> str:
        return cast("str", self.functions.show(x)) if self.functions.show else render(x, self.syntax.copier.fields)

    def show(self, e: Copy, names: Sequence[str]) -> str:
        """A seal is no part of the user's language, so it is told apart, in words."""
        notes = [f"used at the type {self.show_type(e.parts[0])}"] if is_seal(e) else []
        for _, _, inner in self.syntax.grammar.subterms(e)[1:] if self.functions.fits else ():
            if is_seal(inner):
                notes.append(f"its {self.form_of(inner)} used at the type {self.show_type(inner.parts[0])}")
        return self.shown(e, names) + (f"  ‹{'; '.join(notes)}›" if notes else "")

    def rendered_type(self, t: object) -> str:
        if self.functions.show_type:
            return cast("str", self.functions.show_type(t))
        return t if type(t) is str else render(t, self.syntax.copier.fields)

    def show_type(self, t: LocalType) -> str:
        return repr(t) if holds(t, Unknown) else self.rendered_type(self.syntax.copier.instance(t))

    def _parsed(self, name: str, text: str) -> object:
        if not (parse := getattr(self.functions, name)):
            raise ValueError(f"the language {self.name} was given no `{name}`")
        if "‹" in text:
            raise ValueError("a seal cannot be read")
        try:
            return parse(text)
        except Exception as error:  # the user's parser has errors of its own
            raise ValueError(str(error) or type(error).__name__) from None

    def parse(self, text: str, names: Sequence[str]) -> Copy:
        try:
            e = self.syntax.ours(self._parsed("parse", text), names)
        except NotATerm as what:
            raise ValueError(f"`parse` gave {what}") from None
        if unbound := sorted(constants(self.syntax.binders, e) - self.syntax.constants):
            raise ValueError(f"`{unbound[0]}` is not in scope")
        return e

    def parse_type(self, text: str) -> LocalType:
        if holds(t := self.syntax.copier.type(self._parsed("parse_type", text)), Unknown):
            raise ValueError("it is not of `types`")
        return t

"""What a new form gets when its variant gives it no rule: ≡, merge and ≤ND relate it to itself, field by field."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ..ctrl import Control
from ..equivalence import congruent
from .forms import Form, head
from .rules import Forms, Rule
from .sorts import CHOR, CONTROL

if TYPE_CHECKING:
    from ..judgments import Calculus


def merge_fields(K: Calculus, a: Control, b: Control) -> Control | None:
    if head(a) != head(b):
        return None
    return a.but(**{name: K.merge(getattr(a, name), getattr(b, name)) for name in a.BINDS})


def less_nd_fields(K: Calculus, a: Control, b: Control) -> bool:
    return head(a) == head(b) and all(K.less_nd(getattr(a, name), getattr(b, name)) for name in a.BINDS)


def default_rules(form: type[Form]) -> Iterator[tuple[str, Forms, Rule]]:
    """Each with its judgment, and the forms that it is on."""
    if form.SORT == CHOR:
        yield "equiv", (form,), congruent
    if form.SORT == CONTROL:
        yield "merge", (form, form), merge_fields
        yield "nd", (form, form), less_nd_fields

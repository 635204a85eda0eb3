"""Where a variant gives another answer than the repaired rules do."""

from enum import IntEnum

from ..calculus import RULES, Calculus, Variant
from ..calculus.guard import Guarded
from ..calculus.rules import FORMS, NoType, Rule, Undefined
from ..calculus.signatures import judgment_name, judgment_of


class Closeness(IntEnum):
    """How near a case came to showing what a variant changes."""

    UNTOUCHED = 0
    CONSULTED = 1  # a changed rule was tried
    ANSWERED = 2  # it derived something, as the repaired rule does
    DIFFERED = 3
    LASTED = 4  # and the difference still showed at the end of a run


class Compared(Calculus):
    """A variant's calculus, which holds each answer of a changed rule against the repaired one."""

    def __init__(self, lang: Guarded, variant: Variant | None) -> None:
        self.repaired = Calculus(lang) if variant else self
        self.closeness = Closeness.UNTOUCHED
        self.differences: set[str] = set()  # the rules that differed
        super().__init__(lang, variant)

    def afresh(self) -> None:
        """Begin a new case. A remembered answer would hide that it differs."""
        self.memo.clear()
        self.repaired.memo.clear()
        self.closeness = Closeness.UNTOUCHED
        self.differences.clear()

    @property
    def differed(self) -> bool:
        return self.closeness == Closeness.DIFFERED

    def _changes(self, variant: Variant) -> dict[str, Rule]:
        return {name: self._compared(name, rule, variant) for name, rule in variant.checked().items()}

    def _usual(self, name: str, args: tuple[object, ...]) -> object:
        try:
            return RULES[name](self.repaired, *args) or None
        except (NoType, Undefined):
            return None

    def _compared(self, name: str, rule: Rule, variant: Variant) -> Rule:
        answers = judgment_of(name).answers
        peers = [other for other in RULES if judgment_name(other) == judgment_name(name)]
        peers = [other for other in peers if {*FORMS[other]} & {*variant.forms(name)}]

        def differs(ours: object, args: tuple[object, ...]) -> bool:
            theirs = self._usual(name, args) if name in RULES else None
            if answers == "yes or no":
                return bool(ours) != bool(theirs)
            if answers != "a list" or ours == theirs:
                return ours != theirs
            # A step that another of the repaired rules derives is no new step.
            derived = [x for peer in peers if type(args[0]) in FORMS[peer] for x in RULES[peer](self.repaired, *args)]
            now = ours if isinstance(ours, list) else []
            before = theirs if isinstance(theirs, list) else []
            return any(x not in now for x in before) or any(x not in derived + before for x in now)

        def compared(K: Calculus, *args: object) -> object:
            ours = None
            try:
                ours = rule(K, *args)
            finally:  # a refusal is an answer too
                if name not in self.differences:
                    self.closeness = max(self.closeness, Closeness.ANSWERED if ours else Closeness.CONSULTED)
                    if differs(ours or None, args):
                        self.closeness = Closeness.DIFFERED
                        self.differences.add(name)
            return ours

        return compared

"""Where a variant gives another answer than the repaired rules do."""

from collections import defaultdict
from contextlib import suppress
from copy import copy

from ..calculus import RULES, Calculus
from ..calculus.machinery.forms import is_new
from ..calculus.machinery.rules import FORMS, NoType, Rule, Undefined, new_bit
from ..calculus.machinery.signatures import judgment_name, judgment_of
from ..runtime.caching import per_class
from ..runtime.errors import Fault

# In `K.used`
CONSULTED = new_bit()  # a changed rule was tried
ANSWERED = new_bit()  # a changed rule derived something
DIFFERED = new_bit()  # a changed rule gave another answer
TRIED = defaultdict[str, int](new_bit)  # for each of a variant's rules, by name: it was tried
WITHHELD = defaultdict[str, int](new_bit)  # likewise: it refused, where the repaired rule does not
NEEDS_A_STEP = defaultdict[str, int](new_bit)  # likewise: it asked for a step, of a language that has none
TRIED_ON = defaultdict[str, int](new_bit)  # for each new form, by name: a rule was tried on it
STEPPED = defaultdict[str, int](new_bit)  # likewise: a rule gave it a step


def _usual(K: Calculus, name: str, args: tuple[object, ...]) -> object:
    try:
        return (name in RULES and RULES[name](K.repaired, *args)) or None
    except (NoType, Undefined):
        return None


@per_class
def _rules_for(form: type, judgment: str) -> list[str]:
    return [name for name in RULES if form in FORMS[name] and judgment_name(name) == judgment]


def _differs(K: Calculus, name: str, args: tuple[object, ...], ours: object) -> bool:
    theirs = _usual(K, name, args)
    if judgment_of(name).answers == "yes or no":
        return bool(ours) != bool(theirs)
    before = theirs if isinstance(theirs, list) else []
    if ours == theirs or not isinstance(ours, list) or any(step not in ours for step in before):
        return ours != theirs
    # A step that another of the repaired rules derives is no new step.
    peers = _rules_for(type(args[0]), judgment_name(name))
    derived = before + [step for peer in peers for step in RULES[peer](K.repaired, *args)]
    return any(step not in derived for step in ours)


def _asks_for_a_local_step(K: Calculus, rule: Rule, args: tuple[object, ...]) -> bool:
    """The rule has just been called, so the answers on its subterms are remembered. Only its own request shows."""
    asked: list[object] = []

    def steps(e: object) -> tuple[()]:
        asked.append(e)
        return ()

    watching = copy(K)
    watching.lang = copy(K.lang)
    watching.lang.steps = steps  # type: ignore[assignment]
    with suppress(Fault):
        rule(watching, *args)
    return bool(asked)


def _compared(name: str, rule: Rule) -> Rule:
    is_a_step = judgment_name(name) in ("step", "control")
    takes_steps = is_a_step or judgment_name(name) in ("weak", "equiv-step")
    withheld = WITHHELD[name] if name in RULES else 0

    @per_class
    def marks(form: type) -> tuple[int, int]:
        """If it refuses, and if it answers. An added rule's answer on a new form always differs."""
        tried = CONSULTED | TRIED[name]
        if not is_new(form):
            return tried, tried | ANSWERED
        tried |= TRIED_ON[form.__name__]
        stepped = STEPPED[form.__name__] if is_a_step else 0
        return tried, tried | ANSWERED | stepped | (0 if name in RULES else DIFFERED)

    def compared(K: Calculus, *args: object) -> object:
        ours = None
        try:
            ours = rule(K, *args)
            return ours
        finally:  # a refusal is an answer too
            K.used |= marks(type(args[0]))[bool(ours)]
            if takes_steps and ours == [] and K.lang.raw.inert and _asks_for_a_local_step(K, rule, args):
                K.used |= NEEDS_A_STEP[name]
            if withheld and not ours and not K.used & withheld and _usual(K, name, args):
                K.used |= withheld
            if (ours or withheld) and not K.used & DIFFERED and _differs(K, name, args, ours or None):
                K.used |= DIFFERED

    return compared


def _shared(project: Rule) -> Rule:
    """Equal projections become one object, whose steps are then found once.

    It can be left out. Under `pairs` it saves a fifth of the memory, and a little time.
    """

    def shared(K: Calculus, C: object, l: object) -> object:
        E = project(K, C, l)
        return K.memo.setdefault(E, E) if K.lang.has_our_terms else E

    return shared


class Compared(Calculus):
    """A variant's calculus, which holds each answer of a changed rule against the repaired one."""

    @staticmethod
    def around(name: str, rule: Rule) -> Rule:
        if rule is not RULES.get(name):
            rule = _compared(name, rule)
        return _shared(rule) if judgment_name(name) == "project" else rule

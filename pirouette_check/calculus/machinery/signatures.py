"""What the rules of each judgment are given and give back, and holding a variant's rules to that."""

from collections.abc import Iterable
from functools import partial
from typing import Literal, NamedTuple

from ...runtime.calls import Exceptions, brief, unevaluated, watched, yes_or_no
from ...runtime.errors import Fault
from ..binding import Term
from ..chor import Chor, Type
from ..ctrl import Control, System
from ..label import Label
from ..redex import Redex
from .forms import malformed
from .rules import NoType, Rule, Undefined


class Judgment(NamedTuple):
    answers: Literal["a list", "one", "one or None", "yes or no"]
    of: tuple[type, ...]  # an answer is an instance of this, or a pair of instances of these
    returns: str  # the same in words
    subjects: tuple[type, ...] = ()  # whose forms pick the rule; none if the judgment has a fixed set of rules
    refusal: Exceptions = ()


_STEPS = Judgment("a list", (Redex, Chor), "a list of (redex, choreography) pairs", (Chor,))
JUDGMENTS = {
    "binding": Judgment("one", (Term,), "a term"),
    "value": Judgment("yes or no", (), "True or False", (Term,)),
    "step": _STEPS,
    "weak": _STEPS,
    "equiv-step": Judgment("a list", (Chor,), "a list of choreographies", (Chor,)),
    "type": Judgment("one", (Type,), "a type, or raise NoType", (Chor,), (NoType,)),
    "swap": Judgment("one or None", (Chor,), "a choreography or None", (Chor, Chor)),
    "equiv": Judgment("yes or no", (), "True or False", (Chor,)),
    "label": Judgment("one or None", (Label,), "a label or None", (Label, Label)),
    "control": Judgment("a list", (Label, Control), "a list of (label, control program) pairs", (Control,)),
    "system": Judgment("a list", (Label, System), "a list of (label, system) pairs", (System,)),
    "merge": Judgment("one or None", (Control,), "a control program or None", (Control, Control), (Undefined,)),
    "nd": Judgment("yes or no", (), "True or False", (Control, Control)),
    "project": Judgment("one", (Control,), "a control program, or raise Undefined", (Chor,), (Undefined,)),
    "redex": Judgment("one or None", (Label,), "a label or None", (Redex,)),
    # For one new redex. The rule of this name has the rest.
    "redex.System": Judgment("one", (Label,), "a label", (Redex,)),
    "epp": Judgment(
        "one", (System,), "a ctrl.System from strings to control programs, or raise Undefined", (), (Undefined,)
    ),
}
ACCEPTING = {"type", "project", "epp", "merge", "binding"}  # the judgments that decide what is accepted


def judgment_name(rule: str) -> str:
    return rule.rpartition(".")[0] or rule


def judgment_of(rule: str) -> Judgment:
    return JUDGMENTS[judgment_name(rule)]


def _fits(judgment: Judgment, answer: object) -> bool:
    if len(judgment.of) == 2:
        first, second = judgment.of
        if not (isinstance(answer, tuple | list) and len(answer) == 2):
            return False
        return isinstance(answer[0], first) and isinstance(answer[1], second)
    if isinstance(answer, System) and not all(type(l) is str and isinstance(E, Control) for l, E in answer.items()):
        return False
    return isinstance(answer, judgment.of[0])


def checked(name: str, rule: Rule) -> Rule:
    """The rule, made to raise a Fault that names it if it crashes, hangs or gives an answer that is none."""
    judgment = judgment_of(name)
    may_refuse = judgment.answers == "one or None" and name != "redex.System"
    gives_a_list = judgment.answers == "a list"
    fits = partial(_fits, judgment)

    def answered(*args: object) -> object:
        answer = rule(*args)
        if gives_a_list and type(answer) is not list and not isinstance(answer := answer or [], str | dict):
            answer = list(answer) if isinstance(answer, Iterable) else answer
        if (node := malformed(answer)) and not malformed(args):
            raise Fault(f"the rule {name} built {brief(node)}, which is not well formed")
        return answer

    def problem(answer: object) -> str | None:
        if gives_a_list:
            good = isinstance(answer, list) and all(map(fits, answer))
        else:
            good = fits(answer) or (may_refuse and (answer is None or answer is False))
        return (
            None if good else f"returned {unevaluated(answer) or brief(answer)}, but should return {judgment.returns}"
        )

    return watched(
        f"the rule {name}", answered, yes_or_no if judgment.answers == "yes or no" else problem, judgment.refusal, Fault
    )

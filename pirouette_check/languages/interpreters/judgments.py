"""The `Language` that calls a user's type checker and evaluator. Its terms and types are our copies of theirs."""

import ast
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress
from copy import copy
from functools import lru_cache
from typing import Literal, Self, cast

import attrs

from ...calculus.binding import indices
from ...calculus.language import Choices, Expr, IllTyped, Language, LocalContext, LocalType, NoTerm
from ...calculus.machinery.guard import NO_TYPE
from ...runtime.calls import described, watched, yes_or_no
from ...runtime.copies import Copy
from ...runtime.errors import DeclarationError, LanguageFault
from ...runtime.reflection import render
from .functions import Functions
from .naming import Style
from .notation import Notation
from .seals import Unknown, UsedAt, holds, is_seal, unsealed
from .syntax import NotATerm, ReadingBack, Syntax, free_names

MOST_ANSWERS = 1 << 16  # that are cached, since three laws read the same terms in turn


@attrs.frozen
class Ending:
    """What a step comes to, where it gives no term."""

    how: Literal["no step", "a trap", "stuck"]
    why: str = attrs.field(default="", eq=False)


def _not_given(*args: object) -> object:
    """In the place of a function that this kind of interpreter does without."""
    raise NotImplementedError


class Interpreter(Language):
    def __init__(self, name: str, syntax: Syntax, functions: Functions, traits: Collection[str]) -> None:
        self.name = name
        self.syntax = syntax
        self.functions = functions
        self.notation = Notation(name, syntax, functions)
        self.traits = traits
        self.seals = functions.fits is not None
        self.has_big_steps = functions.evaluate is not None
        self.examples: list[Copy] = []
        self.result_classes: set[type] = set()  # of what `evaluate` was seen to give
        grammar = syntax.grammar
        self.term_forms = [cls.__name__ for cls in syntax.sorts.terms]
        self._is_fussy = ast.Compare in grammar.term_kinds or ast.BoolOp in grammar.term_kinds
        self._is_fussy |= any(sort.only for sort in grammar.sorts.values())
        self._check = watched("type_of", functions.type_of, passing=functions.rejects)
        self._fits = watched("fits", functions.fits or _not_given, yes_or_no, functions.rejects)
        self._is_value = watched("is_value", functions.is_value or _not_given, yes_or_no)
        self._read_back = watched("read_back", functions.read_back or _not_given, passing=functions.traps)
        name, run = ("evaluate", functions.evaluate) if functions.evaluate else ("step", functions.step or _not_given)
        self._run = watched(name, run, passing=(*functions.stops, *functions.traps))
        self._forget()

    def _forget(self) -> None:
        self.own_type = lru_cache(MOST_ANSWERS)(self.type_under)
        self.outcome = lru_cache(MOST_ANSWERS)(self.outcome_under)

    def _for_one_run(self) -> Self:
        other = copy(self)
        other._forget()
        return other

    # Variables

    def var(self, n: int) -> Copy:
        return self.syntax.binders.var(n)

    def substitute(self, e: Copy, σ: Callable[[int], Copy]) -> Copy:
        return self.syntax.binders.substitute(e, σ)

    def free_variables(self, e: Copy) -> Iterable[int]:
        return indices(self.syntax.binders.free(e))

    # Typing

    def answer(self, x: object, env: object) -> object:
        """The user's own type for their own term. Raises IllTyped."""
        try:
            t = self._check(x, env)
        except self.functions.rejects as why:
            raise IllTyped(str(why) or type(why).__name__) from None
        if t is None:
            raise IllTyped(NO_TYPE)
        return t

    def _answer(self, γ: LocalContext, e: Copy, style: Style) -> object:
        if self._is_fussy and not self._is_well_formed(e):
            raise IllTyped("a field holds what its annotation, or Python's own grammar, does not allow")
        try:
            x, env = self.syntax.theirs(e, free_names(len(γ)), style), self.syntax.environment(γ)
        except Exception as error:
            raise IllTyped(f"a constructor raised {described(error)}") from None
        try:
            return self.answer(x, env)
        except LanguageFault as fault:
            raise LanguageFault(self._advised(fault, e), fault.crash) from None

    def _is_well_formed(self, e: Copy) -> bool:
        for _, _, node in self.syntax.grammar.subterms(e):
            if node.cls is ast.Compare and not 0 < len(node.parts[1].parts) == len(node.parts[2].parts):
                return False
            if node.cls is ast.BoolOp and len(node.parts[1].parts) < 2:
                return False
        return self.syntax.grammar.conforms(e)

    def _advised(self, fault: LanguageFault, e: Copy) -> str:
        """The fault may be ours, for making up a string."""
        grammar = self.syntax.grammar
        said = str(fault).rpartition(" raised ")[2]
        for _, slot, x in grammar.inside(e):
            if type(x) is str and repr(x) in said and str in grammar.sort(slot).any_of and isinstance(slot[0], type):
                title = self.syntax.sorts.title(slot)
                return f"{fault}\nWe made up {x!r} for {title}. If that holds only some strings, list them in `choices`"
        return str(fault)

    def type_under(self, γ: LocalContext, e: Copy, style: Style = "apart") -> LocalType | IllTyped:
        """Our copy of the user's type for an unsealed term. Under `fits` it may have unknowns."""
        try:
            answer = self._answer(γ, e, style)
        except IllTyped as why:
            return IllTyped(*why.args)  # without the frames that the first one holds
        t = self.syntax.copier.type(answer)
        if holds(t, Unknown) and not self.seals:
            stray = next(x for _, _, x in self.syntax.grammar.inside(t) if type(x) is Copy and x.cls is Unknown)
            raise DeclarationError(
                f"`types` leaves out the {stray.parts[1]} that `type_of` gave in {render(answer)}. Add it there; "
                "or if it is a variable of inference, give `fits`"
            )
        return t

    def fits(self, actual: LocalType, expected: LocalType) -> bool:
        """Of two types that have no unknowns."""
        return self._fitting(self.syntax.copier.instance(actual), expected)

    def _fitting(self, answer: object, t: LocalType) -> bool:
        try:
            expected = self.syntax.copier.instance(t)
        except Exception:  # its constructor refuses it
            return False
        with suppress(*self.functions.rejects):
            return bool(self._fits(answer, expected))
        return False

    def type_of(self, context: LocalContext, e: Copy) -> LocalType:
        plain = unsealed(e) if self.seals else e
        if is_seal(e):
            t = e.parts[0]
        elif plain is e:
            t = self.own_type(context, e)
        else:
            t = self.own_type(*self._abstracted(context, e))
        if isinstance(t, IllTyped):
            raise IllTyped(*t.args)
        if self.seals and holds(t, Unknown):
            raise IllTyped("its type has a variable of inference, and nothing says at which type it is used")
        # The user's answer is not our copy of it, since `fits` may solve its variables.
        if plain is not e and not self._fitting(answer := self._answer(context, plain, "apart"), t):
            raise IllTyped(f"its type is {self.notation.rendered_type(answer)}, which does not fit {self.show_type(t)}")
        return t

    def _abstracted(self, γ: LocalContext, e: Copy) -> tuple[LocalContext, Copy]:
        """A seal within a term was put for a variable, and is typed as one. So substitution keeps the very type."""
        binders = self.syntax.binders
        types = list(γ)

        def within(x: object, depth: int) -> object:
            if type(x) is not Copy:
                return x
            if x.cls is UsedAt:
                types.append(x.parts[0])
                return binders.var(depth + len(types) - 1)
            return Copy(
                x.cls, [within(part, depth + more) for part, more in zip(x.parts, binders.depths(x), strict=True)]
            )

        abstracted = cast("Copy", within(e, 0))
        return tuple(types), abstracted

    def used_at(self, γ: LocalContext, e: Copy, t: LocalType) -> Copy:
        """e, with a seal unless t is its own type."""
        if not self.seals:
            return e
        plain = unsealed(e)
        return plain if self.own_type(γ, plain) == t else Copy(UsedAt, (t, plain))

    def instantiated(self, γ: LocalContext, e: Copy, any_type: Callable[[], LocalType]) -> Copy:
        """e, with a seal if its type has unknowns: the same type, with others put for those."""
        chosen: dict[object, LocalType] = {}

        def ground(t: object) -> object:
            if type(t) is not Copy:
                return t
            if t.cls is not Unknown:
                return Copy(t.cls, map(ground, t.parts))
            number, _, *solution = t.parts
            return ground(solution[0]) if solution else chosen.setdefault(number, any_type())

        t = self.own_type(γ, plain := unsealed(e))
        return Copy(UsedAt, (ground(t), plain)) if holds(t, Unknown) else plain

    # Running

    def run(self, x: object) -> object:
        """The user's own result for their own term, or an Ending. Raises LanguageFault."""
        try:
            result = self._run(x)
        except self.functions.traps as trap:
            return Ending("a trap", type(trap).__name__)
        except self.functions.stops:
            return Ending("no step")
        return Ending("no step") if result is None and not self.has_big_steps else result

    def outcome_under(self, e: Copy, style: Style = "apart") -> Copy | Ending:
        """Of an unsealed term that is closed and accepted."""
        try:
            result = self.run(self.syntax.theirs(e, (), style))
            if isinstance(result, Ending):
                return result
            self.result_classes.add(type(result))
            if self.functions.read_back:
                return ReadingBack(self.syntax, self._read_back).term(result)
            return self.syntax.ours(result)
        except LanguageFault as fault:
            return Ending("stuck", self._advised(fault, e))
        except DeclarationError as error:
            if style == "apart":
                raise
            return Ending("stuck", str(error))  # the names alone are to blame
        except NotATerm as what:
            return Ending("stuck", f"`{'evaluate' if self.has_big_steps else 'step'}` gave {what}")
        except self.functions.traps as trap:  # a lazy language does some of its work as it is read back
            return Ending("a trap", type(trap).__name__)

    def can_run(self, e: Copy) -> bool:
        return not (self.syntax.binders.free(e) or isinstance(self.own_type((), unsealed(e)), IllTyped))

    def _has_an_idle_seal(self, e: Copy) -> bool:
        """A step drops it. Otherwise `true` would be two values."""
        return is_seal(e) and self.own_type((), unsealed(e)) == e.parts[0]

    def _is_finished(self, plain: Copy) -> bool:
        return self.outcome(plain) == plain if self.has_big_steps else bool(self._is_value(self.syntax.theirs(plain)))

    def is_value(self, e: Copy) -> bool:
        return self.can_run(e) and self._is_finished(unsealed(e)) and not self._has_an_idle_seal(e)

    def steps(self, e: Copy) -> list[Copy]:
        if not self.can_run(e):
            return []
        plain = unsealed(e)
        if self._has_an_idle_seal(e) and self._is_finished(plain):
            return [plain]
        outcome = self.outcome(plain)
        if isinstance(outcome, Ending):
            return [e] if outcome.how == "a trap" else []  # Pirouette has no errors, so a trap never ends
        if self.has_big_steps and outcome == plain:
            return []
        with suppress(IllTyped):
            return [self.used_at((), outcome, self.type_of((), e)) if self.seals else outcome]
        return [outcome]

    def ending(self, e: Copy) -> Ending | None:
        """How e's step comes to no term, if it does."""
        outcome = self.outcome(unsealed(e)) if self.can_run(e) else None
        return outcome if isinstance(outcome, Ending) else None

    def traps(self, e: Copy, most_steps: int) -> bool:
        for _ in range(most_steps):
            if (ending := self.ending(e)) or not (reducts := self.steps(e)):
                return ending is not None and ending.how == "a trap"
            e = reducts[0]
        return False

    def generate_type(self, choose: Choices) -> LocalType:
        return self.bool_type

    def generate(self, choose: Choices, context: LocalContext, t: LocalType, size: int) -> Expr:
        """A search builds its terms from the grammar, and does not ask for this."""
        raise NoTerm

    # Text

    def form_of(self, e: Copy) -> str:
        return self.notation.form_of(e)

    def show(self, e: Copy, names: Sequence[str]) -> str:
        return self.notation.show(e, names)

    def show_type(self, t: LocalType) -> str:
        return self.notation.show_type(t)

    def parse(self, text: str, names: Sequence[str]) -> Copy:
        return self.notation.parse(text, names)

    def parse_type(self, text: str) -> LocalType:
        return self.notation.parse_type(text)

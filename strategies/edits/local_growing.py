"""The edits that make new local terms. They follow from the terms' own structure, and `type_of` judges them."""

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeVar

from pirouette_check.calculus.language import Choices, Expr, LocalContext, LocalType
from pirouette_check.calculus.machinery.guard import Guarded
from pirouette_check.languages.grammar import Place, shape
from pirouette_check.languages.sampling import sampler
from pirouette_check.languages.specimens import grammar, specimens
from pirouette_check.rewriting.local_types import (
    REFUSALS,
    Move,
    Occurrence,
    difference,
    occurrences,
    retyped,
    with_part,
)
from pirouette_check.runtime import reflection
from pirouette_check.runtime.errors import LanguageFault

from .local_spares import VARIABLES, Host, spares

T = TypeVar("T")
TRIES = 4  # of one kind of edit


class LocalDraft(NamedTuple):
    γ: LocalContext
    e: Expr
    suspect: Hashable = None  # where an edit might have spoilt its type and did not. It is worth putting to use


class LocalEditor:
    """Each edit gives a new term, which may be malformed, or None where it does not apply."""

    def __init__(self, lang: Guarded, choose: Choices, γ: LocalContext) -> None:
        self.lang = lang
        self.choose = choose
        self.γ = γ
        self.spares = spares(lang)
        self.grammar = grammar(lang)
        self.specimens = specimens(lang)
        self.suspect: Hashable = None

    def _any(self, options: Sequence[T]) -> T | None:
        return self.choose.pick(options or [None])

    def _place(self, e: Expr) -> Place:
        places = self.grammar.subterms(e)
        return self.choose.pick(places[1:] or places)

    def _early(self, options: list[Expr], most: int) -> Expr:
        return options[self.choose.below(1 + self.choose.below(min(len(options), most)))]

    def _term(self, t: LocalType) -> Expr:
        return self._early(self.specimens.closed.get(t) or [self.specimens.least(t)], 8)

    def _plugged(self, host: Host, e: Expr) -> Expr:
        """The host with e for its child, and with its other types moved as the child's was."""
        t = self.lang.type_of(self.γ, e)
        moves = []
        if t is not None:
            alike = shape(t) == shape(host.t)
            new_parts = {place.route: place.content for place in self.grammar.inside(t)}
            old_parts = [place for place in self.grammar.inside(host.t) if bool(place.route) == alike]
            found = occurrences(self.lang, host.term)
            for route, _, old in old_parts:
                new = new_parts.get(route, old)
                if self.grammar.is_type(new) and self.grammar.is_type(old) and new != old:
                    moves += [Move(occurrence, new, self._term(new)) for occurrence in found.get(old, ())]
        if self.choose.chance(50):  # of two parts that were equal, either may be the one that the host returns
            moves.reverse()
        return retyped(self.lang, host.term, [Move(Occurrence(host.spot, True), t, e), *moves])

    def consume(self, e: Expr) -> Expr | None:
        """A redex that takes the whole term apart, and so relies on its type.

        (1, true)  becomes  fst (1, true)
        """
        if not (groups := self.spares.consumers.get(shape(self.lang.type_of(self.γ, e)))):
            return None
        new = self._plugged(self.choose.pick(self.choose.pick(groups)), e)
        return new if self.lang.type_of(self.γ, new) is not None else self.atom(new)  # such as a label that it has

    def use(self, e: Expr) -> Expr:
        """A variable for a subterm, or a redex that takes a variable apart, as a function's own name must be.

        fun x => 1  becomes  fun x => x,  or  fun x => fst x
        """
        place = self._place(e)
        new = self.lang.var(self.choose.below(VARIABLES + len(self.γ)))
        if self.spares.consumers and self.choose.chance(30):
            host = self.choose.pick(self.choose.pick(self.choose.pick(list(self.spares.consumers.values()))))
            new = with_part(host.term, host.spot.route, new)
        return with_part(e, place.route, new)

    def atom(self, e: Expr) -> Expr | None:
        """A label, a number or an operator gives way to another that was seen in such a place.

        {a = 1, b = 2}  becomes  {a = 1, a = 2}
        """
        atoms = self.spares.atoms_in(e)
        if not (place := self._any(atoms)):
            return None
        is_a_number = type(n := place.content) is int and int in self.grammar.sort(place.slot).any_of
        if is_a_number and place.slot[0] in self.grammar.forms and not self.lang.is_built_in and self.choose.chance(40):
            return with_part(e, place.route, self.choose.pick((n - 1, n + 1, -n - 1, -n - 2)))  # just past a bound
        seen = [x for x in self.spares.atoms.get(self.spares.surroundings(e, place), ()) if x != place.content]
        in_this_term = [x for other in atoms for x in seen if self.lang.same(x, other.content)]
        new = self._any([[x] for x in (in_this_term if in_this_term and self.choose.chance(60) else seen)])
        return with_part(e, place.route, new[0]) if new else None  # in a list, since None is an atom too

    def oddment(self, e: Expr) -> Expr | None:
        """A compound part that is no term or type gives way to another that was seen in its slot.

        match v with (_, _) => 1  becomes  match v with (true, _) => 1
        """
        if not (place := self._any(self.spares.oddments_in(e))):
            return None
        seen = self.spares.oddments.get(place.slot, [])
        self.suspect = (place.slot, "oddment")
        return with_part(e, place.route, self._early(seen, len(seen))) if seen else None

    def value(self, e: Expr) -> Expr | None:
        """A closed child gives way to another value of its type, so that another branch is taken.

        match (true, 0) with …  becomes  match (false, 0) with …
        """
        typed = [(place, self.spares.closed_type(place.content)) for place in self.grammar.children(e)]
        if not (picked := self._any([(place, t) for place, t in typed if t is not None])):
            return None
        place, t = picked
        return with_part(e, place.route, sampler(self.lang).term(self.choose, (), t, self.choose.pick((1, 1, 2))))

    def sequence(self, e: Expr) -> Expr | None:
        """An item is dropped, repeated or moved.

        case v of [a => 1, b => 2]  becomes  case v of [a => 1]
        """
        if not (found := self._any(self.grammar.sequences(e))):
            return None
        place, first = found
        items = list(reflection.parts(place.content))
        i = first + self.choose.below(len(items) - first)
        action = self.choose.pick(("drop", "repeat", "move"))
        if i == len(items):
            return None
        item = items[i] if action == "repeat" else items.pop(i)
        if action != "drop":
            items.insert(first + self.choose.below(len(items) - first + 1), item)
        new = with_part(e, place.route, reflection.rebuilt(place.content, items))
        self.suspect = (place.slot, action)
        return self.retype(new) if action == "repeat" and self.choose.chance(50) else new

    def copy(self, e: Expr) -> Expr:
        """A subterm gives way to one from this term or from another.

        (1, true)  becomes  (true, true)
        """
        source = self.choose.pick((e, self._term(self._early(self.specimens.types or [self.lang.bool_type], 30))))
        return with_part(e, self._place(e).route, self.choose.pick(self.grammar.subterms(source)).content)

    def retype(self, e: Expr) -> Expr | None:
        """Two types where there was one: a lenient rule shows when two that should be equal are not.

        Often every occurrence of the type first moves to another, so that each rule meets each kind of type.

        (fun (x : int) => x) 1  becomes  (fun (x : int) => x) true
        """
        choose = self.choose
        if not (picked := self._any(list(occurrences(self.lang, e).items()))):
            return None
        usual, found = picked
        odd = choose.pick(found)
        rest = []
        if self.spares.neighbours and choose.chance(65):
            usual, other = choose.pick(choose.pick(self.spares.neighbours))
            rest = [Move(occurrence, usual, self._term(usual)) for occurrence in found if choose.chance(88)]
        else:
            other = self._early(self.specimens.types or [self.lang.bool_type], 30)
        new = retyped(self.lang, e, [Move(odd, other, self._term(other)), *rest])
        t = self.lang.type_of(self.γ, new)
        if other != usual and t is not None and t == self.lang.type_of(self.γ, retyped(self.lang, e, rest)):
            self.suspect = (odd.place.slot, (difference(usual, other) or ())[:2])
        return new


Kind = Callable[[LocalEditor, Expr], Expr | None]
# Each kind of edit, with its weight.
LOCAL_EDITS: dict[Kind, int] = {
    LocalEditor.retype: 12,
    LocalEditor.use: 3,
    LocalEditor.consume: 2,
    LocalEditor.atom: 3,
    LocalEditor.sequence: 3,
    LocalEditor.copy: 1,
    LocalEditor.oddment: 3,
    LocalEditor.value: 1,
}
PUTTING_TO_USE = (
    LocalEditor.use,
    LocalEditor.use,
    LocalEditor.consume,
    LocalEditor.consume,
    LocalEditor.copy,
    LocalEditor.value,
    LocalEditor.value,
)


def local_kind(lang: Guarded, choose: Choices) -> Kind:
    usable = [kind for kind in LOCAL_EDITS if kind is not LocalEditor.oddment or spares(lang).oddments]
    return choose.pick([kind for kind in usable for _ in range(LOCAL_EDITS[kind])])


def locally_edited(
    lang: Guarded, choose: Choices, draft: LocalDraft, kind: Kind, judged: bool = True
) -> LocalDraft | None:
    """The draft with one edit, which `type_of` accepts if it is `judged`. None if no try was accepted."""
    editor = LocalEditor(lang, choose, draft.γ)
    for _ in range(TRIES):
        editor.suspect = None
        with suppress(*REFUSALS):
            e = kind(editor, draft.e)
            if e is not None and not lang.same(e, draft.e) and not (judged and _is_refused(lang, draft.γ, e)):
                return LocalDraft(draft.γ, e, editor.suspect)
    return None


def _is_refused(lang: Guarded, γ: LocalContext, e: Expr) -> bool:
    with suppress(LanguageFault):  # a term that crashes the checker is kept, so that the laws report it
        return lang.type_of(γ, e) is None
    return False

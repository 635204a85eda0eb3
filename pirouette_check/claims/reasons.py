"""Which rules made a counterexample: those that derive the step that fails, and those that refused to follow it.

The failing case is checked once more, by a calculus that notes each call. So the search pays nothing for this.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from itertools import groupby, permutations, product
from typing import Any

from ..calculus import RULES, Calculus
from ..calculus.binding import Term, nodes
from ..calculus.chor import Chor
from ..calculus.ctrl import System
from ..calculus.label import offered
from ..calculus.machinery.forms import mentioned
from ..calculus.machinery.signatures import ACCEPTING, judgment_name
from ..calculus.machinery.sorts import CHOR
from ..calculus.machinery.tracing import Call, Derivation, Traced, derivation, refusals
from ..runtime.errors import Fault, OutOfFuel
from ..syntax.printer import Printer, brief
from .cases import Case
from .runs import Reached, State, successors

STEPPING = ("step", "weak", "equiv-step", "control", "system")
MOST_REFUSALS = 3


def _queries(calls: list[Call], *judgments: str) -> list[list[Call]]:
    """For each time that one of these judgments was asked, the rules that were tried."""
    asked = groupby(calls, lambda call: (call.judgment, call.args))
    return [list(rules) for (judgment, _), rules in asked if judgment in judgments]


def _parts(step: Any) -> list[Any]:
    """Its label, if its judgment has labels, and its reduct."""
    return list(step) if isinstance(step, tuple | list) else [step]


def variants_part(K: Calculus, check: Callable[[Calculus], object], case: Case) -> Iterator[str]:
    """The variant's rules that had a say, other than in a step. A wrong one may have let the program in."""
    if not K.variant:
        return
    counted = Calculus(K.lang, K.variant)
    with suppress(Fault, OutOfFuel):
        check(counted)
        for C in case.leaves(CHOR):
            counted.type_of(C, *case.contexts())
            counted.project_system(C, counted.locations(C))
    fired = [name for name in K.variant.rules if counted.fired[name] and judgment_name(name) not in STEPPING]
    for heading, accepting in (("typed, projected or merged by", True), ("also judged by", False)):
        if names := [_marked(K, name) for name in fired if (judgment_name(name) in ACCEPTING) == accepting]:
            yield f"{heading}: {', '.join(names)}"


def _marked(K: Calculus, name: str) -> str:
    return f"{name} ({'changed' if name in RULES else 'added'})" if K.variant and name in K.variant.rules else name


class Reasons:
    """`check` puts the claim to a calculus, at the state that failed; `facts` are those of its refutation."""

    def __init__(self, K: Calculus, check: Callable[[Calculus], object], facts: Mapping[str, object]) -> None:
        self.K = K
        self.facts = facts
        self.printer = Printer(K.lang)
        self.calls = self._asked(check)
        self.failing = self._failing_steps()

    def _asked(self, question: Callable[[Calculus], object]) -> list[Call]:
        traced = Traced(self.K.lang, self.K.variant)
        with suppress(Fault, OutOfFuel):
            question(traced)
        # A system's projection stands for those of its locations.
        return [each for call in traced.calls for each in (call.premises if call.judgment == "epp" else [call])]

    def _failing_steps(self) -> list[Derivation]:
        """Those that the facts say most about: their label, their reduct, or both."""
        named = [x for fact in self.facts.values() for x in (fact.values() if type(fact) is dict else [fact])]
        found: dict[object, tuple[int, Call, object]] = {}
        for call in [call for query in _queries(self.calls, *STEPPING) for call in query]:
            for step in call.conclusions:
                parts = _parts(step)
                if self.facts.get("step", parts[0]) == parts[0]:
                    found[call.name, *parts] = sum([x in named for x in (step, *parts)]), call, step
        best = max([1, *(score for score, _, _ in found.values())])
        return [derivation(self.K, call, step) for score, call, step in found.values() if score == best]

    # Wording

    def _name(self, call: Call) -> str:
        return _marked(self.K, call.name)

    def _show(self, x: object) -> str:
        return brief(self.printer.show(x), 200)

    def _setting(self, call: Call) -> str:
        if call.judgment in ("step", "weak"):
            return f", with the block set {self._show(call.args[1]) if call.args[1] else '∅'}"
        return f", at {call.args[1]}" if call.judgment == "project" else ""

    def _tree(self, found: Derivation, at: str = "") -> Iterator[str]:
        yield f"by {self._name(found.call)}{at}{self._setting(found.call)}"
        Π = found.call.args[0] if found.call.judgment == "system" else {}
        for premise in found.premises:
            owners = " or ".join(l for l in Π if Π[l] is premise.call.args[0])
            yield from (f"  {line}" for line in self._tree(premise, owners and f", at {owners}"))

    def _unusual(self, calls: list[Call], wanted: Callable[[Any], object] = bool) -> str:
        """The variant's rules among those that derive these steps."""
        found = [derivation(self.K, call, x) for call in calls if self.K.variant for x in call.conclusions if wanted(x)]
        for each in found:
            found += each.premises
        return ", ".join(dict.fromkeys(name for each in found if (name := self._name(each.call)) != each.call.name))

    # Why

    def derivations(self) -> Iterator[str]:
        """Of the step that fails. It gets a heading of its own if no fact is called `step`."""
        for found in self.failing:
            if "step" not in self.facts:
                *label, reduct = _parts(found.conclusion)
                heading = "the last step" if reduct == self.facts.get("found") else "the step"
                yield f"{heading}: {self._show(label[0]) if label else 'to ' + self._show(reduct)}"
            yield from (f"  {line}" for line in self._tree(found))

    def in_brief(self, path: Reached) -> str:
        """Of an earlier step of the run, only the variant's rules."""
        assert path.previous
        before, after = (p.state[0] if isinstance(p.state, State) else p.state for p in (path.previous, path))
        if not (self.K.variant and isinstance(before, Chor | System)):
            return ""
        names = self._unusual(
            self._asked(lambda K: successors(K, before)), lambda step: _parts(step) == [path.label, after]
        )
        return names and f", using {names}"

    # Why not

    def why_not(self) -> Iterator[str]:
        for judgment in ("type", "project", "merge"):
            for query in _queries(self.calls, judgment)[-1:]:
                yield from map(self._refusal, {call.judgment: call for call in refusals(query)}.values())
        # What should have followed the failing step, or have had a step at all, is what else was last asked for steps.
        sources = [found.call for found in self.failing]
        others = [query for query in _queries(self.calls, *STEPPING) if not any(call in sources for call in query)]
        if others and ("expected" in self.facts or not any(call.answer for call in others[-1])):
            query = others[-1]
            subject = query[0].args[0]
            yield from self._offers(subject, query) if isinstance(subject, System) else self._obstacles(subject, query)
            if names := self._unusual(query):
                yield f"the steps that were found use {names}"

    def _refusal(self, *calls: Call) -> str:
        call = calls[0]
        terms = " and ".join(self._show(t) for t in call.args if isinstance(t, Term))
        if call.name == call.judgment:
            return f"no rule merges {terms}"
        why = call.why
        problem = f": {why.message(self._show)}" if why else ""
        return f"{', '.join(map(self._name, calls))} refused {terms}{self._setting(call)}{problem}"

    def _deepest(self, query: list[Call], tried: set[int]) -> list[list[Call]]:
        """The innermost subterms that are no values, and that every rule refused."""
        subject = query[0].args[0]
        tried.add(id(subject))
        inner = _queries([*dict.fromkeys(premise for call in query for premise in call.premises)], *STEPPING)
        deeper = [found for each in inner for found in self._deepest(each, tried)]
        return deeper or ([] if any(call.answer for call in query) or self.K.is_value(subject) else [query])

    def _obstacles(self, t: Term, query: list[Call]) -> Iterator[str]:
        tried: set[int] = set()
        deepest = self._deepest(query, tried)[:MOST_REFUSALS]
        yield from dict.fromkeys(self._refusal(*found) for found in deepest)
        yield from self._refusals_by_the_variant(query, shown=[call for found in deepest for call in found])
        ends = [sub for node in nodes(t) if id(node) in tried and not self.K.is_value(node) for sub in node.subterms()]
        if untried := [sub for sub in ends if id(sub) not in tried and not self.K.is_value(sub)]:
            yield f"no {query[0].judgment} rule was tried on {self._show(untried[0])}"

    def _refusals_by_the_variant(self, query: list[Call], shown: list[Call]) -> Iterator[str]:
        """Its own rules, outermost first. One may have refused a term on which another rule had a step."""
        calls = list(query)
        for call in calls:
            calls += [premise for premise in call.premises if premise.judgment in STEPPING and premise not in calls]
        own = [call for call in calls if self._name(call) != call.name and not (call.answer or call in shown)]
        for refusals_of_one_term in _queries(own, *STEPPING)[:MOST_REFUSALS]:
            yield self._refusal(*refusals_of_one_term)

    def _offers(self, Π: System, query: list[Call]) -> Iterator[str]:
        """A receive is offered each value that is being sent, or else `true`."""
        K = self.K
        sent = [offered(l) for E in Π.values() for l, _ in K.control_steps(E) if offered(l) is not None]
        offers: dict[str, list[Any]] = {}
        for loc, E in Π.items():
            calls = self._asked(lambda K: [K.control_steps(E, v) for v in dict.fromkeys(sent or [K.lang.true])])  # noqa: B023
            by = {l: call for call in calls for l, _ in call.conclusions}
            offers[loc] = list(by)
            listed = "; ".join(f"{self._show(l)}, by {self._name(call)}" for l, call in by.items())
            nothing = "nothing: it is a value" if K.is_value(E) else "nothing, and is no value"
            yield f"{loc} offers {listed or nothing}"
        taken = [L for call in query for L, _ in call.conclusions]
        for a, b in permutations(Π, 2):
            for l1, l2 in product(offers[a], offers[b]):
                if l1 != l2 and (L := K.merge_labels(l1, l2)) and L not in taken and {a, b} <= (mentioned(L) or {a, b}):
                    match = f"{a}'s {self._show(l1)} and {b}'s {self._show(l2)} match, as {self._show(L)}"
                    yield f"{match}, but no system rule takes them"
        yield f"the system rules that were tried: {', '.join(map(self._name, query))}"

"""A language's `==` may confuse two terms, its terms may change, and its code may crash."""

import json
import re
from dataclasses import dataclass

import pytest
from brief import BRIEF
from helpers import audit, forked, report, searches, starter

from pirouette_check import InputError
from pirouette_check.languages.starter import Lambda
from pirouette_properties import search

TUPLES = [(f"@node\nclass {name}:", f"class {name}(NamedTuple):") for name in ("Add", "Less")]
ONE_LITERAL = [
    ("Term = Var", "Truth = Num  # noqa\nTerm = Var"),
    ('case Truth():\n                return "bool"', 'case Truth(bool()):\n                return "bool"'),
]
FLOATS = [("Num(choose.below(3))", "Num(float(choose.below(3) - 1))")]
LAWS = ["L.preservation", "L.progress", "L.substitution", "L.weakening", "L.subst-identity", "L.determinism"]


def arithmetic(folder, *edits):
    folder.mkdir(exist_ok=True)
    return starter(folder, *edits, source="tests/inputs/user/arithmetic.py")


@pytest.mark.parametrize(
    "edits", [[], ONE_LITERAL, TUPLES, FLOATS], ids=["0 and False", "1 == True", "tuples", "floats"]
)
def test_a_correct_language_holds_whatever_its_equality_confuses(tmp_path, edits):
    results = searches(LAWS, arithmetic(tmp_path, *edits), profile="quick" if edits is FLOATS else BRIEF)
    assert {(result.verdict, *result.warnings) for result in results} == {("held",)}


@pytest.mark.parametrize(
    ("law", "edits"),
    [
        ("L.subst-identity", [*TUPLES, ("return Less(self.substitute", "return Add(self.substitute")]),
        ("L.determinism", [*FLOATS, ("[Num(a + b)]", "[Num(a + b), Num(-(-a - b))]")]),
        ("L.subst-identity", [("        return e\n", "        return Num(float(e.value)) if type(e) is Num else e\n")]),
    ],
    ids=["a class of tuples", "the sign of a zero", "1 and 1.0"],
)
def test_a_bug_that_equality_hides_is_refuted(tmp_path, law, edits):
    assert search(law, arithmetic(tmp_path, *edits), profile="quick").verdict == "refuted"


def test_terms_that_hold_a_list_are_refused_with_a_way_out(tmp_path):
    spec = arithmetic(tmp_path, ("Num(choose.below(3))", "Num([choose.below(3)])"))
    ran = audit(tmp_path, "--lang", spec, "--only=L.var", "--profile=quick")
    assert ran.status != 0
    assert "pirouette_check.interpreter" in ran.out + ran.err


def test_a_method_that_changes_its_argument_is_named(tmp_path):
    in_place = "object.__setattr__(e, 'left', self.steps(a)[0])\n                return [e]"
    spec = arithmetic(tmp_path, ("return [type(e)(reduct, b) for reduct in self.steps(a)]", in_place))
    try:
        said = search("L.preservation", spec, profile="quick").reason
    except InputError as error:
        said = str(error)
    assert "`steps` changed its argument" in said


def test_a_checker_that_crashes_on_an_ill_typed_term_is_refuted_by_the_smallest(tmp_path):
    spec = starter(tmp_path, ("isinstance(t, Arrow) and self.type_of", "t is not None and self.type_of"))
    result = search("L.preservation", spec, profile="quick")
    assert result.verdict == "refuted"
    assert result.counterexample.size <= 3
    assert "AttributeError" in result.counterexample.text


def test_a_crash_is_shrunk_saved_and_replayed(tmp_path):
    crash = "case Add(Add(), Add()):\n                raise KeyError('two sums')\n            case Add(Num(a), Num(b)):"
    spec = arithmetic(tmp_path, ("case Add(Num(a), Num(b)):", crash))
    ran = audit(tmp_path, "--lang", spec, "--only=L.preservation", "--profile=quick")
    assert ran.status == 1
    assert "two sums" in ran.out
    assert report(tmp_path)["results"][0]["counterexample"]["size"] == 7
    (saved,) = (tmp_path / "pirouette-counterexamples").iterdir()
    assert "two sums" in forked(tmp_path, "replay", saved, "--lang", spec).out
    assert forked(tmp_path, "replay", saved, "--lang", arithmetic(tmp_path / "mended")).status == 0


def test_a_form_that_is_never_generated_is_built(tmp_path):
    lenient = ("return t if t == self.type_of(context, b) else None", "return self.type_of(context, b) and t")
    spec = arithmetic(tmp_path, ("size > 3 and choose.chance(30)", "False"), lenient)
    assert search("L.preservation", spec, profile="quick").verdict == "refuted"


def test_a_form_that_we_cannot_build_either_is_inconclusive(tmp_path):
    spec = arithmetic(tmp_path, ("size > 3 and choose.chance(30)", "False"), ('test) == "bool":', 'test) == "no":'))
    result = search("L.generator", spec, profile="quick")
    assert result.verdict == "inconclusive"
    assert "no term of the form If" in result.reason


def test_a_saved_infinity_stays_one(tmp_path):
    infinite = ("Num(choose.below(3))", "Num(choose.pick([0.0, float('inf')]))")
    stuck = ("case Add(Num(a), Num(b)):", "case Add(Num(a), Num(b)) if a < 1e999:")
    options = ["--only=L.progress", f"--profile={BRIEF}"]
    assert audit(tmp_path, "--lang", arithmetic(tmp_path / "faulty", infinite, stuck), *options).status == 1
    (saved,) = (tmp_path / "pirouette-counterexamples").iterdir()
    json.loads(saved.read_text("utf-8"), parse_constant=pytest.fail)
    assert forked(tmp_path, "replay", saved, "--lang", tmp_path / "faulty/mine.py:LANGUAGE").status == 1
    assert audit(tmp_path, "--lang", arithmetic(tmp_path / "mended", infinite), *options).status == 0


def test_a_saved_case_keeps_a_field_that_equality_and_show_ignore(tmp_path):
    spec = arithmetic(
        tmp_path,
        ("    value: int\n", "    value: int\n    wraps: bool = field(default=False, compare=False, repr=False)\n"),
        ("Num(choose.below(3))", "Num(choose.below(3), choose.chance(50))"),
        ("case Add(Num(a), Num(b)):", "case Add(Num(a, False), Num(b)):"),
        ("    def var(", "    def parse(self, text, names):\n        return eval(text)\n\n    def var("),
    )
    assert audit(tmp_path, "--lang", spec, "--only=L.progress", "--profile=quick").status == 1
    (saved,) = (tmp_path / "pirouette-counterexamples").iterdir()
    assert forked(tmp_path, "replay", saved, "--lang", spec).status == 1


def test_a_plain_failure_of_preservation_gets_no_advice_on_subtyping(tmp_path):
    result = search(
        "L.preservation",
        starter(tmp_path, ("self.substitute(body, lambda n: arg if n == 0 else Var(n - 1))", "arg")),
        profile="quick",
    )
    assert result.verdict == "refuted"
    assert not re.search("subtyping|inference", result.counterexample.text, re.IGNORECASE)


@dataclass(frozen=True)
class Frozen:
    fields: dict

    def __hash__(self):
        return hash(frozenset(self.fields.items()))


class Records(Lambda):
    """A record and its type hold dictionaries."""

    def substitute(self, e, s):
        if isinstance(e, Frozen):
            return Frozen({key: self.substitute(x, s) for key, x in e.fields.items()})
        return super().substitute(e, s)

    def is_value(self, e):
        return all(map(self.is_value, e.fields.values())) if isinstance(e, Frozen) else super().is_value(e)

    def steps(self, e):
        if not isinstance(e, Frozen):
            return super().steps(e)
        return [Frozen(e.fields | {key: reduct}) for key, x in e.fields.items() for reduct in self.steps(x)][:1]

    def type_of(self, context, e):
        if not isinstance(e, Frozen):
            return super().type_of(context, e)
        types = Frozen({key: self.type_of(context, x) for key, x in e.fields.items()})
        return None if None in types.fields.values() else types

    def generate_type(self, choose):
        return Frozen({"a": "bool"}) if choose.chance(30) else super().generate_type(choose)

    def generate(self, choose, context, t, size):
        if isinstance(t, Frozen):
            return Frozen({key: self.generate(choose, context, u, size - 1) for key, u in t.fields.items()})
        return super().generate(choose, context, t, size)


def test_terms_may_hold_dictionaries():
    assert {result.verdict for result in searches(LAWS[:3], Records(), profile=BRIEF)} == {"held"}

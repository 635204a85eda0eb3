"""One call tests an interpreter as it was written."""

import ast

import pytest
from brief import BRIEF
from helpers import ROOT, audit, forked, report, searches, seeded, starter
from hypothesis import given, settings

from pirouette_check import Calculus, InputError, conjecture, load_language, variant
from pirouette_check.calculus.machinery.guard import guard
from pirouette_check.languages.building.growing import in_nested_scopes
from pirouette_check.languages.choices import Seeded
from pirouette_check.languages.specimens import stock
from pirouette_properties import search
from pirouette_properties.catalogue import CATALOGUE
from pirouette_strategies import choreographies
from planted import searching
from planted.interpreters.faults import FAULTS, FILES, planted

LAWS = [id for id, claim in CATALOGUE.claims.items() if claim.is_law]
DYNAMIC_SCOPE = ("{**f.env, f.lam.x", "{**f.env, **env, f.lam.x")


def template(folder, *edits):
    return starter(folder, *edits, source="pirouette_check/languages/template.py")


@pytest.mark.parametrize("name", FILES)
def test_a_correct_interpreter_holds(name):
    results = searches([*LAWS, "T1"], f"{ROOT / FILES[name]}:LANGUAGE", profile=BRIEF)
    assert [(result.claim, result.reason) for result in results if not result.expected] == []
    assert sum(result.verdict == "held" for result in results) > 15


@pytest.mark.parametrize("name", list(FAULTS)[2::4])
def test_a_planted_fault_is_refuted(name):
    assert searching.search(FAULTS[name].law, language=planted(name)).verdict == "refuted"


def test_dynamic_scope_is_refuted_saved_and_replayed_with_its_names(tmp_path):
    spec = template(tmp_path, DYNAMIC_SCOPE)
    ran = audit(tmp_path, "--lang", spec, "--only=L.alpha", "--profile=quick")
    assert ran.status == 1
    assert "renamed: App(fun=" in ran.out
    assert report(tmp_path)["results"][0]["counterexample"]["size"] <= 12
    (saved,) = (tmp_path / "pirouette-counterexamples").iterdir()
    assert forked(tmp_path, "replay", saved, "--lang", spec).status == 1
    assert forked(tmp_path, "replay", saved, "--lang", template(tmp_path)).status == 0


def test_the_terms_that_are_built_to_try_scopes_often_show_dynamic_scope(tmp_path):
    lang = guard(load_language(template(tmp_path, DYNAMIC_SCOPE)))
    choose = Seeded(0)
    terms = [e for _ in range(600) for e in in_nested_scopes(stock(lang), choose)]
    assert sum(lang.raw.outcome_under(e, "first") != lang.raw.outcome(e) for e in terms) >= 10


def test_our_substitution_shifts_a_term_past_every_binder(tmp_path):
    lang = load_language(template(tmp_path))
    classes = {cls.__name__: cls for cls in lang.syntax.sorts.terms}
    Lam, Var = classes["Lam"], classes["Var"]
    e = lang.syntax.ours(Lam("a", "int", Lam("b", "int", Var("y"))), ["y"])
    assert list(lang.free_variables(lang.substitute(e, lambda n: lang.var(5)))) == [5]


def test_a_tree_that_python_could_not_parse_never_reaches_the_checker():
    lang = guard(load_language(f"{ROOT / FILES['course']}:LANGUAGE"))
    types = [lang.type_of((), lang.raw.syntax.ours(ast.BoolOp(ast.And(), [ast.Constant(True)] * n))) for n in (1, 2)]
    assert types == [None, bool]


def test_traps_are_counted_and_our_own_substitution_is_no_evidence(tmp_path):
    only = ["--only=L.progress", "--only=L.subst-compose"]
    ran = audit(tmp_path, f"--lang={ROOT}/examples/closures.py:LANGUAGE", *only, f"--profile={BRIEF}")
    assert ran.status == 0
    assert "a location that traps leaves its peers waiting" in ran.out
    rows = {row["claim"]: row for row in report(tmp_path)["results"]}
    assert rows["L.progress"]["trapped"] > 0
    assert rows["L.subst-compose"]["verdict"] == "not-applicable"


def test_an_exception_that_was_not_declared_is_a_stuck_term(tmp_path):
    spec = template(tmp_path, ("run(left, env) < run(right, env)", "1 / run(left, env) < run(right, env)"))
    result = search("L.progress", spec, profile="quick")
    assert result.verdict == "refuted"
    assert "ZeroDivisionError" in result.counterexample.text


def test_it_serves_the_strategies_variants_and_conjectures(tmp_path):
    lang = guard(load_language(template(tmp_path)))

    @settings(seeded, max_examples=10)
    @given(choreographies(lang))
    def are_well_typed(C):
        assert Calculus(lang).type_of(C)

    are_well_typed()
    eager = variant("step.SendI")(lambda K, C, B: [(R, C.but(body=b)) for R, b in K.steps(C.body, B | {C.l1})])
    assert search("T9", lang, variant=eager, profile="quick").verdict == "refuted"
    steady = conjecture("Steady")(lambda K, C: len(K.steps(C)) < 2)
    assert search(steady, lang, profile="quick").verdict == "refuted"


def test_a_literal_is_not_taken_for_a_type_where_pythons_classes_are_the_types():
    lang = guard(load_language(f"{ROOT / FILES['course']}:LANGUAGE"))
    literals = {entry.e.parts[0] for entry in stock(lang).by_form[ast.Constant]}
    assert {-1, -2, 16} <= literals  # which no example has
    assert not lang.raw.syntax.grammar.sort((ast.Constant, 0)).types


EVALUATE = "    evaluate=lambda e: run(e, {}),\n"
BINDERS = 'binders={Lam: {"body": "x"}}'
WRONG = {
    "a misspelt field": ((BINDERS, 'binders={Lam: {"bdy": "x"}}'), "`binders` names Lam.bdy.*did you mean 'body'"),
    "a misspelt name": ((BINDERS, 'binders={Lam: {"body": "y"}}'), "`binders` names Lam.y"),
    "no binder": ((BINDERS, "binders={}"), "`binders` does not say that Lam.body binds Lam.x"),
    "a class left out": (("terms=Expr", "terms=[Var, Lit, Less, Lam, App]"), "`terms` leaves out If"),
    "true has no type": (("true=Lit(True)", "true=Less(Lit(True), Lit(1))"), "`true` is Less.*has no type"),
    "both steps": ((EVALUATE, EVALUATE + "    step=print,\n"), "`step` and `evaluate` are both given"),
    "an unknown field": (("    test: Expr\n", "    test: Any\n"), "If.test.*`examples`"),
}


@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_declaration_is_named(tmp_path, name):
    edit, message = WRONG[name]
    with pytest.raises(InputError, match=message):
        search("L.progress", template(tmp_path, edit), profile=BRIEF)


def test_a_string_that_may_or_may_not_be_a_type_is_refused(tmp_path):
    edits = [("    x: str\n", "    x: Any\n"), ("variable=Var,", "variable=Var, examples=[Lam('x', 'int', Var('x'))],")]
    assert load_language(template(tmp_path, *edits))
    (tmp_path / "any").mkdir()
    with pytest.raises(InputError, match=r"Lam\.x: we cannot tell whether 'x' is a type"):
        load_language(template(tmp_path / "any", *edits, ('["bool", "int", Arrow]', "Type")))


def test_a_closure_that_reaches_itself_is_named(tmp_path):
    knot = "knot = Closure(e, dict(env)); knot.env.update(dict.fromkeys(env, knot)); return knot"
    result = search("L.progress", template(tmp_path, ("return Closure(e, env)", knot)), profile=BRIEF)
    assert result.verdict == "inconclusive"
    assert "own form for recursion" in result.reason


STYLES = {
    "attrs": [("from dataclasses import dataclass", "from attrs import define as dataclass")],
    "no equality": [("@dataclass\nclass Lam(", "@dataclass(eq=False)\nclass Lam(")],
    "pydantic": [
        ("from dataclasses import dataclass", "from pydantic.dataclasses import dataclass as checked"),
        ("import interpreter", "import interpreter\ndataclass = checked(config={'arbitrary_types_allowed': True})"),
    ],
    "a hint": [
        ("    name: str\n", "    name: str\n    line: int = 0\n"),
        ("variable=Var,", "variable=Var, hints=['line'],"),
    ],
    "changes its terms": [
        ("            f = run(fun, env)\n", "            f = run(fun, env)\n            e.hint = e.fun\n")
    ],
}


@pytest.mark.parametrize("style", STYLES)
def test_a_fault_is_found_in_any_style_of_class(tmp_path, style):
    lenient = ("return t if t == check(orelse, env) else None", "return check(orelse, env) and t")
    assert search("L.preservation", template(tmp_path, *STYLES[style]), profile=BRIEF).verdict == "held"
    (tmp_path / "faulty").mkdir()
    faulty = template(tmp_path / "faulty", *STYLES[style], lenient)
    assert searching.search("L.preservation", language=load_language(faulty)).verdict == "refuted"

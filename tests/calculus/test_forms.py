"""A variant that adds forms gets every theorem, shrunk counterexamples and replay, with no generator."""

import shlex

import pytest
from brief import BRIEF, TREES
from helpers import ROOT, audit, cli, forked, report

from pirouette_check import InputError, Program, Variant, assume, conjecture, variant
from pirouette_check.calculus.binding import nodes
from pirouette_check.calculus.machinery.forms import is_new
from pirouette_check.languages.loading import load_object
from pirouette_check.terms import Expr, Loc, chor, ctrl, form
from pirouette_properties import search
from planted.extensions import BUGS, FILES, planted

PAIRS = f"{ROOT}/examples/pairs.py:VARIANT"
MULTICAST = f"{ROOT}/examples/multicast.py:VARIANT"
LABELS = f"{ROOT}/examples/labels.py:VARIANT"


@pytest.mark.parametrize("spec", [MULTICAST, PAIRS, LABELS], ids=["multicast", "pairs", "labels"])
def test_an_example_keeps_the_main_theorems(tmp_path, spec):
    only = [f"--only={claim}" for claim in ("T1", "T2", "T5", "T8", "T9", "T11", "T12", "T20.3")]
    ran = audit(tmp_path, f"--variant={spec}", "--lang=stlc", f"--profile={TREES}", *only)
    assert ran.status == 0, ran.out
    assert "its step rules fired" in ran.out
    assert "never fired" not in ran.out
    assert "n/a for T5.1, T5.2: the variant gives its new forms no `weak`" in ran.out
    for row in report(tmp_path)["results"]:
        assert row["verdict"] == "not-applicable" or any(uses["generated"] for uses in row["new_forms"].values())


@pytest.mark.parametrize(
    ("example", "bug"),
    [(example, bug) for example in ("pairs", "multicast") for bug in list(BUGS[example])[::3][:3]],
)
def test_a_planted_bug_is_refuted(example, bug):
    result = search(BUGS[example][bug].claim, variant=planted(example, bug))
    assert result.verdict == "refuted"
    assert result.counterexample.size <= 14


def test_every_planted_bug_still_applies():
    assert len([planted(example, bug) for example in BUGS for bug in BUGS[example]]) == 49


@pytest.mark.parametrize("bug", BUGS["decisions"])
def test_a_bug_in_decisions_has_a_small_witness(bug):
    claim, *_, witness = BUGS["decisions"][bug]
    wrong = Program(witness, variant=planted("decisions", bug))
    assert claim in wrong.check().refutations
    assert len(list(nodes(wrong.choreography))) <= 10
    assert not Program(witness, variant=f"{FILES['decisions']}:VARIANT").check().refutations


def test_a_counterexample_replays_as_printed_and_only_with_its_variant(tmp_path):
    _, old, new, _ = BUGS["multicast"]["the receivers can be overtaken"]
    (tmp_path / "cast.py").write_text((ROOT / "examples/multicast.py").read_text("utf-8").replace(old, new), "utf-8")
    ran = audit(tmp_path, "--variant=cast.py:VARIANT", "--lang=nat", "--only=T9", "--profile=quick")
    assert ran.status == 1
    assert "Multicast{" in ran.out
    _, *words = shlex.split(ran.out.strip().splitlines()[-1])
    again = forked(tmp_path, *words)
    assert again.status == 1
    assert "Multicast{" in again.out
    without = forked(tmp_path, *words[:2])
    assert without.status == 2
    assert "--variant" in without.err


@pytest.mark.parametrize(
    ("spec", "text", "result"),
    [
        (MULTICAST, "Multicast{A, A.(1 + 2), {B, C}, x => C.x ~> B.y; B.(x + y)}", "B.6"),
        (PAIRS, "(fun F(X : Times{A.int, B.int}) : B.int := Snd{X}) Pair{A.1, A.2 ~> B.x; B.x}", "B.2"),
    ],
)
def test_programs_may_use_new_forms(tmp_path, spec, text, result):
    program = Program(text, variant=spec)
    analysis = program.check()
    assert analysis.ok
    assert analysis.results == [result]
    assert Program(str(program), variant=spec).choreography == program.choreography
    (file := tmp_path / "new.chor").write_text(text)
    assert [cli(command, file, f"--variant={spec}").status for command in ("check", "project", "run")] == [0, 0, 0]
    assert "--variant" in cli("check", file).err


def test_a_run_with_no_new_form_in_any_useful_case_is_not_green(tmp_path):
    (tmp_path / "old.py").write_text(
        "from pirouette_check import *\n"
        "OLD = conjecture('Old')(lambda K, C, run: assume('Multicast' not in repr(C), 'new'))\n"
    )
    options = ["--conjecture=old.py:OLD", "--only=Old", "--lang=nat", f"--profile={BRIEF}"]
    ran = audit(tmp_path, f"--variant={MULTICAST}", *options)
    assert ran.status == 1
    assert "was not tested" in ran.out
    assert "Multicast was in 0 useful cases" in ran.out


@pytest.mark.parametrize("family", ["programs", "contexts", "equivalents", "values", "mergeables", "chains", "systems"])
def test_every_kind_of_family_has_the_new_forms(family):
    def has_a_new_form(x):
        return any(is_new(type(node)) for t in (x.values() if isinstance(x, dict) else [x]) for node in nodes(t))

    statements = {
        "mergeables": lambda K, E1: assume(has_a_new_form(E1), "old"),
        "chains": lambda K, E1: assume(has_a_new_form(E1), "old"),
        "systems": lambda K, Π1: assume(has_a_new_form(Π1), "old"),
    }
    statement = statements.get(family, lambda K, C: assume(has_a_new_form(C), "old"))
    result = search(conjecture("New", family)(statement), "nat", variant=PAIRS, profile=BRIEF)
    assert result.useful >= 25


def declared(base, fields, **entries):
    return form(**entries)(type("Mine", (base,), {"__annotations__": fields}))


@pytest.mark.parametrize(
    ("base", "fields", "entries", "message"),
    [
        (chor.Chor, {"weight": float}, {}, r"Mine\.weight: its type is float"),
        (chor.Chor, {"body": ctrl.Control}, {"body": []}, r"Mine\.body: its type is Control"),
        (chor.Chor, {"body": chor.Chor}, {}, r"Mine\.body: this subterm has no entry"),
        (chor.Chor, {"body": chor.Chor}, {"body": ["who"]}, r"Mine\.body: it binds at 'who', which names no location"),
        (chor.Chor, {"l": Loc, "e": Expr}, {}, r"Mine\.e: `at` is None"),
    ],
)
def test_a_mistake_in_a_declaration_names_the_class_and_the_field(base, fields, entries, message):
    with pytest.raises(InputError, match=message):
        declared(base, fields, **entries)


def test_a_choreography_form_needs_a_type_and_a_projection():
    only_typed = variant("type.Mine", on=declared(chor.Chor, {"l": Loc}))(print)
    with pytest.raises(InputError, match="Mine has no `project` rule"):
        only_typed.checked()


def test_sums_refute_only_the_equality_in_local_completeness():
    sums = load_object(f"{ROOT}/examples/sums.py:VARIANT", Variant)
    assert search("T9", "nat", variant=sums, profile=TREES).verdict == "held"
    text = search("T8", "nat", variant=sums).counterexample.text
    assert "Case{" in text
    assert "choice | L" in text

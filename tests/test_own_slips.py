"""A slip in a user's own conjecture, variant or language never ends green, and its cause is named."""

import os
import shutil
import subprocess
import sys
import time

import pytest
from helpers import COMMAND, ROOT, audit, cli, environment, report, shell, starter
from pydantic import BaseModel

from benchmarks.broken import Lists
from pirouette_check import InputError, Variant, assume, conjecture, expect, load_language, premise, variant
from pirouette_check.languages.loading import load_object
from pirouette_check.languages.starter import Lambda
from pirouette_check.terms import chor, ctrl, form
from pirouette_properties import search

QUICK = "--profile=quick", "-n1"


@pytest.fixture(scope="module")
def slips(tmp_path_factory):
    folder = tmp_path_factory.mktemp("slips")
    shutil.copytree(ROOT / "tests/inputs/slips", folder, dirs_exist_ok=True)
    for name in ("pairs.py", "multicast.py"):
        shutil.copy(ROOT / "examples" / name, folder)
    starter(folder, name="mylang")
    return folder


def loaded(folder, spec):
    return load_object(f"{folder}/{spec}", object)


# One file is one module


def test_a_conjecture_and_a_variant_share_their_classes(slips):
    rules = loaded(slips, "multicast.py:VARIANT")
    assert search(loaded(slips, "conjectures.py:NO_MULTICAST"), "nat", variant=rules, profile="quick").counterexample


def test_a_file_that_was_imported_by_name_is_not_loaded_again(tmp_path):
    starter(tmp_path)
    code = "import mine, pirouette_check as p; assert p.load_language('mine.py:LANGUAGE') is mine.LANGUAGE"
    later = (
        "import pirouette_check as p; L = p.load_language('mine.py:LANGUAGE'); import mine; assert L is mine.LANGUAGE"
    )
    assert [shell(tmp_path, sys.executable, "-c", text).status for text in (code, later)] == [0, 0]


def test_two_folders_keep_their_neighbours_apart_and_displace_nothing(tmp_path):
    for name in "ab":
        (folder := tmp_path / name).mkdir()
        (folder / "core.py").write_text(f"NAME = {name!r}")
        (folder / "json.py").write_text("import core, json\ndef later():\n    import core\n    return core.NAME, json")
    first, second = (loaded(tmp_path, f"{name}/json.py:later") for name in "ab")
    assert (first(), second()) == (("a", sys.modules["json"]), ("b", sys.modules["json"]))
    assert sys.modules["json"].dumps(1) == "1"


def test_two_packages_of_one_name_are_refused(tmp_path):
    for name in "ab":
        (tmp_path / name / "shared_parts").mkdir(parents=True)
        (tmp_path / name / "shared_parts/__init__.py").write_text(f"NAME = {name!r}")
        (tmp_path / name / "lang.py").write_text("from shared_parts import NAME")
    assert loaded(tmp_path, "a/lang.py:NAME") == "a"
    with pytest.raises(InputError, match="two packages are called shared_parts"):
        loaded(tmp_path, "b/lang.py:NAME")


# Nothing given is dropped in silence


def test_variants_are_joined_and_the_run_says_which_rule_was_lost(slips, tmp_path, monkeypatch):
    both = [f"--variant={slips}/{name}.py:VARIANT" for name in ("pairs", "multicast")]
    ran = audit(tmp_path, *both, "--lang=nat", "--only=T9", *QUICK)
    assert ran.status == 1 and "warning: the rule redex.System of pairs was replaced by that of multicast" in ran.out
    (row,) = report(tmp_path)["results"]
    assert ran.out.count("--variant") == 2 and {"Pair", "Multicast"} <= row["new_forms"].keys()
    assert cli("replay", tmp_path / "out" / row["counterexample"]["file"], *both).status == 1


def boxes(name):
    Box = form(body=[])(type("Box", (chor.Chor,), {"__annotations__": {"body": chor.Chor}}))
    return Variant.of(
        name,
        variant(f"type.{name}", on=Box)(lambda K, C, Γ, Δ: K.infer(C.body, Γ, Δ)),
        variant(f"project.{name}", on=Box)(lambda K, C, l: K.epp(C.body, l)),
    )


def test_two_forms_of_one_name_are_refused():
    with pytest.raises(InputError, match="two choreography forms are called Box"):
        (boxes("one") | boxes("two")).checked()


# A conclusion that cannot be false


def asserts_its_message(K, C):
    assert "no program steps", not K.steps(C)


def judged(statement, language="nat", over="programs"):
    return search(conjecture("Mine", over)(statement), language, profile="quick")


@pytest.mark.parametrize(
    ("name", "verdict", "said"),
    [
        ("ALL_TYPED", "inconclusive", "is not None"),
        ("PAIR", "inconclusive", "write expect(condition, message)"),
        ("SWAPPED", "inconclusive", "the wrong way round"),
        ("FAILS", "refuted", "✗ it steps"),
        ("POPS", "held", "held on"),
    ],
)
def test_a_conjecture_with_a_slip(slips, name, verdict, said):
    result = search(loaded(slips, f"conjectures.py:{name}"), "nat", profile="quick")
    assert result.verdict == verdict and said in result.details


@pytest.mark.parametrize(
    "statement",
    [
        asserts_its_message,
        lambda K, C: ("it steps", not K.steps(C)),
        lambda K, C: (K.is_value(C), not K.steps(C)),
        lambda K, C: not K.steps(C) or "it steps",
        lambda K, C: "steps" if K.steps(C) else True,
        lambda K, C: expect((K.steps(C), "no step"), "no step"),
        lambda K, C: assume("takes no step", K.steps(C)),
        lambda K, C: premise(K.steps(C), "steps"),
    ],
)
def test_other_ways_to_say_what_cannot_be_false(statement):
    result = judged(statement)
    assert result.verdict == "inconclusive" and ("write" in result.reason or "exchange" in result.reason)


@pytest.mark.parametrize("language", ["nat", Lists()], ids=["strings", "tuples"])
def test_a_local_type_is_a_fair_condition(language):
    def typed(K, γ, e):
        assume(K.lang.steps(e) or K.lang.is_value(e), "stuck")
        expect(t := K.lang.type_of(γ, e), "ill typed")
        return t

    assert judged(typed, language, "requests").verdict == "held"


def test_a_bare_return_beside_booleans_is_fair():
    assert judged(lambda K, C: None if K.is_value(C) else bool(K.steps(C))).verdict == "held"


def test_changing_a_part_of_a_case_reaches_no_later_claim():
    def spoils(K, Γ):
        expect("Z" not in Γ, "an earlier call changed it")
        Γ["Z"] = ()

    assert [judged(spoils, "nat", "contexts").verdict for _ in range(2)] == ["held", "held"]


# A new form that was never accepted


def test_a_form_that_is_never_well_typed_was_not_tested(slips, tmp_path):
    only = "--only=T1", "--only=T12", "--only=T15.1"
    ran = audit(tmp_path, f"--variant={slips}/variants.py:NEVER_TYPED", "--lang=nat", *only, *QUICK)
    assert ran.status == 1 and "Fst and Snd were never well typed" in ran.out and "yes" not in ran.out
    rows = report(tmp_path)["results"]
    assert [row["verdict"] for row in rows] == ["inconclusive", "inconclusive", "held"]
    assert all(uses["stepped"] <= uses["generated"] for row in rows for uses in row["new_forms"].values())


def test_a_form_that_never_projects_was_not_tested(slips):
    Fst, Snd = (loaded(slips, f"pairs.py:{name}") for name in ("Fst", "Snd"))
    unwritten = variant("project.Half", on=(Fst, Snd))(lambda K, C, l: K.merge(ctrl.Unit(), ctrl.Var(0)))
    result = search("T9", "nat", variant=loaded(slips, "pairs.py:VARIANT") | unwritten, profile="quick")
    assert result.verdict == "inconclusive" and "Fst and Snd were never projected" in result.reason


# Crashes and hangs

ENDS_ITS_WORKER = """
import ctypes
from mylang import Lambda
class Crashing(Lambda):
    def is_value(self, e):
        return ctypes.string_at(0)
class Deaf(Lambda):
    def is_value(self, e):
        return sum(range(10**14))
"""


@pytest.mark.parametrize(
    ("spec", "said"),
    [
        ("languages.py:Backtracks", ["in is_value)", "did not return in 0.5 s", "--call-timeout"]),
        ("languages.py:Recurses", ["in type_of)", "RecursionError"]),
        ("in_c.py:Crashing", ["in_c.py, line 6, in is_value", "crashed Python"]),
        ("in_c.py:Deaf", ["in_c.py, line 9, in is_value", "did not return"]),
    ],
)
def test_a_hang_or_a_crash_is_pinned_on_its_call(slips, tmp_path, spec, said):
    (slips / "in_c.py").write_text(ENDS_ITS_WORKER)
    ran = audit(tmp_path, f"--lang={slips}/{spec}", "--only=L.booleans", "--call-timeout=0.5", *QUICK)
    assert ran.status == 1 and all(text in ran.out for text in said) and "INCOMPLETE" not in ran.out


class Restarting(Lambda):
    """It hangs once, and then needs a while to start again."""

    delays = (60, 0.7)

    def is_value(self, e):
        delay, *self.delays = self.delays or [0]
        time.sleep(delay)
        return super().is_value(e)


def test_one_hang_spoils_no_later_search():
    language = Restarting()
    results = [search("L.booleans", language, profile="quick", call_timeout=2) for _ in range(2)]
    assert [result.verdict for result in results] == ["inconclusive", "held"]


def test_a_slow_call_can_be_allowed(slips, tmp_path):
    ran = audit(tmp_path, f"--lang={slips}/languages.py:SlowStart", "--only=L.var", "--call-timeout=60", *QUICK)
    assert ran.status == 0
    assert cli("check", ROOT / "examples/ring.chor", "--call-timeout=0").status == 2


def test_exceptions_on_edited_terms_are_counted_and_shown(slips):
    result = search("L.preservation", load_language(f"{slips}/languages.py:Crashes"), profile="quick")
    (warning,) = result.warnings
    count = result.discards["the language raised an exception on an edited term"]
    assert result.verdict == "held" and f"{count:,} under" in warning and "type_of(" in warning
    assert "RecursionError" in warning


def test_a_form_with_a_broken_show_keeps_its_counterexample():
    rules = boxes("shown")
    rules.new_forms[0].show = lambda self, body: 1 / 0
    assert "Box{" in search("T2", "nat", variant=rules, profile="quick").counterexample.text


# Local languages as people write them


class Model(BaseModel, frozen=True):
    pass


class Ref(Model, frozen=True):
    n: int


class Lit(Model, frozen=True):
    b: bool


class Both(Model, frozen=True):
    left: Model
    right: Model


class Conjunctions(Lambda):
    """Its terms are pydantic's, and false && e is stuck."""

    true, false = Lit(b=True), Lit(b=False)

    def var(self, n):
        return Ref(n=n)

    def substitute(self, e, s):
        if isinstance(e, Both):
            return Both(left=self.substitute(e.left, s), right=self.substitute(e.right, s))
        return s(e.n) if isinstance(e, Ref) else e

    def is_value(self, e):
        return isinstance(e, Lit)

    def steps(self, e):
        if not isinstance(e, Both):
            return []
        return [e.right] if e.left == self.true else [Both(left=x, right=e.right) for x in self.steps(e.left)]

    def type_of(self, context, e):
        return "bool" if all(n < len(context) for n in self.free_variables(e)) else None

    def generate_type(self, choose):
        return "bool"

    def generate(self, choose, context, t, size):
        if size > 2:
            left, right = (self.generate(choose, context, t, size // 2) for _ in range(2))
            return Both(left=left, right=right)
        return Ref(n=choose.below(len(context))) if context and choose.chance(50) else Lit(b=choose.chance(50))


def test_frozen_pydantic_models_are_terms():
    language = Conjunctions()
    assert [search(id, language, profile="quick").warnings for id in ("L.substitution", "L.preservation")] == [[], []]
    found = search("L.progress", language, profile="quick").counterexample
    assert "e = Both(left=Lit(b=False), right=Lit(b=True))" in found.text


def inference(tmp_path, monkeypatch, **settings):
    for name, value in settings.items():
        monkeypatch.setenv(name, value)
    return load_language(f"{shutil.copy(ROOT / 'tests/inputs/slips/inference.py', tmp_path)}:LANGUAGE")


def test_principal_types_get_advice_about_inference(tmp_path, monkeypatch):
    text = search("L.preservation", inference(tmp_path, monkeypatch, MODE="principal")).counterexample.text
    assert "Type inference" in text and "subtyping" not in text


def test_a_missing_occurs_check_is_warned_of(tmp_path, monkeypatch):
    result = search("L.preservation", inference(tmp_path, monkeypatch, FAULT="occurs"), profile="quick")
    assert "RecursionError" in result.warnings[0]


# Small ones


def test_a_type_that_doubles_meets_a_limit(slips):
    ran = cli("check", slips / "doubling.chor")
    assert ran.status == 2 and "nodes, which is the limit" in ran.err


def test_a_variants_counterexample_is_tried_first_and_only_under_it(tmp_path):
    options = "--lang=nat", "--only=T9", *QUICK
    rules = f"--variant={ROOT}/examples/skip_the_test.py:VARIANT"
    assert audit(tmp_path, *options, rules).status == 1
    (saved,) = (tmp_path / "pirouette-counterexamples").iterdir()
    assert audit(tmp_path, *options, rules, "--seed=5").status == 1 and report(tmp_path)["results"][0]["cases"] == 1
    saved.write_text(saved.read_text("utf-8").replace('"C": "', '"C": "Unknown{} '), "utf-8")
    assert audit(tmp_path, *options).status == 0


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="there is no affinity here")
def test_an_audit_takes_no_more_workers_than_it_has_cores(tmp_path):
    (tmp_path / "count.py").write_text(
        "import os\nfrom pirouette_check import conjecture\n"
        "ONE = conjecture('One')(lambda K, C: os.environ['PYTEST_XDIST_WORKER_COUNT'] == '1')"
    )
    done = subprocess.run(
        [*COMMAND, "audit", "--lang=nat", "--conjecture=count.py:ONE", "--only=One", "--profile=quick"],
        cwd=tmp_path,
        env=environment(PYTEST_XDIST_AUTO_NUM_WORKERS="2"),
        preexec_fn=lambda: os.sched_setaffinity(0, {min(os.sched_getaffinity(0))}),
        capture_output=True,
    )
    assert done.returncode == 0, done.stdout

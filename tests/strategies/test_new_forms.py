"""Green on an extension can be trusted: small programs come first, and so do the user's own."""

import json
import shutil
from functools import partial

import pytest
from brief import BRIEF, TREES
from helpers import ROOT, audit, cli, report, seeded
from hypothesis import given, settings
from hypothesis import strategies as st

import pirouette_strategies as ps
from pirouette_check import Calculus, InputError, Program, Variant, conjecture, expect, load_language, premise, variant
from pirouette_check.calculus.machinery.forms import malformed, new_forms_in
from pirouette_check.calculus.machinery.sorts import CHOR
from pirouette_check.languages.loading import load_object
from pirouette_check.terms import chor, ctrl, form, nodes
from pirouette_properties import search
from pirouette_strategies.fresh.exhaustive import Enumerator
from pirouette_strategies.fresh.small_trees import outlines
from planted.extensions import planted
from planted.false_properties import shrunk

USER = ROOT / "tests/inputs/user"
SHORT = "--lang=nat", f"--profile={TREES}"
NAT = load_language("nat")


def labelled(name):
    return load_object(f"{USER}/labelled.py:{name}", object)


def example(name, what="VARIANT"):
    return load_object(f"{ROOT}/examples/{name}.py:{what}", object)


# Small programs first


@pytest.mark.parametrize("seed", range(3))
def test_an_offer_with_no_third_arm_deadlocks(seed):
    result = search("T12", "nat", variant=labelled("NO_THIRD_ARM"), seed=seed, profile="quick")
    assert result.verdict == "refuted"
    assert result.counterexample.text.count("Select{") >= 3


def test_a_new_value_is_passed_to_a_function_with_a_part_made_a_variable():
    result = search("T1", "nat", variant=planted("pairs", "one value makes a pair a value"), profile="quick")
    assert result.verdict == "refuted"
    assert "free variables: Y0" in result.counterexample.text


def test_a_third_member_of_a_set_is_reached():
    assert search("T1", "nat", variant=planted("multicast", "two receivers get the value")).verdict == "refuted"


def test_every_small_tree_is_tried_and_the_summary_says_how_small(tmp_path):
    def outline(C):
        return (type(C), *map(outline, C.subterms())) if C.BINDS else None

    seen = set()
    rules = example("multicast")
    search(
        conjecture("Seen", "untyped")(lambda K, C, run: expect(not seen.add(outline(C)))),
        "nat",
        variant=rules,
        profile=TREES,
    )
    Multicast = example("multicast", "Multicast")
    found, size = outlines(Calculus(NAT, rules), CHOR, 400)
    assert (len(found), size) == (1 + 11 + 100, 4)  # those with six forms of one subterm, less those with five

    def plain(tree):
        return (tree.form, *map(plain, tree.subtrees)) if tree.form else None

    assert (chor.AppGlobal, (Multicast, None), None) in set(map(plain, found)) <= seen
    ran = audit(tmp_path, f"--variant={ROOT}/examples/multicast.py:VARIANT", "--only=T2", *SHORT)
    assert "Every tree of forms up to 4 nodes" in ran.out
    assert report(tmp_path)["small_trees"] == 4


def test_a_search_that_stops_at_a_counterexample_has_not_tried_every_tree(tmp_path):
    ran = audit(tmp_path, f"--variant={USER}/labelled.py:NO_THIRD_ARM", "--only=T12", *SHORT)
    assert ran.status == 1
    assert "Every tree" not in ran.out
    assert report(tmp_path)["small_trees"] == 0


def test_deadlock_freedom_rests_on_lifting_the_steps_of_one_program(tmp_path):
    (tmp_path / "deaf.py").write_text(
        "from pirouette_check import variant\nDEAF = variant('nd.Ret')(lambda K, a, b: True)"
    )
    ran = audit(tmp_path, "--variant=deaf.py:DEAF", "--only=T12", "--only=T21", "--lang=stlc", "--profile=quick")
    assert "deadlock freedom     not shown: it rests on T21, which is refuted, though T12 held" in ran.out


# The user's own programs

RARE = "Ada.true ~> Bob.x; Bob[L] ~> Cy; Cy.false"


def never(text):
    C0 = Program(text, "nat").choreography
    return conjecture("Never")(lambda K, C: C != C0)


@pytest.mark.parametrize("text", [RARE, RARE.replace("[L]", "[R]"), RARE.replace("Cy", "Ada")])
def test_a_program_and_its_neighbours_are_checked(text):
    assert search(never(text), "nat", programs=[RARE], profile="quick").verdict == "refuted"


def test_a_program_joins_the_pool_and_is_edited_further():
    short = conjecture("Short")(lambda K, C: "Ada" not in K.locations(C) or len(list(nodes(C))) <= 4)
    assert [search(short, "nat", programs=given, profile="quick").verdict for given in ([], [RARE])] == [
        "held",
        "refuted",
    ]


def test_a_folder_of_programs_is_read_under_the_variant_and_in_the_languages_that_can(tmp_path):
    (tmp_path / "own").mkdir()
    shutil.copy(USER / "three-way.chor", tmp_path / "own")
    options = "--only=T12", "--program=own", "--lang=stlc", *SHORT
    ran = audit(tmp_path, f"--variant={USER}/labelled.py:NO_THIRD_ARM", *options)
    assert ran.status == 1
    assert {row["language"]: row["cases"] for row in report(tmp_path)["results"]}["nat"] == 1


@pytest.mark.parametrize(
    ("text", "only", "cause"),
    [
        ("A.true ~>", "T12", "own.chor:1:"),
        ("A.true B.true", "T12", "own.chor: no selected claim can use this program: for T12, it fails the premise"),
        ("A.true", "T15", "own.chor: no selected claim can use this program: none is about programs"),
        (None, "T12", "own.chor: cannot read the file"),
    ],
)
def test_a_program_that_is_of_no_use_is_an_error(tmp_path, monkeypatch, text, only, cause):
    monkeypatch.chdir(tmp_path)
    if text:
        (tmp_path / "own.chor").write_text(text)
    ran = cli("audit", "--program=own.chor", f"--only={only}", *SHORT)
    assert ran.status == 2
    assert cause in ran.err


# Exhaustive search


def test_the_enumerator_makes_new_forms_by_the_variants_typing(tmp_path):
    Pair, Fst = example("pairs", "Pair"), example("pairs", "Fst")
    enumerator = Enumerator(Calculus(NAT, example("pairs")))
    pairs = [C for C in enumerator.programs(3) if isinstance(C, Pair)]
    assert len(pairs) == 2 * 2 * 2  # at one location or two, with either Boolean in each half
    enumerator.K.forms = {CHOR: [chor.Done, Pair, Fst]}  # or four nodes take too long
    assert {C.pair for C in enumerator.programs(4) if isinstance(C, Fst)} == set(pairs)
    ran = audit(
        tmp_path,
        f"--variant={ROOT}/examples/pairs.py:VARIANT",
        "--exhaustive=3",
        "--only=T9",
        "--lang=nat",
        f"--profile={BRIEF}",
    )
    assert ran.status == 0
    assert "up to 3 nodes among 1,148 programs" in ran.out


# Two orders


@pytest.mark.parametrize("seed", range(2))
def test_two_lets_that_may_be_exchanged_break_the_simulation(tmp_path, seed):
    for file in (USER / "variants.py", ROOT / "examples/pairs.py", ROOT / "examples/multicast.py"):
        shutil.copy(file, tmp_path)
    rules = load_object(f"{tmp_path}/variants.py:LETS_COMMUTE", Variant)
    assert search("T4", variant=rules, seed=seed).verdict == "refuted"


def test_a_claim_that_held_on_no_changed_case_is_inconclusive():
    result = search("T15.1", "nat", variant=f"{ROOT}/examples/skip_the_test.py:VARIANT", profile="quick")
    assert (result.verdict, result.differing) == ("inconclusive", 0)
    assert "no case that the variant changed" in result.reason


def test_a_difference_counts_only_where_the_premises_were_met():
    def values_only(K, C):
        steps = K.steps(C)  # where the variant differs
        premise("a value", K.is_value(C))
        return not steps

    result = search(conjecture("Values")(values_only), "nat", variant=example("skip_the_test"), profile="quick")
    assert (result.verdict, result.differing) == ("inconclusive", 0)
    assert "no case that the variant changed" in result.reason


# well_formed


def test_no_case_holds_a_node_that_is_not_well_formed():
    result = search("T15.1", "nat", variant=labelled("VARIANT"), profile="quick")
    assert result.verdict == "held"
    assert result.new_forms["Arm"].generated > 20


def test_a_rule_that_builds_one_is_named():
    Arm = labelled("Arm")
    twice = variant("merge.Arm", on=(Arm, Arm))(lambda K, a, b: a.but(rest=b))
    result = search("T15.1", "nat", variant=labelled("VARIANT") | twice, profile="quick")
    assert result.verdict == "inconclusive"
    assert "the rule merge.Arm built Arm(" in result.reason


def test_reading_one_is_an_error(tmp_path):
    saved = {"format": "pirouette-check counterexample", "version": 1, "claim": "T15.1", "language": "nat"}
    (tmp_path / "junk.json").write_text(json.dumps(saved | {"case": {"E1": ["Arm", "A", 0, ["Unit"], ["Var", 0]]}}))
    ran = cli("replay", tmp_path / "junk.json", f"--variant={USER}/labelled.py:VARIANT")
    assert ran.status == 2
    assert "this Arm is not well formed" in ran.err

    @form()
    class Even(chor.Chor):
        n: int

        def well_formed(self):
            return self.n % 2 == 0

    evens = variant("type.Even", on=Even)(print) | variant("project.Even", on=Even)(print)
    with pytest.raises(InputError, match=r":1:12: .*`Even` is not well formed"):
        Program("A[L] ~> B; Even{1}", variant=evens)


# The public strategies


@pytest.mark.parametrize("name", ["pairs", "labels"])
def test_each_strategy_follows_a_variant_and_makes_its_forms(name):
    K = Calculus(NAT, rules := example(name))
    made = set()

    @settings(seeded, max_examples=30)
    @given(st.data())
    def check(data):
        def draw(strategy, **options):
            found = data.draw(strategy("nat", variant=rules, **options))
            parts = found.values() if isinstance(found, dict) else found if isinstance(found, tuple) else [found]
            if any(new_forms_in(t) for t in parts if isinstance(t, chor.Chor | chor.Type | ctrl.Control)):
                made.add(strategy.__name__)
            assert not malformed(found)
            return found

        (Γ, Δ), τ = draw(ps.contexts), draw(ps.types)
        C = draw(ps.choreographies, context=(Γ, Δ), type=τ)
        assert K.type_of(C, Γ, Δ) == τ
        assert K.project_system(C, K.locations(C)) is not None
        assert K.equivalent(*draw(ps.equivalent_pairs))
        assert K.merged(*draw(ps.mergeable_tuples))
        assert K.less_nd(*draw(ps.nd_chains))
        assert not K.free(draw(ps.control_programs, closed=True))
        assert K.type_of(draw(ps.runs)[0])
        assert K.type_of(draw(ps.cases, family="programs")["C"])
        draw(ps.untyped_choreographies), draw(ps.systems)

    check()
    assert made == set(ps.__all__) - {"contexts"} - ({"types"} if name == "labels" else set())


@pytest.mark.parametrize(("name", "new"), [("multicast", "Multicast")])
def test_a_program_with_a_new_form_shrinks(name, new):
    def has_it(C):
        return any(type(node).__name__ == new for node in nodes(C))

    assert shrunk(partial(ps.choreographies, variant=example(name)), has_it, 0)[0] <= 4

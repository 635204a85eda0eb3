"""A counterexample says which rules made it."""

import re

import pytest
from helpers import ROOT, audit, chor, cli, report

from pirouette_check import RULES, Calculus, Program, Variant, load_language, variant
from pirouette_check.calculus.machinery.tracing import Traced, derivation
from pirouette_check.claims.runs import successors
from pirouette_check.languages.choices import Seeded
from pirouette_check.languages.loading import load_object
from pirouette_properties import search
from pirouette_strategies.families.family import FAMILIES

K = Calculus(load_language("miniml"))


def derivations(K, start):
    traced = Traced(K.lang, K.variant)
    successors(traced, start)
    return [derivation(K, call, step) for call in traced.calls for step in call.conclusions]


def names(found):
    return {found.call.name}.union(*map(names, found.premises))


def test_a_derivation_has_its_step_at_the_root_and_needs_every_rule_that_it_names():
    choose, seen = Seeded(0), set()
    without = {name: Variant(name, {name: lambda *_: False}) for name in RULES}
    for _ in range(120):
        C = FAMILIES["unannounced"].make(K.lang, choose).case.C
        for _ in range(5):
            for start in filter(None, [C, K.project_system(C, K.locations(C))]):
                found = derivations(K, start)
                assert [each.conclusion for each in found] == successors(K, start)
                for each in found:
                    assert each.call.args[0] == start
                    seen |= names(each)
                    for name in names(each):
                        left = successors(Calculus(K.lang, without[name]), start)
                        assert left.count(each.conclusion) < successors(K, start).count(each.conclusion), name
            C = choose.pick(K.steps(C) or [(None, C)])[1]
    assert {name for name in RULES if name.startswith(("step.", "system."))} <= seen


def test_a_derivation_names_only_the_premises_that_it_uses():
    (send, inner) = derivations(K, chor("A.1 ~> B.x; A[L] ~> C; D.(1 + 1)"))
    assert (names(send), names(inner)) == ({"step.SendV"}, {"step.SendI", "step.SyncI", "step.DoneE"})


def refutation(text, claim, rules):
    return Program(text, variant=rules).check().refutations[claim]


def test_check_shows_the_derivation_with_the_changed_rule_marked():
    eager = variant("step.DefLocal")(lambda K, C, B: RULES["step.DefLocal"](K, C, frozenset()))
    assert (
        "✗ the system cannot follow the step\n"
        "  step: DefLocal(A, true)\n"
        "    by step.SyncI, with the block set ∅\n"
        "      by step.DefLocal (changed), with the block set {A, B}\n"
    ) in refutation("A[L] ~> B; let A.x := A.true in B.true", "T9", eager)


@pytest.mark.parametrize("claim", ["T9", "T12"])
def test_a_stuck_system_shows_the_labels_that_match_and_that_no_rule_takes_them(claim):
    whole = load_object(f"{ROOT}/tests/inputs/user/labelled.py:VARIANT", Variant)
    rules = Variant("mute", {name: f for name, f in whole.rules.items() if name != "system.Select"}, whole.on)
    text = search(claim, "nat", variant=rules, profile="quick").counterexample.text
    assert re.search(r"(\w) offers Picks\(0, \w\), by control.Pick \(added\)", text)
    assert " offers Offers(" in text
    assert re.search(r"Picks\(0, \w\) and \w's Offers\(\w, 0\) match, as .*, but no system rule takes them", text)
    assert "were tried: system.Internal, system.SynchronizedInternal, system.Comm, system.Choice" in text


@pytest.mark.parametrize(
    ("rule", "wrong", "text", "claim", "said"),
    [
        (
            "step.SyncI",
            lambda K, C, B: [(R, C.but(body=body)) for R, body in K.steps(C.body, B | K.locations(C))],
            "A[L] ~> B; C.(1 + 1)",
            "T11",
            "step.DoneE refused C.(1 + 1), with the block set {A, B, C}",
        ),
        ("step.SyncI", lambda K, C, B: [], "A[L] ~> B; C.(1 + 1)", "T11", "no step rule was tried on C.(1 + 1)"),
        (
            "step.SendV",
            lambda K, C, B: [(R, K.substitute(C.body, C.l2, 0, K.lang.true)) for R, _ in RULES["step.SendV"](K, C, B)],
            "A.1 ~> B.x; A[L] ~> B; B.(x + 1)",
            "T1",
            "type.Done refused B.(true + 1): the left operand of +: expected type int",
        ),
        (
            "step.Sync",
            lambda K, C, B: [
                (R, chor("A[L] ~> B; if A.true then B.1 else B.2")) for R, _ in RULES["step.Sync"](K, C, B)
            ],
            "A[R] ~> B; B.1",
            "T9",
            "project.If refused if A.true then B.1 else B.2, at B\n    merge.Ret refused ret(1) and ret(2)",
        ),
    ],
)
def test_the_deepest_rule_that_refused_is_named_with_its_subterm(rule, wrong, text, claim, said):
    assert said in refutation(text, claim, variant(rule)(wrong))


def test_a_rule_that_crashes_is_shown_with_the_whole_program():
    result = search("T9", "nat", variant=variant("step.IfI")(lambda K, C, B: 1 / 0), profile="quick")
    assert "ZeroDivisionError" in result.reason
    assert re.search(r"C = if ", result.counterexample.text)


def test_the_reports_have_errata_that_can_be_sent(tmp_path):
    assert audit(tmp_path, "--only=R3", "--only=S9", "--profile=quick").status == 0
    rows = report(tmp_path)["errata"]
    for id in ("R3", "S9"):
        lengths = [len(row["counterexample"]["text"]) for row in rows if row["id"] == id]
        assert lengths == sorted(lengths)
    texts = [row["counterexample"]["text"] for row in rows]
    assert all(f"fun {name}(" in text for text in texts for name in re.findall(r"\bF\d*\b", text))
    page, markdown = ((tmp_path / "out" / name).read_text("utf-8") for name in ("audit.html", "audit.md"))
    assert "<code>unscoped</code>" in page
    assert "&lt;code" not in page
    assert "`" not in page
    assert "e ::= x" in page
    assert "e ::= x" in markdown
    assert "─\n(fun F(x) := E) v —ι-sync→ E[x ↦ v]«[F ↦" in markdown
    with_a_message = [row for row in rows if any(len(event["at"]) == 2 for event in row["counterexample"]["events"])]
    assert page.count("<svg") == len(with_a_message) < len(rows)
    assert "control.App" in cli("replay", tmp_path / "out" / rows[0]["counterexample"]["file"]).out


def test_the_language_of_S9_can_be_run(tmp_path):
    ran = audit(tmp_path, "--lang=unscoped", "--only=L.typed-closed", "--only=L.progress", "--profile=quick")
    assert ran.status == 1
    assert "1 held, 1 refuted" in ran.out
    assert "unscoped breaks L.typed-closed" in ran.out

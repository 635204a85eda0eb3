"""A run is not green if a part of a variant, or an input, went untested."""

import json
import shutil

import pytest
from brief import BRIEF
from helpers import ROOT, audit, cli, report

from pirouette_check import InputError, Variant, variant
from pirouette_check.terms import Expr, Loc, chor, form, redex
from pirouette_properties import search

NAT = ["--lang=nat", f"--profile={BRIEF}"]


@pytest.fixture
def project(tmp_path):
    shutil.copy(ROOT / "tests/inputs/user/pausing.py", tmp_path)
    return tmp_path


@pytest.mark.parametrize(
    ("parts", "claim", "named"),
    [(["NEVER_ARISES"], "T2", "Transit"), (["SLEEP", "NEVER_FIRES"], "T1", "step.Hurry")],
)
def test_a_part_that_no_useful_case_used_fails_the_run(project, parts, claim, named):
    ran = audit(project, *NAT, f"--only={claim}", *(f"--variant=pausing.py:{part}" for part in parts))
    assert ran.status == 1
    assert named in next(line for line in ran.out.splitlines() if "was not tested" in line)


def test_two_variants_may_not_change_one_rule(project):
    ran = audit(project, *NAT, "--only=T9", "--variant=pausing.py:EAGER", "--variant=pausing.py:SAME_SEND")
    assert ran.status == 2
    assert "step.SendI" in ran.err


@pytest.mark.parametrize(("name", "status", "answer"), [("SLEEP", 0, "yes"), ("LIVELOCK", 1, "not shown")])
def test_a_system_that_never_catches_up_is_not_complete(project, name, status, answer):
    ran = audit(project, *NAT, "--only=T9", f"--variant=pausing.py:{name}", "--conjecture=pausing.py:COMPLETENESS")
    assert ran.status == status
    assert f"complete projection  {answer}" in ran.out


def test_no_guarantee_cites_a_restatement_that_did_not_run(project):
    ran = audit(project, *NAT, "--only=T12", "--conjecture=pausing.py:COMPLETENESS")
    assert "deadlock freedom     not shown: its restatement Completeness did not run" in ran.out


def like_a_send(cls):
    def send(C):
        return chor.Send(C.l1, C.e, C.l2, C.body)

    return Variant.of(
        "telling",
        variant("step.Telling", on=chor.Send)(lambda K, C, B: [(redex.IfT(C.l1), cls(C.l1, C.e, C.l2, C.body))]),
        variant("type.Tell", on=cls)(lambda K, C, Γ, Δ: K.infer(send(C), Γ, Δ)),
        variant("project.Tell", on=cls)(lambda K, C, l: K.epp(send(C), l)),
    )


def tell(name, binds, **more):
    fields = {"l1": Loc, "e": Expr, "l2": Loc, "body": chor.Chor}
    return form(at="l1", body=binds)(type(name, (chor.Chor,), {"__annotations__": fields, **more}))


@pytest.mark.parametrize("runtime", [False, True])
def test_a_binder_that_is_not_declared_is_an_error(runtime):
    with pytest.raises(InputError, match=f"Tell{runtime}.*bind"):
        search("T1", "nat", variant=like_a_send(tell(f"Tell{runtime}", [], RUNTIME=runtime)), profile=BRIEF)


def test_a_form_that_does_not_say_whether_it_is_well_formed_is_an_error():
    silent = tell("Silent", ["l2"], well_formed=lambda self: True if self.l1 < self.l2 else None)
    with pytest.raises(InputError, match=r"Silent\.well_formed gave no answer"):
        search("T1", "nat", variant=like_a_send(silent), profile=BRIEF)


def test_a_saved_case_is_tried_under_a_variant_of_another_name(project):
    saved = {"format": "pirouette-check counterexample", "version": 1, "claim": "T2", "language": "coin"}
    saved |= {"erratum": None, "variant": "its old name", "case": {"C": "A.1000003 ~> B.x; B.x"}}
    (project / "saved").mkdir()
    (project / "saved/case.json").write_text(json.dumps(saved))
    audit(
        project, "--lang=coin", f"--profile={BRIEF}", "--only=T2", "--variant=pausing.py:RARELY_STUCK", "--corpus=saved"
    )
    assert report(project)["results"][0]["verdict"] == "refuted"


def test_reports_whose_languages_import_different_files_are_not_merged(tmp_path):
    for name in ("one", "two"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "core.py").write_text(f"from pirouette_check.languages.starter import LANGUAGE  # {name}\n")
        (tmp_path / name / "mine.py").write_text("from core import LANGUAGE\n")
        assert audit(tmp_path / name, "--lang=mine.py:LANGUAGE", "--only=L.var", f"--profile={BRIEF}").status == 0
    assert [source["path"] for source in report(tmp_path / "one")["sources"]] == ["mine.py", "core.py"]
    ran = cli("merge", tmp_path / "one/out", tmp_path / "two/out", "--out", tmp_path / "all")
    assert ran.status == 2
    assert "core.py" in ran.err


def test_the_summary_names_a_program_that_missed_a_premise(tmp_path):
    program = f"--program={ROOT}/examples/unprojectable.chor"
    ran = audit(tmp_path, "--lang=miniml", f"--profile={BRIEF}", "--only=T1", "--only=T12", program)
    assert "unprojectable.chor was not put to T12: unprojectable" in ran.out


def test_a_guarantee_is_not_shown_if_a_lemma_of_its_proof_is_refuted(tmp_path):
    rule = (
        "from pirouette_check import variant\nSTRICT = variant('merge.Send')(lambda K, a, b: a if a == b else None)\n"
    )
    (tmp_path / "strict.py").write_text(rule)
    only = ["--only=T8", "--only=T9", "--only=T20.4"]
    ran = audit(tmp_path, *NAT, "--variant=strict.py:STRICT", *only)
    assert ran.status == 1
    assert "complete projection  not shown: it rests on T20.4, which is refuted" in ran.out


def test_a_report_says_what_the_extension_is(project):
    audit(project, *NAT, "--only=T9", "--variant=pausing.py:LIVELOCK")
    for page in ("audit.md", "audit.html"):
        text = (project / "out" / page).read_text("utf-8")
        assert "Audit of sleep, a variant of Pirouette" in text
        assert "Sleep{l: location, body: choreography}" in text.replace("\\", "")
        assert "A location wakes, or the others go on." in text


def test_a_rule_for_local_steps_is_excused_only_where_the_language_has_none():
    @variant("step.Twice", on=chor.Done)
    def never(K, C, B):
        return [] if K.lang.steps(C.e) is not None else K.steps(C, B)

    rules = never | variant("step.Also", on=chor.Sync)(lambda K, C, B: [(redex.IfT(C.l1), C.body)])
    assert search("T1", "nat", variant=rules, profile=BRIEF).verdict == "held"
    assert "step.Twice" in search("T1", "stlc", variant=rules, profile=BRIEF).reason

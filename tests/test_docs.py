"""The manual's code is run. A block that begins `# name.ext` is a file; a console block has commands."""

import re
import shutil
import sys

import pytest
from helpers import ROOT, cli, shell

from pirouette_check.rules import RULES
from pirouette_check.theorems import CLAIMS
from pirouette_strategies.families import FAMILIES

PAGES = {path.name: path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}


def blocks(name):
    return re.findall(r"^```(\w+)\n(.*?)^```$", PAGES[name].read_text("utf-8"), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("name", [name for name in PAGES if "console" in dict(blocks(name))])
def test_the_code_on_a_page_does_what_the_page_says(tmp_path, name):
    shutil.copytree(ROOT / "reports/counterexamples", tmp_path / "reports/counterexamples")
    for kind, text in blocks(name):
        if file := re.match(r"# (\w+\.\w+)\n", text):
            (tmp_path / file[1]).write_text(text, "utf-8")
        elif kind == "python":
            assert shell(tmp_path, sys.executable, "-c", text).status == 0
        elif kind == "console":
            for command, *lines in (part.splitlines() for part in re.split(r"(?m)^\$ ", text)[1:]):
                ran = shell(tmp_path, "sh", "-c", command)
                assert ran.status == ("exits with 1" in command), ran
                assert not [line for line in lines if line not in ran.out], ran.out


def test_the_sample_counterexample_replays(tmp_path):
    (tmp_path / "sample.json").write_text(dict(blocks("reports.md"))["json"])
    assert cli("replay", tmp_path / "sample.json").status == 1


def test_the_manual_covers_every_claim_judgment_and_family():
    text = PAGES["paper-map.md"].read_text("utf-8")
    ranges = [f"{id}.{n}" for id, last in re.findall(r"(T\d+)\.1–(\d)", text) for n in range(1, int(last) + 1)]
    assert set(CLAIMS) <= {*ranges, *re.findall(r"\b[TC]\d+\b|L\.[a-z-]+", text)}
    assert all(f"`{rule.split('.')[0]}`" in text for rule in RULES)
    assert all(list(ROOT.glob(f"pirouette_check/**/{path}")) for path in re.findall(r"`([\w/]+\.py)`", text))
    assert all(f"`{family}`" in PAGES["questions.md"].read_text("utf-8") for family in FAMILIES)


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    targets = re.findall(r"\]\((?!https:|#)([^)#]+)", PAGES[name].read_text("utf-8"))
    assert targets and not [target for target in targets if not (PAGES[name].parent / target).exists()]

"""The manual's code is run."""

import re
import shutil

import pytest
from helpers import ROOT, blocks, cli, follow

from pirouette_check import RULES
from pirouette_properties.catalogue import CATALOGUE
from pirouette_strategies.families.family import FAMILIES

PAGES = {path.name: path for path in [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted(ROOT.glob("docs/*.md"))]}
WITH_COMMANDS = [name for name in PAGES if "console" in dict(blocks(PAGES[name]))]


@pytest.mark.parametrize("name", WITH_COMMANDS)
def test_the_code_on_a_page_does_what_the_page_says(tmp_path, name):
    for folder in ("reports/counterexamples", "examples"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    follow(tmp_path, PAGES[name])


def test_the_readme_quotes_the_source():
    theorem, call = (text for kind, text in blocks(PAGES["README.md"]) if kind == "py")
    assert theorem in (ROOT / "properties/test_typing.py").read_text("utf-8")
    assert call.replace("mylang", "NAME") in (ROOT / "pirouette_check/languages/template.py").read_text("utf-8")


def test_the_sample_counterexample_replays(tmp_path):
    (tmp_path / "sample.json").write_text(dict(blocks(PAGES["reports.md"]))["json"])
    assert cli("replay", tmp_path / "sample.json").status == 1


def test_the_manual_covers_every_claim_judgment_and_family():
    text = PAGES["paper-map.md"].read_text("utf-8")
    ranges = [f"{id}.{n}" for id, last in re.findall(r"(T\d+)\.1–(\d)", text) for n in range(1, int(last) + 1)]
    assert set(CATALOGUE.claims) <= {*ranges, *re.findall(r"\b[TC]\d+\b|[LX]\.[a-z-]+", text)}
    assert all(f"`{rule.split('.')[0]}`" in text for rule in RULES)
    files = [f"/{path.relative_to(ROOT)}" for path in ROOT.glob("[ps]*/**/*.py")]
    assert not [name for name in re.findall(r"`([\w/]+\.py)`", text) if not any(f.endswith(f"/{name}") for f in files)]
    assert all(f"`{family}`" in PAGES["questions.md"].read_text("utf-8") for family in FAMILIES)


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    prose = re.sub(r"(?s)```.*?```", "", PAGES[name].read_text("utf-8"))
    targets = re.findall(r"\]\((?!https:|#)([^)#]+)", prose)
    assert targets
    assert not [target for target in targets if not (PAGES[name].parent / target).exists()]

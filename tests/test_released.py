"""What release 0.1 made or promised still works. The files under released/ are that release's own."""

import json
import shutil

import pytest
from helpers import ROOT, audit, blocks, cli, follow, starter

import pirouette_check
import pirouette_properties
import pirouette_strategies
from pirouette_check import conjecture, expect
from pirouette_check.reports.report import read
from pirouette_properties.catalogue import CATALOGUE

RELEASED = ROOT / "tests/released"
NAMES = {
    pirouette_check: "Calculus Choices IllTyped InputError Language Program Variant assume conjecture expect "
    "load_language show variant",
    pirouette_properties: "search",
    pirouette_strategies: "cases choreographies contexts control_programs equivalent_pairs mergeable_tuples "
    "nd_chains runs systems types untyped_choreographies",
}
PARTS = {
    "programs runnable closed untyped unannounced": "C B locs run",
    "typed": "C B locs run Γ Δ",
    "contexts": "C Γ Δ l x X t τ",
    "substitutions": "C B locs run Γ Δ l x e X C1 C2",
    "equivalents": "C B locs run Γ Δ l x e X C1 C2 C3 C4",
    "values": "C B locs run C1 C2",
    "mergeables chains": "E1 E2 E3 x e X E v run",
    "squares": "E1 E2 E3 E4",
    "control-values": "E1 E2",
    "systems": "Π1 Π2 run",
    "projected-systems": "C B locs run Π2",
    "local-terms": "γ δ t e x run",
    "closed-local-terms": "e run",
    "local-substitutions": "γ σ σ1 σ2 x y e e1 e2 e3",
    "renamings": "γ ξ e",
    "indices": "x n",
}


def test_the_public_names_remain():
    for module, names in NAMES.items():
        assert {name for name in module.__all__ if getattr(module, name)} >= set(names.split())


@pytest.mark.parametrize(
    ("family", "parts"), [(name, parts) for names, parts in PARTS.items() for name in names.split()]
)
def test_a_conjecture_can_read_every_part_of_every_family(family, parts):
    statement = eval(f"lambda K, {', '.join(parts.split())}: expect(False, 'never')", {"expect": expect})
    result = pirouette_properties.search(conjecture("Never", over=family)(statement), "nat", profile="quick")
    assert result.verdict == "refuted" and set(result.counterexample.saved["case"]) == set(parts.split())


@pytest.mark.parametrize("page", [p for p in sorted(RELEASED.glob("manual/*.md")) if "console" in dict(blocks(p))])
def test_the_examples_of_its_manual_work(tmp_path, page):
    shutil.copytree(RELEASED / "counterexamples", tmp_path / "reports/counterexamples")
    follow(tmp_path, page)


def test_its_scaffold_passes_the_laws(tmp_path):
    spec = starter(tmp_path, source="tests/released/starter.py")
    ran = audit(tmp_path, "--lang", spec, "--only=L", "--only=T12", "--profile=quick", "-n1")
    assert ran.status == 0 and "warning" not in ran.out


def test_its_counterexamples_open_and_refute():
    statuses = {path.name: cli("replay", path).status for path in RELEASED.glob("counterexamples/*.json")}
    # These relied on renumbering de Bruijn indices, and are none with names.
    assert [statuses.pop(f"S4-{name}.json") for name in ("T18.3-miniml-bc106a91", "T18.4-miniml-7bd3f98d")] == [0, 0]
    assert len(statuses) > 30 and set(statuses.values()) == {1}


def within(old, new):
    if isinstance(old, dict):
        return all(within(old[key], new[key]) for key in old)
    return len(old) == len(new) and all(map(within, old, new)) if isinstance(old, list) else old == new


def test_its_report_opens_whole_and_merges(tmp_path):
    path = RELEASED / "audit.json"
    assert within(json.loads(path.read_text("utf-8")), json.loads(read(path, CATALOGUE.errata).to_json()))
    assert cli("merge", path, "--out", tmp_path).status in (0, 1)
    assert [row.verdict for row in read(tmp_path).rows] == [row.verdict for row in read(path).rows]

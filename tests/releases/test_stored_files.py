"""What each release stored opens whole. The files in the folders here are those releases' own."""

import json

import pytest
from helpers import ROOT, cli

from pirouette_check.reports.reading import read
from pirouette_properties.catalogue import CATALOGUE

RELEASED = ROOT / "tests/releases"
each_release = pytest.mark.parametrize("release", ["0.1", "0.2", "0.3", "0.4", "0.5", "0.6"])


def unpack(release, folder):
    """Its counterexamples, as the files that it wrote."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in json.loads((RELEASED / release / "counterexamples.json").read_text("utf-8")).items():
        (folder / name).write_text(text, "utf-8")
    return sorted(folder.iterdir())


@each_release
def test_its_counterexamples_open_and_refute(tmp_path, release):
    statuses = {path.name: cli("replay", path).status for path in unpack(release, tmp_path)}
    if release == "0.1":  # these relied on renumbering de Bruijn indices, and are none with names
        assert [statuses.pop(f"S4-{name}.json") for name in ("T18.3-miniml-bc106a91", "T18.4-miniml-7bd3f98d")] == [
            0,
            0,
        ]
    assert len(statuses) > 30
    assert set(statuses.values()) == {1}


def within(old, new):
    if isinstance(old, dict):
        return all(within(old[key], new[key]) for key in old)
    return len(old) == len(new) and all(map(within, old, new)) if isinstance(old, list) else old == new


@each_release
def test_its_report_opens_whole_and_merges(tmp_path, release):
    path = RELEASED / release / "audit.json"
    assert within(json.loads(path.read_text("utf-8")), json.loads(read(path, CATALOGUE.errata).to_json()))
    assert cli("merge", path, "--out", tmp_path).status == 0
    assert [row.verdict for row in read(tmp_path).rows] == [row.verdict for row in read(path).rows]

"""Each family has the parts that the manual lists."""

import pytest
from brief import BRIEF

from pirouette_check import conjecture, expect
from pirouette_properties import search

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
    "projected-systems": "C B locs run Π1 Π2",
    "local-terms": "γ δ t e x run",
    "running-local-terms": "γ e run",
    "requests": "γ t e",
    "closed-local-terms": "e run",
    "local-substitutions": "γ σ σ1 σ2 x y e e1 e2 e3",
    "renamings": "γ ξ e",
    "indices": "x n",
}


@pytest.mark.parametrize(
    ("family", "parts"), [(name, parts) for names, parts in PARTS.items() for name in names.split()]
)
def test_a_conjecture_can_read_every_part_of_every_family(family, parts):
    statement = eval(f"lambda K, {', '.join(parts.split())}: expect(False, 'never')", {"expect": expect})
    result = search(conjecture("Never", over=family)(statement), "nat", profile=BRIEF)
    assert result.verdict == "refuted"
    assert set(result.counterexample.saved["case"]) == set(parts.split())

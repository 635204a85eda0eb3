"""Each fault of the benchmark is real: its witness refutes its claim, and only under the fault."""

import pytest

from pirouette_check import Calculus, load_language
from pirouette_check.claims.cases import term_size
from pirouette_check.claims.runs import Everywhere
from pirouette_check.claims.storage import Storage
from pirouette_properties.catalogue import CATALOGUE
from planted.unplanned import FAULTS


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.name)
def test_the_witness_refutes_the_claim(fault):
    claim = CATALOGUE.claims[fault.claim] if fault.variant else CATALOGUE.adopt(fault.claim)
    K = Calculus(load_language("miniml"), fault.variant)
    parts = {"B": [], "Γ": {}, "Δ": [], "locs": list("ABCD"), "run": [], "v": "1"} | fault.witness
    case = Storage(K.lang).load(claim.family.cases, {name: parts[name] for name in claim.reads})
    if "run" in claim.reads:
        case = case.but(run=Everywhere())
    assert claim.check(K, case).refutation
    assert term_size(case) <= 13
    assert not fault.variant or not claim.check(Calculus(K.lang), case).refutation

"""Gathers the tests of this folder, to hand them to the search."""

import pkgutil
from importlib import import_module
from pathlib import Path

from pirouette_check.languages import BUILT_IN
from pirouette_check.languages.witnesses import LACKING
from pirouette_check.reports.report import Guarantee
from pirouette_check.search.catalogue import Catalogue, Erratum
from pirouette_check.search.claim import Claim
from pirouette_strategies.exhaustive import enumerated
from pirouette_strategies.family import FAMILIES

COMPLETE, SOUND = ["T8", "T9"], ["T10.1", "T10.2", "T10.3", "T10.4", "T11"]
GUARANTEES = {
    "complete projection": Guarantee(claims=COMPLETE, rests_on=["X.stays-projectable"]),
    "sound projection": Guarantee(claims=SOUND, rests_on=["X.multi-step"]),
    "preservation": Guarantee(claims=["T1"], rests_on=["C1"]),
    "progress": Guarantee(claims=["T2"], rests_on=["C1"]),
    "deadlock freedom": Guarantee(
        claims=["T12"], rests_on=["T1", "T2", "C1", "T7.1", *COMPLETE, *SOUND, "X.multi-step"]
    ),
}

_NAMES = [found.name for found in pkgutil.iter_modules([str(Path(__file__).parent)]) if found.name.startswith("test_")]
_TESTS = [
    (module, name, test)
    for module in [import_module(f"pirouette_properties.{name}") for name in _NAMES]
    for name, test in vars(module).items()
    if name.startswith("test_") and isinstance(test, Claim | Erratum)
]
# Laws first, as they are written; then the clauses in the paper's order; then those that it lacks.
_CLAIMS = sorted((t for _, _, t in _TESTS if isinstance(t, Claim)), key=lambda c: 0 if c.is_law else c.line or 1e9)
CATALOGUE = Catalogue(
    claims={claim.id: claim for claim in _CLAIMS},
    errata={test.id: test for _, _, test in _TESTS if isinstance(test, Erratum)},
    homes={test.id: (module, name) for module, name, test in _TESTS},
    families=FAMILIES,
    programs=FAMILIES["runnable"],
    enumerate=enumerated,
    guarantees=GUARANTEES,
    lacking={**LACKING, "determinism": BUILT_IN["coin"]},
)
assert len(CATALOGUE.homes) == len(_TESTS), "two tests have the same id"

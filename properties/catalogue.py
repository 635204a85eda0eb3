"""Gathers the tests of this folder, to hand them to the search."""

from collections.abc import Iterator
from importlib import import_module
from math import inf
from pathlib import Path

from pirouette_check.claims.catalogue import Catalogue, Erratum, Home
from pirouette_check.claims.claim import Claim
from pirouette_check.claims.records import Guarantee
from pirouette_check.languages import BUILT_IN
from pirouette_check.languages.witnesses import LACKING
from pirouette_strategies.exhaustive import enumerated
from pirouette_strategies.family import FAMILIES

COMPLETE = ["T8", "T9"]
SOUND = ["T10.1", "T10.2", "T10.3", "T10.4", "T11"]
GUARANTEES = {
    "complete projection": Guarantee(claims=COMPLETE, rests_on=["X.stays-projectable"]),
    "sound projection": Guarantee(claims=SOUND, rests_on=["X.multi-step"]),
    "preservation": Guarantee(claims=["T1"], rests_on=["C1"]),
    "progress": Guarantee(claims=["T2"], rests_on=["C1"]),
    "deadlock freedom": Guarantee(
        claims=["T12"], rests_on=["T1", "T2", "C1", "T7.1", *COMPLETE, *SOUND, "X.multi-step"]
    ),
}

FOLDER = Path(__file__).parent


def _tests() -> Iterator[tuple[Claim | Erratum, Home]]:
    for path in sorted(FOLDER.glob("test_*.py")):
        module = import_module(f"pirouette_properties.{path.stem}")
        topic = (module.__doc__ or path.stem).split("\n")[0].rstrip(".")
        for name, test in vars(module).items():
            if name.startswith("test_") and isinstance(test, Claim | Erratum):
                yield test, Home(path.name, name, topic)


def _position(claim: Claim) -> float:
    """Laws first, as they are written; then the clauses in the paper's order; then those that it lacks."""
    return 0 if claim.is_law else claim.line or inf


_TESTS = list(_tests())
_CLAIMS = sorted((test for test, _ in _TESTS if isinstance(test, Claim)), key=_position)

CATALOGUE = Catalogue(
    claims={claim.id: claim for claim in _CLAIMS},
    errata={test.id: test for test, _ in _TESTS if isinstance(test, Erratum)},
    folder=FOLDER,
    homes={test.id: home for test, home in _TESTS},
    families=FAMILIES,
    programs=FAMILIES["closed"],
    enumerate=enumerated,
    guarantees=GUARANTEES,
    lacking={**LACKING, "determinism": BUILT_IN["coin"]},
)
assert len(CATALOGUE.homes) == len(_TESTS), "two tests have the same id"

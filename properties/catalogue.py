"""Gathers the tests of this folder, to hand them to the search."""

from collections.abc import Iterator
from importlib import import_module
from math import inf
from pathlib import Path

from pirouette_check.calculus.machinery.sorts import CHOR
from pirouette_check.claims.catalogue import Catalogue, Erratum, Home
from pirouette_check.claims.claim import Claim
from pirouette_check.claims.records import Guarantee
from pirouette_check.languages import BUILT_IN
from pirouette_check.languages.witnesses import LACKING
from pirouette_properties.misprints import MISPRINTS
from pirouette_strategies import samples
from pirouette_strategies.families.family import FAMILIES
from pirouette_strategies.families.programs import enumerated, whole
from pirouette_strategies.fresh.small_trees import outlines


def _clauses(theorem: str, last: int) -> list[str]:
    return [f"{theorem}.{n}" for n in range(1, last + 1)]


# The paper sketches only the proof of T12 (§5.4), and lists the lemmas of the others in appendix G. A case of `if`
# needs those on merge and ≤ND, and a message or a call needs those on substitution and values.
PROJECTION_LEMMAS = [*_clauses("T15", 3), *_clauses("T16", 6), "T17", *_clauses("T18", 6)]
PROJECTION_LEMMAS += [*_clauses("T19", 3), *_clauses("T20", 5), "T21"]
COMPLETE = Guarantee(claims=["T8", "T9"], rests_on=["X.stays-projectable", *PROJECTION_LEMMAS])
SOUND = Guarantee(
    claims=[*_clauses("T10", 4), "T11"],
    rests_on=["X.multi-step", *PROJECTION_LEMMAS, "T7.2", "T22"],  # over many steps, by lowering each across ≤ND
)
PRESERVATION = Guarantee(claims=["T1"], rests_on=["C1", *_clauses("T13", 6)])
PROGRESS = Guarantee(claims=["T2"], rests_on=["C1"])
_ALL_THOSE = [id for each in (PRESERVATION, PROGRESS, COMPLETE, SOUND) for id in (*each.claims, *each.rests_on)]
GUARANTEES = {
    "complete projection": COMPLETE,
    "sound projection": SOUND,
    "preservation": PRESERVATION,
    "progress": PROGRESS,
    "deadlock freedom": Guarantee(claims=["T12"], rests_on=[*dict.fromkeys(_ALL_THOSE), "T7.1"]),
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
    strategy=samples,
    enumerate=enumerated,
    whole=whole,
    small_trees=lambda K, most: outlines(K, CHOR, most)[1],
    guarantees=GUARANTEES,
    misprints=MISPRINTS,
    lacking={**LACKING, "determinism": BUILT_IN["coin"]},
)
assert len(CATALOGUE.homes) == len(_TESTS), "two tests have the same id"

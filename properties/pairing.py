"""Which family of cases each claim is searched over."""

from pirouette_check.errors import InputError
from pirouette_check.languages import BUILT_IN
from pirouette_check.local.guard import Seeded, guard
from pirouette_check.theorems.claim import Claim
from pirouette_strategies.families import FAMILIES

# A clause's own entry comes before its theorem's. A law without an entry gets local-terms.
_CLAIMS = {
    "typed": "T1",
    "closed": "T2 C1",
    "unannounced": "T5",
    "untyped": "T8 T9 T10 T11",
    "runnable": "T12",
    "contexts": "T13",
    "equivalents": "T3 T4 T6 T14",
    "values": "T14.4 T18.5 T18.6",
    "substitutions": "T18",
    "systems": "T7.1",
    "projected-systems": "T7.2",
    "mergeables": "T15 T16 T17 T20.3",
    "control-values": "T16.5 T16.6 T20.5",
    "chains": "T19 T20 T21 T22",
    "squares": "T20.4",
    "local-terms": "L",
    "closed-local-terms": "L.progress L.bool-inversion",
    "indices": "L.closed-var",
    "renamings": "L.rename L.weakening",
    "local-substitutions": "L.subst-var L.subst-compose L.subst-extensional L.subst-commute "
    "L.free-variables L.substitution L.substitution-named",
}
_FAMILY = {id: family for family, ids in _CLAIMS.items() for id in ids.split()}

# The cases of these families are cheap, and many are near misses, so a search tries more of them.
_EFFORT = {"closed": 3, "mergeables": 2, "chains": 2}


def effort(claim: Claim) -> int:
    """How many times the profile's number of cases a claim gets. Everything else rests on the laws."""
    return 2 if claim.is_law else _EFFORT.get(family_of(claim), 1)


def family_of(claim: Claim) -> str:
    if claim.over and claim.over not in FAMILIES:
        raise InputError(f"{claim.id}: there is no family {claim.over!r}; they are {', '.join(FAMILIES)}")
    return claim.over or _FAMILY.get(claim.id) or _FAMILY[claim.id.split(".")[0]]


def check_conjecture(claim: Claim) -> Claim:
    """The claim, if its family's cases have every part that it reads."""
    parts = FAMILIES[family := family_of(claim)](guard(BUILT_IN["nat"]), Seeded(0))
    if missing := [name for name in claim.params if name not in parts]:
        raise InputError(
            f"{claim.id} reads {missing[0]}, but the cases of {family} have only {', '.join(parts)}"
        )
    return claim

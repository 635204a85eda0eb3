"""The premises of a claim, as learnt by calling it on some cases."""

from contextlib import suppress

from ..calculus import Calculus, Variant
from ..calculus.machinery.guard import Guarded
from ..languages.choices import Seeded
from ..runtime.depth import with_room_to_recur
from ..runtime.errors import Fault, Hung, OutOfFuel
from ..runtime.watchdog import watchdog
from .claim import Claim

CASES = 400


def premises_of(claim: Claim, lang: Guarded, variant: Variant | None) -> list[str]:
    """In the order in which they are first stated. They are the same under every seed, and on every worker."""
    if claim.survey:
        return []
    K = Calculus(lang, variant)
    choose = Seeded("premises")
    names: dict[str, None] = {}

    def learn() -> None:
        for _ in range(CASES):
            with suppress(OutOfFuel):
                stated, met_them_all = claim.premises_stated(K, claim.family.make(lang, choose).case)
                names.update(dict.fromkeys(stated))
                if met_them_all and not claim.conjectured:  # a built-in claim states no premise in a branch
                    break

    with suppress(Fault, Hung), watchdog():  # the claim's own search reports any fault
        with_room_to_recur(learn)
    return list(names)

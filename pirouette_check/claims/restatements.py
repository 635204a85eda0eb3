"""The paper's claims that a follow-up calculus states otherwise, or does not make."""

from collections.abc import Collection, Iterable

import attrs

from ..languages.loading import load_object
from ..runtime.errors import InputError
from .claim import Claim
from .records import Guarantee, Record


@attrs.frozen
class Withdrawal:
    id: str
    why: str


def withdrawn(id: str, why: str) -> Withdrawal:
    """Selected like a conjecture. The claim with this id is not searched, and the reports give the reason."""
    if not (isinstance(id, str) and isinstance(why, str) and why.strip()):
        raise InputError('`withdrawn` takes an id and a reason, as in withdrawn("T4", "why it does not apply")')
    return Withdrawal(id, why)


def is_within(id: str, prefix: str) -> bool:
    return id == prefix or id.startswith(prefix + ".")


def load_conjectures(spec: str) -> tuple[list[Claim], list[Withdrawal]]:
    """What a SPEC names: a conjecture, a withdrawal, or a list of them."""
    found = load_object(spec, object)
    items = list(found) if isinstance(found, list | tuple) else [found]
    if not items:
        raise InputError(f"{spec}: the list is empty")
    for item in items:
        if not isinstance(item, Claim | Withdrawal):
            raise InputError(f"{spec}: expected a conjecture or a withdrawal, but found a {type(item).__name__}")
    return [x for x in items if isinstance(x, Claim)], [x for x in items if isinstance(x, Withdrawal)]


class Restatements(Record):
    replaced: dict[str, list[str]] = {}  # for a claim, the conjectures that stand in for it
    withdrawn: dict[str, str] = {}  # for a claim, the reason

    def add(
        self, spec: str, conjectures: Iterable[Claim], withdrawals: Iterable[Withdrawal], ours: Collection[str]
    ) -> None:
        """A theorem's id stands for all its clauses."""

        def clauses(prefix: str) -> list[str]:
            if not (found := [id for id in ours if is_within(id, prefix)]):
                raise InputError(
                    f"{spec}: there is no claim {prefix!r} to replace or withdraw; ids look like T8, T10.2"
                )
            return found

        for conjecture in conjectures:
            for id in dict.fromkeys(id for prefix in conjecture.replaces for id in clauses(prefix)):
                self.replaced.setdefault(id, []).append(conjecture.id)
        for withdrawal in withdrawals:
            self.withdrawn |= dict.fromkeys(clauses(withdrawal.id), withdrawal.why)
        if both := [id for id in self.replaced if id in self.withdrawn]:
            raise InputError(f"{spec}: {both[0]} is both replaced and withdrawn")

    def reason(self, id: str) -> str | None:
        """Why this claim is not searched, if it is not."""
        if id in self.replaced:
            return f"it is replaced by {' and '.join(self.replaced[id])}"
        return f"it is withdrawn: {self.withdrawn[id]}" if id in self.withdrawn else None

    def replaced_by(self, conjecture: str) -> list[str]:
        return [id for id, conjectures in self.replaced.items() if conjecture in conjectures]

    def applied_to(self, guarantee: Guarantee, laws: Collection[str]) -> Guarantee:
        """Every guarantee rests on the laws."""

        def restated(ids: Iterable[str]) -> list[str]:
            return list(dict.fromkeys(new for id in ids for new in self.replaced.get(id, [id])))

        rests_on = [*guarantee.rests_on, *filter(self.reason, laws)]
        needed = dict.fromkeys([*guarantee.claims, *rests_on])
        return Guarantee(
            claims=restated(guarantee.claims),
            rests_on=restated(rests_on),
            restated={id: self.replaced[id] for id in needed if id in self.replaced},
            withdrawn=[id for id in needed if id in self.withdrawn],
        )

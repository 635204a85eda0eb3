"""Counting a search's cases honestly."""

from collections import Counter
from time import perf_counter

from ..calculus import Variant
from ..calculus.machinery.rules import bit, named
from ..calculus.machinery.signatures import judgment_name
from ..calculus.machinery.sorts import CHOR, CONTROL, SYSTEM, TERMS
from ..claims import cases
from ..claims.claim import PASSED_OVER, Outcome
from ..claims.counterexample import Question
from ..claims.families import Accepted, Sample
from ..claims.records import Uses
from ..claims.runs import FUEL
from ..claims.statements import Conduct
from ..claims.wording import with_its_terms
from ..languages.interpreters.judgments import Interpreter
from ..runtime.errors import Fault
from .differences import DIFFERED, NEEDS_A_STEP, STEPPED, TRIED, TRIED_ON, WITHHELD, Compared

MOST_DISTINCT = 200_000  # remembered; past this the count stops, and memory with it
# The judgments that a claim asks of every subterm, and not just of some labels, redices or values.
ON_WHOLE_TERMS = ("type", "step", "weak", "equiv-step", "swap", "equiv", "project", "merge", "nd", "control", "system")


class Tally:
    """With `all_distinct`, no case is given twice, so none need be remembered."""

    def __init__(self, question: Question, all_distinct: bool = False) -> None:
        self.lang = question.lang
        self.claim = question.claim
        self.variant = question.variant
        self._all_distinct = all_distinct
        self.kept: list[cases.Case] = []  # for a claim about them all together
        self.new_forms = [form for form in self.variant.new_forms if form.SORT in TERMS] if self.variant else []
        self.cases = 0
        self.drawn = 0
        self.useful = 0
        self.out_of_fuel = 0
        self.trapped = 0  # of those
        self.passed_over = 0  # of those, by a partial conjecture
        self.inconclusive: list[cases.Case] = []  # on which a conjecture was cut short
        self.used = 0  # on any useful case
        self._hashes: set[int] = set()
        self.programs_read = 0  # of the user's own
        self.neighbourhoods_read = 0  # of those
        self.cut_short: dict[str, str] = {}  # for some of their files, the limit that was met
        self.unended: list[str] = []  # those of which even one run met a limit
        self.passed_by: dict[str, str] = {}  # for others, the premise that the program missed
        self.discards = Counter[str]()
        self._sizes = Counter[int]()
        self._masks = Counter[int]()  # the useful cases that used each
        self.conduct: set[Conduct] = set()  # on any case
        self._accepted: Accepted = frozenset()  # in the pool
        self._described = 0
        self._qualities = Counter[str]()
        self._start = perf_counter()

    def check(self, sample: Sample) -> Outcome:
        # A conjecture gets a calculus of its own, so that nothing that it does to an answer can reach another claim.
        K = Compared(sample.K.lang, sample.K.variant) if self.claim.conjectured else sample.K
        try:
            return self.count(sample, self.claim.tried(K, sample.case))
        except Fault as fault:
            raise with_its_terms(fault, K.lang, sample.case.only(self.claim.params).of_sort(*TERMS, SYSTEM)) from None

    def count(self, sample: Sample, outcome: Outcome) -> Outcome:
        self.cases += 1
        self.drawn += sample.origin == "drawn"
        self._accepted |= sample.accepted
        if sample.qualities:
            self._described += 1
            self._qualities.update(sample.qualities)
        self.conduct |= outcome.conduct
        if outcome.kind == "premise unmet":
            self.discards[outcome.reason] += 1
            if sample.file and sample.file not in self.cut_short:
                self.passed_by.setdefault(sample.file, outcome.reason)
        elif outcome.kind in ("out of fuel", "cut short"):
            self._count_unended(sample, outcome)
        else:
            self._count_useful(sample.case, outcome)
        return outcome

    def _count_unended(self, sample: Sample, outcome: Outcome) -> None:
        self.out_of_fuel += 1
        self.passed_over += outcome.reason == PASSED_OVER
        if outcome.kind == "cut short":
            self.inconclusive.append(sample.case)
        elif sample.file in self.cut_short and not self.claim.partial:
            self.unended.append(sample.file)
        elif sample.file:
            self.cut_short[sample.file] = outcome.reason.partition(" (--")[0]  # those options are `check`'s
        if isinstance(language := self.lang.raw, Interpreter) and self.claim.family.subjects.local:
            self.trapped += any(language.traps(e, FUEL) for e in sample.case.only(["e"]).parts().values())

    def _count_useful(self, case: cases.Case, outcome: Outcome) -> None:
        used = outcome.used | sum({TRIED_ON[form.__name__] for form in outcome.new_forms})  # being there counts too
        params = self.claim.params
        self.useful += 1
        self.used |= used
        self._masks[used] += 1
        self._sizes[cases.size(self.lang, case, params)] += 1
        if not self._all_distinct and len(self._hashes) < MOST_DISTINCT:
            self._hashes.add(hash(cases.identity(case, params)))

    @property
    def distinct(self) -> int:
        return self.useful if self._all_distinct else len(self._hashes)

    @property
    def seconds(self) -> float:
        return perf_counter() - self._start

    def _using(self, *bits: int) -> int:
        """How many useful cases used one of these."""
        wanted = sum(set(bits))
        return sum([count for used, count in self._masks.items() if used & wanted])

    @property
    def untested(self) -> str:
        """Why, if the claim assumes that programs type, or that they project, and some new form never did."""
        forms = [
            form
            for form in self.new_forms
            if form.SORT == CHOR and not form.RUNTIME and not self.claim.family.subjects.local
        ]
        asked = set(map(judgment_name, named(self.used)))
        for judgment, accepted in (("type", "well typed"), ("project", "projected")):
            never = [form for form in forms if (form, judgment) not in self._accepted]
            is_absent = "C" in self.claim.params and not all(self.used & TRIED_ON[form.__name__] for form in never)
            if never and (judgment in asked or is_absent):
                names = " and ".join(form.__name__ for form in never)
                return f"{names} {'were' if never[1:] else 'was'} never {accepted}, so the claim was not tested there"
        return ""

    def _should_consult(self, variant: Variant, rule: str) -> bool:
        """It was tried, or it would have been, had a term of its forms arisen."""
        if self.used & TRIED[rule]:  # unless it waits for a step that the language never takes
            return bool(self.used & bit(rule)) or not self.used & NEEDS_A_STEP[rule]
        asked = set(map(judgment_name, named(self.used)))
        if (judgment := judgment_name(rule)) not in asked or judgment not in ON_WHOLE_TERMS:
            return False
        late = {form.SORT for form in variant.new_forms if form.RUNTIME and form in variant.forms(rule)}
        runs_programs = self.claim.along is not None and "C" in self.claim.along.names
        return (CHOR not in late or runs_programs) and (CONTROL not in late or judgment == "control")

    @property
    def consulted(self) -> dict[str, bool]:
        """The variant's rules that the claim should consult, and whether a useful case used each."""
        if not (variant := self.variant):
            return {}
        rules = [name for name in variant.rules if self._should_consult(variant, name)]
        return {name: bool(self.used & (bit(name) | WITHHELD[name])) for name in rules}

    @property
    def warnings(self) -> list[str]:
        return [f"{file} was cut short: under {self.claim.id}, {why}" for file, why in self.cut_short.items()]

    def fields(self) -> dict[str, object]:
        names = [form.__name__ for form in self.new_forms]
        return {
            "cases": self.cases,
            "drawn": self.drawn,
            "programs_read": self.programs_read,
            "cut_short": self.cut_short,
            "useful": self.useful,
            "distinct": self.distinct,
            "warnings": self.warnings,
            "differing": self.variant and self._using(DIFFERED, *[TRIED_ON[name] for name in names]),
            "out_of_fuel": self.out_of_fuel,
            "consulted": self.consulted,
            "trapped": self.trapped,
            "passed_over": self.passed_over if self.claim.partial else None,
            "passed_by": self.passed_by,
            "seconds": round(self.seconds, 4),
            "discards": dict(sorted(self.discards.items())),
            "sizes": dict(sorted(self._sizes.items())),
            "rules": {name: self._using(bit(name)) for name in named(self.used)},
            "traits": {name: round(count / self._described, 3) for name, count in self._qualities.items()},
            "new_forms": {
                name: Uses(generated=self._using(TRIED_ON[name]), stepped=self._using(STEPPED[name])) for name in names
            },
        }

"""A question put to the calculus, and its counterexamples: explained, saved, and read again."""

import json
import re
from collections.abc import Iterable
from hashlib import sha256
from pathlib import Path
from typing import Any

import attrs

from ..calculus import Calculus
from ..errors import InputError
from ..languages import BUILT_IN
from ..local.guard import Guarded, guard
from ..local.language import Language
from ..rules import Variant
from ..syntax.diagrams import events
from ..syntax.printer import Printer
from ..syntax.source import read_text
from . import CLAIMS, cases
from .claim import Case, Claim, Outcome
from .errata import ERRATA, Erratum
from .runs import State
from .storage import Storage

FORMAT, VERSION = "pirouette-check counterexample", 1


@attrs.frozen
class Question:
    """Does this claim hold over this language, as repaired, as printed, or under a user's variant?"""

    claim: Claim
    lang: Guarded
    erratum: Erratum | None = None
    variant: Variant | None = None

    @property
    def name(self) -> str:
        parts = [self.erratum.id] if self.erratum else []
        return "-".join([*parts, self.claim.id, re.sub(r"[^\w.-]", "_", self.lang.name)])

    def calculus(self) -> Calculus:
        return Calculus(self.lang, self.erratum.variant if self.erratum else self.variant)

    def repaired(self, case: Case) -> Outcome:
        """What the repaired claim, in the repaired calculus, makes of the same case."""
        claim = CLAIMS[self.claim.id]
        if reason := claim.inapplicable(self.lang):
            return Outcome("premise unmet", reason)
        return claim.check(Calculus(self.lang), case)

    def explain(self, case: Case, outcome: Outcome) -> list[str]:
        """The case, each step to the failure, and what was expected and found there."""
        show = Printer(self.lang).show
        lines = [f"{name} = {text}" for name, text in cases.show(self.lang, case).items()]
        if refutation := outcome.refutation:
            for i, path in enumerate(refutation.path.steps() if refutation.path else [], 1):
                if self.claim.along and isinstance(path.state, State):
                    moved = cases.show(self.lang, dict(zip(self.claim.along.names, path.state, strict=True)))
                    state = ", ".join(f"{name} = {text}" for name, text in moved.items())
                else:
                    state = show(path.state)
                lines.append(f"step {i}{f', {show(path.label)}' if path.label else ''}:  {state}")
            lines.append(f"✗ {refutation.what}")
            lines += [f"  {name}: {show(fact)}" for name, fact in refutation.facts.items()]
        return lines

    def record(self, case: Case, outcome: Outcome) -> dict[str, Any]:
        """A counterexample as reports hold it; `saved` is what its file stores."""
        assert outcome.refutation
        lines = self.explain(case, outcome)
        saved = {
            "format": FORMAT,
            "version": VERSION,
            "claim": self.claim.id,
            "language": self.lang.name,
            "erratum": self.erratum and self.erratum.id,
            "variant": self.variant and self.variant.name,
            "case": Storage(self.lang).dump(case),
        }
        digest = sha256(json.dumps(saved).encode()).hexdigest()[:8]  # so that no file overwrites another
        return {
            "text": "\n".join(lines),
            "size": cases.size(self.lang, case),
            "file": f"counterexamples/{self.name}-{digest}.json",
            "locations": cases.locations(case),
            "events": events(
                Printer(self.lang), outcome.refutation.path, outcome.refutation.facts.get("step")
            ),
            "saved": saved,
        }


def read_json(path: str | Path, limit: int = 1 << 20) -> Any:
    try:
        text = read_text(path, limit)
        return json.loads(re.sub(r'("(?:[^"\\]|\\.)*")|\xa0', lambda found: found[1] or " ", text))
    except json.JSONDecodeError as error:
        raise InputError(f"{path}:{error.lineno}:{error.colno}: this is not JSON: {error.msg}") from None
    except (InputError, ValueError, RecursionError) as error:
        raise InputError(f"{path}: {error}") from None


def read_saved(path: str | Path) -> dict[str, Any]:
    saved = read_json(path)
    if not isinstance(saved, dict) or saved.get("format") != FORMAT:
        raise InputError(f'{path}: this is not a counterexample file, whose "format" is "{FORMAT}"')
    if saved.get("version") != VERSION:
        raise InputError(
            f"{path}: its version is {saved.get('version')!r}, and this release reads version {VERSION}"
        )
    kinds: dict[str, Any] = {
        "claim": str,
        "language": str,
        "case": dict,
        "erratum": str | None,
        "variant": str | None,
    }
    if wrong := [name for name, kind in kinds.items() if not isinstance(saved.get(name), kind)]:
        raise InputError(f'{path}: its "{wrong[0]}" is missing or of the wrong kind')
    return saved


def read_case(path: str | Path, saved: dict[str, Any], question: Question) -> Case:
    try:
        if missing := [name for name in question.claim.params if name not in saved["case"]]:
            raise InputError(f"its case lacks {', '.join(missing)}, which {question.claim.id} reads")
        return question.claim.restrict(Storage(question.lang).load(saved["case"]))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def load(
    path: str | Path, language: Language | None, conjectures: Iterable[Claim], variant: Variant | None
) -> tuple[Question, Case]:
    """The question and the case in a file. Whatever is not built in must be given: a file imports nothing."""
    saved = read_saved(path)
    if (language := language or BUILT_IN.get(saved["language"])) is None:
        raise InputError(f"{path}: the language {saved['language']!r} is not built in; select it with --lang")
    if saved.get("variant") and not variant:
        raise InputError(
            f"{path}: it was found under the variant {saved['variant']!r}; select that with --variant"
        )
    erratum = ERRATA.get(saved.get("erratum") or "")
    if saved.get("erratum") and not erratum:
        raise InputError(f"{path}: there is no erratum {saved['erratum']!r}")
    claims = erratum.claims if erratum else CLAIMS | {claim.id: claim for claim in conjectures}
    if saved["claim"] not in claims:
        raise InputError(f"{path}: unknown claim {saved['claim']!r}; select a conjecture with --conjecture")
    question = Question(claims[saved["claim"]], guard(language), erratum, variant)
    return question, read_case(path, saved, question)

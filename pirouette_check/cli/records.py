"""replay and merge: the commands that read what an audit wrote."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit

from ..local.guard import guard
from ..local.loading import load_language, load_object
from ..programs.stack import deep
from ..reports import report, terminal, writing
from ..rules import Variant
from ..theorems import counterexample
from ..theorems.claim import Claim
from .options import LATEST, Conjectures, Lang, Out, Replacement


def replay(
    file: Annotated[str, Argument(metavar="FILE", help="A saved counterexample.")],
    lang: Lang = None,
    conjecture: Conjectures = None,
    variant: Replacement = None,
) -> None:
    """Explain a counterexample. Exits 1 while it refutes its claim."""
    language = load_language(lang) if lang is not None else None
    conjectures = [load_object(spec, Claim) for spec in conjecture or ()]
    rules = load_object(variant, Variant) if variant else None
    question, case = deep(
        guard(language) if language else None, lambda: counterexample.load(file, language, conjectures, rules)
    )
    claim, erratum = question.claim, question.erratum
    print(f"{claim.id} on {question.lang.name}: {claim.text}")
    if erratum:
        print(f"Erratum {erratum.id}, as printed: {erratum.printed}\nRepair: {erratum.repair}")
    elif reason := claim.inapplicable(question.lang):
        print(f"It no longer refutes {claim.id}, since {reason}.")
        return
    outcome = deep(question.lang, lambda: claim.check(question.calculus(), case))
    print("", *deep(question.lang, lambda: question.explain(case, outcome)), "", sep="\n")
    if not outcome.refutation:
        print(f"It no longer refutes {claim.id}: {': '.join(filter(None, outcome[:2]))}.")
        return
    print(f"It refutes {claim.id}{' as printed' if erratum else ''}.")
    if erratum:
        repaired = deep(question.lang, lambda: question.repaired(case))
        print(f"With the repair, on the same case: {': '.join(filter(None, repaired[:2]))}.")
    raise Exit(1)


def merge(
    reports: Annotated[list[Path], Argument(metavar="REPORT...", help="Each an audit.json, or its folder.")],
    out: Out = LATEST,
) -> None:
    """Join the reports of several audits, counting each shard once."""
    merged = report.merge([report.read(path) for path in reports])
    writing.write(merged, out)
    print(terminal.summary(merged), f"The reports are in {out}.", sep="\n")
    raise Exit(0 if merged.passed else 1)

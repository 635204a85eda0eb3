"""replay and merge: the commands that read what an audit wrote."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit

from pirouette_properties.catalogue import CATALOGUE

from ..calculus import Calculus, Variant
from ..languages import BUILT_IN
from ..languages.loading import load_language, load_object
from ..programs.stack import deep
from ..reports import report, terminal, writing
from ..search import counterexample
from ..search.cases import Case
from ..search.claim import Claim
from .options import LATEST, Conjectures, Lang, Out, Replacement, Verbose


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
    theirs = bool(rules or conjectures or (language and language.name not in BUILT_IN))
    raise Exit(deep(lambda: _replay(*counterexample.load(CATALOGUE, file, language, conjectures, rules)), theirs))


def _replay(question: counterexample.Question, case: Case) -> int:
    claim, erratum = question.claim, question.erratum
    print(f"{claim.id} on {question.lang.name}{f' ({claim.place})' * bool(claim.place)}: {claim.text}")
    if erratum:
        print(f"Erratum {erratum.id}, as printed: {erratum.correction.printed}\nRepair: {erratum.correction.repair}")
    elif reason := claim.inapplicable(question.lang):
        print(f"It no longer refutes {claim.id}, since {reason}.")
        return 0
    outcome = claim.check(Calculus(question.lang, question.rules), case)
    print("", *question.explain(case, outcome), "", sep="\n")
    if not outcome.refutation:
        print(f"It no longer refutes {claim.id}: {': '.join(filter(None, outcome[:2]))}.")
        return 0
    how = " as printed" if erratum else f" without its premise “{question.premise}”" if question.premise else ""
    print(f"It refutes {claim.id}{how}.")
    if erratum:
        print(f"With the repair, on the same case: {': '.join(filter(None, question.repaired(CATALOGUE, case)[:2]))}.")
    return 1


def merge(
    reports: Annotated[list[Path], Argument(metavar="REPORT...", help="Each an audit.json, or its folder.")],
    out: Out = LATEST,
    verbose: Verbose = False,
) -> None:
    """Join the reports of several audits, counting each shard once."""
    merged = CATALOGUE.described(report.merge([report.read(path, CATALOGUE.errata) for path in reports]))
    writing.write(merged, out)
    print(terminal.summary(merged, verbose, [f"The reports are in {out}."]))
    raise Exit(0 if merged.passed else 1)

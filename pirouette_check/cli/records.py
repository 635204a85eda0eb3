"""replay and merge: the commands that read what an audit wrote."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit

from pirouette_properties.catalogue import CATALOGUE

from ..calculus import Calculus
from ..claims import counterexample
from ..claims.cases import Case
from ..claims.restatements import load_conjectures
from ..languages import BUILT_IN
from ..languages.loading import load_language, load_variant
from ..reports import reading, writing
from ..runtime.depth import on_deep_stack
from ..runtime.errors import InputError
from ..runtime.watchdog import DEFAULT_LIMIT
from ..search.blame import with_the_repair
from .options import LATEST, CallTimeout, Conjectures, Lang, Out, Replacement, Verbose, print_summary


def replay(
    file: Annotated[str, Argument(metavar="FILE", help="A saved counterexample.")],
    lang: Lang = None,
    conjecture: Conjectures = None,
    variant: Replacement = None,
    call_timeout: CallTimeout = DEFAULT_LIMIT,
) -> None:
    """Explain a counterexample. Exits 1 while it refutes its claim."""
    language = load_language(lang) if lang is not None else None
    conjectures = [claim for spec in conjecture or () for claim in load_conjectures(spec)[0]]
    rules = load_variant(variant)
    users_code = bool(rules or conjectures or (language and language.name not in BUILT_IN))

    def work() -> int:
        return _replay(*counterexample.load(CATALOGUE, file, language, conjectures, rules))

    raise Exit(on_deep_stack(work, watch=users_code))


def _replay(question: counterexample.Question, case: Case) -> int:
    claim = question.claim
    erratum = question.erratum
    place = f" ({claim.place})" if claim.place else ""
    print(f"{claim.id} on {question.lang.name}{place}: {claim.text}")
    if erratum:
        print(f"Erratum {erratum.id}, as printed: {erratum.correction.printed}\nRepair: {erratum.correction.repair}")
        if erratum.correction.setting:
            print(erratum.correction.setting)
    elif reason := question.inapplicable:
        print(f"It no longer refutes {claim.id}, since {reason}.")
        return 0
    outcome = claim.tried(Calculus(question.lang, question.rules), case)
    print("", question.explain(case, outcome), "", sep="\n")
    if not outcome.refutation:
        print(f"It no longer refutes {claim.id}: {outcome}.")
        return 0
    if outcome.kind != "refuted":
        print(f"It fails {claim.id}, since {outcome.reason}.")
    elif erratum:
        print(f"It refutes {claim.id} as printed.")
        print(f"With the repair, on the same case: {with_the_repair(question, CATALOGUE, case)}.")
    elif question.premise:
        print(f"It refutes {claim.id} without its premise “{question.premise}”.")
    else:
        print(f"It refutes {claim.id}.")
    return 1


def merge(
    reports: Annotated[list[Path], Argument(metavar="REPORT...", help="Each an audit.json, or its folder.")],
    out: Out = LATEST,
    verbose: Verbose = False,
) -> None:
    """Join the reports of several audits, counting each shard once."""
    try:
        merged = reading.merge([reading.read(path, CATALOGUE.errata) for path in reports])
    except InputError:
        if not any(out.resolve() in (path.resolve(), path.resolve().parent) for path in reports):
            writing.set_aside(out)
        raise
    writing.set_aside(out)
    writing.write(merged.described(CATALOGUE, CATALOGUE.claims), out)
    print_summary(merged, out, verbose, [f"The reports are in {out}."])
    raise Exit(0 if merged.passed else 1)

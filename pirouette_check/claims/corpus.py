"""The folder of earlier counterexamples, which later runs try first."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from ..calculus import Calculus
from ..runtime.errors import Fault, InputError, OutOfFuel
from ..runtime.files import write_files
from .cases import Case
from .counterexample import OURS, Question, Saved, read_case, read_saved
from .crashes import is_own
from .records import Counterexample


def _is_of_its_family(question: Question, case: Case) -> bool:
    """A conjecture over `programs` may rely on what that family promises, which another calculus may not give."""
    K = Calculus(question.lang, question.variant)
    with suppress(Fault, OutOfFuel):  # the search will report it
        if question.claim.family.name == "programs" and (C := case.parts().get("C")):
            return not K.free(C) and bool(K.type_of(C)) and K.project_system(C, K.locations(C)) is not None
    return True


def _case_for(question: Question, path: Path, saved: Saved) -> Case | None:
    """None if it was found over another language or variant, and cannot be read here."""
    variant = question.variant and question.variant.name
    if saved["language"] == question.lang.name and saved.get("variant") in (None, variant):
        case = read_case(path, saved, question)
        return case if saved.get("variant") == variant or _is_of_its_family(question, case) else None
    with suppress(InputError, Fault):
        if _is_of_its_family(question, case := read_case(path, saved, question)) and is_own(question.lang, case):
            return case
    return None


def read(
    folder: Path, questions: Sequence[Question], languages: Collection[str], claims: Collection[str]
) -> tuple[dict[Question, list[Case]], list[str]]:
    """For each question, every saved case of its claim that it can read; and a warning for any that none can take.

    An erratum's or a premise's never count: they must be found afresh.
    """
    found: dict[Question, list[Case]] = {}
    strays = Counter[tuple[str, str]]()
    for path in sorted(folder.glob("*.json")):
        saved = read_saved(path)
        if saved.get("erratum") or saved.get("without"):
            continue
        asking = [question for question in questions if question.claim.id == saved["claim"]]
        cases = {question: case for question in asking if (case := _case_for(question, path, saved))}
        for question, case in cases.items():
            found.setdefault(question, []).append(case)
        if cases:
            continue
        if saved["language"] not in (*languages, *OURS):
            strays["language", saved["language"]] += 1
        elif saved["claim"] not in claims:
            strays["claim", saved["claim"]] += 1
        elif asking and saved["language"] in languages and saved.get("variant"):
            strays["variant", saved["variant"]] += 1
    return found, [
        f"saved counterexamples in {folder} were not tried: they are for the {field} {name!r} ({count} in all), "
        f'which is not in this run. If it was renamed, change "{field}" in those files.'
        for (field, name), count in strays.items()
    ]


def save(folder: Path, counterexamples: Iterable[Counterexample]) -> int:
    """Add those that are new, and count them."""
    files = {Path(found.file).name: found.file_text for found in counterexamples}
    new = {name: text for name, text in files.items() if not (folder / name).exists()}
    write_files(folder, new)
    return len(new)

"""The folder of earlier counterexamples, which later runs try first."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

from ..runtime.files import write_files
from .cases import Case
from .counterexample import OURS, Question, read_case, read_saved
from .records import Counterexample


def read(
    folder: Path, questions: Sequence[Question], languages: Collection[str], claims: Collection[str]
) -> tuple[dict[Question, list[Case]], list[str]]:
    """The saved cases for each question, and a warning for any that no question can take.

    An erratum's or a premise's never count: they must be found afresh. A variant's count only under that variant.
    """
    variants = {None, *(question.variant.name for question in questions if question.variant)}
    asked = {(question.claim.id, question.lang.name): question for question in questions}
    found: dict[Question, list[Case]] = {}
    strays = Counter[tuple[str, str]]()
    for path in sorted(folder.glob("*.json")):
        saved = read_saved(path)
        if saved.get("erratum") or saved.get("without") or saved.get("variant") not in variants:
            continue
        if question := asked.get((saved["claim"], saved["language"])):
            found.setdefault(question, []).append(read_case(path, saved, question))
        elif saved["language"] not in (*languages, *OURS):
            strays["language", saved["language"]] += 1
        elif saved["claim"] not in claims:
            strays["claim", saved["claim"]] += 1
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

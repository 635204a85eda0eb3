"""The folder of earlier counterexamples, which later runs try first."""

from collections.abc import Sequence
from pathlib import Path

from pirouette_check.reports.report import Report
from pirouette_check.reports.writing import saved_text, write_files
from pirouette_check.theorems.claim import Case
from pirouette_check.theorems.counterexample import Question, read_case, read_saved


def read(folder: Path, questions: Sequence[Question]) -> dict[str, list[Case]]:
    """The saved cases for each question, by its name. An erratum's never count: it must be found afresh."""
    asked = {(q.claim.id, q.lang.name): q for q in questions}
    found: dict[str, list[Case]] = {}
    for path in sorted(folder.glob("*.json")):
        saved = read_saved(path)
        if not saved.get("erratum") and (question := asked.get((saved["claim"], saved["language"]))):
            found.setdefault(question.name, []).append(read_case(path, saved, question))
    return found


def save(folder: Path, report: Report) -> int:
    """Add the report's new counterexamples, and count them. A variant's are a what-if, not a bug."""
    rows = [] if report.variant else [*report.results, *report.exhaustive]
    files = {Path(r.counterexample.file).name: saved_text(r.counterexample) for r in rows if r.counterexample}
    new = {name: text for name, text in files.items() if not (folder / name).exists()}
    write_files(folder, new)
    return len(new)

"""What a reader should know before the results: in the terminal, and at the top of each page."""

from .report import Report


def _restated(report: Report) -> list[str]:
    """What was replaced or withdrawn, and what that does to each guarantee."""
    lines = [f"{id} is replaced by {' and '.join(new)}." for id, new in report.restatements.replaced.items()]
    lines += [f"{id} is withdrawn: {why}" for id, why in report.restatements.withdrawn.items()]
    for name, guarantee in report.guarantees.items():
        if guarantee.restated:
            absent = report.not_run(id for ids in guarantee.restated.values() for id in ids)
            if absent:
                lines.append(f"{name.capitalize()} is not shown: its restatement {absent[0]} did not run.")
            else:
                lines.append(f"{name.capitalize()} is restated: it rests on {guarantee.restatement}.")
        if guarantee.withdrawn:
            lines.append(f"{name.capitalize()} is not shown: it rests on {', '.join(guarantee.withdrawn)}, withdrawn.")
    return lines


def _extension(report: Report) -> list[str]:
    """How far a variant's new forms and added rules were put to use."""
    lines = [
        f"{name} was in {uses.generated:,} useful cases, and its step rules fired in {uses.stepped:,} of those."
        for name, uses in report.new_forms.items()
    ]
    if report.small_trees:
        lines.append(
            f"Every tree of forms up to {report.small_trees} nodes that holds a new form was tried, "
            "with a few choices of its fields."
        )
    if idle := [name for name in report.never_fired if name in report.added_rules]:
        lines.append(f"These added rules never fired: {', '.join(idle)}.")
    if report.unconsulted_rules:
        lines.append(f"No selected claim and language can use these rules: {', '.join(report.unconsulted_rules)}.")
    return lines


def _passed_by(report: Report) -> list[str]:
    """The user's programs that missed a premise of some claim."""
    claims: dict[tuple[str, str], dict[str, None]] = {}
    for row in report.results:
        for file, reason in row.passed_by.items():
            claims.setdefault((file, reason), {})[row.claim] = None
    return [f"{file} was not put to {', '.join(ids)}: {reason}." for (file, reason), ids in claims.items()]


def _traps(report: Report) -> list[str]:
    trapping = {row.language: None for row in report.results if row.trapped}
    return [
        f"{language} trapped on {max(row.trapped for row in report.results if row.language == language):,} cases of "
        "one law. A trap counts as a computation that never ends, so deadlock freedom does not rule it out: a "
        "location that traps leaves its peers waiting."
        for language in trapping
    ]


def lead(report: Report) -> list[str]:
    """What comes before all else: what was not tested or was restated, and what a variant changed."""
    lines = [report.untested] if report.untested else []
    lines += _restated(report) + _extension(report) + _passed_by(report) + _traps(report)
    if not report.changes:
        return lines
    for how, change in (("newly accepts", report.changes.accepts), ("now rejects", report.changes.rejects)):
        if change:
            lines.append(
                f"The variant {report.variant} {how} {change.count:,} of {change.of:,} programs tried. "
                f"The smallest found:\n    {change.example}"
            )
    if not (report.changes.accepts or report.changes.rejects):
        lines.append(f"The variant {report.variant} types and projects the same programs, among those tried.")
    return lines


def cautions(report: Report) -> list[str]:
    """Many searches may give one kind of warning about a language. Then the shortest stands for them all."""
    kinds: dict[object, list[str]] = {}
    for row in report.results:
        for text in row.warnings:
            kinds.setdefault((row.language, text.partition(": ")[0]), []).append(f"{row.language}: {text}")
    return list(dict.fromkeys(report.warnings)) + [
        f"{min(texts, key=len)} ({len(texts) - 1} more searches warn alike)" if texts[1:] else texts[0]
        for texts in kinds.values()
    ]

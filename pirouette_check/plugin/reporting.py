"""From the results of a run to its report, and to its files."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path

from ..claims import corpus
from ..languages import AUDITED
from ..reports import extension, writing
from ..reports.report import Changes, Report, versions
from ..reports.results import Result
from ..runtime.depth import rare_collections, with_room_to_recur
from ..runtime.errors import DeclarationError, Fault, Hung
from ..runtime.signals import interrupts
from ..runtime.watchdog import watchdog
from ..search.accounts import accounted
from ..search.budgets import profile_named
from ..search.changes import changes
from ..search.plan import Plan
from ..search.tasks import Task


def variants_changes(plan: Plan) -> Changes | None:
    """Raises Fault."""
    if not plan.variant:
        return None
    lang = next((lang for lang in plan.languages if lang.name == AUDITED), plan.languages[0])
    profile = profile_named(plan.options.profile)
    try:
        with interrupts(), watchdog(), rare_collections():
            return with_room_to_recur(
                partial(changes, plan.catalogue.programs, lang, plan.variant, profile, plan.options.seed)
            )
    except Hung as hung:
        raise hung.fault from None
    except DeclarationError as error:
        raise Fault(str(error)) from None


def report(
    plan: Plan, tasks: Sequence[Task], results: Mapping[str, Result], found: Changes | None, interrupted: bool
) -> Report:
    """`tasks` are those that pytest selected, and `results` has by name those that finished."""
    position = {id: i for i, id in enumerate(plan.claims)}
    by_name = {task.name: results.get(task.name) or task.unfinished() for task in tasks}
    rows = [*by_name.values(), *(row.blame for row in by_name.values() if row.blame)]
    restating = [id for id, claim in plan.claims.items() if claim.replaces]
    variant = plan.variant
    return Report.of(
        sorted(rows, key=lambda row: 0 if row.id else position[row.claim]),
        profile=plan.options.profile,
        seed=plan.options.seed,
        versions=versions(),
        variant=variant and variant.name,
        changes=found,
        added_rules=list(variant.on) if variant else [],
        forms=extension.new_forms(variant) if variant else [],
        rules=extension.rules(variant) if variant else {},
        small_trees=plan.small_trees([task for task in tasks if by_name[task.name].verdict == "held"]),
        warnings=plan.warnings,
        missing=["The run was interrupted."] if interrupted else [],
        specs=plan.specs,
        sources=[accounted(source, plan.tasks, by_name, restating) for source in plan.sources],
        restatements=plan.restatements,
        statements={},
    ).described(plan.catalogue, plan.claims)


def write(report: Report, saved: Path, folder: Path | None) -> Iterator[str]:
    """The counterexamples, and the reports if they were asked for. It gives a note on each. Raises InputError."""
    failures = [found for row in (*report.results, *report.exhaustive) for found in row.counterexamples]
    if added := corpus.save(saved, failures):
        yield f"New counterexamples in {saved}: {added}. Later runs try them first."
    if folder:
        if ending := writing.write(report, folder):
            yield f"Another run had written there meanwhile. Its reports now end in {ending}."
        yield f"The reports are in {folder}."

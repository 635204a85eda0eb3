"""The order in which the searches run."""

import pytest

from ..search.tasks import Task
from .items import Property

# Under a variant these come first. A change to the calculus breaks them most often, and they are what it is judged by.
LIKELIEST_TO_FAIL = ("T11", "T9", "T8", "T12", "T1", "T2")


def _rank(task: Task) -> tuple[bool, int]:
    """The largest pools come first, since an idle worker takes searches from the end of another's list."""
    ids = [id for id in (task.claim.id, *task.claim.replaces) if id in LIKELIEST_TO_FAIL and task.question.variant]
    return task.is_a_repeat, min(map(LIKELIEST_TO_FAIL.index, ids), default=len(LIKELIEST_TO_FAIL))


def group_by_cases(collected: list[pytest.Item]) -> None:
    """Put searches that share their cases side by side. Neighbours go to one worker, which makes the cases once."""
    pools: dict[object, dict[object, list[pytest.Item]]] = {}
    for item in sorted([item for item in collected if isinstance(item, Property)], key=lambda item: _rank(item.task)):
        pools.setdefault(item.task.recipe, {}).setdefault(item.task.claim.family, []).append(item)
    ordered = (item for families in pools.values() for group in families.values() for item in group)
    collected[:] = [next(ordered) if isinstance(item, Property) else item for item in collected]

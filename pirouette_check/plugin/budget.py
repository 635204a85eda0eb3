"""Sharing a budget of time among the searches."""

from collections import Counter
from collections.abc import Mapping, Sequence
from math import ceil

from ..search.tasks import Task


def seconds_each(budget: float, tasks: Sequence[Task], worker: Mapping[str, int | str]) -> float:
    """The budget must last the worker that gets the most searches."""
    timed = [task for task in tasks if task.open_ended]
    workers = int(worker.get("workercount", 1))
    if worker.get("dist") == "each":
        most = len(timed)
    elif worker.get("dist") in ("loadfile", "loadscope"):  # a file is not divided
        largest = max(Counter(task.home.file for task in timed).values())
        most = min(len(timed), ceil((len(timed) - largest) / workers) + largest)
    else:
        most = ceil(len(timed) / workers)
    return budget / most

"""A whole command, measured from outside."""

import os
import subprocess
import sys
from time import perf_counter

MEGABYTE = 1 << (20 if sys.platform == "darwin" else 10)  # in the unit of ru_maxrss


def cost(folder: str, *args: str, python: str = sys.executable) -> dict[str, float]:
    """The memory is the peak of the largest process, and the processor time that of them all."""
    start = perf_counter()
    command = [python, "-E", "-m", "pirouette_check", *args]  # or PYTHONPATH could hand it another release's code
    process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return {
        "status": process.returncode,
        "seconds": round(perf_counter() - start, 1),
        "processor seconds": round(usage.ru_utime + usage.ru_stime, 1),
        "megabytes": usage.ru_maxrss // MEGABYTE,
    }

"""The public strategies under a plain @given: how well they shrink."""

from benchmarks import rows
from planted.false_properties import FALSE, shrunk


def measure() -> None:
    found = []
    for name, (strategy, refutes, least) in FALSE.items():
        for n in range(3):
            nodes, seconds = shrunk(strategy, refutes, n)
            found.append({"property": name, "least": least, "seed": n, "nodes": nodes, "seconds": round(seconds, 1)})
    rows.write("strategies", found)

"""Measurements of the suite. `python -m benchmarks --help` lists them."""

"""Faults that were planted on purpose, and what they are planted in. The tests and the benchmarks share them."""

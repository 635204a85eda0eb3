"""Interpreters in the styles that people write, each with its one call of `interpreter`, and faults to plant in them."""

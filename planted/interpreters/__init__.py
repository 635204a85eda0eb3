"""Interpreters in the styles that people write, each with its one call, and faults to plant in them."""

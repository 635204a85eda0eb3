"""Choreographies: syntax, typing, equivalence and the three semantics (sections 3 and 4)."""

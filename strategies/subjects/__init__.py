"""The three kinds of subject that the pools hold: programs, pairs of control programs, and local terms."""

from .local_terms import GENERATED_TERMS, LOCAL_TERMS
from .pairs import PAIRS
from .programs import PROGRAMS

__all__ = ["GENERATED_TERMS", "LOCAL_TERMS", "PAIRS", "PROGRAMS"]

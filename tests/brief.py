"""The tests' own profile, for a search that need not find anything rare. A worker or a new process does not have it."""

from pirouette_check.search.budgets import PROFILES, Profile

BRIEF = "brief"
PROFILES[BRIEF] = Profile(draws=5, fewer_draws=5, batches=2, thorough=4, small_trees=0, useful=25, distinct=12)

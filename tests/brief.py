"""The tests' own profiles, for a search that need not find anything rare. A new process does not have them."""

from pirouette_check.search.budgets import PROFILES, Profile

BRIEF = "brief"
PROFILES[BRIEF] = Profile(draws=5, fewer_draws=5, batches=1, thorough=4, small_trees=0, useful=25, distinct=12)
# The same with the small trees, which is where a new form's rules get used and its bugs show.
TREES = "brief-with-trees"
PROFILES[TREES] = PROFILES[BRIEF]._replace(batches=2, small_trees=400)

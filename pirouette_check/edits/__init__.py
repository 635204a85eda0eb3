"""Taking a term apart and changing it: one catalogue, for growing and for shrinking."""

"""The control language, systems, merge and ≤ND (sections 5.1, 5.2 and 5.4)."""

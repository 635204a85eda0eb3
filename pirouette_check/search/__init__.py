"""What a claim and a case are, and the search for a counterexample. It is handed its claims."""

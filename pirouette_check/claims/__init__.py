"""What a claim, a case and a counterexample are, and how they are saved."""

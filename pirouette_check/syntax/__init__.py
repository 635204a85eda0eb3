"""Reading and printing terms."""

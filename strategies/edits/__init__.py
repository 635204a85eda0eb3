"""Making a new term from an old one. The calculus under test says which edits to keep."""

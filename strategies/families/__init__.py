"""The families of cases. Each adds the other parts of a case to a subject."""

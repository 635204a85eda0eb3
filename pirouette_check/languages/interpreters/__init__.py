"""A `Language` that is made from an interpreter which was written without us in mind."""

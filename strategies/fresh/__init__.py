"""Making a term from nothing: by its type, by enumeration, or from a written program."""

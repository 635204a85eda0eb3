"""The results of an audit, in each format."""

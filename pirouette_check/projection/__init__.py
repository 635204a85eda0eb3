"""Endpoint projection (section 5.3)."""

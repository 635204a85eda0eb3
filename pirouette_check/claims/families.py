"""Families of cases."""

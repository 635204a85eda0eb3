"""Checking, projecting and running a program that a user wrote."""

"""Checking, projecting and running a choreography that a user wrote."""

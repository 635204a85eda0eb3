"""In this checkout the properties are always on, over the five built-in languages."""

from pirouette_properties import activate


def pytest_configure(config):
    activate(config)

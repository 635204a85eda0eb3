"""The pytest plug-in's options. It loads nothing else unless a run asks for the properties."""

import importlib
from typing import NamedTuple

import pytest


class Option(NamedTuple):
    metavar: str
    help: str
    type: type = str
    repeatable: bool = False


OPTIONS = {
    "lang": Option("SPEC", "test this local language: a name, module:OBJECT or file.py:OBJECT", repeatable=True),
    "only": Option("ID", "test only this clause, theorem, law, erratum or premise audit", repeatable=True),
    "profile": Option("NAME", "quick, default or deep"),
    "seed": Option("N", "the seed of every search: a number (default 0), or `random`"),
    "report": Option("DIR", "write audit.json, audit.md, audit.html and junit.xml there"),
    "corpus": Option("DIR", "where counterexamples are kept, to be tried first on later runs"),
    "conjecture": Option(
        "SPEC", "also test this conjecture, or this list of conjectures and withdrawals", repeatable=True
    ),
    "variant": Option("SPEC", "replace rules of the calculus with this variant's", repeatable=True),
    "program": Option(
        "PATH", "also test this .chor file, or those in this folder, and their neighbours", repeatable=True
    ),
    "exhaustive": Option("N", "also try every program of up to N nodes", int),
    "budget": Option("SECONDS", "search for this long, in place of a number of cases", float),
    "shards": Option("N", "run each search N times over, on different cases", int),
    "shard": Option("K", "run only shard K of those", int),
    "call-timeout": Option("SECONDS", "how long one call of your own code may take", float),
}


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("pirouette", "Pirouette's theorems over a local language")
    for name, option in OPTIONS.items():
        action = "append" if option.repeatable else "store"
        group.addoption(
            f"--pirouette-{name}", metavar=option.metavar, help=option.help, type=option.type, action=action
        )
    parser.addini("pirouette_lang", OPTIONS["lang"].help, type="linelist")
    parser.addini("pirouette_profile", OPTIONS["profile"].help, default="default")
    parser.addini("pirouette_seed", OPTIONS["seed"].help, default="0")
    parser.addini("pirouette_corpus", OPTIONS["corpus"].help, default="pirouette-counterexamples")


def pytest_configure(config: pytest.Config) -> None:
    named = any("pirouette_properties" in arg for arg in config.args)
    given = any(config.getoption(f"--pirouette-{name}") is not None for name in OPTIONS)
    if named or given or config.getini("pirouette_lang"):
        importlib.import_module("pirouette_properties").activate(config)

"""The pytest plug-in's options. It loads nothing else unless a run asks for the properties."""

import importlib
from typing import Any

import pytest

MANY: dict[str, Any] = {"action": "append"}
NUMBER: dict[str, Any] = {"type": int}
OPTIONS = {
    "lang": ("SPEC", MANY, "test this local language: a name, module:OBJECT or file.py:OBJECT"),
    "only": ("ID", MANY, "test only this clause, theorem, law, erratum or premise audit"),
    "profile": ("NAME", {}, "quick, default or deep"),
    "seed": ("N", NUMBER, "the seed of every search (default 0)"),
    "report": ("DIR", {}, "write audit.json, audit.md, audit.html and junit.xml there"),
    "corpus": ("DIR", {}, "where counterexamples are kept, to be tried first on later runs"),
    "conjecture": ("SPEC", MANY, "also test this conjecture"),
    "variant": ("SPEC", {}, "replace rules of the calculus with this variant's"),
    "exhaustive": ("N", NUMBER, "also try every program of up to N nodes"),
    "budget": ("SECONDS", {"type": float}, "search for this long, in place of a number of cases"),
    "shards": ("N", NUMBER, "run each search N times over, on different cases"),
    "shard": ("K", NUMBER, "run only shard K of those"),
}


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("pirouette", "Pirouette's theorems over a local language")
    for name, (metavar, kind, help) in OPTIONS.items():
        group.addoption(f"--pirouette-{name}", metavar=metavar, help=help, **kind)
    parser.addini("pirouette_lang", OPTIONS["lang"][2], type="linelist")
    parser.addini("pirouette_profile", OPTIONS["profile"][2], default="default")
    parser.addini("pirouette_corpus", OPTIONS["corpus"][2], default="pirouette-counterexamples")


def pytest_configure(config: pytest.Config) -> None:
    named = any("pirouette_properties" in arg or "pirouette::" in arg for arg in config.args)
    if named or config.getoption("pirouette_lang") or config.getini("pirouette_lang"):
        importlib.import_module("pirouette_properties").activate(config)

"""Languages made of pydantic models, or with type inference."""

import shutil

from helpers import ROOT
from pydantic import BaseModel

from pirouette_check import load_language
from pirouette_check.calculus.machinery.guard import guard
from pirouette_check.languages.starter import Lambda
from pirouette_properties import search


class Model(BaseModel, frozen=True):
    pass


class Ref(Model, frozen=True):
    n: int


class Lit(Model, frozen=True):
    b: bool


class Both(Model, frozen=True):
    left: Model
    right: Model


class Conjunctions(Lambda):
    """Its terms are pydantic's, and false && e is stuck."""

    true, false = Lit(b=True), Lit(b=False)

    def var(self, n):
        return Ref(n=n)

    def substitute(self, e, s):
        if isinstance(e, Both):
            return Both(left=self.substitute(e.left, s), right=self.substitute(e.right, s))
        return s(e.n) if isinstance(e, Ref) else e

    def is_value(self, e):
        return isinstance(e, Lit)

    def steps(self, e):
        if not isinstance(e, Both):
            return []
        return [e.right] if e.left == self.true else [Both(left=x, right=e.right) for x in self.steps(e.left)]

    def type_of(self, context, e):
        return "bool" if all(n < len(context) for n in self.free_variables(e)) else None

    def generate_type(self, choose):
        return "bool"

    def generate(self, choose, context, t, size):
        if size > 2:
            left, right = (self.generate(choose, context, t, size // 2) for _ in range(2))
            return Both(left=left, right=right)
        return Ref(n=choose.below(len(context))) if context and choose.chance(50) else Lit(b=choose.chance(50))


def test_frozen_pydantic_models_are_terms():
    language = guard(Conjunctions())
    assert [search(id, language, profile="quick").warnings for id in ("L.substitution", "L.preservation")] == [[], []]
    found = search("L.progress", language, profile="quick").counterexample
    assert "e = Both(left=Lit(b=False), right=Lit(b=True))" in found.text


def inference(tmp_path, monkeypatch, **settings):
    for name, value in settings.items():
        monkeypatch.setenv(name, value)
    return load_language(f"{shutil.copy(ROOT / 'examples/inference.py', tmp_path)}:LANGUAGE")


def test_principal_types_get_advice_about_inference(tmp_path, monkeypatch):
    text = search("L.preservation", inference(tmp_path, monkeypatch, MODE="principal")).counterexample.text
    assert "a more general one" in text
    assert "subsumption" not in text


def test_a_missing_occurs_check_is_refuted(tmp_path, monkeypatch):
    result = search("L.preservation", inference(tmp_path, monkeypatch, FAULT="occurs"), profile="quick")
    assert result.verdict == "refuted"
    assert "RecursionError" in result.counterexample.text

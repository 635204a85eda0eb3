"""What the author of a local language is told."""

from dataclasses import dataclass

import pytest
from brief import BRIEF
from helpers import audit, report, searches, starter
from hypothesis import strategies as st

from pirouette_check.languages.starter import App, Arrow, Bool, Lam, Lambda, Var
from pirouette_properties import search
from pirouette_properties.catalogue import CATALOGUE
from planted.catalogue import law_broken_by
from planted.languages import rich


def failed(language, claims=CATALOGUE.claims):
    results = searches([id for id in claims if id[0] == "L" or id == "T12"], language, profile=BRIEF)
    return {result.claim: result.details for result in results if not result.expected}


@pytest.mark.parametrize("fault", [*rich.PLAIN[:10], *rich.SUBTLE[::8]])
def test_a_checker_that_accepts_too_much_is_blamed_on_a_law(fault):
    result = search(
        law_broken_by("rich", fault), rich.Rich(fault), profile="quick" if fault in rich.PLAIN else "default"
    )
    assert result.counterexample.size <= 12
    assert "γ =" not in result.counterexample.text


def test_a_correct_language_passes():
    assert failed(rich.Rich()) == {}


class NoCase(rich.Rich):
    def generate(self, choose, context, t, size):
        while isinstance(e := super().generate(choose, context, t, size), rich.Case):
            pass
        return e


def test_a_form_that_is_never_generated_is_built_and_counted():
    result = search("L.generator", NoCase())
    assert (result.verdict, result.warnings) == ("held", [])
    assert result.forms["Case"].generated == 0
    assert result.forms["Fst"].stepped > 0 == result.forms["Pair"].stepped


def test_a_theorem_blames_the_law_and_nothing_is_inherited(tmp_path):
    spec = starter(tmp_path, ("case App(Lam(_, body), arg):", "case App(Lam(_, body), arg) if arg != self.false:"))
    ran = audit(tmp_path, "--lang", spec, "--only=C1", "--only=T2", "--only=T12")
    assert ran.status == 1
    assert "mine breaks L.progress" in ran.out
    assert "yes" not in ran.out
    assert "progress             no: L.progress is refuted" in ran.out


class Unshifted(rich.Rich):
    def rename(self, e, ξ):
        return e

    def show(self, e, names):
        return names[e.index] if isinstance(e, rich.Var) else repr(e)


class Unprintable(Unshifted):
    def show(self, e, names):
        raise KeyError(e)


def test_a_counterexample_names_its_variables_and_survives_a_failing_printer():
    text = search("L.exchange", Unshifted()).counterexample.text
    assert "γ = y0 : " in text
    assert "y2" not in text
    assert "e = y0" in text or "e = y1" in text
    assert "Var(index=" in search("L.exchange", Unprintable()).counterexample.text


def test_renaming_a_language_does_not_silently_drop_its_counterexamples(tmp_path):
    open_values = " and not self.free_variables(e)", ""
    options = "--only=L.values-closed", "--profile=quick"
    audit(tmp_path, "--lang", starter(tmp_path, open_values), *options)
    audit(tmp_path, "--lang", starter(tmp_path, open_values, name="other"), *options)
    assert report(tmp_path)["results"][0]["cases"] == 1
    assert "were not tried: they are for the language 'mine'" in audit(tmp_path, "--lang=nat", *options).out


class Misread(Lambda):
    def parse(self, text, names):
        return Bool(True)


class Unread(Lambda):
    def parse(self, text, names):
        raise ValueError("no")


def test_text_that_reads_back_wrongly_fails_and_text_that_is_refused_warns():
    wrong, refused = (search("L.generator", cls(), profile="quick") for cls in (Misread, Unread))
    assert wrong.verdict == "inconclusive"
    assert "which `parse` reads as Bool(value=True)" in wrong.reason
    assert refused.verdict == "held"
    assert "`parse` refuses" in refused.warnings[0]


TYPES = st.recursive(st.just("bool"), lambda t: st.builds(Arrow, t, t), max_leaves=3)
LEAVES = st.builds(Bool, st.booleans()) | st.builds(Var, st.integers(0, 2))
TERMS = st.recursive(LEAVES, lambda e: st.builds(Lam, TYPES, e) | st.builds(App, e, e), max_leaves=6)


class Untyped(Lambda):
    terms = TERMS

    def generate_type(self, choose):
        return TYPES

    def generate(self, choose, context, t, size):
        return self.terms


class UntypedAndUnsound(Untyped):
    def type_of(self, context, e):
        if isinstance(e, App) and isinstance(t := self.type_of(context, e.fun), Arrow):
            return self.type_of(context, e.arg) and t.result
        return super().type_of(context, e)


class Hopeless(Untyped):
    terms = st.builds(App, LEAVES, LEAVES)


def test_a_hypothesis_strategy_can_be_the_generator():
    assert failed(Untyped()) == {}
    assert search("L.preservation", UntypedAndUnsound(), profile="quick").verdict == "refuted"
    assert "drawn from its strategy are well typed" in search("L.generator", Hopeless(), profile="quick").reason


@dataclass(frozen=True)
class NamedLam(Lam):
    name: str = "x"


class Freshening(Lambda):
    """Its binders have names, which substitution freshens and equality compares."""

    def substitute(self, e, s):
        found = super().substitute(e, s)
        return NamedLam(found.param, found.body, getattr(e, "name", "x") + "'") if isinstance(e, Lam) else found

    def generate(self, choose, context, t, size):
        return NamedLam(e.param, e.body) if isinstance(e := super().generate(choose, context, t, size), Lam) else e


def test_two_alpha_variants_are_called_that():
    assert "α-variants" in search("L.subst-identity", Freshening(), profile="quick").counterexample.text


def test_a_form_that_one_sample_happens_to_miss_is_no_finding():
    result = search("L.generator", "nat", profile="quick", seed=1)
    assert result.verdict == "held"

"""A language's binders may have names."""

from brief import BRIEF
from helpers import searches

from examples.named_variables import Named
from pirouette_check.calculus.machinery.guard import guard
from pirouette_properties import search
from pirouette_properties.catalogue import CATALOGUE


class Capturing(Named):
    def fresh(self, x, taken):
        return x


def test_a_language_with_names_passes():
    lang = guard(Named())
    results = searches([law.id for law in CATALOGUE.laws] + ["T1", "T9", "T12"], lang, profile=BRIEF)
    # A brief search makes no two terms that differ in their names alone.
    results += searches([law.id for law in CATALOGUE.laws if law.id.startswith("L.subst-")], lang, profile="quick")
    assert [result.claim for result in results if not result.expected] == []


def test_capture_is_caught():
    assert search("L.weakening-named", Capturing(), profile="quick").verdict == "refuted"

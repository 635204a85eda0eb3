"""A language's binders may have names."""

from helpers import searches

from examples.named_variables import Named
from pirouette_properties.catalogue import CATALOGUE


class Capturing(Named):
    def fresh(self, x, taken):
        return x


def refuted(language):
    claims = [law.id for law in CATALOGUE.laws] + ["T1", "T9", "T12"]
    return {result.claim for result in searches(claims, language, profile="quick") if not result.expected}


def test_a_language_with_names_passes():
    assert refuted(Named()) == set()


def test_capture_is_caught():
    assert "L.weakening-named" in refuted(Capturing())

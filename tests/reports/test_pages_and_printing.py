"""What a newcomer sees in a report or a counterexample needs no manual."""

import re

from helpers import ROOT, audit, cli

from pirouette_check import Program, Variant, conjecture, variant
from pirouette_check.reports import terminal
from pirouette_check.reports.reading import read
from pirouette_check.terms import chor, form
from pirouette_properties import search


def test_the_page_opens_with_the_errata_and_shows_how_deep_the_cases_were(tmp_path):
    assert audit(tmp_path, "--lang=nat", "--only=T12", "--only=S3", "--profile=quick").status == 0
    page = (tmp_path / "out/audit.html").read_text("utf-8")
    assert page.index('<a href="#S3">') < page.index('<p class="banner') < page.index('id="S3"')
    shares = re.search(r"<th>runnable((?:<td>[\d.]+%)+)", page)[1]
    assert "<th>loops twice and ends" in page
    assert shares.count("%") == 6

    report = read(tmp_path / "out")
    assert "\x1b[32m" in terminal.summary(report, tmp_path, colour=True)
    assert "\x1b" not in terminal.summary(report, tmp_path)


def test_a_system_is_printed_one_location_to_a_line():
    (file,) = ROOT.glob("reports/counterexamples/R1-T9-*.json")
    assert re.search(r"system:\n +A ▷ [^▷\n]+\n +B ▷ [^▷\n]+\n", cli("replay", file).out)


def test_free_variables_are_called_free():
    closed = conjecture("Closed", over="contexts")(lambda K, C: not K.free(C))
    assert re.search(r"free variables: [yY]\d", search(closed, "nat", profile="quick").counterexample.text)


def test_a_form_may_say_how_it_is_shown():
    @form(body=[])
    class Boxed(chor.Chor):
        body: chor.Chor

        def show(self, body):
            return f"⌈{body}⌉"

    boxes = Variant.of(
        "boxes",
        variant("type.Boxed", on=Boxed)(lambda K, C, Γ, Δ: K.infer(C.body, Γ, Δ)),
        variant("project.Boxed", on=Boxed)(lambda K, C, l: K.epp(C.body, l)),
    )
    found = search("T2", "nat", variant=boxes, profile="quick").counterexample
    assert "⌈" in found.text
    assert isinstance(Program(found.saved["case"]["C"], "nat", variant=boxes).choreography, Boxed)

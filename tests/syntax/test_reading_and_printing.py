from random import Random

import pytest
from helpers import ROOT, checked, chor, cli

from pirouette_check import InputError, Program, show
from pirouette_check.calculus.binding import Hint
from pirouette_check.calculus.machinery.guard import guard
from pirouette_check.languages import BUILT_IN
from pirouette_check.languages.choices import Seeded
from pirouette_check.syntax.printer import Printer
from pirouette_strategies.families.family import FAMILIES

CLEAN = '#lang miniml\nRené."é" ~> Zoë.café;\nif Zoë.(café = "é") then Zoë.(1 + 2) else Zoë.0\n'


def shadowed(C, choose):
    """C with its binders named from a tiny pool, so that they clash with each other and with local ones."""
    hint = Hint(tuple(choose.pick(["x", "a0", "a1", "x'", "x_1"]) for _ in range(2)))
    return type(C)(*[shadowed(getattr(C, f), choose) if f in C.BINDS else getattr(C, f) for f in C.FIELDS], hint=hint)


@pytest.mark.parametrize("name", BUILT_IN)
def test_printing_then_parsing_is_the_identity(name):
    lang, choose = guard(BUILT_IN[name]), Seeded(0)
    for _ in range(70):
        C = FAMILIES["programs"].make(lang, choose).case.C
        assert chor(show(lang, C), name) == C
        assert chor(Printer(lang, indent=True).show(shadowed(C, choose)), name) == C


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-32", "cp1252")),
        ("\ufeff" + CLEAN).encode("utf-16-be"),
        *(CLEAN.replace("\n", ending) for ending in ("\r\n", "\r", "\n\n")),
        *(CLEAN.replace(" ", space) for space in ("\t", "\xa0")),
        CLEAN.replace("é", "e\u0301"),
        CLEAN.replace("~>", "⇝"),
    ],
    ids=range(12),
)
def test_how_a_file_was_saved_does_not_matter(tmp_path, content):
    status, found = checked(tmp_path, content)
    assert (status, found) == checked(tmp_path, CLEAN)
    assert (status, found["results"], found["locations"]) == (0, ["Zoë.3"], ["René", "Zoë"])


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf_16_with_no_mark_is_refused_with_the_cause(tmp_path, encoding):
    status, found = checked(tmp_path, CLEAN.encode(encoding))
    assert status == 2
    assert "UTF-16" in found["errors"][0]["message"]


def test_names_may_begin_with_a_keyword():
    text = "let Iffy.income := Iffy.1 in Iffy.(income + 1) ~> funds.letter; (fun thence(elsewhere : funds.int) "
    assert Program(text + ": funds.int := elsewhere) funds.letter").check().results == ["funds.2"]


def test_unicode_arrows():
    assert chor("fun F(X : A.int → A.int) : A.int ⇒ A.int ≔ X") == chor(
        "fun F(X : A.int -> A.int) : A.int => A.int := X"
    )


@pytest.mark.parametrize(
    ("content", "kind", "cause"),
    [
        ("", "syntax", "empty"),
        ("# only a comment", "syntax", "empty"),
        ("A.1 ~> B.x;", "syntax", "the file ends here"),
        ('A."abc', "syntax", "string does not end"),
        ("A.(1 +)", "syntax", "in this miniml term"),
        (b"\x89PNG\r\n\x1a\n\x00\x00", "input", "binary"),
        ("#lang cobol\nA.1", "input", "unknown language 'cobol'"),
        ("#lang os:system\nA.1", "input", "unknown language 'os:system'"),
        ("A.1" + " " * (1 << 20), "input", "larger than the limit of 1 MB"),
        ("(" * 2001 + "A.1" + ")" * 2001, "syntax", "nested more than 2,000"),
        ("A[L] ~> B; " * 2001 + "A.1", "syntax", "nested more than 2,000"),
        ("A.(" + "1 + " * 2001 + "1)", "syntax", "nested more than 2,000"),
        ("X " * 5000, "syntax", "nested more than 2,000"),
    ],
    ids=range(13),
)
def test_an_unreadable_file_exits_2_with_the_cause(tmp_path, content, kind, cause):
    status, found = checked(tmp_path, content)
    assert (status, found["errors"][0]["kind"], found["complete"]) == (2, kind, False)
    assert cause in found["errors"][0]["message"]


def test_the_other_files_are_still_checked(tmp_path):
    ran = cli("check", tmp_path / "missing.chor", tmp_path, ROOT / "examples/bookseller.chor")
    assert ran.status == 2
    assert "Buyer.(Some 7)" in ran.out
    assert "missing.chor: input error: cannot read the file" in ran.err


def test_the_lang_line_yields_to_the_option(tmp_path):
    assert checked(tmp_path, "#lang coin\nA.flip")[1]["results"] == ["A.false", "A.true"]
    assert checked(tmp_path, "#lang cobol\nA.(S 0)", "--lang=nat")[1]["results"] == ["A.1"]
    assert checked(tmp_path, "A.1", "--lang=cobol")[0] == 2


@pytest.mark.parametrize(
    "text",
    [
        "(" * 1990 + "A.1" + ")" * 1990,
        "if A.true then " * 1990 + "A.1" + " else A.1" * 1990,
        "let A.x := " * 1990 + "A.1" + " in A.x" * 1990,
        "A[L] ~> B; " * 1990 + "A.(" + "1 + " * 1990 + "1)",
        "A.(" + "fun (x : int) => " * 1990 + "x)",
        "fun F(X : " + "A.int => " * 1990 + "A.int) : A.int := A.1",
    ],
    ids=range(6),
)
def test_nothing_below_the_limit_overflows_the_stack(text):
    program = Program(text)
    assert program.check(max_states=3).type
    assert program.project()["A"]
    assert program.run(max_steps=2).start
    assert program.choreography == Program(text).choreography


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_damaged_program_never_crashes(name):
    random, lang, choose, outcomes = Random(0), guard(BUILT_IN[name]), Seeded(0), set()
    scraps = [
        *'().;:@[]"#\\{}%\n\0²é⇝',
        "if ",
        "fun ",
        "let ",
        " in ",
        "~>",
        ":=",
        "=>",
        "-",
        "9" * 5000,
        "None",
        "",
    ]
    for _ in range(200):
        text = show(lang, FAMILIES["untyped"].make(lang, choose).case.C)
        for _ in range(random.randint(1, 2)):
            i, j = random.randrange(len(text) + 1), random.randrange(len(text) + 1)
            text = text[:i] + random.choice([*scraps, text[j : j + 9]]) + text[i + random.choice([0, 1, 5, 99]) :]
        try:
            program = Program(text, name)
            outcomes.add(bool([program.explain(problem) for problem in program.check(max_states=20).errors]))
        except InputError as error:
            outcomes.add(error.problem.kind)
    assert outcomes >= {"syntax", True}

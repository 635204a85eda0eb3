"""One file of a user's is one module, and displaces no other."""

import sys

import pytest
from helpers import loaded, shell, starter

from pirouette_check import InputError
from pirouette_properties import search


def test_a_conjecture_and_a_variant_share_their_classes(user):
    rules = loaded(user, "multicast.py:VARIANT")
    assert search(loaded(user, "conjectures.py:NO_MULTICAST"), "nat", variant=rules, profile="quick").counterexample


def test_a_file_that_was_imported_by_name_is_not_loaded_again(tmp_path):
    starter(tmp_path)
    code = "import mine, pirouette_check as p; assert p.load_language('mine.py:LANGUAGE') is mine.LANGUAGE"
    later = (
        "import pirouette_check as p; L = p.load_language('mine.py:LANGUAGE'); import mine; assert L is mine.LANGUAGE"
    )
    assert [shell(tmp_path, sys.executable, "-c", text).status for text in (code, later)] == [0, 0]


def test_two_folders_keep_their_neighbours_apart_and_displace_nothing(tmp_path):
    for name in "ab":
        (folder := tmp_path / name).mkdir()
        (folder / "core.py").write_text(f"NAME = {name!r}")
        (folder / "json.py").write_text("import core, json\ndef later():\n    import core\n    return core.NAME, json")
    first, second = (loaded(tmp_path, f"{name}/json.py:later") for name in "ab")
    assert (first(), second()) == (("a", sys.modules["json"]), ("b", sys.modules["json"]))
    assert sys.modules["json"].dumps(1) == "1"


def test_two_packages_of_one_name_are_refused(tmp_path):
    for name in "ab":
        (tmp_path / name / "shared_parts").mkdir(parents=True)
        (tmp_path / name / "shared_parts/__init__.py").write_text(f"NAME = {name!r}")
        (tmp_path / name / "lang.py").write_text("from shared_parts import NAME")
    assert loaded(tmp_path, "a/lang.py:NAME") == "a"
    with pytest.raises(InputError, match="two packages are called shared_parts"):
        loaded(tmp_path, "b/lang.py:NAME")

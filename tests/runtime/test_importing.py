"""One file of a user's is one module, and displaces no other."""

import sys
from unittest import mock

import pytest
from helpers import loaded, shell, starter

from pirouette_check import InputError
from pirouette_check.runtime import importing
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


def folders(tmp_path, files, names="ab"):
    """Two folders with the same files, in which {} is the folder's name."""
    for name in names:
        for file, text in files.items():
            (path := tmp_path / name / file.format(name)).parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text.replace("{}", name))


def names_from(folder, file):
    """What each folder's file calls itself, in a process of its own; or why the file is refused."""
    code = "from pirouette_check import InputError\nfrom pirouette_check.languages.loading import load_object\n"
    code += f"for name in 'ab':\n  try: print(load_object(name + '/{file}:name', object)())\n"
    return shell(folder, sys.executable, "-c", code + "  except InputError as error: print(error)").out.splitlines()


CORE = {"core.py": "NAME = '{}'"}
SAYS = "\ndef name(): return NAME"


@pytest.mark.parametrize(
    "files",
    [
        CORE | {"lang.py": "from core import NAME" + SAYS},
        CORE | {"lang.py": "from parts_{} import NAME" + SAYS, "parts_{}/__init__.py": "from core import NAME"},
        CORE | {"lang.py": "from middle import NAME" + SAYS, "middle.py": "import core\nNAME = core.NAME"},
    ],
    ids=["plain", "through a package", "through a module"],
)
@pytest.mark.parametrize("parent", ["work", "my-packages"])
def test_two_folders_keep_their_neighbours_apart(tmp_path, files, parent):
    folders(tmp_path / parent, files)
    assert names_from(tmp_path / parent, "lang.py") == ["a", "b"]


def test_a_file_displaces_no_library(tmp_path):
    folders(tmp_path, {"json.py": "import json"})
    assert [loaded(tmp_path, f"{name}/json.py:json") for name in "ab"] == [sys.modules["json"]] * 2
    assert sys.modules["json"].dumps(1) == "1"


@pytest.mark.parametrize(
    ("files", "clash"),
    [
        ({"impl/core.py": "NAME = '{}'", "lang.py": "from impl.core import NAME" + SAYS}, "packages are called impl"),
        (CORE | {"lang.py": "def name():\n  import core\n  return core.NAME"}, "line 2: two modules are called core"),
    ],
)
def test_what_python_cannot_keep_apart_is_refused(tmp_path, files, clash):
    folders(tmp_path, files)
    first, second = names_from(tmp_path, "lang.py")
    assert first == "a"
    assert clash in second


@pytest.mark.parametrize("init", [{}, {"pkg_{}/__init__.py": ""}])
def test_a_file_may_import_relatively(tmp_path, init):
    folders(tmp_path, init | {"pkg_{}/core.py": "NAME = '{}'", "pkg_{}/lang.py": "from .core import NAME" + SAYS})
    assert names_from(tmp_path, "pkg_' + name + '/lang.py") == ["a", "b"]


def test_a_users_module_has_the_real_builtins(user, tmp_path):
    (file := tmp_path / "precious").write_text("kept")
    save = loaded(user, "languages.py:save")
    with mock.patch("builtins.open", mock.mock_open()):
        save(file)
    assert file.read_text() == "kept"


def test_two_packages_of_one_name_are_refused(tmp_path):
    for name in "ab":
        (tmp_path / name / "shared_parts").mkdir(parents=True)
        (tmp_path / name / "shared_parts/__init__.py").write_text(f"NAME = {name!r}")
        (tmp_path / name / "lang.py").write_text("from shared_parts import NAME")
    assert loaded(tmp_path, "a/lang.py:NAME") == "a"
    with pytest.raises(InputError, match="two packages are called shared_parts"):
        loaded(tmp_path, "b/lang.py:NAME")


def test_finding_a_files_imports_does_not_read_it_again_for_each_line(tmp_path, monkeypatch):
    (file := tmp_path / "long.py").write_text("x = 1\n" * 100)
    parsed = []
    syntax = importing._syntax
    monkeypatch.setattr(importing, "_syntax", lambda path: parsed.append(path) or syntax(path))
    assert importing.own_imports(file) == []
    assert len(parsed) <= 2

"""A language from outside this repository."""

import shutil
import sys
from importlib.util import find_spec

import pytest
from helpers import NO_WORKERS, PYTEST, ROOT, audit, cli, forked, report, shell, starter

from pirouette_check import InputError, load_language
from pirouette_check.runtime import watchdog
from pirouette_properties import search

WRONG_BETA = "self.substitute(body, lambda n: arg if n == 0 else Var(n - 1))", "arg"
STEPS = '''        """Every term that e reaches in one step. It may be open or ill typed."""\n'''


def install(tmp_path, how):
    """The package alone, into a folder of its own. Its dependencies are those of this environment."""
    source, site = tmp_path / "source", tmp_path / "site"
    for name in ("pirouette_check", "strategies", "properties"):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    pip, offline = [sys.executable, "-m", "pip"], ["--no-deps"]
    if find_spec("setuptools") and find_spec("setuptools.command.bdist_wheel"):  # as the dev extra has it
        offline += ["--no-index", "--no-build-isolation"]
    if how == "wheel":
        assert shell(source, *pip, "wheel", *offline, ".").status == 0
        (package,) = source.glob("*.whl")
    else:
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"]
        for command in (["init"], ["add", "."], [*identity, "commit", "-m", "Test"]):
            assert shell(source, "git", *command).status == 0
        package = f"git+{source.as_uri()}"
    assert shell(tmp_path, *pip, "install", *offline, "--target", site, package).status == 0
    return site


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    return install(tmp_path_factory.mktemp("wheel"), "wheel")


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_a_git_url_installs_what_a_wheel_does(tmp_path, site):
    sites = [site, install(tmp_path, "git")]
    files = [[f for f in site.glob("pirouette_*/**/*.*") if ".dist-info" not in str(f)] for site in sites]
    wheel, git = ({str(f.relative_to(site)) for f in found} for site, found in zip(sites, files, strict=True))
    assert wheel == git
    assert "pirouette_check/reports/audit.html.jinja" in git


def test_scaffold_audit_break_and_mend(tmp_path, site):
    def run(*args):
        return shell(tmp_path, *args, PYTHONPATH=str(site), **NO_WORKERS)

    for name in ("strategies", "properties"):
        (tmp_path / f"{name}.py").write_text("OWN = True")
    (tmp_path / "test_own.py").write_text(
        "import strategies, properties\ndef test(): assert strategies.OWN and properties.OWN"
    )
    (tmp_path / "pytest.ini").write_text("[pytest]\npirouette_lang = mine.py:LANGUAGE\npirouette_profile = quick")
    assert run(sys.executable, "-c", "import pirouette_properties as p; print(p.__file__)").out.startswith(str(site))
    command = site / "bin/pirouette-check"
    assert run(command, "new-language", "mine").status == 0
    ran = run(command, "audit", "--lang=mine.py:LANGUAGE", "--profile=quick", "--only=T12")  # the manual's test has all
    assert ran.status == 0
    assert "deadlock freedom     yes" in ran.out
    good = (tmp_path / "mine.py").read_text("utf-8")
    (tmp_path / "mine.py").write_text(
        good.replace("return run(f.lam.body, {**f.env, f.lam.x: run(arg, env)})", "return run(arg, env)"), "utf-8"
    )
    ran = run(*PYTEST, "-n1", "-k", "preservation or T1- or test_own")
    assert ran.status == 1
    assert "mine breaks L.preservation" in ran.out
    assert "Theorems that did not hold, and that rest on those laws\n    T1\n" in ran.out
    assert "no: L.preservation is refuted" in ran.out
    (tmp_path / "mine.py").write_text(good, "utf-8")
    ran = run(*PYTEST, "-k", "T1- or test_own")
    assert ran.status == 0
    assert " passed" in ran.out
    assert "failed" not in ran.out
    assert "91 tests collected" in run(*PYTEST, "--collect-only", "-q").out
    assert "1 passed" in run(*PYTEST, "test_own.py").out


def test_without_the_setting_the_plugin_does_nothing(tmp_path):
    test = "import sys\ndef test(): assert sorted(m for m in sys.modules if m.startswith('pirouette')) == {}"
    (tmp_path / "test_own.py").write_text(test.format(["pirouette_check", "pirouette_check.plugin"]))
    ran = shell(tmp_path, *PYTEST, "-q")
    assert ran.status == 0
    assert "1 passed" in ran.out
    assert "pirouette" not in ran.out


def test_a_counterexample_is_kept_replayed_and_tried_first(tmp_path):
    spec = starter(tmp_path, WRONG_BETA)
    assert audit(tmp_path, "--lang", spec, "--only=T1").status == 1
    law, saved = files = sorted((tmp_path / "pirouette-counterexamples").iterdir())
    assert law.name.startswith("L.preservation-mine-")  # which was blamed
    assert audit(tmp_path, "--lang", spec, "--only=T1", "--seed=9").status == 1
    assert report(tmp_path)["results"][0]["cases"] == 1
    assert sorted(saved.parent.iterdir()) == files
    assert forked(tmp_path, "replay", saved).status == 2
    assert forked(tmp_path, "replay", saved, "--lang", spec).status == 1
    assert forked(tmp_path, "replay", saved, "--lang", starter(tmp_path)).status == 0
    saved.write_text("{")
    ran = audit(tmp_path, "--lang", spec, "--only=T1")
    assert ran.status == 2
    assert saved.name in ran.err
    assert saved.read_text() == "{"


def test_a_module_or_an_entry_point_selects_a_language(tmp_path):
    starter(tmp_path)
    (info := tmp_path / "mine-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: mine\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[pirouette_check.languages]\nmine = mine:LANGUAGE\n")
    for spec in ("mine:LANGUAGE", "mine"):
        args = "audit", "--out=out", "--lang", spec, "--only=L.var", "--profile=quick", "-n1"
        assert shell(tmp_path, "pirouette-check", *args, PYTHONPATH=str(tmp_path)).status == 0
        assert report(tmp_path)["results"][0]["language"] == "mine"


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (("return Bool(choose.chance(50))", "return App(Bool(True), Bool(True))"), "ill-typed terms"),
        (("if variables and choose.chance(60)", "if False"), "never gave a term with a free variable"),
        (("if size > 2 and choose.chance(70)", "if False"), "never gave a reducible term"),
        ((STEPS, "        raise KeyError(7)\n"), "raised KeyError: 7"),
        (("@dataclass(frozen=True)\nclass App", "@dataclass\nclass App"), "must be hashable"),
    ],
    ids=range(5),
)
def test_a_fault_in_the_authors_code_is_named_as_the_cause(tmp_path, edit, cause):
    ran = audit(tmp_path, "--lang", starter(tmp_path, edit), "--only=L.generator", "--only=L.var", "--profile=quick")
    assert ran.status == 1
    assert cause in ran.out.split("mine: L.generator is inconclusive")[1]


def test_a_step_that_never_returns_is_stopped(tmp_path, monkeypatch):
    language = load_language(starter(tmp_path, (STEPS, "        while isinstance(e, App): pass\n")))
    monkeypatch.setattr(watchdog, "time_limit", 1)
    result = search("L.progress", language)
    assert result.verdict == "inconclusive"
    assert "steps(App(" in result.reason
    assert "did not return" in result.reason


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (("def steps(", "def step("), r"abstract method.*steps"),
        (('    name = "mine"\n', ""), "lacks the attribute `name`"),
        (('"determinism")', '"determinsm")'), "`traits` is"),
        (("return Var(n)\n", "return [n]\n"), r"var\(0\) returned \[0\].*hashable"),
        (("import Choices", "import Choice"), r"importing it failed \(.*mine.py, line 11\)"),
        (("LANGUAGE = Lambda()", "LANGUAGE = 3"), "expected a pirouette_check.Language"),
    ],
    ids=range(6),
)
def test_a_language_that_does_not_conform_is_refused(tmp_path, edit, cause):
    with pytest.raises(InputError, match=cause):
        load_language(starter(tmp_path, edit))


def test_the_scaffold_overwrites_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text("precious")
    assert [cli("new-language", name).status for name in ("mine", "../x", "json", "miniml")] == [2] * 4
    assert [path.read_text() for path in tmp_path.iterdir()] == ["precious"]

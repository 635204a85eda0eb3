"""What each release made or promised still works. The files in the folders here are those releases' own."""

import json
import pkgutil
import shutil
from contextlib import suppress
from functools import cache
from importlib import import_module

import pytest
import surface
from brief import BRIEF
from helpers import ROOT, audit, blocks, chor, cli, follow, starter

from pirouette_check import Calculus, Program, conjecture, expect, load_language
from pirouette_check.languages.loading import load_variant
from pirouette_check.moved import MOVED
from pirouette_check.reports.reading import read
from pirouette_check.terms import ctrl, label
from pirouette_properties import search
from pirouette_properties.catalogue import CATALOGUE

RELEASED = ROOT / "tests/releases"
each_release = pytest.mark.parametrize("release", ["0.1", "0.2", "0.3", "0.4"])
PARTS = {
    "programs runnable closed untyped unannounced": "C B locs run",
    "typed": "C B locs run Γ Δ",
    "contexts": "C Γ Δ l x X t τ",
    "substitutions": "C B locs run Γ Δ l x e X C1 C2",
    "equivalents": "C B locs run Γ Δ l x e X C1 C2 C3 C4",
    "values": "C B locs run C1 C2",
    "mergeables chains": "E1 E2 E3 x e X E v run",
    "squares": "E1 E2 E3 E4",
    "control-values": "E1 E2",
    "systems": "Π1 Π2 run",
    "projected-systems": "C B locs run Π1 Π2",
    "local-terms": "γ δ t e x run",
    "running-local-terms": "γ e run",
    "requests": "γ t e",
    "closed-local-terms": "e run",
    "local-substitutions": "γ σ σ1 σ2 x y e e1 e2 e3",
    "renamings": "γ ξ e",
    "indices": "x n",
}
# Sentences of the old manuals' sample output that are now worded otherwise.
REWORDED = {
    "mylang: L.values-closed is broken: Values are closed.": "mylang breaks L.values-closed, the law that values are",
}


def arguments():
    """A value for each parameter of the API: by its name, or by its function and its name."""
    nat = load_language("nat")
    K, program = Calculus(nat), Program("A.1 ~> B.x; B.x", nat)
    C, fun, E = program.choreography, chor("fun F(X) := X"), ctrl.Unit()
    Π, R = K.project_system(C, "AB"), K.steps(C)[0][0]
    by_name = {
        **dict.fromkeys(["C", "C1", "C2", "t", "new", "closed", "start", "culprit", "x", "holds"], C),
        **dict.fromkeys(["E", "E1", "E2"], E),
        **dict.fromkeys(["Π", "Π1", "Π2"], Π),
        **dict.fromkeys(["variant", "on", "context", "type", "where", "progress", "offset", "v"]),
        **dict.fromkeys(["n", "depth", "by", "seed", "max_states", "max_size", "max_steps"], 3),
        **dict.fromkeys(["premise", "condition", "conclusion", "projectable", "reduced", "system", "local"], True),
        **dict.fromkeys(["reason", "what", "id", "file"], "text"),
        **dict.fromkeys(["l1", "l2"], label.IOTA),
        **{"language": nat, "spec": "nat", "K": K, "R": R, "fun": fun, "B": frozenset(), "Γ": {}, "Δ": (), "l": "A"},
        **{"locs": "AB", "space": "#global", "ξ": abs, "run": (), "needs": (), "rules": {}, "name": "step.Sync"},
        **{"over": "programs", "family": "programs", "claim": "L.var", "profile": "quick", "text": "A.1"},
        **{"path": ROOT / "examples/ring.chor", "problem": Program("A.x").errors[0]},
        **{"programs": (), "warnings": (), "call_timeout": None},
    }
    special = {("program.load", "language"): "miniml", ("pirouette_check.Variant", "on"): {}}
    return {"K": K, "program": program}, by_name, special


@each_release
def test_every_public_function_takes_its_arguments_by_keyword(release):
    owners, by_name, special = arguments()
    signatures = recorded(release, "signatures")
    assert len(signatures) > 45
    for path, names in signatures.items():
        owner, name = path.rsplit(".", 1)
        function = getattr(owners.get(owner) or import_module(owner), name)
        function(**{name: special.get((path, name), by_name[name]) for name in names})


# Of releases 0.1 and 0.2. None was in `__all__` or in a manual, and what it was about is gone.
GONE = {
    "a conjecture: premises",  # which were read off its source
    "pirouette_check.Program: type",  # of the class; each program has one
    "pirouette_check.terms.chor.own_locations",  # whose argument was called t
    *(f"its language: {name}" for name in ("patience", "size", "specimens", "subterms", "watchdog", "weight")),
}


# Inner modules of releases before 0.4, whose contents were rewritten under other names.
DISSOLVED = {
    *(f"pirouette_check.theorems.{name}" for name in ("control", "equivalence", "errata", "laws", "misprints")),
    *(f"pirouette_check.theorems.{name}" for name in ("projection", "typing_theorems")),
    *(f"pirouette_check.search.{name}" for name in ("batches", "edits", "leads", "local_shrinking", "mending", "room")),
    *("pirouette_check.calculus.memo", "pirouette_check.programs.stack"),
    *(f"pirouette_properties.{name}" for name in ("generator", "pairing", "sources", "test_claims")),
    *(f"pirouette_strategies.{name}" for name in ("counters", "local", "local_near_misses", "near_misses")),
}


def importable(name):
    with suppress(ImportError):
        return import_module(name)


@cache
def members_today():
    return surface.members()


def recorded(release, name):
    return json.loads((RELEASED / release / f"{name}.json").read_text("utf-8"))


def member_today(path):
    """The names of its arguments. A function may have moved, and be imported where it was."""
    if path in members_today() or ": " in path:
        return members_today().get(path)
    with suppress(AttributeError):
        return surface.parameters(pkgutil.resolve_name(path))


@each_release
def test_every_public_member_is_still_there_with_its_arguments(release):
    members = recorded(release, "surface")["members"]
    lost = {path for path, names in members.items() if (now := member_today(path)) is None or not {*names} <= {*now}}
    assert len(members) > 200 and lost <= (GONE if release < "0.3" else set())


def test_the_members_that_release_3_had_give_its_answers():
    rules = load_variant(f"{ROOT}/examples/multicast.py:VARIANT")
    Multicast = rules.new_forms[0]
    assert rules.has_rule("type", form=Multicast) and not rules.has_rule(judgment="weak", form=Multicast)
    assert rules.step_rules(form=Multicast) == [name for name in rules.on if name.startswith("step.")] != []
    K, C = Calculus(load_language("nat")), chor("A[L] ~> B; C[L] ~> D; A.1", "nat")
    assert K.steps(C) == K.steps(C) and K.fired == {"step.Sync": 2, "step.SyncI": 1}


def test_a_cached_judgment_gives_the_same_answer_by_keyword():
    K, C = Calculus(load_language("miniml")), chor("A.x ~> B.y; B.y")
    assert K.free(t=C) == K.free(C) == {"A": 1}
    assert K.epp(C=C, l="A") == K.epp(C, l="A") == K.epp(C, "A") != K.epp(C, l="B")


@pytest.mark.parametrize(
    ("family", "parts"), [(name, parts) for names, parts in PARTS.items() for name in names.split()]
)
def test_a_conjecture_can_read_every_part_of_every_family(family, parts):
    statement = eval(f"lambda K, {', '.join(parts.split())}: expect(False, 'never')", {"expect": expect})
    result = search(conjecture("Never", over=family)(statement), "nat", profile="quick")
    assert result.verdict == "refuted" and set(result.counterexample.saved["case"]) == set(parts.split())


def unpack(release, folder):
    """Its counterexamples, as the files that it wrote."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in recorded(release, "counterexamples").items():
        (folder / name).write_text(text, "utf-8")
    return sorted(folder.iterdir())


def code(page):
    return tuple(block for block in blocks(page) if block[0] not in ("sh", "yaml"))


# A page whose code is the same as in another release, or in today's manual, is run once.
TODAY = set(map(code, ROOT.glob("docs/*.md")))
PAGES = {code(page): page for page in sorted(RELEASED.glob("*/manual/*.md")) if "console" in dict(blocks(page))}
# This long command is run at `quick`, as today's manual has it.
EAGER = "pirouette-check audit --variant eager.py:EAGER --lang nat --only T1 --only T9  # exits with 1"


@pytest.mark.parametrize(
    "page", [PAGES[each] for each in PAGES if each not in TODAY], ids=lambda page: f"{page.parents[1].name}-{page.stem}"
)
def test_the_examples_of_its_manual_work(tmp_path, page):
    unpack(page.parents[1].name, tmp_path / "reports/counterexamples")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    follow(tmp_path, page, REWORDED, hurried=[EAGER])


def test_the_scaffold_that_they_all_wrote_passes_the_laws(tmp_path):
    spec = starter(tmp_path, source="tests/releases/starter.py")
    ran = audit(tmp_path, "--lang", spec, "--only=L", "--only=T12", f"--profile={BRIEF}")
    assert ran.status == 0 and "warning" not in ran.out


@each_release
def test_its_counterexamples_open_and_refute(tmp_path, release):
    statuses = {path.name: cli("replay", path).status for path in unpack(release, tmp_path)}
    if release == "0.1":  # these relied on renumbering de Bruijn indices, and are none with names
        assert [statuses.pop(f"S4-{name}.json") for name in ("T18.3-miniml-bc106a91", "T18.4-miniml-7bd3f98d")] == [
            0,
            0,
        ]
    assert len(statuses) > 30 and set(statuses.values()) == {1}


def within(old, new):
    if isinstance(old, dict):
        return all(within(old[key], new[key]) for key in old)
    return len(old) == len(new) and all(map(within, old, new)) if isinstance(old, list) else old == new


@each_release
def test_its_report_opens_whole_and_merges(tmp_path, release):
    path = RELEASED / release / "audit.json"
    assert within(json.loads(path.read_text("utf-8")), json.loads(read(path, CATALOGUE.errata).to_json()))
    assert cli("merge", path, "--out", tmp_path).status == 0
    assert [row.verdict for row in read(tmp_path).rows] == [row.verdict for row in read(path).rows]


@each_release
def test_its_modules_can_be_imported(release):
    lost = {name for name in recorded(release, "surface")["modules"] if not importable(name)}
    assert lost <= (DISSOLVED if release < "0.4" else set())


@pytest.mark.parametrize("old", MOVED)
def test_an_old_import_path_gives_the_same_objects(old):
    module, home = import_module(old), import_module(MOVED[old][0])
    own = [name for name, value in vars(home).items() if getattr(value, "__module__", None) == home.__name__]
    own = [name for name in own if not name.startswith("__")]
    assert own and all(getattr(module, name) is getattr(home, name) for name in own)
